import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import { BOT, growable, membersOf, union, UNTYPED } from "../../types/construct.js";
import { isSameLiteral } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { isLocalKey, reassign, referenceKey } from "../flow/references.js";
import { MAX_RECORD_FIELDS } from "../expressions/literals.js";
import { alternatives } from "../relations/alternatives.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { shapeOf } from "../relations/shape.js";
import { isFrozen, mapMembers, withinSizeLimit } from "../relations/widen.js";
import type { Call } from "./arguments.js";
import type { BlockOutcome } from "./blocks.js";
import type { Candidate } from "./callee.js";
import type { Reply } from "./reply.js";
import { coreNamesake, traitsOn } from "./traits.js";

function mutates({ environment }: Checker, member: Type, name: string): boolean {
  return traitsOn(environment, member, name).includes("mutates");
}

export function checkFrozen(checker: Checker, call: Call, members: readonly Type[]): void {
  if (!members.some(isFrozen)) return;
  const present = members.filter(({ kind }) => kind !== "nil");
  const [first] = present;
  if (!first || !present.every((member) => isFrozen(member) && mutates(checker, member, call.name))) return;
  const name = shapeOf(checker.environment, first)?.name ?? "";
  const remedy = name === "String" ? 'start from `+"..."` or call `dup`' : "call `dup` for a copy that can change";
  checker.report(call.nameRange, "frozen-mutation", `\`${call.name}\` changes a frozen ${name}; ${remedy}`);
}

function isGrowable(type: Type): boolean {
  if (type.kind === "tuple" || type.kind === "record") return type.fresh === true && !type.frozen;
  return type.kind === "instance" && type.growable === true && !type.frozen;
}

/** `{}.tap { |table| table[:a] = 1 }` gives the collection as its block leaves it. */
export function grownByTap(member: Type, { firstParameter }: BlockOutcome): Type | undefined {
  return firstParameter && isGrowable(member) && membersOf(firstParameter).every(isGrowable)
    ? firstParameter
    : undefined;
}

/** `map!` and `flatten!` return their receiver with its new element type, unless its type was declared. */
export function changedInPlace(
  member: Type,
  candidate: Candidate,
  result: Type,
  blockResult: Type | undefined,
): Type | undefined {
  const traits = candidate.callee.method?.traits ?? [];
  const replacesElements =
    traits.includes("reshapes") || (traits.includes("maps-in-place") && blockResult !== undefined);
  if (!replacesElements || !isGrowable(member)) return undefined;
  const changed = grownBy(candidate, blockResult);
  const isReceiver = (each: Type): boolean =>
    each.kind === "instance" && changed.kind === "instance" && each.name === changed.name;
  return mapMembers(result, (each) => (isReceiver(each) ? changed : each));
}

/** In `list << a << b`, both go to `list`. */
function changedNode(checker: Checker, node: ruby.Node): ruby.Node {
  const inner = unwrapped(node);
  if (!(inner instanceof ruby.CallNode) || !inner.receiver) return inner;
  const method = coreNamesake(checker.environment, inner.name);
  const isChained = method?.traits.includes("adds") && method.overloads.every(({ returns }) => returns.kind === "self");
  return isChained ? changedNode(checker, inner.receiver) : inner;
}

/** Gives a local's undeclared collection the type that it has after a call has added to it. */
export function recordGrowth(
  checker: Checker,
  call: Call,
  replies: readonly Reply[],
  blockResult: Type | undefined,
): void {
  const { receiverNode, receiver, name } = call;
  const grows = ({ member, candidates }: Reply): boolean =>
    candidates !== undefined && isGrowable(member) && mutates(checker, member, name);
  if (!receiverNode || !replies.some(grows)) return;
  const key = referenceKey(checker, changedNode(checker, receiverNode));
  const held = key === undefined || !isLocalKey(key) ? undefined : checker.flow.locals.get(key);
  if (key === undefined || !held || !alternatives(checker.environment, held).some(isGrowable)) return;
  const grown = filterType(checker.environment, receiver, (member) => {
    if (!isGrowable(member)) return member;
    const candidates = replies.find((reply) => reply.member === member)?.candidates ?? [];
    return withField(member, call) ?? checker.join(candidates.map((each) => grownBy(each, blockResult)));
  });
  reassign(checker, key, withinSizeLimit(checker.join([grown])));
}

function grownBy({ callee, solver }: Candidate, blockResult: Type | undefined): Type {
  const traits = callee.method?.traits ?? [];
  const grown = solver.resolve(callee.self, BOT);
  if (grown.kind !== "instance") return grown;
  if (traits.includes("reshapes"))
    return growable(
      grown.name,
      grown.args.map(() => UNTYPED),
    );
  if (traits.includes("maps-in-place")) return { ...grown, args: grown.args.with(-1, blockResult ?? UNTYPED) };
  return traits.includes("removes-nil")
    ? { ...grown, args: grown.args.map((arg) => union(membersOf(arg).map(IS_NIL.failed))) }
    : grown;
}

/** `options[:key] = value` keeps a hash literal a record. */
function withField(member: Type, { name, args }: Call): Type | undefined {
  const [key, value] = args.positional.map((argument) => argument.type);
  if (member.kind !== "record" || name !== "[]=" || key?.kind !== "literal" || !value) return undefined;
  const others = member.fields.filter((field) => !isSameLiteral(field.key, key.literal));
  if (others.length >= MAX_RECORD_FIELDS) return undefined;
  return { ...member, fields: [...others, { key: key.literal, type: value, optional: false }] };
}
