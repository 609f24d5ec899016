import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { membersOf, union, UNSURE, UNTYPED } from "../../types/construct.js";
import { isGeneric } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { allows } from "../leniency/table.js";
import { shapeOf } from "../relations/shape.js";
import { mapMembers, widenLiterals, withFrozen } from "../relations/widen.js";

/** Each override costs an inference, and more than this many seldom return the same type. */
const MAX_OVERRIDES = 8;

/** The methods that the receiver's subclasses run instead, up to a limit. */
export function overridesBelow(
  environment: Environment,
  receiver: Type,
  method: MethodInfo,
  limit: number,
): readonly MethodInfo[] {
  const shape = shapeOf(environment, receiver);
  if (!shape || shape.name === "Object" || environment.descendants(shape.name).length === 0) return [];
  return environment.overrides(shape.name, shape.side, method.name, method.owner, limit);
}

function resultOf({ world }: Checker, { inferFrom, overloads }: MethodInfo): Type {
  if (inferFrom?.kind === "body") return world.inferred({ kind: "alternative", definition: inferFrom.definition });
  return inferFrom || overloads.some(isGeneric) ? UNTYPED : union(overloads.map(({ returns }) => returns));
}

/** The union of what an unannotated method and its overrides return. `own` is the method's alone. */
export function withOverrides(checker: Checker, receiver: Type, method: MethodInfo, own: Type): Type {
  const overrides = overridesBelow(checker.environment, receiver, method, MAX_OVERRIDES + 1);
  if (overrides.length === 0) return own;
  const isFollowed = overrides.length <= MAX_OVERRIDES;
  const results = [method, ...(isFollowed ? overrides : [])].map((each) => resultOf(checker, each));
  const type = checker.join(
    results.map((each) => mapMembers(widenLiterals(each), (member) => withFrozen(member, false))),
  );
  if (membersOf(type).every(({ kind }) => kind === "nil" || kind === "bot")) return UNTYPED;
  const isAgreed = isFollowed && type.kind === "instance" && type.args.length === 0;
  // The caller may well know which class it has, so where the results differ none is held against it.
  return isAgreed || !allows("overridden-result") ? type : union([type, UNSURE]);
}
