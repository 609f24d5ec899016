import { FORWARDS_TO_CLASS } from "../../frameworks/facts.js";
import type { Environment } from "../../resolve/environment.js";
import { singleton, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { classOf, isSelfVariable, shapeOf, withoutSelfVariable } from "./shape.js";

/** For a generic class marked `FORWARDS_TO_CLASS`: the class of its type argument, which gets its unknown calls. */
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
