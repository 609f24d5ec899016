import { presentType } from "../check/index.js";
import type { World } from "../check/world.js";
import type { Environment, MethodInfo, ValueInfo } from "../resolve/environment.js";
import type { Side } from "../signatures/ast.js";
import { UNTYPED, VOID } from "../types/construct.js";
import type { Type } from "../types/type.js";

// A module's members as a reader is shown them: in a signature file, in imported source or in an editor.

/** The module's own method, even where a prepended module hides it. */
export function ownMethod(environment: Environment, owner: string, side: Side, name: string): MethodInfo | undefined {
  const isOwn = (method: MethodInfo): boolean =>
    (method.owner === owner && method.side === side) || method.owner.startsWith(`${owner}::(`);
  let found = environment.findMethod(owner, side, name);
  while (found && !isOwn(found.method)) found = environment.findMethod(owner, side, name, found.ancestor);
  return found?.method;
}

export function variableType(world: World, module: string, side: Side, variable: ValueInfo | undefined): Type {
  if (!variable) return UNTYPED;
  const { name, type } = variable;
  return type ?? presentType(world.environment, world.inferred({ kind: "variable", module, side, name }));
}

/** Nothing if the return type is written. */
export function inferredReturn(world: World, owner: string, { name, side, inferFrom }: MethodInfo): Type | undefined {
  if (!inferFrom) return undefined;
  if (name === "initialize" && side === "instance") return VOID;
  if (inferFrom.kind === "body") {
    return presentType(world.environment, world.inferred({ kind: "return", definition: inferFrom.definition }));
  }
  const variable = world.environment.findVariable(owner, inferFrom.side, inferFrom.name);
  return variableType(world, owner, inferFrom.side, variable);
}
