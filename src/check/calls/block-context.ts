import type * as ruby from "../../frontend/ruby/nodes.js";
import type { MethodInfo } from "../../resolve/environment.js";
import type { Trait } from "../../signatures/traits.js";
import { UNTYPED } from "../../types/construct.js";
import type { Signature, Type } from "../../types/type.js";
import type { Body, Checker } from "../checker.js";
import { selfOf } from "../definitions/self.js";
import { instanceOf, withoutSelfVariable } from "../relations/shape.js";
import type { Call } from "./arguments.js";
import type { Candidate } from "./callee.js";
import type { Timing } from "./closures.js";
import { runsBlockOnce } from "./forwarding.js";
import { allHaveTrait, coreNamesake, iterates } from "./traits.js";

// How a block is run: with which `self`, and when.

export interface BlockContext {
  readonly context: Partial<Body>;
  readonly isMethodBody: boolean;
}

export function blockContext(
  checker: Checker,
  call: Call,
  node: ruby.BlockNode,
  candidates: readonly Candidate[],
  yielded: readonly Signature[],
): BlockContext {
  const { environment } = checker;
  const methods = methodsBehind(checker, call, candidates);
  const has = (trait: Trait): boolean => methods.some(({ traits }) => traits.includes(trait));
  const isMethodBody = has("defines-method");
  const withSelf = (self: Type): BlockContext => ({
    context: { self, selfIsCertain: self.kind !== "untyped" },
    isMethodBody,
  });
  const info = environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset });
  if (info)
    return { context: { ...withSelf(selfOf(environment, info)).context, info, scope: info.scope }, isMethodBody };
  const receiver = withoutSelfVariable(call.receiver);
  if (has("runs-on-receiver"))
    return withSelf(receiver.kind === "instance" && receiver.name === "Object" ? UNTYPED : call.receiver);
  if (isMethodBody) return withSelf(receiver.kind === "singleton" ? instanceOf(environment, call.receiver) : UNTYPED);
  if (has("defines-module")) return withSelf(UNTYPED);
  const declared = yielded.map(({ selfType }) => selfType).filter((type) => type !== undefined);
  if (declared.length > 0)
    return withSelf(declared.some(({ kind }) => kind === "top") ? UNTYPED : checker.join(declared));
  const isKnown = candidates.length > 0 && candidates.every(keepsSelf);
  const isPromised =
    methods.length > 0 && methods.every((method) => iterates(method) || method.traits.includes("keeps-self"));
  return {
    context: isKnown || isPromised || !checker.allows("block-on-unknown-self") ? {} : { selfIsCertain: false },
    isMethodBody,
  };
}

/** The methods that a call runs. One that says nothing of its block is taken to treat it as its core namesake does. */
function methodsBehind({ environment }: Checker, { name }: Call, candidates: readonly Candidate[]): MethodInfo[] {
  const methods = candidates.flatMap(({ callee }) => callee.method ?? []);
  const isDescribed = (method: MethodInfo): boolean =>
    method.traits.length > 0 || method.rebindsBlock === true || iterates(method);
  if (methods.some(isDescribed)) return methods;
  const namesake = coreNamesake(environment, name);
  return namesake ? [namesake] : methods;
}

/** A method that takes its block as an object, and says nothing of it, may run it on another `self`. */
function keepsSelf({ signature, callee }: Candidate): boolean {
  if (!signature.block || callee.method?.rebindsBlock || (callee.isLibrary && signature.anyArguments)) return false;
  return !signature.block.signature.anyArguments || callee.isLibrary || callee.method?.capturesBlock !== true;
}

export function timingOf(checker: Checker, call: Call, candidates: readonly Candidate[]): Timing {
  const methods = methodsBehind(checker, call, candidates);
  if (methods.some(iterates)) return "repeated";
  const yields = ({ callee, signature }: Candidate): boolean =>
    !callee.isLibrary && signature.block !== undefined && callee.method?.capturesBlock !== true;
  if (methods.length > 0 && methods.every(({ traits }) => traits.includes("yields-once"))) return "certain";
  if (candidates.length > 0 && candidates.every(({ callee }) => runsBlockOnce(checker, callee))) return "certain";
  if (allHaveTrait(candidates, "yields-once-rescuing")) return "likely";
  return candidates.length > 0 && candidates.every(yields) ? "likely" : "later";
}
