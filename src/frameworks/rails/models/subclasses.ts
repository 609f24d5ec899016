import type { Additions } from "../../framework.js";
import type { Declarations } from "../declarations.js";
import type { Model, Models } from "./model.js";

/**
 * With single-table inheritance, a query gives records of the subclasses, and code tells them apart by their `type`.
 * So a record may have the methods of any of them. `additionsOf` gives what Rails adds to a class.
 */
export function allowSubclassMethods(
  into: Declarations,
  { project: { program } }: Models,
  { name, table, calls }: Model,
  additionsOf: (module: string) => Additions | undefined,
): void {
  const isRenamed = calls.some((call) => call.name === "inheritance_column=");
  if (!isRenamed && !table?.columns.some((column) => column.name === "type")) return;
  const subclasses = table ? program.descendantsOf(name) : [];
  const has = (module: string, method: string): boolean =>
    Boolean(
      program.findMethod(module, "instance", method) ??
      additionsOf(module)?.methods?.some((each) => each.name === method && each.side === "instance"),
    );
  if (subclasses.length === 0) return;
  const own = program.ancestorsOf(name).filter((each) => program.kindOf(each) === "class");
  into.allow(
    "instance",
    (method) => subclasses.some((each) => has(each, method)) && !own.some((each) => has(each, method)),
  );
}
