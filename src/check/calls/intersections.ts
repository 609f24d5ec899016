import { intersection } from "../../types/construct.js";
import { mapSignature, withReturn } from "../../types/substitute.js";
import type { IntersectionType, Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { hasUntyped } from "../relations/alternatives.js";
import { findMember, isSharedModule, receiverReplacer } from "../relations/members.js";
import { takesArguments } from "../relations/signatures.js";
import { isSubtype } from "../relations/subtype.js";
import { type Callee, inferredResult, methodCallee } from "./callee.js";

/**
 * A method that several members of an intersection have. It takes what any of them takes, and its result is what all
 * of those that take the call promise. `first` is the method that lookup found.
 */
export function withOtherMembers(checker: Checker, receiver: IntersectionType, name: string, first: Callee): Callee {
  const { environment } = checker;
  const callees = receiver.members.flatMap((member) => {
    const found = findMember(environment, member, name);
    const isOwn = typeof found === "object" && !isSharedModule(found.method.owner);
    return isOwn ? [methodCallee(checker, receiver, found)] : [];
  });
  const overloadsOf = (callee: Callee): Signature[] => {
    const inferred = inferredResult(checker, callee);
    const replace = receiverReplacer(environment, receiver, callee.bindings);
    return callee.overloads.map((each) => ({
      ...mapSignature(withReturn(each, inferred ?? each.returns), replace),
      guards: each.guards,
    }));
  };
  const procs =
    name === "call" ? receiver.members.flatMap((each) => (each.kind === "proc" ? [each.signature] : [])) : [];
  const isShared = new Set(callees.map(({ method }) => method?.owner)).size > 1;
  if (procs.length === 0 && !isShared) return first;
  const all = procs.length > 0 ? procs : callees.flatMap(overloadsOf);
  const fits = (source: Type, target: Type): boolean => isSubtype(environment, source, target);
  const overloads = all.map((signature) => {
    const others = all.filter((each) => each.typeParameters.length === 0 && takesArguments(each, signature, fits));
    return {
      ...signature,
      returns: others.reduce((type, each) => narrower(checker, type, each.returns), signature.returns),
    };
  });
  const method = first.method && { ...first.method, inferFrom: undefined };
  return { ...first, method, overloads, isLibrary: procs.length === 0 && callees.every((each) => each.isLibrary) };
}

function narrower({ environment }: Checker, left: Type, right: Type): Type {
  if (hasUntyped(left) || hasUntyped(right)) return hasUntyped(right) ? left : right;
  if (isSubtype(environment, left, right)) return left;
  if (isSubtype(environment, right, left)) return right;
  const isMixable = (type: Type): boolean =>
    type.kind === "interface" ||
    type.kind === "record" ||
    (type.kind === "instance" && environment.module(type.name)?.kind === "module");
  return isMixable(left) || isMixable(right) ? intersection([left, right]) : left;
}
