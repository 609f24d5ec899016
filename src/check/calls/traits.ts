import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { NO_TRAITS, type Trait } from "../../signatures/traits.js";
import type { Type } from "../../types/type.js";
import { findMember, isSharedModule } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import type { Candidate } from "./callee.js";

const MUTABLE_CLASSES = ["Array", "Hash", "Set", "String"];
/** Where the names that Ruby programmers know by heart are declared. */
const FAMILIAR_CLASSES = [...MUTABLE_CLASSES, "Integer", "Enumerator", "Module", "Thread::Mutex"];
const BANG_TRAITS: readonly Trait[] = ["mutates", "removes"];

/** Whether every method that a call may run has the trait. */
export function allHaveTrait(candidates: readonly Candidate[], trait: Trait): boolean {
  return candidates.length > 0 && candidates.every(({ callee }) => callee.method?.traits.includes(trait));
}

/** The traits of a method of one member of a union. By convention, a `!` method changes a String or a collection. */
export function traitsOn(environment: Environment, member: Type, name: string): readonly Trait[] {
  const found = findMember(environment, member, name);
  if (typeof found === "object" && found.method.traits.length > 0) return found.method.traits;
  // One that every object has, such as `try!`, knows nothing of those.
  const isOfEveryObject = typeof found === "object" && isSharedModule(found.method.owner);
  const isBang = name.endsWith("!") && name !== "!" && !isOfEveryObject;
  return isBang && MUTABLE_CLASSES.includes(shapeOf(environment, member)?.name ?? "") ? BANG_TRAITS : NO_TRAITS;
}

/** The core method of exactly this name: the best guide to a method that nothing is known of. */
export function coreNamesake(environment: Environment, name: string): MethodInfo | undefined {
  for (const module of FAMILIAR_CLASSES) {
    const method = environment.findMethod(module, "instance", name)?.method;
    if (method?.origin === "library" && method.owner !== "Kernel") return method;
  }
  return undefined;
}

/** Whether the core method of this name has the trait. For code that has a call's name, but not its receiver's type. */
export function namesakeHasTrait(environment: Environment, name: string, trait: Trait): boolean {
  return coreNamesake(environment, name)?.traits.includes(trait) === true;
}

/** Whether it runs its block before it returns, any number of times. */
export function iterates({ traits, overloads }: MethodInfo): boolean {
  if (traits.includes("keeps-self")) return traits.includes("yields-now");
  return overloads.some(({ block, returns }) => !block && returns.kind === "instance" && returns.name === "Enumerator");
}
