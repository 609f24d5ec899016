import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isOnSelf, isSelf, unwrapped } from "../../frontend/ruby/parts.js";
import { BOT, membersOf, NIL } from "../../types/construct.js";
import { keyOf, literalKey } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { type Filter, filterType, IS_NIL } from "../relations/filters.js";
import { isLocalWrite } from "../syntax.js";
import type { Flow } from "./flow.js";
import { narrowSiblings } from "./siblings.js";
import {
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
  if (args.length > 0 && node.name !== "[]") return undefined;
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

/** Applies one outcome of a test to the expression that was tested. */
export function narrow(checker: Checker, flow: Flow, node: ruby.Node | null, filter: Filter): void {
  const { environment } = checker;
  const inner = node && unwrapped(node);
  const key = referenceKey(checker, inner);
  const known = key && flow.known(key);
  const isCall = inner instanceof ruby.CallNode;
  const before =
    (isCall && inner.isSafeNavigation() ? undefined : known) ?? (node ? checker.typeSeen(node) : checker.body.self);
  const after = filterType(environment, before, filter);
  if (after.kind === "bot" && before.kind !== "bot") flow.ruleOut();
  if (isCall) narrowReceiver(checker, flow, inner, filter);
  if (key === undefined || after === before) return;
  // A method may answer differently the next time, and code that found nothing often goes on to make it so.
  if (!isCall || !isNilOrFlag(after)) refine(flow, key, after);
  if (!isCall && flow.narrowed.size > 0) narrowSiblings(environment, flow, key, filter);
}

export function isNilOrFlag(type: Type): boolean {
  const isSo = (member: Type): boolean =>
    member.kind === "nil" || (member.kind === "literal" && typeof member.literal.value === "boolean");
  return type.kind !== "bot" && membersOf(type).every(isSo);
}

/** What `a&.b` or `a.kind` turned out to be also tells what `a` is. */
function narrowReceiver(checker: Checker, flow: Flow, call: ruby.CallNode, filter: Filter): void {
  if (isOnSelf(call)) return;
  const { environment } = checker;
  const rulesOut = (type: Type): boolean => type.kind !== "bot" && filterType(environment, type, filter).kind === "bot";
  if (call.isSafeNavigation() && rulesOut(NIL)) {
    narrow(checker, flow, call.receiver, IS_NIL.failed);
  }
  const results = checker.resultsByMember.get(call);
  if (!results) return;
  narrow(checker, flow, call.receiver, (member) => {
    const result = results.get(keyOf(member));
    return result && rulesOut(result) ? BOT : member;
  });
}
