import type { MethodInfo, Scope } from "../declarations/environment.js";
import type { Definition } from "../declarations/file-declarations.js";
import { inferredReturn, variableType } from "../export/members.js";
import type { NamedBody } from "../export/program.js";
import { typeToSyntax } from "../export/to-syntax.js";
import * as nodes from "../ruby/nodes.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { printTypeSyntax } from "../signatures/print.js";
import { someType } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import { headerEdits } from "./headers.js";
import { scopeOf, statementOf, variableEdit } from "./modules.js";
import type { Importing, Move } from "./move.js";
import { Speller } from "./respell.js";

/** A longer type helps no reader, and is nearly always an accident of the method's last line. */
const MAX_INFERRED_LENGTH = 60;

/** Nothing unless every part is known. `nil` alone tells only that the method or variable has no value yet. */
function sureSyntax({ environment }: Importing, type: Type | undefined, scope: Scope): TypeSyntax | undefined {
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

/** A written type would bind the overriding methods too. */
function isOverridden({ environment }: Importing, { owner, side, name }: MethodInfo): boolean {
  return environment
    .descendants(owner)
    .some(
      (each) =>
        each.name !== owner &&
        environment.ownMethodNames(each.name, side === "singleton" ? side : each.side).includes(name),
    );
}

function returnMove(importing: Importing, owner: string, { offset, name }: Definition): Move[] {
  const { environment, file, program } = importing;
  const body = environment.bodyAt({ file: file.path, offset });
  const node = importing.nodeAt(offset, nodes.DefNode);
  if (!node || !body?.method || body.hasSignature || file.annotations.methods.has(offset)) return [];
  if (/\w=$|^\[\]=$/.test(name) || isOverridden(importing, body.method)) return [];
  const returns = sureSyntax(importing, inferredReturn(program.world, owner, body.method), body.scope);
  return returns ? [{ origin: "inference", edits: headerEdits(importing, node, { returns }) }] : [];
}

function variableMoves(importing: Importing, named: NamedBody): Move[] {
  const { environment, file, program } = importing;
  const { body, owner } = named;
  const statement = statementOf(importing, named);
  const names = new Set(
    body.variables.filter((each) => each.inInitialize && each.side === "instance").map(({ name }) => name),
  );
  return [...names].flatMap((name): Move[] => {
    const variable = environment.findVariable(owner, "instance", name);
    if (!statement || variable?.owner !== owner || variable.type || variable.assignedElsewhere) return [];
    const type = sureSyntax(
      importing,
      variableType(program.world, owner, "instance", variable),
      scopeOf(importing, named),
    );
    const edit =
      type &&
      variable.assignments.every((each) => each.file === file.path) &&
      variableEdit(importing, statement, [`${name} : ${printTypeSyntax(type)}`]);
    return edit ? [{ origin: "inference", edits: [edit] }] : [];
  });
}

/** Return and instance variable types that no one wrote and that the checker is sure of. */
export function inferredMoves(importing: Importing, named: NamedBody): Move[] {
  const definitions = named.body.methods.filter((method) => method.kind === "def");
  return [
    ...variableMoves(importing, named),
    ...definitions.flatMap((definition) => returnMove(importing, named.owner, definition)),
  ];
}
