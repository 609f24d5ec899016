import type { Environment } from "../../resolve/environment.js";
import { BOT, classOfLiteral, IMPLICIT_NIL, instance, membersOf, NIL, union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { mapType, someType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { asCollection } from "./join.js";
import { isSelfVariable, withoutSelfVariable } from "./shape.js";
import { isUnknown } from "./solver.js";

/** An inferred type with more parts than this is of no use to anyone, and may be doubling at each step. */
const MAX_TYPE_PARTS = 2000;

export function withinSizeLimit(type: Type): Type {
  let parts = 0;
  return !isShallow(type) && someType(type, () => ++parts > MAX_TYPE_PARTS) ? UNTYPED : type;
}

/** A type without parts that have parts is no larger than the code that it comes from. */
function isShallow(type: Type): boolean {
  const isLeaf = (part: Type): boolean =>
    part.kind === "instance" || part.kind === "alias"
      ? part.args.length === 0
      : part.kind === "literal" || part.kind === "nil";
  if (type.kind === "tuple") return type.elements.every(isLeaf);
  if (type.kind === "record") return type.fields.every((field) => isLeaf(field.type));
  return type.kind === "instance" && type.args.every(isLeaf);
}

export function mapMembers(type: Type, change: (member: Type) => Type): Type {
  if (type.kind !== "union") return change(type);
  const members = type.members.map(change);
  return members.every((member, index) => member === type.members[index]) ? type : union(members);
}

export function softenNil(type: Type): Type {
  return mapMembers(type, (member) => (member.kind === "nil" ? IMPLICIT_NIL : member));
}

export function hardenNil(type: Type): Type {
  return mapType(type, (part) => (part.kind === "nil" && part.implicit ? NIL : undefined));
}

export function withoutImplicitNil(type: Type): Type {
  return mapMembers(type, (member) => (member.kind === "nil" && member.implicit && member !== type ? BOT : member));
}

export function hasExplicitNil(type: Type): boolean {
  return membersOf(type).some((member) => member.kind === "nil" && !member.implicit);
}

export function widenLiterals(type: Type): Type {
  return mapMembers(type, (member) => (member.kind === "literal" && member.fresh ? classOfLiteral(member) : member));
}

export function isFrozen(type: Type): boolean {
  const { kind } = type;
  return (kind === "instance" || kind === "literal" || kind === "tuple" || kind === "record") && type.frozen === true;
}

export function withFrozen(type: Type, frozen: boolean): Type {
  const canFreeze = type.kind === "instance" || type.kind === "tuple" || type.kind === "record";
  if (!canFreeze && !(type.kind === "literal" && type.literal.base === "String")) return type;
  return isFrozen(type) === frozen ? type : { ...type, frozen };
}

/** The type as a programmer would write it: literals become their class, and nothing of the checker's shows. */
export function presentType(environment: Environment, type: Type): Type {
  const present = (part: Type): Type => mapType(part, replace);
  const isUniform = (parts: readonly Type[]): boolean => new Set(parts.map((each) => keyOf(present(each)))).size <= 1;
  const replace = (part: Type): Type | undefined => {
    switch (part.kind) {
      case "literal":
        return part.fresh ? withFrozen(classOfLiteral(part), false) : undefined;
      case "union":
        return union(part.members.map((member) => (isFalse(member) ? instance("FalseClass") : present(member))));
      case "instance": {
        const args = part.args.map((arg) => (arg.kind === "bot" && part.growable ? UNTYPED : present(arg)));
        const { growable, frozen, defaulted, groups, presentReaders } = part;
        return growable || frozen || defaulted || groups || presentReaders ? instance(part.name, args) : undefined;
      }
      case "tuple":
        if (!part.fresh) return undefined;
        if (!part.frozen && isUniform(part.elements)) return present(asCollection(environment, part));
        return { kind: "tuple", elements: part.elements.map(present), frozen: part.frozen };
      case "record":
        if (!part.fresh) return undefined;
        if (isUniform(part.fields.map((field) => field.type))) return present(asCollection(environment, part));
        return { kind: "record", fields: part.fields.map((field) => ({ ...field, type: present(field.type) })) };
      case "variable":
        if (isUnknown(part)) return part.bound ? present(part.bound) : { ...part, name: part.name.slice(0, -1) };
        return isSelfVariable(part) ? withoutSelfVariable(part) : undefined;
      default:
        return undefined;
    }
  };
  return present(type);
}

function isFalse(type: Type): boolean {
  return type.kind === "literal" && type.literal.value === false;
}
