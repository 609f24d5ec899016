import { FORWARDS_TO_CLASS } from "../../frameworks/facts.js";
import { fitsTemplate } from "../../index/mentions.js";
import type { Ancestry, Environment, FoundMethod, MethodInfo } from "../../resolve/environment.js";
import { SHARED_MODULES } from "../../resolve/names.js";
import { instance } from "../../types/construct.js";
import { bind, type Bindings, mapType, type Replacer, someType, substitute } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { alternatives } from "./alternatives.js";
import { classBehind } from "./forwarders.js";
import { classOf, instanceOf, type Shape, shapeOf, specialise } from "./shape.js";

export interface BoundMethod {
  readonly method: MethodInfo;
  /** For the type parameters of the method's owner. */
  readonly bindings: Bindings;
  /** An unknown ancestor may define the method differently. */
  readonly doubtful: boolean;
}

/** `open`: it is not declared, but the value may well have it. */
export type MethodLookup = BoundMethod | "open" | undefined;

const NO_BINDINGS: Bindings = new Map();

export function isSharedModule(name: string): boolean {
  return SHARED_MODULES.has(name);
}

export function memberFrom(environment: Environment, shape: Shape, { method, ancestor }: FoundMethod): BoundMethod {
  // An ancestor has an argument for each of its type parameters, and most have none.
  const parameters = ancestor.args.length > 0 ? (environment.module(ancestor.name)?.typeParameters ?? []) : [];
  const isBareEnumerable = ancestor.name === "Enumerable" && ancestor.args[0]?.kind === "untyped";
  const args = (isBareEnumerable && yieldedByEach(environment, shape)) || ancestor.args;
  return {
    method,
    bindings: parameters.length > 0 ? bind(parameters, specialise(environment, shape, args)) : NO_BINDINGS,
    doubtful:
      SHARED_MODULES.has(method.owner) &&
      (isSomeModule(shape) || environment.ancestry(shape.name, shape.side).incomplete),
  };
}

/** The elements of a class that includes a bare `Enumerable`. */
function yieldedByEach(environment: Environment, shape: Shape): readonly Type[] | undefined {
  const found = environment.findMethod(shape.name, shape.side, "each");
  if (found?.method.origin !== "project") return undefined;
  const [only, other] = found.method.overloads.find(({ block }) => block)?.block?.signature.parameters ?? [];
  if (only?.kind !== "required" || other || someType(only.type, ({ kind }) => kind === "self")) return undefined;
  return [
    substitute(only.type, bind(environment.module(found.ancestor.name)?.typeParameters ?? [], found.ancestor.args)),
  ];
}

/** `Class` and `Module` say nothing about which one it is, and each has methods of its own. */
function isSomeModule({ name, side }: Shape): boolean {
  return side === "instance" && (name === "Class" || name === "Module");
}

/** Looks in one member of a union. */
export function findMember(environment: Environment, type: Type, name: string): MethodLookup {
  if (type.kind === "intersection") return firstMember(environment, type.members, name);
  const shape = shapeOf(environment, type);
  if (shape) return findInShape(environment, shape, name);
  if (type.kind !== "variable" || !type.bound) return "open";
  const [only, ...others] = alternatives(environment, type.bound);
  return only && others.length === 0 ? findMember(environment, only, name) : "open";
}

/** A module's own method is preferred to one that every object has. */
function firstMember(environment: Environment, types: readonly Type[], name: string): MethodLookup {
  const lookups = types.map((type) => findMember(environment, type, name));
  const members = lookups.filter((lookup) => typeof lookup === "object");
  const own = members.find(({ method }) => !SHARED_MODULES.has(method.owner));
  if (own) return own;
  const isOpen = lookups.includes("open");
  if (members[0]) return isOpen ? { ...members[0], doubtful: true } : members[0];
  return isOpen ? "open" : undefined;
}

/** Whether a module may have this method although no one declared it. */
export function isOpenTo({ open, openTo }: Ancestry, method: string): boolean {
  return open && (openTo?.some((template) => fitsTemplate(method, template)) ?? true);
}

function findInShape(environment: Environment, shape: Shape, name: string): MethodLookup {
  const found = environment.findMethod(shape.name, shape.side, name);
  if (found) return memberFrom(environment, shape, found);
  const module = environment.module(shape.name);
  if (!module) return "open";
  const isOpen = isOpenTo(environment.ancestry(shape.name, shape.side), name);
  if (shape.side === "instance" && module.kind !== "class") {
    const hosts = specialise(environment, shape, module.selfTypes).flatMap((host) => shapeOf(environment, host) ?? []);
    if (module.host !== undefined) hosts.push({ name: module.host, side: "instance", args: [] });
    for (const host of [...hosts, { name: "Object", side: "instance", args: [] } as const]) {
      const inHost = environment.findMethod(host.name, host.side, name);
      if (inHost) return memberFrom(environment, host, inHost);
      const forwards = host.name === module.host && environment.frameworkFact(host.name, FORWARDS_TO_CLASS);
      if (forwards || isOpenTo(environment.ancestry(host.name, host.side), name)) return "open";
    }
  }
  return isOpen || isSomeModule(shape) ? "open" : undefined;
}

/** Fills in `self`, `instance`, `class` and type variables. */
export function receiverReplacer(
  environment: Environment,
  receiver: Type,
  inner?: Bindings,
  outer?: Bindings,
): Replacer {
  const replace: Replacer = (part) => {
    switch (part.kind) {
      case "self":
        return receiver;
      case "instanceOfSelf":
        return instanceOf(environment, receiver);
      case "classOfSelf":
        return classOf(environment, receiver);
      case "variable": {
        const bound = inner?.get(part.name) ?? outer?.get(part.name);
        // `extend Memo[instance]` gives an argument that depends on the receiver too.
        return bound && mapType(bound, (each) => (each.kind === "variable" ? each : replace(each)));
      }
      default:
        return undefined;
    }
  };
  return replace;
}

/** Candidates for "did you mean". */
export function methodNames(environment: Environment, type: Type): string[] {
  if (type.kind === "intersection") return type.members.flatMap((member) => methodNames(environment, member));
  const shape = shapeOf(environment, type);
  const chain = shape ? environment.ancestry(shape.name, shape.side).chain : [];
  const host = shape?.side === "instance" ? environment.module(shape.name)?.host : undefined;
  const behind = host === undefined ? classBehind(environment, type) : instance(host);
  const own = chain.flatMap(({ name, side }) => environment.ownMethodNames(name, side));
  return behind ? [...own, ...methodNames(environment, behind)] : own;
}
