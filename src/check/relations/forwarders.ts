import { FORWARDS_TO_CLASS } from "../../frameworks/facts.js";
import type { Environment } from "../../resolve/environment.js";
import { singleton, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { classOf, isSelfVariable, shapeOf, withoutSelfVariable } from "./shape.js";

/** The class that a value hands its unknown methods to, as a relation does to its model. */
export function classBehind(environment: Environment, type: Type): Type | undefined {
  const value = withoutSelfVariable(type);
  if (value.kind !== "instance" || value.args.length !== 1) return undefined;
  if (environment.frameworkFact(value.name, FORWARDS_TO_CLASS) !== true) return undefined;
  const [argument = UNTYPED] = value.args;
  const element = argument.kind === "intersection" ? argument.members.find(({ kind }) => kind !== "untyped") : argument;
  const shape = element && shapeOf(environment, element);
  if (!element || !shape || shape.name === "Object") return UNTYPED;
  return isSelfVariable(element) ? classOf(environment, element) : singleton(shape.name);
}
