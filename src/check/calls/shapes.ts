import { didYouMean, plainlyMeant } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { literalName } from "../../frontend/ruby/parts.js";
import { IMPLICIT_NIL, NIL, union, UNTYPED } from "../../types/construct.js";
import { isSameLiteral, literalKey } from "../../types/key.js";
import { printLiteral } from "../../types/print.js";
import type { RecordField, RecordType, TupleType, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { expectType } from "../expressions/expectations.js";
import { alternatives } from "../relations/alternatives.js";
import type { Argument, Call } from "./arguments.js";

// Tuples and records know what is at each position or key, which the signatures of Array and Hash cannot say.

export function shapedResult(checker: Checker, member: Type, call: Call): Type | undefined {
  if (call.args.positional.some((argument) => argument.splat)) return undefined;
  if (member.kind === "tuple" && !call.block) return tupleResult(checker, member, call);
  return member.kind === "record" ? recordResult(checker, member, call) : undefined;
}

function expectPart(checker: Checker, value: Argument, type: Type, what: string): Type {
  expectType(checker, value.range, value.type, { type, code: "argument-type", lead: `${what} must be`, notes: [] });
  return value.type;
}

function tupleResult(checker: Checker, tuple: TupleType, { name, args }: Call): Type | undefined {
  const { elements } = tuple;
  const [first, second] = args.positional;
  if (!first) {
    if (elements.length === 0) return undefined;
    if (name === "first" || name === "last") return elements.at(name === "first" ? 0 : -1);
    if (["to_a", "to_ary", "deconstruct"].includes(name)) return tuple;
    return ["min", "max", "sample"].includes(name) ? checker.join(elements) : undefined;
  }
  const rest = second ? undefined : firstKept(name, first.node);
  if (rest !== undefined && rest < elements.length)
    return { kind: "tuple", elements: elements.slice(rest), fresh: true };
  const index =
    first.type.kind === "literal" && first.type.literal.base === "Integer" ? first.type.literal.value : undefined;
  // A local that holds a literal number is mostly a counter, so it does not select one position.
  if (index === undefined || (tuple.fresh && first.node && "depth" in first.node)) return undefined;
  const element = elements.at(index);
  if (name === "[]=" && second && element && !tuple.fresh && args.positional.length === 2) {
    return expectPart(checker, second, element, `element ${index} of ${checker.show(tuple)}`);
  }
  if (second || !["[]", "at", "fetch"].includes(name)) return undefined;
  // Out of range, `fetch` raises or runs its block, and never gives nil by itself.
  if (!element && name === "fetch") return undefined;
  return element ?? (tuple.fresh && !tuple.frozen && checker.allows("literal-may-have-grown") ? UNTYPED : NIL);
}

/** The position from which `drop(1)`, `[1..]` or `[1..-1]` keeps the elements. */
function firstKept(method: string, argument: ruby.Node | undefined): number | undefined {
  const isToEnd =
    argument instanceof ruby.RangeNode &&
    (!argument.right ||
      (argument.right instanceof ruby.IntegerNode && argument.right.value === -1 && !argument.isExcludeEnd()));
  const start = method === "drop" ? argument : method === "[]" && isToEnd ? argument.left : undefined;
  return start instanceof ruby.IntegerNode && start.value >= 0 ? Number(start.value) : undefined;
}

function recordResult(checker: Checker, record: RecordType, call: Call): Type | undefined {
  const { name, args, block } = call;
  const [first = args.hash, second] = args.positional;
  if (!record.fresh && !record.frozen) reportRemovedKey(checker, record, call);
  if (!first) return (name === "to_h" || name === "to_hash") && !block ? record : undefined;
  if (name === "merge" && !second && !block && !(args.hash && first !== args.hash)) return merged(record, first.type);
  if (name === "slice" || name === "except") return withSomeKeys(record, call);
  if ((name === "values_at" || name === "fetch_values") && !block) return valuesAt(record, call);
  const keys = alternatives(checker.environment, first.type);
  const isWrite = name === "[]=" || name === "store";
  const isRead = name === "[]" || name === "fetch";
  if ((!isRead && !isWrite) || (isWrite && record.fresh) || keys.length === 0) return undefined;
  const results: Type[] = [];
  for (const member of keys) {
    const key = member.kind === "enumMember" ? member.value : member;
    if (key.kind !== "literal") return undefined;
    const field = record.fields.find((each) => isSameLiteral(each.key, key.literal));
    const label = printLiteral(key.literal);
    if (block || (second && isRead)) {
      return second && !block ? fetchedOr(checker, record, call, second.type) : undefined;
    }
    if (field && second) results.push(expectPart(checker, second, field.type, `the value of \`${label}\``));
    else if (field)
      results.push(
        field.optional && name === "[]" ? union([field.type, record.fresh ? IMPLICIT_NIL : NIL]) : field.type,
      );
    else if (keys.length > 1) return undefined;
    else if (name === "[]" && isKeyOfSibling(checker, call.receiver, key.literal)) results.push(NIL);
    else {
      const known = record.fields.map((each) => printLiteral(each.key));
      // A key that is nearly one of the literal's is a slip, even if the hash may have gained keys since.
      const spelt = record.fields.map((each) => String(each.key.value));
      const isSlip =
        isRead &&
        (spelt.includes(String(key.literal.value)) || plainlyMeant(String(key.literal.value), spelt) !== undefined);
      if (!record.fresh || isSlip || !checker.allows("literal-may-have-grown"))
        checker.report(
          first.range,
          "argument-type",
          `${record.fresh ? "this hash" : checker.show(record)} has no key \`${label}\`${didYouMean(label, known)}`,
        );
      results.push(UNTYPED);
    }
  }
  return checker.join(results);
}

/** Only for keys that the record surely has. */
function valuesAt({ fields }: RecordType, { args }: Call): Type | undefined {
  const elements = args.positional.flatMap(({ type }) => {
    const field = type.kind === "literal" && fields.find(({ key }) => isSameLiteral(key, type.literal));
    return field && !field.optional ? field.type : [];
  });
  return !args.hash && elements.length === args.positional.length
    ? { kind: "tuple", elements, fresh: true }
    : undefined;
}

/** `record.fetch(key, fallback)`, or `fetch(key) { fallback }`. */
export function fetchedOr(checker: Checker, record: Type, call: Call, fallback: Type): Type | undefined {
  const key = call.name === "fetch" ? call.args.positional[0]?.type : undefined;
  if (record.kind !== "record" || key?.kind !== "literal") return undefined;
  const field = record.fields.find((each) => isSameLiteral(each.key, key.literal));
  if (field) return field.optional ? checker.join([field.type, fallback]) : field.type;
  return isKeyOfSibling(checker, call.receiver, key.literal) ? fallback : undefined;
}

/** `slice` and `except`, where each key is written out. */
function withSomeKeys(record: RecordType, { name, args }: Call): Type | undefined {
  const named = args.positional.map(({ type, node }) =>
    type.kind === "literal" && literalName(node) !== undefined ? literalKey(type.literal) : undefined,
  );
  const known = record.fields.map(({ key }) => literalKey(key));
  if (!named.every((key) => key !== undefined && known.includes(key))) return undefined;
  const fields = record.fields.filter(({ key }) => named.includes(literalKey(key)) === (name === "slice"));
  return { kind: "record", fields, fresh: true };
}

/** Reading a key that only some records of a union have is a way to tell them apart. */
function isKeyOfSibling({ environment }: Checker, receiver: Type, key: RecordField["key"]): boolean {
  return alternatives(environment, receiver).some(
    (member) => member.kind === "record" && member.fields.some((field) => isSameLiteral(field.key, key)),
  );
}

function reportRemovedKey(checker: Checker, record: RecordType, { name, nameRange, args }: Call): void {
  if (name !== "delete" && name !== "clear") return;
  const key = args.positional[0]?.type;
  const isRemoved = (field: RecordField): boolean =>
    name === "clear" || (key?.kind === "literal" && isSameLiteral(key.literal, field.key));
  const field = record.fields.find((each) => !each.optional && isRemoved(each));
  if (!field || checker.allows("key-taken-from-record")) return;
  const message = `\`${name}\` removes the key \`${printLiteral(field.key)}\`, which ${checker.show(record)} must have`;
  checker.report(nameRange, "argument-type", message);
}

function merged(record: RecordType, other: Type): Type | undefined {
  if (other.kind !== "record" || other.fields.some((field) => field.optional)) return undefined;
  const fields = new Map<string, RecordField>(
    [...record.fields, ...other.fields].map((field) => [literalKey(field.key), field]),
  );
  return { kind: "record", fields: [...fields.values()], fresh: true };
}
