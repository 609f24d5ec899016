import type { Level } from "../../diagnostics/codes.js";
import type { Environment } from "../../resolve/environment.js";
import { BOOL, membersOf, union, UNSURE, UNTYPED } from "../../types/construct.js";
import { mapType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { allows } from "../leniency/table.js";
import { hasUntyped } from "./alternatives.js";
import { shapeOf } from "./shape.js";
import { hardenNil, mapMembers, softenNil } from "./widen.js";

// What may be assumed of collections and variables whose types no one wrote down.

/** Whether an `untyped` member of a union keeps another member from causing an error. */
export function isExcusedBeside(member: Type, whole: Type, level?: Level): boolean {
  if (!hasUntyped(whole)) return false;
  const isGuess = membersOf(whole).some(
    (each) => each.kind === "untyped" && (each.unsure || each.pending !== undefined),
  );
  const isPlaceholder =
    member.kind === "nil" || (member.kind === "literal" && typeof member.literal.value === "boolean");
  // `row[key]` of a `Hash[String, untyped]` is as untyped as the values are.
  if (member.kind === "nil" && member.implicit) return true;
  return isGuess || (isPlaceholder && allows("nil-beside-untyped", level));
}

/** An inferred result or variable as other code finds it. Where it is partly untyped, the rest is only a guess. */
export function asInferred(type: Type): Type {
  return mapType(type, asGuess);
}

function asGuess(type: Type): Type | undefined {
  if (type.kind !== "union" || !hasUntyped(type) || !allows("partly-inferred")) return undefined;
  return mapMembers(type, (each) =>
    each.kind === "untyped" && each.pending === undefined ? UNSURE : asInferred(each),
  );
}

/** A type as `strict` holds it against another: every nil counts, whatever stands beside it. */
export function asStrict(type: Type): Type {
  const known = membersOf(type).filter((member) => member.kind !== "untyped");
  const isJudged = type.kind === "union" && known.some((member) => !isExcusedBeside(member, type, "strict"));
  return hardenNil(isJudged && known.length < type.members.length ? union(known) : type);
}

/** One element picked from an undeclared collection. Unsound: neither a nil in it nor a mix of classes causes an error. */
export function asMixedContent(environment: Environment, element: Type): Type {
  const classOf = (member: Type): string | undefined => {
    if (member.kind === "literal" && typeof member.literal.value === "boolean") return "bool";
    const shape = shapeOf(environment, member);
    return shape && `${shape.side} ${shape.name}`;
  };
  const present = membersOf(element).filter(({ kind }) => kind !== "nil");
  const softened = allows("mixed-collection") ? softenNil(element) : element;
  if (present.length === 0) return union([softened, UNTYPED]);
  return new Set(present.map(classOf)).size > 1 && allows("mixed-collection") ? union([softened, UNSURE]) : softened;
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

/** A variable that is only ever set to `true`, or only to `false`, is widened to `bool`. */
export function asFlag(type: Type): Type {
  const present = membersOf(type).filter(({ kind }) => kind !== "nil");
  const isFlag = (member: Type): boolean =>
    member.kind === "literal" && member.fresh === true && typeof member.literal.value === "boolean";
  if (present.length === 0 || !present.every(isFlag)) return type;
  return union([BOOL, ...membersOf(type).filter(({ kind }) => kind === "nil")]);
}
