import { alternatives } from "../check/relations/shape.js";
import { isSubtype, overlaps } from "../check/relations/subtype.js";
import type { Scope } from "../resolve/environment.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { walk } from "../frontend/ruby/walk.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { printTypeSyntax } from "../signatures/print.js";
import type { TextEdit } from "../source/edits.js";
import { NOWHERE } from "../source/span.js";
import { NIL } from "../types/construct.js";
import { after, checkedTypeOf, type Importing } from "./move.js";
import { sureSyntax } from "./sure-type.js";

// A signature speaks only of what callers pass. An annotation holds for the default and every later assignment too.

function scopeIn({ environment, file }: Importing, definition: nodes.DefNode): Scope | undefined {
  return environment.bodyAt({ file: file.path, offset: definition.location.startOffset })?.scope;
}

/** The type, with `nil` if that is the parameter's default. */
export function withDefault(
  importing: Importing,
  definition: nodes.DefNode,
  parameter: nodes.Node,
  type: TypeSyntax,
): TypeSyntax {
  if (!("value" in parameter && parameter.value instanceof nodes.NilNode)) return type;
  const { environment } = importing;
  const scope = scopeIn(importing, definition);
  const isNilable = scope && isSubtype(environment, NIL, environment.resolveType(type, scope));
  return isNilable ? type : { kind: "optional", type, span: NOWHERE };
}

function writesTo(name: unknown, { body }: nodes.DefNode): nodes.LocalVariableWriteNode[] {
  const writes: nodes.LocalVariableWriteNode[] = [];
  if (!body) return writes;
  walk(body, (node) => {
    if (node instanceof nodes.LocalVariableWriteNode && node.name === name) writes.push(node);
    return !(node instanceof nodes.DefNode);
  });
  return writes;
}

/** Declares a parameter again at each assignment, from the first one that gives it a value of another type. */
export function redeclarations(
  importing: Importing,
  definition: nodes.DefNode,
  parameter: nodes.Node,
  type: TypeSyntax,
): TextEdit[] {
  const { environment } = importing;
  const scope = scopeIn(importing, definition);
  // The annotation of `*rest` or `**rest` is that of one element.
  const isRest = parameter instanceof nodes.RestParameterNode || parameter instanceof nodes.KeywordRestParameterNode;
  if (!scope || isRest || !("name" in parameter)) return [];
  const writes = writesTo(parameter.name, definition);
  const first = writes.findIndex(({ value }) => {
    const given = checkedTypeOf(importing, value);
    const declared = environment.resolveType(type, scope);
    // The facts give `:a` as `Symbol`, so a type that may fit is taken to.
    return (
      given !== undefined && alternatives(environment, given).some((each) => !overlaps(environment, each, declared))
    );
  });
  return (first === -1 ? [] : writes.slice(first)).map(({ nameLoc, value }) => {
    const syntax = sureSyntax(importing, checkedTypeOf(importing, value), scope);
    return after(importing, nameLoc, ` : ${syntax ? printTypeSyntax(syntax) : "untyped"}`);
  });
}
