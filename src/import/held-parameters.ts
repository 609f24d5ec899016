import { isLocalWrite, type LocalWrite } from "../check/syntax.js";
import { alternatives } from "../check/relations/alternatives.js";
import { shapeOf } from "../check/relations/shape.js";
import { isSubtype, overlaps } from "../check/relations/subtype.js";
import type { Environment, Scope } from "../resolve/environment.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { walk } from "../frontend/ruby/walk.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { printTypeSyntax } from "../signatures/print.js";
import type { TextEdit } from "../source/edits.js";
import { NOWHERE } from "../source/span.js";
import { lineStartAt } from "../source/lines.js";
import { NIL, union } from "../types/construct.js";
import { someType } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import { after, checkedTypeOf, type Importing, linesAbove } from "./move.js";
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

function writesTo(name: unknown, { body }: nodes.DefNode): LocalWrite[] {
  const writes: LocalWrite[] = [];
  if (!body) return writes;
  walk(body, (node) => {
    if (isLocalWrite(node) && node.name === name) writes.push(node);
    return !(node instanceof nodes.DefNode);
  });
  return writes;
}

function assignedType(importing: Importing, write: LocalWrite): Type | undefined {
  if (write instanceof nodes.LocalVariableWriteNode) return checkedTypeOf(importing, write.value);
  if (!(write instanceof nodes.LocalVariableTargetNode)) return checkedTypeOf(importing, write);
  const { start } = importing.file.spanOf(write.location);
  return importing.facts()?.names.findLast(({ span }) => span.start === start)?.type;
}

/** Whether a variable of the declared type would refuse this value, or forget what is known of it. */
function needsOwnType(environment: Environment, given: Type, declared: Type): boolean {
  if (declared.kind === "untyped") return false;
  if (declared.kind === "top" || given.kind === "untyped") return true;
  // The facts give `:a` as `Symbol`, so a type that may fit a literal is taken to.
  const hasLiterals = alternatives(environment, declared).some((member) =>
    someType(member, ({ kind }) => kind === "literal" || kind === "tuple" || kind === "record"),
  );
  const fits = hasLiterals ? overlaps : isSubtype;
  const classes = alternatives(environment, declared).map((each) => shapeOf(environment, each)?.name);
  const isSubclass = (each: Type): boolean =>
    declared.kind !== "interface" && each.kind === "instance" && !classes.includes(each.name);
  return alternatives(environment, given).some((each) => isSubclass(each) || !fits(environment, each, declared));
}

/** Only a plain assignment can hold an annotation. Any other gets a declaration on the line above its statement. */
function declarationAbove(importing: Importing, write: LocalWrite, type: string): TextEdit[] {
  let statement: nodes.Node = write;
  const { text, spanOf } = importing.file;
  for (let outer = importing.parentOf(write); outer; outer = importing.parentOf(outer)) {
    const { start } = spanOf(statement.location);
    const startsLine = text.slice(lineStartAt(text, start), start).trim() === "";
    const isAlone = outer instanceof nodes.StatementsNode && startsLine;
    if (isAlone) return linesAbove(text, start, [`${write.name} : ${type}`]);
    if (outer instanceof nodes.DefNode) break;
    statement = outer;
  }
  return [];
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
  const first = writes.findIndex((write) => {
    const given = assignedType(importing, write);
    const declared = environment.resolveType(type, scope);
    // `count += step` of an unknown step is mostly still a count.
    const isUpdate = !(write instanceof nodes.LocalVariableWriteNode || write instanceof nodes.LocalVariableTargetNode);
    return given !== undefined && !(isUpdate && given.kind === "untyped") && needsOwnType(environment, given, declared);
  });
  return (first === -1 ? [] : writes.slice(first)).flatMap((write) => {
    const given = assignedType(importing, write);
    const printed = (held: Type | undefined): string => {
      const syntax = sureSyntax(importing, held, scope);
      return syntax ? printTypeSyntax(syntax) : "untyped";
    };
    if (write instanceof nodes.LocalVariableWriteNode) return after(importing, write.nameLoc, ` : ${printed(given)}`);
    // The statement may still read the old value.
    return declarationAbove(importing, write, printed(given && union([environment.resolveType(type, scope), given])));
  });
}
