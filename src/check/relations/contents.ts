import type { Environment } from "../../resolve/environment.js";
import { BOOL, membersOf, union, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { shapeOf } from "./shape.js";
import { softenNil } from "./widen.js";

// What may be assumed of collections and variables whose types no one wrote down.

/**
 * One element picked from an undeclared collection. Whoever picks from a mix of classes knows which is where,
 * and a nil in it is a placeholder, so neither may cause an error.
 */
export function asMixedContent(environment: Environment, element: Type): Type {
  const classOf = (member: Type): string | undefined => {
    if (member.kind === "literal" && typeof member.literal.value === "boolean") return "bool";
    const shape = shapeOf(environment, member);
    return shape && `${shape.side} ${shape.name}`;
  };
  const present = membersOf(element).filter(({ kind }) => kind !== "nil");
  const softened = softenNil(element);
  return new Set(present.map(classOf)).size === 1 ? softened : union([softened, UNTYPED]);
}

/**
 * A value as other methods find it in a variable or constant. They may have added to a collection, so an empty one
 * tells nothing; with `mayGrow`, what it starts with is not all that it holds either.
 */
export function asShared(type: Type, mayGrow: boolean): Type {
  const content = (part: Type): Type => {
    const isBlank = membersOf(part).every(({ kind }) => kind === "nil");
    return isBlank ? UNTYPED : asFlag(asShared(part, mayGrow));
  };
  if ("frozen" in type && type.frozen) return type;
  switch (type.kind) {
    case "union":
      return union(type.members.map((member) => asShared(member, mayGrow)));
    case "instance":
      return type.growable ? { ...type, args: type.args.map(content) } : type;
    case "tuple":
      if (!type.fresh) return type;
      if (type.elements.length > 0 && !mayGrow) return { ...type, elements: type.elements.map(content) };
      return { kind: "instance", name: "Array", args: [content(union(type.elements))], growable: true };
    case "record":
      if (!type.fresh) return type;
      if (type.fields.length === 0) return { kind: "instance", name: "Hash", args: [UNTYPED, UNTYPED], growable: true };
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: content(field.type) })) };
    default:
      return type;
  }
}

/** A lone `true` or `false` is a flag that someone will flip. */
export function asFlag(type: Type): Type {
  const present = membersOf(type).filter(({ kind }) => kind !== "nil");
  const isFlag = (member: Type): boolean =>
    member.kind === "literal" && member.fresh === true && typeof member.literal.value === "boolean";
  if (present.length === 0 || !present.every(isFlag)) return type;
  return union([BOOL, ...membersOf(type).filter(({ kind }) => kind === "nil")]);
}
