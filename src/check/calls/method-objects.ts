import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Trait } from "../../signatures/traits.js";
import { instance, UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import type { InstanceType, Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { isTested } from "../flow/repeated-tests.js";
import { alternatives } from "../relations/alternatives.js";
import { findMember, isSharedModule } from "../relations/members.js";
import { overloadsOn } from "../relations/overloads.js";
import { instanceOf, isSelfVariable, shapeOf } from "../relations/shape.js";
import { type Argument, type Call, forwardedArguments, NO_ARGUMENTS, positionalArguments } from "./arguments.js";
import type { Dispatch } from "./blocks.js";
import { inferredResult, methodCallee } from "./callee.js";

// Methods that are called by name, or through a Method or Proc: `send(:name)`, `method(:name)`, `to_proc` and `>>`.

export const PROC_CALLS: ReadonlySet<string> = new Set(["call", "[]", "yield", "==="]);

export interface MethodName {
  readonly name: string;
  readonly nameRange: ByteRange;
  readonly isIndirect?: boolean;
}

/** The name that an argument spells out, or that a local or constant is known to hold. */
export function methodNameIn({ body }: Checker, argument: Argument | undefined): MethodName | undefined {
  const node = argument?.node;
  if (node instanceof ruby.SymbolNode || node instanceof ruby.StringNode) {
    return { name: node.unescaped.value, nameRange: node.contentLoc ?? node.location };
  }
  const type = argument?.type;
  const isKept = node instanceof ruby.LocalVariableReadNode || node instanceof ruby.ConstantReadNode;
  // A test such as `respond_to?(name)` may guard the call.
  if (isKept && type?.kind === "literal" && type.literal.base === "Symbol" && !isTested(body.root, [node.name]))
    return { name: type.literal.value, nameRange: node.location, isIndirect: true };
  return node && isOwnName(node) && body.root instanceof ruby.DefNode
    ? { name: body.root.name, nameRange: node.location, isIndirect: true }
    : undefined;
}

function isOwnName(node: ruby.Node | undefined): boolean {
  return node instanceof ruby.CallNode && node.name === "__method__";
}

function receiversOf({ environment }: Checker, { receiver, safe }: Call): readonly Type[] {
  return alternatives(environment, receiver).filter(
    (member) => member.kind !== "nil" || !(safe === true || member.implicit),
  );
}

/** Whether a call certainly runs the core method that has this trait. */
export function runsCore(checker: Checker, call: Call, trait: Trait): boolean {
  const members = receiversOf(checker, call);
  const hasIt = (member: Type): boolean => {
    const found = findMember(checker.environment, member, call.name);
    return typeof found === "object" && !found.doubtful && found.method.traits.includes(trait);
  };
  return members.length > 0 && members.every(hasIt) && (call.receiverNode !== null || checker.body.selfIsCertain);
}

/** `runsCore`, for a call whose first argument may be a method's name. Most are not, which is quicker to see. */
function runsCoreByName(checker: Checker, call: Call, trait: Trait): boolean {
  const first = call.args.positional[0];
  if (!first || call.receiver.kind === "untyped") return false;
  const mayName = first.type.kind === "literal" ? typeof first.type.literal.value === "string" : isOwnName(first.node);
  return mayName && runsCore(checker, call, trait);
}

/** The call of a method by its name. Nothing if the object may well have it although its type does not. */
export function callByName(checker: Checker, call: Call, name: MethodName): Call | undefined {
  const { environment } = checker;
  const mayBeBelow = (member: Type): boolean => {
    const shape = shapeOf(environment, member);
    if (!shape || isSelfVariable(member) || findMember(environment, member, name.name) !== undefined) return false;
    if (isSharedModule(shape.name) || (shape.side === "instance" && environment.module(shape.name)?.kind !== "class"))
      return true;
    return environment.descendants(shape.name).some((each) => environment.findMethod(each.name, shape.side, name.name));
  };
  if (receiversOf(checker, call).some(mayBeBelow) && checker.allows("sent-to-subclass")) return undefined;
  const args = { ...call.args, positional: call.args.positional.slice(1) };
  return { ...call, ...name, args, reflective: !runsCore(checker, call, "only-public") };
}

/** The call that `send(:name)`, or the `call` of a Method, stands for. Any other call is given back. */
export function throughReflection(checker: Checker, call: Call): Call {
  const { receiver, args, node, nameRange, block } = call;
  const first = args.positional[0];
  if (receiver.kind === "instance" && receiver.target && PROC_CALLS.has(call.name)) {
    const { name, receiver: own } = receiver.target;
    if (own) return { node, name, nameRange, receiver: own, args, block, reflective: true, isIndirect: true };
    if (!first || first.splat) return call;
    return {
      node,
      name,
      nameRange,
      receiver: first.type,
      args: { ...args, positional: args.positional.slice(1) },
      block,
      isIndirect: true,
    };
  }
  const name = runsCoreByName(checker, call, "sends") ? methodNameIn(checker, first) : undefined;
  const inner = name && callByName(checker, call, name);
  return inner ? throughReflection(checker, inner) : call;
}

function objectFor(name: "Method" | "Proc", target: InstanceType["target"]): Type {
  return { kind: "instance", name, args: [], target };
}

/** The result of `method(:name)`, `to_proc`, `>>` or `<<`, where more is known of it than a signature can say. */
export function callableResult(checker: Checker, call: Call, dispatch: Dispatch): Type | undefined {
  const { receiver, name } = call;
  const first = call.args.positional[0];
  if (name === "to_proc" && receiver.kind === "literal" && call.receiverNode instanceof ruby.SymbolNode) {
    return objectFor("Proc", { name: String(receiver.literal.value) });
  }
  if (receiver.kind === "proc" || (receiver.kind === "instance" && receiver.target)) {
    if (name === ">>" && first) return composed(checker, call, receiver, first.type, dispatch);
    if (name === "<<" && first) return composed(checker, call, first.type, receiver, dispatch);
    if (name !== "to_proc" || receiver.kind === "proc") return undefined;
    const signature = signatureOf(checker, receiver);
    return signature ? { kind: "proc", signature, lambda: true } : objectFor("Proc", receiver.target);
  }
  if (name === "instance_method" || name === "public_instance_method") return checkUnbound(checker, call, dispatch);
  const named = runsCoreByName(checker, call, "names-method") ? methodNameIn(checker, first) : undefined;
  const inner = named && callByName(checker, call, named);
  if (!inner) return undefined;
  const isClass = receiver.kind === "singleton" && checker.environment.module(receiver.name)?.kind === "class";
  if (isClass && inner.name === "new") return objectFor("Method", { receiver, name: "new" });
  const lookups = receiversOf(checker, call).map((member) => findMember(checker.environment, member, inner.name));
  const methods = lookups.flatMap((found) => (typeof found === "object" ? [found.method] : []));
  const isReachable = methods.every(({ visibility }) => inner.reflective === true || visibility === "public");
  if (methods.length < lookups.length || !isReachable) {
    const block = { kind: "value", type: UNTYPED, range: inner.nameRange } as const;
    dispatch(checker, { ...inner, args: forwardedArguments(inner.nameRange), block });
    return undefined;
  }
  if (!inner.isIndirect) checker.recorder?.name(inner.nameRange, { kind: "method", methods }, instance("Method"));
  return call.safe ? undefined : objectFor("Method", { receiver, name: inner.name });
}

/** `Shape.instance_method(:name)` raises unless the class has that method. A library's signatures leave private ones out. */
function checkUnbound(checker: Checker, call: Call, dispatch: Dispatch): undefined {
  const { environment } = checker;
  const { receiver, node, args } = call;
  const module = receiver.kind === "singleton" ? environment.module(receiver.name) : undefined;
  const named = module?.origin === "project" && module.kind === "class" && methodNameIn(checker, args.positional[0]);
  const made = instanceOf(environment, receiver);
  if (!named || !call.receiverNode || findMember(environment, made, named.name) !== undefined) return;
  dispatch(checker, { node, ...named, receiver: made, args: NO_ARGUMENTS, reflective: true });
}

/** The one signature that a proc or Method has. */
function signatureOf(checker: Checker, callable: Type): Signature | undefined {
  if (callable.kind === "proc") return callable.signature;
  const { receiver, name = "" } = (callable.kind === "instance" && callable.target) || {};
  const found = receiver && findMember(checker.environment, receiver, name);
  if (!receiver || typeof found !== "object" || found.method.unverified) return undefined;
  const [only, other] = overloadsOn(checker.environment, found, receiver);
  if (!only || other) return undefined;
  return {
    ...only,
    typeParameters: [],
    returns: inferredResult(checker, methodCallee(checker, receiver, found)) ?? only.returns,
  };
}

/** A proc that calls `first`, and gives its result to `second`. */
function composed(checker: Checker, call: Call, first: Type, second: Type, dispatch: Dispatch): Type {
  const { node, nameRange } = call;
  const signature = signatureOf(checker, first) ?? UNKNOWN_SIGNATURE;
  const args = positionalArguments([{ range: nameRange, type: signature.returns }]);
  const step: Call = { node, name: "call", nameRange, receiver: second, args, isIndirect: true };
  // The composition is not run here, so a step that never returns ends nothing.
  const { flow } = checker;
  checker.flow = flow.copy();
  const returns = dispatch(checker, throughReflection(checker, step));
  checker.flow = flow;
  return { kind: "proc", signature: { ...signature, returns } };
}
