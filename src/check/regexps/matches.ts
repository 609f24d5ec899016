import * as ruby from "../../frontend/ruby/nodes.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { instance, NIL, STRING, union } from "../../types/construct.js";
import { mapSignature, withReturn } from "../../types/substitute.js";
import type { RegexpGroup, Signature, Type } from "../../types/type.js";
import type { Argument, Call } from "../calls/arguments.js";
import type { Callee } from "../calls/callee.js";
import type { Checker } from "../checker.js";
import type { Flow } from "../flow/flow.js";
import { variableKey } from "../flow/keys.js";
import { hasUntyped } from "../relations/alternatives.js";
import { shapeOf } from "../relations/shape.js";
import { readGroups } from "./groups.js";
import { softNil } from "../leniency/soft-nil.js";

// What the groups of a literal regexp tell about its matches.

/** Ruby has more, but code seldom reads past `$9`. */
const NUMBERED_REFERENCES = 9;

const LAST_MATCH = variableKey("$~");
/** MatchData's methods, besides `[]`, whose arguments are groups. */
const NAMES_GROUPS = new Set(["values_at", "begin", "end", "offset", "byteoffset", "match", "match_length"]);
const YIELDS_MATCHES = new Set(["sub", "sub!", "gsub", "gsub!", "scan"]);

export function regexpType(node: ruby.RegularExpressionNode): Type {
  const groups = readGroups(node.unescaped.value, node.isExtended());
  return groups ? { kind: "instance", name: "Regexp", args: [], groups } : instance("Regexp");
}

export function groupsOf(type: Type | undefined): readonly RegexpGroup[] | undefined {
  return type?.kind === "instance" ? type.groups : undefined;
}

function groupType({ presence }: RegexpGroup): Type {
  if (presence === "always") return STRING;
  return union([STRING, presence === "linked" ? softNil("linked-group") : NIL]);
}

/** Several groups may share a name, and the one that matched counts. */
export function namedGroupType(groups: readonly RegexpGroup[], name: string): Type | undefined {
  const named = groups.filter((group) => group.name === name);
  const [first, second] = named;
  return first && (second ? union([STRING, softNil("linked-group")]) : groupType(first));
}

function lookedUp(checker: Checker, groups: readonly RegexpGroup[], { type, range, node }: Argument): Type | undefined {
  // A variable that began as a literal may have changed since.
  if (type.kind !== "literal" || (node && "depth" in node)) return undefined;
  const { value } = type.literal;
  if (typeof value === "number") {
    const group = groups[value - 1];
    return value === 0 ? STRING : value < 0 ? undefined : group ? groupType(group) : NIL;
  }
  const name = String(value);
  const found = namedGroupType(groups, name);
  const names = groups.flatMap((group) => group.name ?? []);
  if (!found) checker.report(range, "argument-type", `the regexp has no group \`${name}\`${didYouMean(name, names)}`);
  return found ?? STRING;
}

function scanning(signature: Signature, element: Type): Signature {
  const { block } = signature;
  if (!block) return withReturn(signature, instance("Array", [element]));
  const parameters = [{ kind: "required", type: element } as const];
  return { ...signature, block: { ...block, signature: { ...block.signature, parameters } } };
}

/** Gives a core method the types that follow from a known regexp, or from a match of one. */
export function withRegexpGroups(checker: Checker, callee: Callee, member: Type, { name, args, block }: Call): Callee {
  const [first, second] = args.positional;
  const isLastMatch = checker.knowsLastMatch && name === "last_match" && callee.method?.owner === "Regexp";
  const source = isLastMatch ? checker.flow.narrowed.get(LAST_MATCH) : member;
  const groups = callee.isLibrary ? (groupsOf(source) ?? groupsOf(first?.type)) : undefined;
  if (!groups) return callee;
  const change = (each: (signature: Signature) => Signature): Callee => ({
    ...callee,
    overloads: callee.overloads.map(each),
  });
  const captures: Type = { kind: "tuple", elements: groups.map((group) => groupType(group)) };
  const owner = callee.method?.owner;
  if (isLastMatch) {
    const result = first ? lookedUp(checker, groups, first) : source;
    return result ? change((signature) => withReturn(signature, result)) : callee;
  }
  const selectors = owner === "MatchData" && NAMES_GROUPS.has(name) ? args.positional : [];
  if (owner === "String" && (name === "[]" || name === "slice") && second) lookedUp(checker, groups, second);
  for (const selector of selectors) lookedUp(checker, groups, selector);
  if (owner === "MatchData") {
    const isCaptures = name === "captures" || name === "deconstruct";
    const result = isCaptures
      ? { ...captures, fresh: true }
      : name === "[]" && first && !second
        ? lookedUp(checker, groups, first)
        : undefined;
    return result ? change((signature) => withReturn(signature, result)) : callee;
  }
  if (owner === "String" && name === "scan") {
    // A block that takes the groups apart cannot add to them.
    const list = block?.kind === "literal" ? block.node.parameters : undefined;
    const isTakenApart = list instanceof ruby.BlockParametersNode && (list.parameters?.requireds.length ?? 0) > 1;
    return change((each) => scanning(each, groups.length > 0 ? { ...captures, fresh: !isTakenApart } : STRING));
  }
  if (name !== "match") return callee;
  const mark = (part: Type): Type | undefined =>
    part.kind === "instance" && part.name === "MatchData" ? { ...part, groups } : undefined;
  return change((signature) => mapSignature(signature, mark));
}

/** After a match that succeeded, `$1` and the like are its groups. */
export function assumeMatch(checker: Checker, flow: Flow, pattern: Type): void {
  const groups = pattern.kind === "instance" && pattern.name === "Regexp" ? pattern.groups : undefined;
  if (!groups) return;
  checker.knowsLastMatch = true;
  flow.narrowed.set(LAST_MATCH, { kind: "instance", name: "MatchData", args: [], groups });
  for (let number = 1; number <= Math.min(groups.length + 1, NUMBERED_REFERENCES); number++) {
    const group = groups[number - 1];
    flow.narrowed.set(variableKey(`$${number}`), group ? groupType(group) : NIL);
  }
}

/** The block of `gsub` and its kin runs right after a match. */
export function assumeMatchInBlock(checker: Checker, { name, receiver, args }: Call): void {
  const [pattern] = args.positional;
  if (pattern && YIELDS_MATCHES.has(name) && shapeOf(checker.environment, receiver)?.name === "String")
    assumeMatch(checker, checker.flow, pattern.type);
}

/** Any value that may be a regexp may be about to be matched. */
export function forgetLastMatch(checker: Checker, type: Type): void {
  const mayMatch = (each: Type): boolean =>
    (each.kind === "instance" && each.name === "Regexp") || each.kind === "top" || each.kind === "alias";
  if (!hasUntyped(type) && !(type.kind === "union" ? type.members.some(mayMatch) : mayMatch(type))) return;
  // A group known to be a String stays so. Even if that is wrong, an unknown `$1` is accepted as a String too.
  checker.flow.forget((key, known) => key.kind === "variable" && /^\$[\d~]/.test(key.name) && known !== STRING);
}
