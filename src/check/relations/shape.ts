import type { Ancestry, Environment } from "../../resolve/environment.js";
import type { Side } from "../../signatures/ast.js";
import { classFor, instance, singleton, UNTYPED, variableBehind } from "../../types/construct.js";
import { bind, substitute } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { asCollection } from "./join.js";

/** The module whose methods a value has. */
export interface Shape {
  readonly name: string;
  readonly side: Side;
  readonly args: readonly Type[];
}

function plain(name: string): Shape {
  return { name, side: "instance", args: [] };
}

/** `singleton(T)` has the class methods of the bound of `T`. */
function classShape(environment: Environment, variable: Type): Shape {
  const { name = "Object" } = shapeOf(environment, variable) ?? {};
  const isClass = name !== "Object" && environment.module(name)?.kind === "class";
  return isClass ? { name, side: "singleton", args: [] } : plain("Class");
}

/** Nothing for a type that stands for several classes, or for none. */
export function shapeOf(environment: Environment, type: Type): Shape | undefined {
  switch (type.kind) {
    case "instance":
    case "interface":
      if (variableBehind(type)) return classShape(environment, type.args[0] ?? UNTYPED);
      return { name: type.name, side: "instance", args: type.args };
    case "singleton":
      return { name: type.name, side: "singleton", args: [] };
    case "literal":
      return plain(type.literal.base);
    case "nil":
      return plain("NilClass");
    case "proc":
      return plain("Proc");
    case "top":
    case "void":
      return plain("Object");
    case "tuple":
    case "record":
      return shapeOf(environment, asCollection(environment, type));
    case "enumMember":
      return shapeOf(environment, type.value);
    case "variable":
      return type.bound ? shapeOf(environment, type.bound) : plain("Object");
    default:
      return undefined;
  }
}

/** Turns types written with a module's type parameters into types for one of its instances. */
export function specialise(environment: Environment, shape: Shape, types: readonly Type[]): readonly Type[] {
  if (types.length === 0) return types;
  const parameters = environment.module(shape.name)?.typeParameters ?? [];
  if (parameters.length === 0) return types;
  const bindings = bind(parameters, shape.args);
  return types.map((type) => substitute(type, bindings));
}

const ancestorIndexes = new WeakMap<Ancestry, ReadonlyMap<string, readonly Type[]>>();

/** The modules whose instance methods are in a chain, with their type arguments. */
function ancestorsByName(ancestry: Ancestry): ReadonlyMap<string, readonly Type[]> {
  let index = ancestorIndexes.get(ancestry);
  if (!index) {
    const modules = ancestry.chain.filter(({ side }) => side === "instance").reverse();
    ancestorIndexes.set(ancestry, (index = new Map(modules.map(({ name, args }) => [name, args]))));
  }
  return index;
}

/** The type arguments that a shape gives to one of its ancestors; nothing if that is no ancestor. */
export function argumentsFor(environment: Environment, shape: Shape, name: string): readonly Type[] | undefined {
  if (shape.name === name && shape.side === "instance") return shape.args;
  const args = ancestorsByName(environment.ancestry(shape.name, shape.side)).get(name);
  return args && specialise(environment, shape, args);
}

export function inherits(environment: Environment, name: string, ancestor: string): boolean {
  return name === ancestor || ancestorsByName(environment.ancestry(name, "instance")).has(ancestor);
}

/** Whether the module may be among a shape's unknown ancestors. */
export function mayInherit(
  environment: Environment,
  { name, side }: Pick<Shape, "name" | "side">,
  ancestor: string,
): boolean {
  const { incomplete, unknownSuperclass } = environment.ancestry(name, side);
  return incomplete && (unknownSuperclass || environment.module(ancestor)?.kind !== "class");
}

/** The type arguments of a value seen as an `Array`, `Hash` or other generic module. */
export function viewAs(environment: Environment, type: Type, name: string): readonly Type[] | undefined {
  if (type.kind === "intersection") return type.members.map((each) => viewAs(environment, each, name)).find(Boolean);
  const shape = shapeOf(environment, type);
  return shape && argumentsFor(environment, shape, name);
}

/** An instance of the module with nothing known about its type arguments. */
export function anyInstance(environment: Environment, name: string): Type {
  const args = environment.module(name)?.typeParameters.map(() => UNTYPED);
  return instance(name, args);
}

// Inside a method `self` may belong to any subclass, so it is a type variable bounded by the class.
// The names are lower case, so no user's variable can share them.
const SELF_NAMES = new Set(["self", "instance", "class"]);

export function selfVariable(name: "self" | "instance" | "class", bound: Type): Type {
  return { kind: "variable", name, bound };
}

export function isSelfVariable(type: Type): boolean {
  return type.kind === "variable" && SELF_NAMES.has(type.name);
}

export function withoutSelfVariable(type: Type): Type {
  return type.kind === "variable" && type.bound && isSelfVariable(type) ? type.bound : type;
}

/** What RBS's `instance` means for a receiver. */
export function instanceOf(environment: Environment, receiver: Type): Type {
  const bound = withoutSelfVariable(receiver);
  if (bound.kind !== "singleton") return variableBehind(bound) ?? receiver;
  const made = anyInstance(environment, bound.name);
  return bound === receiver ? made : selfVariable("instance", made);
}

/** What RBS's `class` means for a receiver. */
export function classOf(environment: Environment, receiver: Type): Type {
  const shape = shapeOf(environment, receiver);
  if (shape?.side === "singleton") return receiver;
  if (receiver.kind === "variable" && !isSelfVariable(receiver)) return classFor(receiver);
  const isKnown = shape && shape.name !== "Object" && environment.module(shape.name)?.kind === "class";
  if (!isKnown) return instance("Class");
  return isSelfVariable(receiver) ? selfVariable("class", singleton(shape.name)) : singleton(shape.name);
}
