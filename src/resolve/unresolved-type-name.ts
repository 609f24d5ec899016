import type { TypeSyntax } from "../signatures/ast.js";
import type { Type } from "../types/type.js";

function partsOf(syntax: TypeSyntax): readonly TypeSyntax[] {
  if (syntax.kind === "named") return syntax.args;
  if (syntax.kind === "optional") return [syntax.type];
  if (syntax.kind === "tuple") return syntax.elements;
  if (syntax.kind === "record") return syntax.fields.map(({ type }) => type);
  return "members" in syntax ? syntax.members : [];
}

/** The first name in a type that is `untyped` only because nothing is known of it. It does not look into procs. */
export function unknownNameIn(syntax: TypeSyntax, resolve: (part: TypeSyntax) => Type): string | undefined {
  if ((syntax.kind === "named" || syntax.kind === "singleton") && resolve(syntax).kind === "untyped")
    return syntax.name;
  for (const part of partsOf(syntax)) {
    const name = unknownNameIn(part, resolve);
    if (name !== undefined) return name;
  }
  return undefined;
}
