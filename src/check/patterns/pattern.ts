import * as ruby from "../../frontend/ruby/nodes.js";
import { literalName } from "../../frontend/ruby/parts.js";
import { pushTo } from "../../source/maps.js";
import { BOT, growable, SYMBOL, union, UNTYPED } from "../../types/construct.js";
import type { TupleType, Type } from "../../types/type.js";
import { assignTarget } from "../expressions/assignments.js";
import { readerType } from "../calls/dispatch.js";
import type { Checker } from "../checker.js";
import { groupsOf, namedGroupType } from "../regexps/matches.js";
import { alternatives } from "../relations/alternatives.js";
import { allCases, filterType } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { shapeOf, viewAs } from "../relations/shape.js";
import { patternTest } from "./ranges.js";

/** How a pattern divides a type. Both parts may hold the same member, if only some of its values match. */
export interface Split {
  readonly matched: Type;
  readonly rest: Type;
  /** It takes single values or lengths out of endlessly many, so no number of such patterns covers the type. */
  readonly isSparse?: boolean;
}

/** What the variables of a pattern get. They are assigned once the whole pattern has been looked at. */
export type Captures = Map<ruby.Node, Type[]>;

/** What is left of a tuple multiplies with each clause; past this it is kept whole. */
const MAX_REMAINDERS = 64;

const NEVER = (member: Type): Split => ({ matched: BOT, rest: member });

export function splitByPattern(checker: Checker, pattern: ruby.Node, type: Type, captures: Captures): Split {
  if (pattern instanceof ruby.LocalVariableTargetNode) {
    pushTo(captures, pattern, type);
    return { matched: type, rest: BOT };
  }
  if (pattern instanceof ruby.ImplicitNode) return splitByPattern(checker, pattern.value, type, captures);
  if (pattern instanceof ruby.ParenthesesNode && pattern.body)
    return splitByPattern(checker, pattern.body, type, captures);
  if (pattern instanceof ruby.CapturePatternNode) {
    const split = splitByPattern(checker, pattern.value, type, captures);
    pushTo(captures, pattern.target, split.matched);
    return split;
  }
  if (pattern instanceof ruby.AlternationPatternNode) {
    const left = splitByPattern(checker, pattern.left, type, captures);
    const right = splitByPattern(checker, pattern.right, left.rest, captures);
    return {
      matched: union([left.matched, right.matched]),
      rest: right.rest,
      isSparse: left.isSparse && right.isSparse,
    };
  }
  const isStructure =
    pattern instanceof ruby.ArrayPatternNode ||
    pattern instanceof ruby.FindPatternNode ||
    pattern instanceof ruby.HashPatternNode;
  if (!isStructure) return splitByValue(checker, pattern, type);
  const byClass = pattern.constant ? splitByValue(checker, pattern.constant, type) : { matched: type, rest: BOT };
  const members = allCases(checker.environment, byClass.matched);
  // Even a pattern that cannot match has variables to give a type to.
  const splits = (members.length > 0 ? members : [BOT]).map((member) =>
    pattern instanceof ruby.HashPatternNode
      ? splitByKeys(checker, pattern, member, captures)
      : splitByPositions(checker, pattern, member, captures),
  );
  return {
    matched: union(splits.map((split) => split.matched)),
    rest: union([byClass.rest, ...splits.map((split) => split.rest)]),
    isSparse: splits.every((split) => split.isSparse),
  };
}

/** Checks the values and constants in a pattern, once, before it is held against each member of a type. */
export function checkPatternValues(checker: Checker, pattern: ruby.Node): void {
  if (pattern instanceof ruby.LocalVariableTargetNode) return;
  if (pattern instanceof ruby.AssocNode) return checkPatternValues(checker, pattern.value);
  if (!HOLDS_PATTERNS.some((kind) => pattern instanceof kind)) checker.typeOf(pattern);
  else for (const child of pattern.compactChildNodes()) checkPatternValues(checker, child);
}

const HOLDS_PATTERNS = [
  ruby.ArrayPatternNode,
  ruby.FindPatternNode,
  ruby.HashPatternNode,
  ruby.AlternationPatternNode,
  ruby.CapturePatternNode,
  ruby.ParenthesesNode,
  ruby.ImplicitNode,
  ruby.SplatNode,
  ruby.AssocSplatNode,
];

export function bindCaptures(checker: Checker, captures: Captures): void {
  for (const [target, types] of captures) assignTarget(checker, target, checker.join(types));
}

function splitByValue(checker: Checker, pattern: ruby.Node, type: Type): Split {
  const { environment } = checker;
  const test = patternTest(checker, pattern);
  const isValue = pattern instanceof ruby.IntegerNode || literalName(pattern) !== undefined;
  return {
    matched: filterType(environment, type, test.passed),
    rest: filterType(environment, type, test.failed),
    isSparse: isValue && type.kind === "instance",
  };
}

/** The members of a `Data` or `Struct`, unless it takes itself apart in a way of its own. */
function dataMembers(checker: Checker, member: Type, protocol: string): readonly string[] | undefined {
  const shape = shapeOf(checker.environment, member);
  const found = findMember(checker.environment, member, protocol);
  const isCustom = typeof found === "object" && found.method.definition !== undefined;
  return shape?.side === "instance" && !isCustom ? checker.environment.module(shape.name)?.members : undefined;
}

/** What `deconstruct` or `deconstruct_keys` gives; nothing if the value cannot be taken apart that way. */
function deconstructed(checker: Checker, member: Type, protocol: string, collection: string): Type | undefined {
  const { environment } = checker;
  if (member.kind === "bot" || viewAs(environment, member, collection)) return member;
  const found = findMember(environment, member, protocol);
  if (typeof found === "object") {
    const [only, other] = alternatives(environment, readerType(checker, member, protocol));
    return only && !other ? only : UNTYPED;
  }
  const shape = shapeOf(environment, member);
  const subclassMay =
    shape &&
    (shape.name === "Object" ||
      environment.module(shape.name)?.kind !== "class" ||
      environment.descendants(shape.name).length > 0);
  return found === "open" || subclassMay ? UNTYPED : undefined;
}

function splitByPositions(
  checker: Checker,
  pattern: ruby.ArrayPatternNode | ruby.FindPatternNode,
  member: Type,
  captures: Captures,
): Split {
  const names = dataMembers(checker, member, "deconstruct");
  const value: Type | undefined = names
    ? { kind: "tuple", elements: names.map((name) => readerType(checker, member, name)) }
    : deconstructed(checker, member, "deconstruct", "Array");
  if (value?.kind === "tuple" && value.elements.length > 0 && pattern instanceof ruby.ArrayPatternNode) {
    const split = splitTuple(checker, pattern, value, captures);
    if (value === member) return split;
    return {
      ...split,
      matched: split.matched.kind === "bot" ? BOT : member,
      rest: split.rest.kind === "bot" ? BOT : member,
    };
  }
  const [held = UNTYPED] = (value && viewAs(checker.environment, value, "Array")) ?? [];
  const element = !value || value.kind === "bot" ? BOT : held.kind === "bot" ? UNTYPED : held;
  const isFind = pattern instanceof ruby.FindPatternNode;
  const parts = isFind ? pattern.requireds : [...pattern.requireds, ...pattern.posts];
  const splits = parts.map((part) => splitByPattern(checker, part, element, captures));
  for (const splat of isFind ? [pattern.left, pattern.right] : [pattern.rest])
    captureRest(splat, growable("Array", [element]), captures);
  if (!value || splits.some((split) => split.matched.kind === "bot")) return NEVER(member);
  const takesAll = parts.length === 0 && (isFind || pattern.rest !== null) && value.kind !== "untyped";
  return {
    matched: member,
    rest: takesAll ? BOT : member,
    isSparse: !isFind && pattern.rest === null && value.kind === "instance" && !value.growable,
  };
}

function captureRest(splat: ruby.Node | null, type: Type, captures: Captures): void {
  const target =
    splat instanceof ruby.SplatNode ? splat.expression : splat instanceof ruby.AssocSplatNode ? splat.value : null;
  if (target) pushTo(captures, target, type);
}

function splitTuple(checker: Checker, pattern: ruby.ArrayPatternNode, tuple: TupleType, captures: Captures): Split {
  const { elements } = tuple;
  const { requireds, posts, rest } = pattern;
  const spare = elements.length - requireds.length - posts.length;
  const fits = spare === 0 || (spare > 0 && rest !== null);
  const partAt = (index: number): ruby.Node | undefined =>
    index < requireds.length ? requireds[index] : posts[index - requireds.length - spare];
  const tentative: Captures = new Map();
  const splits = (fits ? elements : []).map((element, index): Split => {
    const part = partAt(index);
    return part ? splitByPattern(checker, part, element, tentative) : { matched: element, rest: BOT };
  });
  if (!fits || splits.some((split) => split.matched.kind === "bot")) {
    for (const part of [...requireds, ...posts]) splitByPattern(checker, part, BOT, captures);
    captureRest(rest, BOT, captures);
    return NEVER(tuple);
  }
  adopt(captures, tentative);
  captureRest(
    rest,
    growable("Array", [checker.join(elements.slice(requireds.length, requireds.length + spare))]),
    captures,
  );
  const matched = splits.map((split) => split.matched);
  // A value escapes at its first element that does not match.
  const remainders = splits.flatMap((split, index): Type[] =>
    split.rest.kind === "bot"
      ? []
      : [{ ...tuple, elements: [...matched.slice(0, index), split.rest, ...elements.slice(index + 1)] }],
  );
  const isTooMany =
    elements.reduce((count, element) => count * alternatives(checker.environment, element).length, 1) > MAX_REMAINDERS;
  return {
    matched: { ...tuple, elements: matched },
    rest: isTooMany && remainders.length > 1 ? tuple : union(remainders),
    isSparse: splits.some((split) => split.isSparse),
  };
}

function adopt(captures: Captures, tentative: Captures): void {
  for (const [target, types] of tentative) captures.set(target, [...(captures.get(target) ?? []), ...types]);
}

function splitByKeys(checker: Checker, pattern: ruby.HashPatternNode, member: Type, captures: Captures): Split {
  const names = dataMembers(checker, member, "deconstruct_keys");
  const value = names ? member : deconstructed(checker, member, "deconstruct_keys", "Hash");
  const [, held = UNTYPED] = (value && viewAs(checker.environment, value, "Hash")) ?? [];
  let isCertain = value !== undefined && value.kind !== "untyped";
  const typeAt = (key: string): Type => {
    if (!value || value.kind === "bot") return BOT;
    if (names) return names.includes(key) ? readerType(checker, member, key) : BOT;
    const groups = groupsOf(member);
    if (groups) return namedGroupType(groups, key) ?? BOT;
    const field =
      value.kind === "record"
        ? value.fields.find((each) => each.key.base === "Symbol" && each.key.value === key)
        : undefined;
    isCertain &&= field !== undefined && !field.optional;
    if (value.kind === "record") return field?.type ?? (value.fresh && !value.frozen ? UNTYPED : BOT);
    return held.kind === "bot" ? UNTYPED : held;
  };
  const pairs = pattern.elements.filter((element) => element instanceof ruby.AssocNode);
  const tentative: Captures = new Map();
  const splits = pairs.map((pair) =>
    splitByPattern(checker, pair.value, typeAt(literalName(pair.key) ?? ""), tentative),
  );
  const isMatch = value !== undefined && splits.every((split) => split.matched.kind !== "bot");
  if (isMatch) adopt(captures, tentative);
  else for (const pair of pairs) splitByPattern(checker, pair.value, BOT, captures);
  captureRest(pattern.rest, isMatch ? growable("Hash", [SYMBOL, held]) : BOT, captures);
  if (!isMatch) return NEVER(member);
  // `in {}` matches only an empty Hash.
  const wantsEmpty = pairs.length === 0 && !pattern.rest && !pattern.constant;
  const [escaping, ...others] = splits.flatMap((split, index) => (split.rest.kind === "bot" ? [] : [{ split, index }]));
  const isSparse = splits.some((split) => split.isSparse);
  if (!isCertain || wantsEmpty || others.length > 0) return { matched: member, rest: member, isSparse };
  if (!escaping) return { matched: member, rest: BOT };
  if (member.kind !== "record") return { matched: member, rest: member, isSparse };
  const key = literalName(pairs[escaping.index]?.key);
  const withField = (type: Type): Type => ({
    ...member,
    fields: member.fields.map((field) => (field.key.value === key ? { ...field, type } : field)),
  });
  return { matched: withField(escaping.split.matched), rest: withField(escaping.split.rest), isSparse };
}
