import type { LiteralValue } from "../signatures/ast.js";
import { keyOf } from "./key.js";
import type { InstanceType, LiteralType, Signature, Type } from "./type.js";

export const UNTYPED: Type = { kind: "untyped" };
/** Computed from an inference that is still running, as opposed to passing its answer on unchanged. */
export const DERIVED_PENDING: Type = { kind: "untyped", pending: "" };
/** In a union, it marks the other members as guesses, which may not cause an error. */
export const UNSURE: Type = { kind: "untyped", unsure: true };
export const TOP: Type = { kind: "top" };
export const BOT: Type = { kind: "bot" };
export const VOID: Type = { kind: "void" };
export const SELF: Type = { kind: "self" };
export const INSTANCE_OF_SELF: Type = { kind: "instanceOfSelf" };
export const CLASS_OF_SELF: Type = { kind: "classOfSelf" };
export const NIL: Type = { kind: "nil", implicit: false };
export const IMPLICIT_NIL: Type = { kind: "nil", implicit: true };
const TRUE: Type = { kind: "literal", literal: { base: "TrueClass", value: true } };
const FALSE: Type = { kind: "literal", literal: { base: "FalseClass", value: false } };
export const BOOL: Type = { kind: "union", members: [TRUE, FALSE] };
export const STRING: Type = { kind: "instance", name: "String", args: [] };
export const SYMBOL: Type = { kind: "instance", name: "Symbol", args: [] };
export const INTEGER: Type = { kind: "instance", name: "Integer", args: [] };

/** Accepts anything and tells nothing. */
export const UNKNOWN_SIGNATURE: Signature = {
  typeParameters: [],
  parameters: [],
  anyArguments: true,
  returns: UNTYPED,
};

/** `NilClass`, `TrueClass` and `FalseClass` have one value each, and come back as that value's type. */
export function instance(name: string, args: readonly Type[] = []): Type {
  if (name === "NilClass") return NIL;
  if (name === "TrueClass") return TRUE;
  if (name === "FalseClass") return FALSE;
  return { kind: "instance", name, args };
}

export function growable(name: string, args: readonly Type[]): InstanceType {
  return { kind: "instance", name, args, growable: true };
}

export function singleton(name: string): Type {
  return { kind: "singleton", name };
}

/** `singleton(T)`: the class whose instances have a type. */
export function classFor(type: Type): Type {
  if (type.kind === "union") return union(type.members.map(classFor));
  if (type.kind === "instance" && type.name !== "Object") return singleton(type.name);
  if (type.kind === "literal") return singleton(type.literal.base);
  return instance("Class", type.kind === "variable" ? [type] : []);
}

/** The `T` of a `singleton(T)`. */
export function variableBehind(type: Type): Type | undefined {
  return type.kind === "instance" && type.name === "Class" ? type.args[0] : undefined;
}

export function literal(value: LiteralValue): LiteralType {
  return { kind: "literal", literal: value };
}

export function optional(type: Type): Type {
  return union([type, NIL]);
}

export function membersOf(type: Type): readonly Type[] {
  if (type.kind === "union") return type.members;
  return type.kind === "bot" ? [] : [type];
}

/**
 * Flattens, and drops repeats and literals whose class is a member too. `untyped` stays a member beside the others,
 * so that `String | untyped` still tells what is known.
 */
export function union(types: readonly Type[]): Type {
  const only = onlyOf(types);
  if (only) return only;
  const byKey = new Map<string, Type>();
  let hasVoid = false;
  let hasNil = false;
  for (const type of types) {
    for (const member of membersOf(type)) {
      if (member.kind === "top") return TOP;
      hasVoid ||= member.kind === "void";
      hasNil ||= member.kind === "nil" && !member.implicit;
      byKey.set(keyOf(member), member);
    }
  }
  if (hasVoid) return VOID;
  if (hasNil) byKey.delete(keyOf(IMPLICIT_NIL));
  const members: Type[] = [];
  for (const member of byKey.values()) if (!isCovered(member, byKey)) members.push(member);
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? BOT);
}

/** A fast path for most unions: the list's only type, ignoring repeats and `bot`. Nothing if it has several. */
function onlyOf(types: readonly Type[]): Type | undefined {
  let only = BOT;
  for (let index = 0; index < types.length; index++) {
    const type = types[index] as Type;
    if (only === BOT) only = type;
    else if (type !== only && type !== BOT) return undefined;
  }
  return only;
}

function isCovered(member: Type, others: ReadonlyMap<string, Type>): boolean {
  if (member.kind === "instance" && (member.groups ?? member.presentReaders) && others.has(member.name)) return true;
  if (member.kind === "instance") return member.frozen === true && others.has(keyOf({ ...member, frozen: false }));
  if (member.kind !== "literal") return false;
  return others.has(member.literal.base) || (member.fresh === true && others.has(keyOf(literal(member.literal))));
}

export function intersection(types: readonly Type[]): Type {
  const flat = types.flatMap((type) => (type.kind === "intersection" ? type.members : [type]));
  if (flat.some((member) => member.kind === "bot")) return BOT;
  const members = [...new Map(flat.filter(({ kind }) => kind !== "top").map((type) => [keyOf(type), type])).values()];
  return members.length > 1 ? { kind: "intersection", members } : (members[0] ?? TOP);
}

/** `true` and `false` widen to `bool`, since one of them alone is seldom meant. */
export function classOfLiteral({ literal: { base }, frozen }: LiteralType): Type {
  if (base === "TrueClass" || base === "FalseClass") return BOOL;
  return frozen ? { kind: "instance", name: base, args: [], frozen } : instance(base);
}
