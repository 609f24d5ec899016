import type { Ancestor, Environment, MethodInfo } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { splatOf } from "../../frontend/ruby/parameters.js";
import { isKeyword, type Side } from "../../signatures/ast.js";
import { optional, UNKNOWN_SIGNATURE } from "../../types/construct.js";
import { printSignature, printType, printTypeParameters } from "../../types/print.js";
import { mapSignature } from "../../types/substitute.js";
import type { Parameter, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { declaredHere, insertBefore, listOf, methodLabel } from "../messages.js";
import { findMember } from "../relations/members.js";
import { ownInstance } from "./self.js";
import { hasExactTypes } from "../relations/exact-types.js";

// A concrete class must implement the abstract methods that it inherits.

/** Whether a mixin's abstract method falls through to one that it hides. One that raises, as Gloss's do, never does. */
function isImplementedAbove(environment: Environment, heir: string, side: Side, method: MethodInfo): boolean {
  if (method.endsInExit !== false || environment.module(method.owner)?.kind !== "module") return false;
  if (method.name === "new" && side === "singleton") return true;
  const hidden = environment.findMethod(heir, side, method.name, { name: method.owner, side: method.side })?.method;
  return hidden !== undefined && (!hidden.abstract || isImplementedAbove(environment, heir, side, hidden));
}

function unimplemented(environment: Environment, name: string): MethodInfo[] {
  return (["instance", "singleton"] as const).flatMap((side) => {
    const { chain, incomplete } = environment.ancestry(name, side);
    const bases = chain.filter((ancestor) => {
      const module = environment.module(ancestor.name);
      return ancestor.name !== name && module && hasExactTypes(module) && (module.abstract || module.kind === "module");
    });
    const abstractIn = (base: Ancestor): readonly string[] => environment.abstractMethodNames(base.name, base.side);
    const names = new Set(incomplete ? [] : bases.flatMap(abstractIn));
    return [...names]
      .flatMap((each) => environment.findMethod(name, side, each)?.method ?? [])
      .filter(
        (method) => method.abstract && method.owner !== name && !isImplementedAbove(environment, name, side, method),
      );
  });
}

export function checkImplemented(checker: Checker, node: ruby.ClassNode, name: string): void {
  if (checker.environment.module(name)?.abstract) return;
  const missing = unimplemented(checker.environment, name);
  if (missing.length === 0) return;
  const stubs = missing.flatMap((method) =>
    stubOf(asInherited(checker.environment, name, method), checker.file.language === "gloss"),
  );
  const section = node.body instanceof ruby.StatementsNode ? node.body.body.find(endsPublicSection) : undefined;
  const { fixes } = insertBefore(
    checker,
    section?.location ?? node.endKeywordLoc,
    "Add the abstract methods",
    section ? [...stubs.map((line) => line.slice(2)), ""] : stubs,
  );
  const message = `\`${name}\` must implement ${listOf(missing.map(methodLabel))}, or be abstract itself`;
  const notes = missing.flatMap((method) => declaredHere(methodLabel(method), method));
  checker.report(node.constantPath.location, "abstract", message, { notes, fixes });
}

function endsPublicSection(node: ruby.Node): boolean {
  return node instanceof ruby.CallNode && node.isVariableCall() && ["private", "protected"].includes(node.name);
}

/** With the type arguments that the subclass gives its ancestor. */
function asInherited(environment: Environment, heir: string, method: MethodInfo): MethodInfo {
  const found = findMember(environment, ownInstance(environment, heir), method.name);
  if (typeof found !== "object" || method.side !== "instance") return method;
  const replace = (part: Type): Type | undefined =>
    part.kind === "variable" ? found.bindings.get(part.name) : undefined;
  return { ...method, overloads: method.overloads.map((each) => mapSignature(each, replace)) };
}

function stubOf({ name, side, overloads }: MethodInfo, isGloss: boolean): string[] {
  const typed = (type: Type | undefined): string =>
    type && isGloss && type.kind !== "untyped" ? ` : ${printType(type)}` : "";
  const write = ({ kind, name: own = "value", type }: Parameter): string => {
    const prefix = splatOf(kind);
    const label = `${prefix}${own}${isKeyword({ kind }) ? ":" : ""}`;
    const fallback =
      kind === "optional" || (kind === "optionalKeyword" && typed(type))
        ? " = nil"
        : kind === "optionalKeyword"
          ? " nil"
          : "";
    return label + typed(fallback ? optional(type) : type) + fallback;
  };
  const [{ parameters: list, block, typeParameters } = UNKNOWN_SIGNATURE] = overloads;
  const blockType = block && isGloss ? printSignature(block.signature) : undefined;
  const blockParameter = blockType ? `&block : ${block?.required ? blockType : `(${blockType})?`}` : "&block";
  const parameters = [...list.map(write), ...(block ? [blockParameter] : [])].join(", ");
  const header = `${side === "singleton" ? "self." : ""}${name}${isGloss ? printTypeParameters(typeParameters) : ""}${parameters ? `(${parameters})` : ""}${typed(overloads[0]?.returns)}`;
  return [`  ${isGloss ? "override " : ""}def ${header}`, "    raise NotImplementedError", "  end"];
}
