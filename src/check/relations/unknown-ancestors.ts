import type { Environment } from "../../resolve/environment.js";
import { mayInherit, type Shape } from "./shape.js";

/** Libraries seldom subclass these, and then mostly say so in the name, as `HashWithIndifferentAccess` does. */
const VALUE_CLASSES: ReadonlySet<string> = new Set([
  "Array",
  "Hash",
  "Proc",
  "Range",
  "Regexp",
  "Set",
  "String",
  "Time",
]);

/**
 * Whether a value may be given where `wanted` is asked for, on account of its unknown ancestors.
 * A superclass from a library that Gloss has not read is none of the project's own classes.
 */
export function mayPassFor(environment: Environment, shape: Pick<Shape, "name" | "side">, wanted: string): boolean {
  if (!mayInherit(environment, shape, wanted)) return false;
  const { unknownSuperclassName } = environment.ancestry(shape.name, shape.side);
  const module = environment.module(wanted);
  if (unknownSuperclassName === undefined || module?.kind !== "class") return true;
  if (VALUE_CLASSES.has(wanted)) return unknownSuperclassName.includes(wanted);
  // A class without a superclass of its own may be a library's, which the project only reopens.
  const isReopened = environment.openCause(wanted, "instance")?.kind === "unknown-library";
  return module.origin === "library" || isReopened;
}
