import type { MethodInfo } from "../resolve/environment.js";
import type { Definition } from "../index/file-summary.js";
import { inferredReturn, variableType } from "../export/shown-members.js";
import type { NamedBody } from "../export/program.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { printTypeSyntax } from "../signatures/print.js";
import { headerEdits } from "./headers.js";
import { statementOf, variableEdit } from "./modules.js";
import { type Importing, type Move, scopeOf } from "./move.js";
import { sureSyntax } from "./sure-type.js";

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
export function inferredMoves(importing: Importing, named: NamedBody, made: readonly Move[]): Move[] {
  const definitions = named.body.methods
    .filter((method) => method.kind === "def")
    .filter((method) => !made.some(({ types }) => types === method));
  return [
    ...variableMoves(importing, named),
    ...definitions.flatMap((definition) => returnMove(importing, named.owner, definition)),
  ];
}
