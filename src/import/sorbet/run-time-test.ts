import { alternatives } from "../../check/relations/alternatives.js";
import { typeToSyntax } from "../../export/to-syntax.js";
import type { Environment, Scope } from "../../resolve/environment.js";
import type { TypeSyntax } from "../../signatures/ast.js";
import { instance, union, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Importing } from "../move.js";
import { spellerIn } from "./text.js";

// Sorbet tests only a collection's class, where Gloss tests its elements too. An imported assertion must not raise
// for a value that passed before, so it tests no more than Sorbet did.

function hasContents(type: Type): boolean {
  if (type.kind === "instance") return type.args.some(({ kind }) => kind !== "untyped");
  return type.kind === "tuple" || type.kind === "record" || type.kind === "proc";
}

function outerClass(type: Type): Type {
  if (type.kind === "instance")
    return instance(
      type.name,
      type.args.map(() => UNTYPED),
    );
  if (type.kind === "tuple") return instance("Array", [UNTYPED]);
  if (type.kind === "record") return instance("Hash", [UNTYPED, UNTYPED]);
  return type.kind === "proc" ? instance("Proc") : type;
}

function isErased({ kind }: Type): boolean {
  return ["variable", "untyped", "top", "void", "self", "instanceOfSelf"].includes(kind);
}

/** Whether Sorbet let every value pass as this type. A name that Gloss does not know was tested all the same. */
export function acceptsEverything(environment: Environment, written: TypeSyntax, scope: Scope): boolean {
  if (written.kind === "optional") return acceptsEverything(environment, written.type, scope);
  if (written.kind === "union") return written.members.some((each) => acceptsEverything(environment, each, scope));
  const type = environment.resolveType(written, scope);
  return (written.kind === "base" || type.kind !== "untyped") && alternatives(environment, type).some(isErased);
}

/** The part of a type that Sorbet tested: the type itself, or the outer classes of its members. */
export function testedPart(importing: Importing, written: TypeSyntax, scope: Scope): TypeSyntax {
  const { environment } = importing;
  const members = alternatives(environment, environment.resolveType(written, scope));
  if (!members.some(hasContents) || members.some(isErased)) return written;
  const speller = spellerIn(importing, scope);
  return typeToSyntax(union(members.map(outerClass)), { variables: [], name: ({ name }) => speller.spell(name) });
}
