import { presentType } from "../../check/index.js";
import type { World } from "../../check/world.js";
import type { MethodInfo } from "../../resolve/environment.js";
import { lastSegment, ownerOf } from "../../resolve/names.js";
import { inferredReturn } from "../../export/shown-members.js";
import { printType, printTypeParameters } from "../../types/print.js";
import type { Signature } from "../../types/type.js";
import { constantValue } from "../names/entity.js";

/** A method's overloads, with the inferred return type where none is written. */
export function overloadsOf(world: World, method: MethodInfo): readonly Signature[] {
  const returns = inferredReturn(world, method.owner, method);
  return returns ? method.overloads.map((overload) => ({ ...overload, returns })) : method.overloads;
}

/** How a class, module, enum, interface, alias or constant would be declared. */
export function describeConstant(world: World, name: string): string {
  const { environment } = world;
  const module = environment.module(name);
  const alias = environment.alias(name);
  if (alias) {
    const keyword = module ? "enum" : "type";
    return `${keyword} ${name}${printTypeParameters(alias.typeParameters)} = ${printType(alias.body)}`;
  }
  if (module) {
    const { chain } = environment.ancestry(name, "instance");
    const parent = chain.find(
      (each) => each.name !== name && !each.name.endsWith(")") && environment.module(each.name)?.kind === "class",
    );
    const inherits = parent && parent.name !== "Object" ? ` < ${printType({ kind: "instance", ...parent })}` : "";
    const keyword = `${module.sealed ? "sealed " : module.abstract ? "abstract " : ""}${module.kind}`;
    return `${keyword} ${name}${printTypeParameters(module.typeParameters)}${inherits}`;
  }
  const value = constantValue(environment, name);
  const type = value?.type ?? world.inferred({ kind: "constant", owner: ownerOf(name), name: lastSegment(name) });
  if (type.kind === "enumMember") return `${name} = ${printType(type.value)}`;
  return `${name} : ${printType(presentType(environment, type))}`;
}
