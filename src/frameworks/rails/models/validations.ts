import { isSet, type Literal, optionOf } from "../../../index/literal.js";
import { cached } from "../../../source/maps.js";
import type { LocatedCall } from "../../framework.js";
import type { RailsProject } from "../project.js";

const CONDITIONS = ["if", "unless", "on", "except_on", "allow_nil", "allow_blank"];

function isUnconditional(args: readonly Literal[]): boolean {
  return !CONDITIONS.some((option) => isSet(optionOf(args, option)));
}

const presentByCalls = new WeakMap<readonly LocatedCall[], ReadonlySet<string>>();

/** The attributes and associations whose presence is always validated. */
export function alwaysPresent(project: RailsProject, calls: readonly LocatedCall[]): ReadonlySet<string> {
  return cached(presentByCalls, calls, () => findPresent(project, calls));
}

function findPresent(project: RailsProject, calls: readonly LocatedCall[]): Set<string> {
  const validatesPresence = ({ name, args, conditional }: LocatedCall): boolean => {
    if (conditional || !isUnconditional(args)) return false;
    const presence = name === "validates" || name === "validates!" ? optionOf(args, "presence") : undefined;
    return (
      name === "validates_presence_of" || (presence !== undefined && isSet(presence) && isUnconditional([presence]))
    );
  };
  return new Set(
    calls.filter(validatesPresence).flatMap((call) => project.namesGiven(call)?.map(({ name }) => name) ?? []),
  );
}
