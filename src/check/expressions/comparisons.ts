import { didYouMean } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { literalName, unwrapped } from "../../frontend/ruby/parts.js";
import { UNTYPED } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import { printLiteral } from "../../types/print.js";
import type { Type } from "../../types/type.js";
import type { Call } from "../calls/arguments.js";
import type { Checker } from "../checker.js";
import { isLocalKey } from "../flow/keys.js";
import { referenceKey } from "../flow/references.js";
import { alternatives } from "../relations/alternatives.js";
import { findMember } from "../relations/members.js";
import { inherits, shapeOf } from "../relations/shape.js";
import { overlaps } from "../relations/subtype.js";

// Comparisons that the types say can never hold.

export interface Operand {
  readonly type: Type;
  readonly node?: ruby.Node | null;
  /** What a written type allows it, if that was settled before the comparison narrowed it. */
  readonly members?: readonly Type[];
}

/** A value of one of these is equal to no value of another. */
const FAMILIES: readonly (readonly string[])[] = [
  ["String"],
  ["Symbol"],
  ["Integer", "Float", "Rational"],
  ["TrueClass", "FalseClass"],
  ["Array"],
  ["Hash"],
];
const NEVER_MIXED = new Set(["Integer", "String", "Symbol"]);

/** The kind of value that a member can be equal to. An object that compares by identity is a kind of its own. */
function familyOf({ environment }: Checker, member: Type): string | undefined {
  const shape =
    member.kind === "variable" || member.kind === "top" || member.kind === "void"
      ? undefined
      : shapeOf(environment, member);
  const equality = shape && findMember(environment, member, "==");
  if (!shape || typeof equality !== "object" || equality.method.origin === "project") return undefined;
  if (shape.side === "singleton") return "Module";
  const family = FAMILIES.find((names) => names.includes(shape.name));
  if (family) return family[0];
  const module = environment.module(shape.name);
  const isPlain = (name: string): boolean =>
    !environment.ancestry(name, "instance").open &&
    environment.findMethod(name, "instance", "==")?.method.owner === "BasicObject" &&
    !["to_str", "to_ary", "to_hash", "coerce"].some((conversion) =>
      environment.findMethod(name, "instance", conversion),
    );
  const isOwn =
    module?.origin === "project" &&
    module.kind === "class" &&
    !FAMILIES.flat().some((name) => inherits(environment, shape.name, name));
  return isOwn && [shape, ...environment.descendants(shape.name)].every(({ name }) => isPlain(name))
    ? "Object"
    : undefined;
}

function fixedValue(member: Type): string | undefined {
  const value = member.kind === "enumMember" ? member.value : member;
  return value.kind === "literal" ? literalKey(value.literal) : undefined;
}

function isWrittenOut(node: ruby.Node | null | undefined): boolean {
  const kinds = [ruby.SymbolNode, ruby.StringNode, ruby.IntegerNode, ruby.FloatNode, ruby.TrueNode, ruby.FalseNode];
  return kinds.some((kind) => node instanceof kind);
}

/** The members that a written type allows the operand. Nothing if its type was guessed, or only holds for now. */
function promised(checker: Checker, { type, node, members: settled }: Operand): readonly Type[] | undefined {
  if (settled) return settled;
  const inner = node && unwrapped(node);
  if (!inner || checker.undeclaredReads.has(inner)) return undefined;
  const key = referenceKey(checker, inner);
  if (key && checker.flow.narrowed.has(key)) return undefined;
  const before = key && isLocalKey(key) ? checker.beforeTests.get(key) : undefined;
  const declared =
    key && isLocalKey(key) ? checker.body.locals.declaredAt(key.name, inner.location.startOffset)?.type : undefined;
  const members = [type, before ?? type, declared ?? type].flatMap((each) => alternatives(checker.environment, each));
  const isGuess = (member: Type): boolean => "fresh" in member && member.fresh === true && !isWrittenOut(inner);
  return members.some(isGuess) ? undefined : members;
}

export function promisedOperand(checker: Checker, operand: Operand): Operand {
  return { ...operand, members: (checker.isReporting && promised(checker, operand)) || [] };
}

function areUnrelated({ environment }: Checker, one: Type, other: Type): boolean {
  return !overlaps(environment, one, other) && !overlaps(environment, other, one);
}

function areDisjoint(checker: Checker, left: Operand, right: Operand): boolean {
  const [lefts, rights] = [promised(checker, left), promised(checker, right)];
  const hasNil = (members: readonly Type[]): boolean => members.some(({ kind }) => kind === "nil");
  if (!lefts || !rights || (hasNil(lefts) && hasNil(rights))) return false;
  const [some, others] = [lefts, rights].map((members) => members.filter(({ kind }) => kind !== "nil"));
  if (!some?.length || !others?.length || (isWrittenOut(left.node) && isWrittenOut(right.node))) return false;
  const differ = (one: Type, other: Type): boolean => {
    const [value, otherValue] = [fixedValue(one), fixedValue(other)];
    if (value !== undefined && otherValue !== undefined) return value !== otherValue;
    const family = familyOf(checker, one);
    const otherFamily = family && familyOf(checker, other);
    if (family === "Object" && otherFamily === family) return areUnrelated(checker, one, other);
    return otherFamily !== undefined && family !== otherFamily;
  };
  // `value == true` asks whether it is a flag at all, as `value == nil` asks whether it is there.
  const isFlag = ({ node }: Operand): boolean => node instanceof ruby.TrueNode || node instanceof ruby.FalseNode;
  return !isFlag(left) && !isFlag(right) && some.every((one) => others.every((other) => differ(one, other)));
}

/** A literal of the wrong class, or one slip from a listed one, is a mistake even where the subject's type was inferred. */
function slipOf(checker: Checker, subject: Type, value: Type): string | undefined {
  if (value.kind !== "literal" || !NEVER_MIXED.has(value.literal.base)) return undefined;
  const members = alternatives(checker.environment, subject).filter(({ kind }) => kind !== "nil");
  const [only, other] = members;
  if (!other && only?.kind === "instance" && NEVER_MIXED.has(only.name) && only.name !== value.literal.base) return "";
  const text = printLiteral(value.literal);
  const choices = members.flatMap((each) =>
    each.kind === "literal" && !each.fresh ? [printLiteral(each.literal)] : [],
  );
  const isUnlisted = choices.length === members.length && !choices.includes(text) && value.literal.base !== "Integer";
  if (!isUnlisted) return undefined;
  const twin = printLiteral({
    base: value.literal.base === "Symbol" ? "String" : "Symbol",
    value: String(value.literal.value),
  });
  return choices.includes(twin) ? `; did you mean \`${twin}\`?` : didYouMean(text, choices) || undefined;
}

function reportNeverEqual(checker: Checker, range: ByteRange, subject: Operand, value: Operand): void {
  if (
    !checker.isReporting ||
    checker.flow.reach !== "live" ||
    subject.type.kind === "untyped" ||
    value.type.kind === "untyped"
  )
    return;
  const slip = slipOf(checker, subject.type, value.type);
  if (slip === undefined && !areDisjoint(checker, subject, value)) return;
  const [wide, exact] = isWrittenOut(subject.node) ? [value, subject] : [subject, value];
  checker.report(
    range,
    "never-equal",
    `${checker.show(wide.type)} is never ${checker.show(exact.type, true)}${slip ?? ""}`,
  );
}

/** Each of some values that one subject is held against. `:json, "json"` allows for either form on purpose. */
export function reportNeverAmong(
  checker: Checker,
  subject: Operand,
  nodes: readonly ruby.Node[],
  node: ruby.Node,
): void {
  const name = literalName(node);
  if (name !== undefined && nodes.some((other) => other !== node && literalName(other) === name)) return;
  const type = checker.typeSeen(node);
  // `===` means more than `==` for anything but a plain value.
  if (type.kind === "literal" || type.kind === "enumMember")
    reportNeverEqual(checker, node.location, subject, { type, node });
}

/** `a == b` and its kin. */
export function reportComparison(checker: Checker, { receiver, receiverNode, args }: Call): void {
  const [argument, extra] = args.positional;
  if (argument && !extra && !argument.splat)
    reportNeverEqual(checker, argument.range, { type: receiver, node: receiverNode }, argument);
}

/** The core collections' methods that compare their argument with each element, or with each key. */
const SEARCHES: ReadonlyMap<string, readonly string[]> = new Map([
  ["Array", ["include?", "member?", "index", "find_index", "rindex", "count", "delete"]],
  ["Set", ["include?", "member?", "delete"]],
  ["Hash", ["include?", "member?", "key?", "has_key?"]],
]);

/** `[:a, :b].include?(value)`, and a search of a collection whose type is written. */
export function reportSearch(checker: Checker, { name, receiver, receiverNode, args }: Call): void {
  const [argument, extra] = args.positional;
  const list = receiverNode && unwrapped(receiverNode);
  if (!argument || extra || argument.splat || !list) return;
  if (list instanceof ruby.ArrayNode && SEARCHES.get("Array")?.includes(name)) {
    for (const element of list.elements) reportNeverAmong(checker, argument, list.elements, element);
  }
  if (receiver.kind !== "instance" || receiver.growable || !SEARCHES.get(receiver.name)?.includes(name)) return;
  const [type = UNTYPED] = receiver.args;
  const members = alternatives(checker.environment, type);
  if (checker.undeclaredReads.has(list) || members.some((each) => "fresh" in each && each.fresh)) return;
  reportNeverEqual(checker, argument.range, { type, members }, argument);
}

/** Active Support's `value.in?([:a, :b])`. */
export function reportMembership(checker: Checker, { name, receiver, receiverNode, args }: Call): void {
  const list = args.positional[0]?.node;
  if (!(list instanceof ruby.ArrayNode) || !receiverNode) return;
  if (checker.environment.findMethod("Object", "instance", name)?.method.origin !== "library") return;
  for (const element of list.elements)
    reportNeverAmong(checker, { type: receiver, node: receiverNode }, list.elements, element);
}
