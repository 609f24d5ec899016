import type { Scope } from "../resolve/environment.js";
import { typeToSyntax } from "../export/to-syntax.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { printTypeSyntax } from "../signatures/print.js";
import { someType } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import type { Importing } from "./move.js";
import { Speller } from "./respell.js";

/** A longer type helps no reader, and is nearly always an accident of the method's last line. */
const MAX_INFERRED_LENGTH = 60;

/** Nothing unless every part is known. `nil` alone tells only that the method or variable has no value yet. */
export function sureSyntax({ environment }: Importing, type: Type | undefined, scope: Scope): TypeSyntax | undefined {
  const isVague = (part: Type): boolean =>
    ["untyped", "bot", "void", "top", "enumMember"].includes(part.kind) ||
    (part.kind === "nil" && part.implicit) ||
    ("name" in part && part.name.includes("("));
  if (!type || type.kind === "nil" || someType(type, isVague)) return undefined;
  const speller = new Speller(environment, scope);
  const variables = scope.typeParameters.map(({ name }) => name);
  const syntax = typeToSyntax(type, { variables, name: ({ name }) => speller.spell(name) });
  return printTypeSyntax(syntax).length <= MAX_INFERRED_LENGTH ? syntax : undefined;
}
