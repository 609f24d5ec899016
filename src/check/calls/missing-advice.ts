import { needsRequire } from "../../diagnostics/suggest.js";
import type { Environment } from "../../resolve/environment.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { classBehind } from "../relations/forwarders.js";
import { isSharedModule } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import type { Call } from "./arguments.js";

/** A clause that says why `lacking` has no such method, where something likelier than a misspelling explains it. */
export function adviceFor(checker: Checker, call: Call, lacking: Type, isBareName: boolean): string | undefined {
  const { environment, body } = checker;
  const { name, nameRange, receiver } = call;
  if (isBareName && body.locals.declaredAt(name, nameRange.startOffset))
    return "; a declaration without a value makes no variable";
  if (name === "reveal_type") return "; plain Ruby cannot run it, so remove it once you have seen the type";
  const meant = receiver.kind === "alias" ? { string: "String", int: "Integer" }[receiver.name] : undefined;
  if (meant) return `; did you mean the type \`${meant}\`?`;
  return elsewhereInLibraries(environment, lacking, name) ?? onOtherSide(environment, lacking, name);
}

function elsewhereInLibraries(environment: Environment, type: Type, name: string): string | undefined {
  const shape = shapeOf(environment, type);
  const chain = shape ? environment.ancestry(shape.name, shape.side).chain : [];
  const feature = chain.map((each) => environment.featureWith(each.name, each.side, name)).find(Boolean);
  if (feature !== undefined) return needsRequire(feature);
  const reason = chain.map((each) => environment.whyAbsent(each.name, each.side, name)).find(Boolean);
  return reason && `; ${reason}`;
}

/** For a method of the project's instances that is called on their class or on a query, and the reverse. */
function onOtherSide(environment: Environment, type: Type, name: string): string | undefined {
  const shape = shapeOf(environment, classBehind(environment, type) ?? type);
  const module = shape && environment.module(shape.name);
  if (!shape || module?.origin !== "project" || module.kind !== "class") return undefined;
  const side = shape.side === "instance" ? "singleton" : "instance";
  const method = environment.findMethod(shape.name, side, name)?.method;
  // One that is known only by name may not exist.
  if (!method?.place || isSharedModule(method.owner)) return undefined;
  return side === "instance" ? `; it is a method of each \`${shape.name}\`` : `; it is a method of the class itself`;
}
