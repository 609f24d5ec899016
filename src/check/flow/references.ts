import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isSelf, unwrapped } from "../../frontend/ruby/parts.js";
import { constantPath } from "../../index/literal-nodes.js";
import { membersOf } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { filterType, typeTest } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { isLocalWrite } from "../syntax.js";
import type { Flow } from "./flow.js";
import {
  collectionKey,
  constantKey,
  indexKey,
  isLocalKey,
  mentions,
  readerKey,
  type Reference,
  SELF_KEY,
  variableKey,
} from "./keys.js";

export { isLocalKey, SELF_KEY, variableKey };

/** Longer chains of readers are not worth following. */
const MAX_CHAIN = 6;
const NARROWED_COLLECTIONS = new Set(["Array", "Set", "Hash", "Enumerable"]);

export function referenceKey(checker: Checker, node: ruby.Node | null, depth = 0): Reference | undefined {
  if (isSelf(node)) return SELF_KEY;
  const { locals } = checker.body;
  if (node instanceof ruby.LocalVariableReadNode || isLocalWrite(node)) return locals.up(node.depth).key(node.name);
  if (node instanceof ruby.CallNode)
    return depth < MAX_CHAIN && !node.block ? callKey(checker, node, depth) : undefined;
  if (node instanceof ruby.ItLocalVariableReadNode) return locals.key("it");
  if (node instanceof ruby.ParenthesesNode) {
    return unwrapped(node) === node ? undefined : referenceKey(checker, unwrapped(node), depth);
  }
  if (node instanceof ruby.NumberedReferenceReadNode) return variableKey(`$${node.number}`);
  if (node instanceof ruby.ConstantReadNode) return constantKey(node.name);
  if (node instanceof ruby.ConstantPathNode) {
    if (!node.parent) return constantKey(`::${node.name ?? ""}`);
    const parent = referenceKey(checker, node.parent, depth + 1);
    return parent && constantKey(node.name ?? "", parent);
  }
  const isVariable = "name" in node && typeof node.name === "string" && /^[@$]/.test(node.name);
  return isVariable ? variableKey(node.name as string) : undefined;
}

function callKey(checker: Checker, node: ruby.CallNode, depth: number): Reference | undefined {
  const args = argumentNodes(node);
  // `Regexp.last_match(1)` is `$1`.
  const isGroup = node.name === "last_match" && constantPath(node.receiver) === "Regexp";
  if (isGroup && args[0] instanceof ruby.IntegerNode) return variableKey(`$${args[0].value}`);
  if (args.length > 0 && node.name !== "[]" && !isGroup) return undefined;
  return memberKey(checker, node.receiver, node.name, args, depth);
}

/** The key of `receiver.name`, or of `receiver[index]`. */
export function memberKey(
  checker: Checker,
  receiver: ruby.Node | null,
  name: string,
  args: readonly ruby.Node[],
  depth = 0,
): Reference | undefined {
  const base = referenceKey(checker, receiver, depth + 1);
  const [index, extra] = args;
  if (base === undefined || extra) return undefined;
  if (!index) return readerKey(base, name);
  const key = literalIndex(index) ?? referenceKey(checker, index, depth + 1);
  return key === undefined ? undefined : indexKey(base, key);
}

function literalIndex(index: ruby.Node): string | undefined {
  if (index instanceof ruby.SymbolNode) return literalKey({ base: "Symbol", value: index.unescaped.value });
  if (index instanceof ruby.StringNode) return literalKey({ base: "String", value: index.unescaped.value });
  return index instanceof ruby.IntegerNode ? String(index.value) : undefined;
}

/** What a test or assignment has shown of a reference that is no local. */
export function narrowedType(checker: Checker, node: ruby.Node): Type | undefined {
  const { narrowed } = checker.flow;
  const key = narrowed.size > 0 ? referenceKey(checker, node) : undefined;
  return key === undefined ? undefined : narrowed.get(key);
}

/** Records a reference's type, as the same value seen more sharply. */
export function refine(flow: Flow, key: Reference, type: Type): void {
  if (isLocalKey(key)) flow.locals.set(key, type);
  else flow.narrowed.set(key, type);
}

/** Records that a reference has a new value. Without a type it goes back to its declared one. */
export function reassign(checker: Checker, key: Reference, type: Type | undefined): void {
  checker.flow.forget((other) => mentions(other, key));
  if (type) refine(checker.flow, key, type);
  if (type && isLocalKey(key)) checker.body.assigned?.push([key, type]);
}

export function isNilOrFlag(type: Type): boolean {
  const isSo = (member: Type): boolean =>
    member.kind === "nil" || (member.kind === "literal" && typeof member.literal.value === "boolean");
  return type.kind !== "bot" && membersOf(type).every(isSo);
}

/** The elements of a list, or the values of a Hash. */
export function contentsOf({ environment }: Checker, collection: Type): Type | undefined {
  return viewAs(environment, collection, "Hash")?.[1] ?? viewAs(environment, collection, "Enumerable")?.[0];
}

/** A reference's type, with what a test has shown of its elements. */
export function withKnownElements(checker: Checker, key: Reference, type: Type): Type {
  const element = checker.hasNarrowedElements ? checker.flow.narrowed.get(collectionKey("elements", key)) : undefined;
  if (!element) return type;
  const { environment } = checker;
  const { passed } = typeTest(environment, element);
  return filterType(environment, type, (member) => {
    if (member.kind === "tuple")
      return { ...member, elements: member.elements.map((each) => filterType(environment, each, passed)) };
    if (member.kind !== "instance" || !NARROWED_COLLECTIONS.has(member.name)) return member;
    // Another name for the same collection may still add what its type allows.
    return { ...member, args: member.args.with(member.name === "Hash" ? 1 : 0, element), growable: true };
  });
}

export function withElementsAt(checker: Checker, node: ruby.Node, type: Type): Type {
  const key = checker.hasNarrowedElements ? referenceKey(checker, node) : undefined;
  return key ? withKnownElements(checker, key, type) : type;
}

/** The readers of a reference that tests have shown not to be nil. */
export function readersPresentOn(flow: Flow, holder: Reference): string[] {
  const readers: string[] = [];
  flow.narrowed.forEach((key, type) => {
    const isOwn = key.kind === "reader" && key.receiver.id === holder.id;
    if (isOwn && membersOf(type).every(({ kind }) => kind !== "nil" && kind !== "untyped")) readers.push(key.name);
  });
  return readers;
}
