import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { isKeyword } from "../../signatures/ast.js";
import { mapType } from "../../types/substitute.js";
import type { Guard, Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { overridesBelow } from "../inference/overrides.js";
import { alternatives } from "../relations/alternatives.js";
import { findMember, receiverReplacer } from "../relations/members.js";
import { anyInstance, shapeOf, withoutSelfVariable } from "../relations/shape.js";
import { isPositional } from "../relations/signatures.js";
import { type Claim, NO_VERDICTS, type Root, type Subject, type Verdicts, verdictsFromType } from "./claims.js";

/** How to read a written guard at one call. */
export interface GuardContext {
  /** Fills in `self` and type variables. */
  resolve(type: Type): Type;
  argument?(root: Root): Type | undefined;
}

export function subjectOf({ parameters }: Signature, written: string): Subject {
  const [name = "", ...path] = written.split(".");
  if (name === "self") return { root: "self", path };
  if (parameters.some((each) => each.name === name && isKeyword(each))) return { root: `${name}:`, path };
  const index = parameters.filter(isPositional).findIndex((each) => each.name === name);
  return index < 0 ? { root: "self", path: [name, ...path] } : { root: index, path };
}

/** The values that are `===` a pattern of this type, where a type can say it. */
export function matchedType(environment: Environment, pattern: Type | undefined): Type | undefined {
  const given = pattern && withoutSelfVariable(pattern);
  if (given?.kind === "literal" || given?.kind === "nil" || given?.kind === "enumMember") return given;
  if (given?.kind !== "singleton" || given !== pattern) return undefined;
  const equality = findMember(environment, given, "===");
  return typeof equality === "object" && equality.method.origin === "project"
    ? undefined
    : anyInstance(environment, given.name);
}

function writtenVerdicts(environment: Environment, signature: Signature, reading: GuardContext): Verdicts {
  const claimsOf = (side: "true" | "false"): Claim[] =>
    (signature.guards ?? []).flatMap(({ when, subject, negated, claim, inferred }: Guard) => {
      if (when !== side && when !== "always" && when !== "returns") return [];
      const type =
        typeof claim === "string"
          ? matchedType(environment, reading.argument?.(subjectOf(signature, claim).root))
          : reading.resolve(claim);
      const isOpposite = when === "always" && side === "false";
      return type ? [{ ...subjectOf(signature, subject), type, negated: negated !== isOpposite, inferred }] : [];
    });
  // `self is bot` says that the method never gives that result.
  const [truthy, falsy] = [claimsOf("true"), claimsOf("false")].map((claims) =>
    claims.some(({ type, negated }) => type.kind === "bot" && !negated) ? undefined : claims,
  );
  return { truthy, falsy };
}

export function isOverridden(environment: Environment, receiver: Type, method: MethodInfo): boolean {
  return !shapeOf(environment, receiver) || overridesBelow(environment, receiver, method, 1).length > 0;
}

/** Whether a call can tell anything: after any result, or only when its result is tested. */
export function mayGuard(
  method: MethodInfo | undefined,
  signature: Signature | undefined,
  how: "asserts" | "tests",
): boolean {
  if (signature?.guards) return signature.guards.some(({ when }) => (when === "returns") === (how === "asserts"));
  return method?.traits.includes(how) === true;
}

/** What one overload of a method tells, when it is called on one member of a union. */
export function verdictsOf(
  { environment, world }: Checker,
  receiver: Type,
  method: MethodInfo,
  signature: Signature,
  reading: GuardContext,
): Verdicts {
  if (signature.guards?.[0]?.inferred && isOverridden(environment, receiver, method)) return NO_VERDICTS;
  if (signature.guards) return writtenVerdicts(environment, signature, reading);
  const { definition, traits } = method;
  const isInferable = traits.includes("tests") || traits.includes("asserts");
  if (!definition || !isInferable || isOverridden(environment, receiver, method)) return NO_VERDICTS;
  return verdictsFromType(world.inferred({ kind: "guards", definition }));
}

/** The same by the method's name, for a call that is not checked in full. */
export function verdictsByName(checker: Checker, receiver: Type, name: string): Verdicts {
  const { environment } = checker;
  const found = findMember(environment, receiver, name);
  const [signature, other] = typeof found === "object" ? found.method.overloads : [];
  if (typeof found !== "object" || !signature || other) return NO_VERDICTS;
  const own = new Map(signature.typeParameters.map(({ name: each }): [string, Type] => [each, { kind: "untyped" }]));
  const replace = receiverReplacer(environment, receiver, own, found.bindings);
  return verdictsOf(checker, receiver, found.method, signature, { resolve: (type) => mapType(type, replace) });
}

/** The members that answer a call, for `verdictsByName`. */
export function presentMembers(environment: Environment, receiver: Type): readonly Type[] {
  return alternatives(environment, receiver).filter(({ kind }) => kind !== "nil");
}
