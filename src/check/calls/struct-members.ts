import { didYouMean } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { Environment } from "../../resolve/environment.js";
import { NIL, UNTYPED } from "../../types/construct.js";
import { printLiteral } from "../../types/print.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { expectType } from "../expressions/expectations.js";
import { listOf } from "../messages.js";
import { hasUntyped } from "../relations/alternatives.js";
import { type BoundMethod, findMember } from "../relations/members.js";
import { overloadsOn } from "../relations/overloads.js";
import { inherits, shapeOf, viewAs } from "../relations/shape.js";
import { isSubtype } from "../relations/subtype.js";
import type { Arguments, Call } from "./arguments.js";
import { type Callee, type Candidate, labelOf } from "./callee.js";
import { omittedParameters, takesKeywords } from "./match.js";

/** `seat[:row]`, `seat[0]` and `seat["row"] = 1`, where the key is a literal. */
export function structResult(checker: Checker, member: Type, { method }: BoundMethod, call: Call): Type | undefined {
  if (method.definition || method.side !== "instance" || (call.name !== "[]" && call.name !== "[]=")) return undefined;
  const { environment } = checker;
  if (member.kind !== "instance" && member.kind !== "variable") return undefined;
  const names = environment.module(shapeOf(environment, member)?.name ?? "")?.members;
  const [key, value, ...others] = call.args.positional;
  const isWritten =
    key?.node instanceof ruby.SymbolNode ||
    key?.node instanceof ruby.StringNode ||
    key?.node instanceof ruby.IntegerNode;
  const isWellFormed = others.length === 0 && (value !== undefined) === (call.name === "[]=");
  if (!names || !viewAs(environment, member, "Struct") || !isWritten || !isWellFormed || key.type.kind !== "literal")
    return undefined;
  const { literal } = key.type;
  const name = literal.base === "Integer" ? names.at(literal.value) : names.find((each) => each === literal.value);
  if (name === undefined) {
    const advice = literal.base === "Integer" ? `; it has ${names.length}` : didYouMean(String(literal.value), names);
    checker.report(
      key.range,
      "argument-type",
      `${checker.show(member)} has no member \`${printLiteral(literal)}\`${advice}`,
    );
    return UNTYPED;
  }
  // The readers may be overridden, which `[]` does not notice.
  const found = findMember(environment, member, "deconstruct");
  const all =
    typeof found === "object" && !found.method.definition
      ? overloadsOn(environment, found, member)[0]?.returns
      : undefined;
  const type = (all?.kind === "tuple" && all.elements[names.indexOf(name)]) || UNTYPED;
  if (!value) return type.kind === "untyped" ? undefined : type;
  const lead = `\`${name}\` of ${checker.show(member)} must be`;
  expectType(checker, value.range, value.type, { type, code: "argument-type", lead, notes: [] });
  return value.type;
}

/** `Struct` sets the members that `new` is not given to nil. */
export function reportMembersLeftOut(checker: Checker, { callee, signature, solver }: Candidate, call: Call): void {
  const { method } = callee;
  // An `initialize` may go on to set what its `super` left out.
  if (!method || call.name === "initialize" || !checker.isAtLeast("default")) return;
  const names = omittedParameters(signature, call.args)
    .filter(({ omitted, type }) => omitted?.kind === "nil" && !isSubtype(checker.environment, NIL, type, { solver }))
    .map(({ name = "" }) => name);
  const members = names.length > 0 ? shapeOf(checker.environment, callee.self) : undefined;
  const initialize = members && checker.environment.findMethod(members.name, "instance", "initialize")?.method;
  if (!initialize || initialize.definition || method.definition) return;
  const list = listOf(names.map((name) => `\`${name}\``));
  const message = `${labelOf(callee)} leaves ${list} nil, which ${names.length > 1 ? "their types do" : "its type does"} not allow`;
  checker.report(call.nameRange, "possibly-nil", message);
}

/** A Data takes keywords alone as its members' names, never as a Hash for the first. So does a Struct since Ruby 3.2. */
export function byMemberNames({ environment }: Checker, callee: Callee, args: Arguments): number[] | undefined {
  const { overloads } = callee;
  if (args.keywords.length === 0 || args.positional.length > 0 || overloads.length < 2) return undefined;
  const name = recordMadeBy(environment, callee);
  const named = overloads.flatMap((each, index) => (takesKeywords(each) ? [index] : []));
  if (name === undefined || named.length === 0) return undefined;
  return inherits(environment, name, "Data") ? named : [...new Set([...named, ...overloads.keys()])];
}

/** A Struct with `keyword_init: true` takes a lone Hash as its keywords. */
export function withHashAsKeywords({ environment }: Checker, callee: Callee, args: Arguments): Arguments {
  const [[only, second], [signature, other]] = [args.positional, callee.overloads];
  if (!only || second || args.hash || !signature || other || !takesKeywords(signature)) return args;
  const isHash = hasUntyped(only.type) || viewAs(environment, only.type, "Hash") !== undefined;
  return isHash && recordMadeBy(environment, callee) ? { ...args, positional: [], moreKeywords: true } : args;
}

/** The Struct or Data that a call makes with the `initialize` that Ruby gave it. */
function recordMadeBy(environment: Environment, { method, self }: Callee): string | undefined {
  if (method?.origin !== "project" || method.definition || !["new", "[]", "initialize"].includes(method.name))
    return undefined;
  const name = shapeOf(environment, self)?.name ?? "";
  return environment.module(name)?.members && name;
}
