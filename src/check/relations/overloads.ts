import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { UNKNOWN_SIGNATURE, variableBehind } from "../../types/construct.js";
import { mapSignature } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import { type BoundMethod, findMember, receiverReplacer } from "./members.js";
import { anyInstance, instanceOf, shapeOf } from "./shape.js";
import { withKeywordsOfRecord, withoutTypeParameters } from "./signatures.js";

// A value's methods as plain signatures, for comparing with those of an interface, an ancestor or a proc type.

/** Whether any type is written for a method. */
export function isAnnotated({ overloads }: MethodInfo): boolean {
  return overloads.some(
    ({ parameters, returns }) => returns.kind !== "untyped" || parameters.some(({ type }) => type.kind !== "untyped"),
  );
}

export function overloadsOn(environment: Environment, { method, bindings }: BoundMethod, receiver: Type): Signature[] {
  const replace = receiverReplacer(environment, receiver, bindings);
  return method.overloads.map((signature) =>
    withKeywordsOfRecord(environment, mapSignature(withoutTypeParameters(signature), replace)),
  );
}

/** The calls of a method that anyone may make on a value. `open` if it may have the method without declaring it. */
export function publicOverloads(environment: Environment, value: Type, name: string): readonly Signature[] | "open" {
  if (name === "call" && value.kind === "proc") return [value.signature];
  const target = name === "call" && value.kind === "instance" ? value.target : undefined;
  const receiver = target?.receiver ?? value;
  const found = findMember(environment, receiver, target?.receiver ? target.name : name);
  const isBuiltInNew = name === "new" && (typeof found !== "object" || found.method.owner === "Class");
  if (isBuiltInNew && instanceOf(environment, value) !== value) return constructors(environment, value);
  if (typeof found !== "object") return found ?? (target ? "open" : []);
  return found.method.visibility === "private" && !target ? [] : overloadsOn(environment, found, receiver);
}

/** `Class#new` takes what `initialize` takes. A module has no `new`. */
function constructors(environment: Environment, maker: Type): Signature[] {
  const returns = instanceOf(environment, maker);
  const shape = shapeOf(environment, maker);
  if (shape?.side !== "singleton") return variableBehind(maker) ? [{ ...UNKNOWN_SIGNATURE, returns }] : [];
  const module = environment.module(shape.name);
  if (module?.kind !== "class") return [];
  const made = anyInstance(environment, shape.name);
  const found = findMember(environment, made, "initialize");
  // A library's signatures may leave `initialize` out.
  const isKnown = typeof found === "object" && (module.origin === "project" || found.method.owner === shape.name);
  const overloads = isKnown ? overloadsOn(environment, found, made) : [UNKNOWN_SIGNATURE];
  return overloads.map((each) => ({ ...each, returns }));
}
