// A macro of the project's own acts on whichever class calls it, and not on all that could.

import type { Definition, ModuleBody } from "../../../index/file-summary.js";
import type { IdiomCall } from "../../../index/idioms/idiom.js";
import type { Side } from "../../../signatures/ast.js";

/** Ruby calls these itself. */
const HOOK = /^(included|extended|prepended|inherited)$/;

export interface Caller {
  readonly macro: Definition;
  /** The body that stands for the calling class. */
  readonly body: number;
  /** The side of that class, where it is not that of the call's table. */
  readonly side?: Side;
}

export function holdsClassMethods({ target }: ModuleBody): boolean {
  return target.kind === "module" && /(^|::)ClassMethods$/.test(target.path);
}

/** The macro that a call is in, if its table is that of the macro's caller. */
export function callerOf({ collector, context, table }: IdiomCall): Caller | undefined {
  const macro = context.enclosing;
  const body = collector.body(table.body);
  if (!macro || HOOK.test(macro.name)) return undefined;
  if (body.target.kind === "hook" && body.target.event === "extended") return { macro, body: table.body };
  if (!body.methods.includes(macro)) return undefined;
  if (macro.side === "singleton") return { macro, body: table.body };
  return holdsClassMethods(body)
    ? { macro, body: collector.hookBody(table.body, "extended", context), side: "singleton" }
    : undefined;
}
