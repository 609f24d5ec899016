import type { Environment } from "../../resolve/environment.js";
import { BOT, intersection, membersOf, union, UNTYPED } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import { bind, substitute } from "../../types/substitute.js";
import type { AliasType, IntersectionType, RecordField, RecordType, Type } from "../../types/type.js";

// The members of a union, once its aliases and intersections are written out.

/** Aliases that unfold more often than this without reaching a class only refer to each other. */
const MAX_ALIAS_CHAIN = 32;

export function unfold(environment: Environment, type: AliasType): Type {
  const alias = environment.alias(type.name);
  if (!alias) return UNTYPED;
  return alias.typeParameters.length === 0 ? alias.body : substitute(alias.body, bind(alias.typeParameters, type.args));
}

/** The members of a union, seen through aliases. */
export function alternatives(environment: Environment, type: Type): readonly Type[] {
  if (type.kind === "bot") return [];
  if (type.kind === "intersection") return membersOf(simplified(environment, type));
  if (type.kind !== "union" && type.kind !== "alias") return [type];
  const isFlat = type.kind === "union" && type.members.every(({ kind }) => kind !== "alias" && kind !== "intersection");
  if (isFlat) return type.members;
  const found: Type[] = [];
  const unfolded = new Set<string>();
  const visit = (part: Type, depth: number): void => {
    if (part.kind === "union") for (const member of part.members) visit(member, depth);
    else if (part.kind === "bot") return;
    else if (part.kind === "intersection") found.push(...membersOf(simplified(environment, part, depth)));
    else if (part.kind !== "alias") found.push(part);
    else if (depth > MAX_ALIAS_CHAIN) found.push(UNTYPED);
    else if (part.args.length > 0 || !unfolded.has(part.name)) {
      unfolded.add(part.name);
      if (found.at(-1) !== UNTYPED) visit(unfold(environment, part), depth + 1);
    }
  };
  visit(type, 0);
  return found;
}

/** An intersection with its aliases unfolded, its unions multiplied out and its records made one. */
export function simplified(environment: Environment, type: IntersectionType, depth = 0): Type {
  const records = type.members.filter((member) => member.kind === "record");
  const at = type.members.findIndex(({ kind }) => kind === "alias" || kind === "union");
  const member = type.members[at];
  if (!member) {
    const others = type.members.filter(({ kind }) => kind !== "record");
    if (others.some(({ kind }) => kind === "nil") && records.length > 0) return BOT;
    return records.length > 1 ? intersection([intersectRecords(records), ...others]) : type;
  }
  const choices = membersOf(member.kind === "alias" ? unfold(environment, member) : member);
  const isLast = !type.members.slice(at + 1).some(({ kind }) => kind === "alias" || kind === "union");
  // Choices count against the limit, so that a product of many unions stays small.
  const deeper = depth + (isLast ? 1 : choices.length);
  if (depth > MAX_ALIAS_CHAIN) return UNTYPED;
  const products = choices.map((choice) => intersection(type.members.with(at, choice)));
  return union(products.map((each) => (each.kind === "intersection" ? simplified(environment, each, deeper) : each)));
}

function intersectRecords(records: readonly RecordType[]): Type {
  const fields = new Map<string, RecordField>();
  for (const field of records.flatMap((record) => record.fields)) {
    const { type, optional } = fields.get(literalKey(field.key)) ?? field;
    fields.set(literalKey(field.key), {
      key: field.key,
      type: intersection([field.type, type]),
      optional: optional && field.optional,
    });
  }
  return { kind: "record", fields: [...fields.values()] };
}

export function hasUntyped(type: Type): boolean {
  return type.kind === "untyped" || (type.kind === "union" && type.members.some(({ kind }) => kind === "untyped"));
}

export function isPending(type: Type): boolean {
  return type.kind === "union" ? type.members.some(isPending) : type.kind === "untyped" && type.pending !== undefined;
}
