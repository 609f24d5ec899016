import type { Ancestor, Environment } from "../../resolve/environment.js";
import type { Type } from "../../types/type.js";
import { inherits } from "./shape.js";

type Heir = Pick<Ancestor, "name" | "side">;

/** The direct subclasses or includers of a sealed module. Nothing if it is not sealed, or has none yet. */
export function directHeirs(environment: Environment, name: string): readonly Heir[] | undefined {
  const module = environment.module(name);
  // A sealed class that is not abstract has instances of its own, so its subclasses do not cover it.
  if (!module?.sealed || (module.kind === "class" && !module.abstract)) return undefined;
  if (module.sealedCases?.length) return module.sealedCases;
  const all = environment.descendants(name).filter((each) => each.name !== name);
  const isBelow = (heir: Heir, other: Heir): boolean =>
    heir !== other && heir.side === other.side && inherits(environment, heir.name, other.name);
  const direct = all.filter((heir) => !all.some((other) => isBelow(heir, other)));
  return direct.length > 0 ? direct : undefined;
}

/** One of a class's `instances`, as opposed to a member of an `enum`, which is a plain value. */
export function isListedInstance(type: Type): boolean {
  return type.kind === "enumMember" && type.value.kind === "instance" && type.value.name === type.enumName;
}
