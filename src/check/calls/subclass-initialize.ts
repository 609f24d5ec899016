import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { isContextual, someType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { overridesBelow } from "../inference/overrides.js";
import { withKeywordsOfRecord } from "../relations/signatures.js";
import { overlaps } from "../relations/subtype.js";
import type { Arguments } from "./arguments.js";
import { problemsOf } from "./match.js";

/** A class with this many subclasses that have an `initialize` is taken to have one for any arguments. */
const MAX_INITIALIZERS = 20;

/** Whether some subclass has an `initialize` of its own that may take these arguments. */
export function subclassTakes(
  environment: Environment,
  self: Type,
  initialize: MethodInfo | undefined,
  args: Arguments,
): boolean {
  const overrides = initialize ? overridesBelow(environment, self, initialize, MAX_INITIALIZERS) : [];
  const fits = (type: Type, wanted: Type): boolean =>
    someType(wanted, isContextual) || overlaps(environment, type, wanted);
  return (
    overrides.length === MAX_INITIALIZERS ||
    overrides.some(({ overloads }) =>
      overloads.some((each) => problemsOf(withKeywordsOfRecord(environment, each), args, fits).length === 0),
    )
  );
}
