import type { BodyInfo, Environment } from "../../resolve/environment.js";
import { variableOf } from "../../resolve/types.js";
import { instance, singleton, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { selfVariable } from "../relations/shape.js";

/** An instance of a module as its own methods see it, with its type parameters as they stand. */
export function ownInstance(environment: Environment, name: string): Type {
  const parameters = environment.module(name)?.typeParameters ?? [];
  return instance(name, parameters.map(variableOf));
}

export function selfOf(environment: Environment, { owner, self, hostSelf }: BodyInfo): Type {
  if (hostSelf) return selfVariable("self", hostSelf);
  switch (self) {
    case "unknown":
      return UNTYPED;
    case "singletonClass":
      return instance("Class");
    case "singleton":
      return selfVariable("self", singleton(owner));
    case "instance":
      return owner === "Object" ? instance(owner) : selfVariable("self", ownInstance(environment, owner));
  }
}
