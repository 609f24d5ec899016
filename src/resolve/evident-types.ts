import type { EvidentType } from "../index/file-summary.js";
import { baseSyntax, namedSyntax } from "../index/syntax.js";
import { union, UNTYPED } from "../types/construct.js";
import type { Type } from "../types/type.js";
import type { MethodFinder } from "./method-tables.js";
import type { TypeResolver, TypeScope } from "./types.js";

/** What `new` gives for these is a class or a bare object, which is then given methods of its own. */
const SAY_NOTHING: ReadonlySet<string> = new Set(["BasicObject", "Class", "Module", "Object", "Struct"]);

/** The type of a library's method or constant, from what its source plainly shows. */
export function evidentType(
  written: readonly EvidentType[],
  scope: TypeScope,
  types: TypeResolver,
  find: MethodFinder,
): Type {
  const members = written.map((name) => {
    if (name === "bool" || name === "self" || name === "instance") return types.type(baseSyntax(name), scope);
    const type = types.type(namedSyntax(name), scope);
    if (type.kind !== "instance" || SAY_NOTHING.has(type.name)) return UNTYPED;
    // A `new` of the library's own may make anything.
    return find(type.name, "singleton", "new")?.method.fromSource ? UNTYPED : type;
  });
  return members.some(({ kind }) => kind === "untyped") ? UNTYPED : union(members);
}
