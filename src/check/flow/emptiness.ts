import * as ruby from "../../frontend/ruby/nodes.js";
import { TOP } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Call } from "../calls/arguments.js";
import type { Checker } from "../checker.js";
import { withoutImplicitNil } from "../relations/widen.js";
import type { Flow } from "./flow.js";
import { referenceKey } from "./references.js";
import { collectionKey, type Fact } from "./keys.js";

// After `return if list.empty?`, `list.first` is there.

/** Methods that give nil only for an empty collection. */
const PICKERS = new Set([
  "first",
  "last",
  "min",
  "max",
  "min_by",
  "max_by",
  "sample",
  "shift",
  "pop",
  "inject",
  "reduce",
]);
const REMOVERS = /^(shift|pop|clear|replace|delete|keep_if|subtract)|!$/;

function filledKey(checker: Checker, collection: ruby.Node | null): Fact | undefined {
  const key = referenceKey(checker, collection);
  return key && collectionKey("filled", key);
}

export function assumeFilled(checker: Checker, flow: Flow, collection: ruby.Node | null): void {
  const key = filledKey(checker, collection);
  if (key !== undefined) flow.narrowed.set(key, TOP);
}

/** The result of a call, given what is known of its receiver's size. A call that removes something ends that. */
export function pickedFrom(checker: Checker, { name, receiverNode, args }: Call, result: Type): Type {
  const { narrowed } = checker.flow;
  if (narrowed.size === 0 || receiverNode === undefined) return result;
  const index = name === "[]" && args.positional.length === 1 ? args.positional[0]?.node : undefined;
  const picks = PICKERS.has(name) || (index instanceof ruby.IntegerNode && (index.value === 0 || index.value === -1));
  const removes = REMOVERS.test(name);
  const key = picks || removes ? filledKey(checker, receiverNode) : undefined;
  if (key === undefined || !narrowed.has(key)) return result;
  if (removes) narrowed.set(key, undefined);
  return picks ? withoutImplicitNil(result) : result;
}
