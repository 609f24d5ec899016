import type * as ruby from "../../frontend/ruby/nodes.js";
import { instance, UNTYPED } from "../../types/construct.js";
import type { Signature, Type } from "../../types/type.js";
import type { Body, Checker } from "../checker.js";
import { selfOf } from "../definitions/self.js";
import { findMember } from "../relations/members.js";
import { instanceOf, withoutSelfVariable } from "../relations/shape.js";
import type { Call } from "./arguments.js";
import type { Candidate } from "./callee.js";
import type { Timing } from "./closures.js";

// How a block is run: with which `self`, and when.

export interface BlockContext {
  readonly context: Partial<Body>;
  readonly isMethodBody: boolean;
}

const RUNS_ON_RECEIVER = new Set([
  "instance_eval",
  "instance_exec",
  "class_eval",
  "class_exec",
  "module_eval",
  "module_exec",
]);
const MAKES_MODULE = new Set(["Class", "Module", "Struct", "Data"]);

export function blockContext(
  checker: Checker,
  call: Call,
  node: ruby.BlockNode,
  candidates: readonly Candidate[],
  yielded: readonly Signature[],
): BlockContext {
  const { environment } = checker;
  const isMethodBody = call.name === "define_method" || call.name === "define_singleton_method";
  const withSelf = (self: Type): BlockContext => ({
    context: { self, selfIsCertain: self.kind !== "untyped" },
    isMethodBody,
  });
  const info = environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset });
  if (info)
    return { context: { ...withSelf(selfOf(environment, info)).context, info, scope: info.scope }, isMethodBody };
  const receiver = withoutSelfVariable(call.receiver);
  if (call.name === "define_method") {
    return withSelf(receiver.kind === "singleton" ? instanceOf(environment, call.receiver) : UNTYPED);
  }
  if (isMethodBody || RUNS_ON_RECEIVER.has(call.name))
    return withSelf(receiver.kind === "instance" && receiver.name === "Object" ? UNTYPED : call.receiver);
  const makesModule =
    receiver.kind === "singleton" && MAKES_MODULE.has(receiver.name) && ["new", "define"].includes(call.name);
  if (makesModule || call.name === "refine") return withSelf(UNTYPED);
  const declared = yielded.map(({ selfType }) => selfType).filter((type) => type !== undefined);
  if (declared.length > 0)
    return withSelf(declared.some(({ kind }) => kind === "top") ? UNTYPED : checker.join(declared));
  const isKnown = candidates.length > 0 && candidates.every(keepsSelf);
  return { context: isKnown || isIteration(checker, call.name) ? {} : { selfIsCertain: false }, isMethodBody };
}

/** A method that takes its block as an object, and says nothing of it, may run it on another `self`. */
function keepsSelf({ signature, callee }: Candidate): boolean {
  if (!signature.block || callee.method?.rebindsBlock || (callee.isLibrary && signature.anyArguments)) return false;
  return !signature.block.signature.anyArguments || callee.isLibrary || callee.method?.capturesBlock !== true;
}

/** Whatever the receiver is, a method by one of these names leaves `self` alone. */
function isIteration({ environment }: Checker, name: string): boolean {
  if (/^(each|times$|upto$|downto$|step$|with_index$|synchronize$|g?sub!?$|scan$)/.test(name)) return true;
  return ["Array", "Hash"].some((collection) => {
    const found = findMember(environment, instance(collection), name);
    return (
      typeof found === "object" &&
      !/^(send|__send__|public_send|new)$/.test(name) &&
      found.method.origin === "library" &&
      found.method.owner !== "Kernel"
    );
  });
}

const REPEATING_OWNERS = new Set([
  "Enumerable",
  "Array",
  "Hash",
  "Set",
  "Range",
  "Integer",
  "Numeric",
  "String",
  "Enumerator",
]);
const RUNS_AT_ONCE = new Set([
  "loop",
  "tap",
  "then",
  "yield_self",
  "catch",
  "open",
  "synchronize",
  "chdir",
  "mktmpdir",
  "timeout",
]);

export function timingOf({ name }: Call, candidates: readonly Candidate[]): Timing {
  const isCollection = ({ callee }: Candidate): boolean =>
    !callee.made && REPEATING_OWNERS.has(callee.method?.owner ?? "");
  if (name.startsWith("each") || name === "foreach" || candidates.some(isCollection)) return "repeated";
  const yields = ({ callee, signature }: Candidate): boolean =>
    !callee.isLibrary && signature.block !== undefined && callee.method?.capturesBlock !== true;
  return RUNS_AT_ONCE.has(name) || (candidates.length > 0 && candidates.every(yields)) ? "once" : "later";
}
