import * as ruby from "../../frontend/ruby/nodes.js";
import { BOT, membersOf, TOP } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Call } from "../calls/arguments.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { withoutImplicitNil } from "../relations/widen.js";
import type { Flow } from "./flow.js";
import { narrow } from "./narrowing.js";
import { referenceKey } from "./references.js";
import { collectionKey, type Fact } from "./keys.js";
import { traitsOn } from "../calls/traits.js";

// After `return if list.empty?`, `list.first` is there.

function filledKey(checker: Checker, collection: ruby.Node | null): Fact | undefined {
  const key = referenceKey(checker, collection);
  return key && collectionKey("filled", key);
}

export function assumeFilled(checker: Checker, flow: Flow, collection: ruby.Node | null): void {
  const key = filledKey(checker, collection);
  if (key !== undefined) flow.narrowed.set(key, TOP);
  ruleOutEmptyLiteral(checker, flow, collection);
}

/** After `posts = shown ? Post.all : []`, a true `posts.any?` shows that `posts` is not the `[]`. */
export function ruleOutEmptyLiteral(checker: Checker, flow: Flow, collection: ruby.Node | null): void {
  const isEmpty = (member: Type): boolean => member.kind === "tuple" && member.elements.length === 0;
  const members = membersOf(checker.typeSeen(collection)).filter(({ kind }) => kind !== "nil");
  if (members.some(isEmpty) && !members.every(isEmpty))
    narrow(checker, flow, collection, (member) => (isEmpty(member) ? BOT : member));
}

/** The result of a call, given what is known of its receiver's size. A call that removes something ends that. */
export function pickedFrom(checker: Checker, { name, receiver, receiverNode, args }: Call, result: Type): Type {
  const {
    environment,
    flow: { narrowed },
  } = checker;
  const key = narrowed.size > 0 && receiverNode !== undefined ? filledKey(checker, receiverNode) : undefined;
  if (key === undefined || !narrowed.has(key)) return result;
  const traits = alternatives(environment, receiver).flatMap((member) => traitsOn(environment, member, name));
  const index = name === "[]" && args.positional.length === 1 ? args.positional[0]?.node : undefined;
  const isEnd = index instanceof ruby.IntegerNode && (index.value === 0 || index.value === -1);
  if (traits.includes("removes")) narrowed.set(key, undefined);
  return isEnd || traits.includes("nil-if-empty") ? withoutImplicitNil(result) : result;
}
