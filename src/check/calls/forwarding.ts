import { isConstantNode } from "../../frontend/ruby/parts.js";
import type { Forwarding, InnerCall } from "../../index/forwarding.js";
import { isKeyword } from "../../signatures/ast.js";
import { UNTYPED } from "../../types/construct.js";
import { mapType } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { storedType } from "../expressions/variables.js";
import { findMember, memberFrom, receiverReplacer } from "../relations/members.js";
import { isAnnotated } from "../relations/overloads.js";
import { shapeOf } from "../relations/shape.js";
import { arityOf } from "../relations/signatures.js";
import { withoutImplicitNil } from "../relations/widen.js";
import type { Arguments, Call } from "./arguments.js";
import {
  type Callee,
  type Candidate,
  constructorCallee,
  isDeclaredInitializer,
  isOverriddenBelow,
  labelOf,
  methodCallee,
} from "./callee.js";
import { namesakeHasTrait } from "./traits.js";

// A method that hands its arguments on takes what the method that gets them takes.

export interface ForwardedCall {
  readonly call: Call;
  readonly callee: Callee;
  /** The caller's block goes along, and is run as the callee's signature says. */
  readonly passesBlock: boolean;
  /** If the forwarding method returns this call's result: the readers that it calls on that first. */
  readonly resultReaders?: readonly string[];
}

type Reader = (checker: Checker, receiver: Type, name: string) => Type;

/** The call that a method makes with the arguments that it is given, where it is certain which method that runs. */
export function forwardedCall(checker: Checker, from: Candidate, call: Call, read: Reader): ForwardedCall | undefined {
  const { environment } = checker;
  const { method, self, doubtful, overloads } = from.callee;
  const forwards = method?.forwarding;
  if (!forwards || doubtful || overloads.length > 1 || (isOverriddenBelow(environment, self, method) && !isExact(call)))
    return undefined;
  const args = argumentsPassed(forwards, from.signature, call);
  if (!args) return undefined;
  const start = startOf(checker, from.callee, forwards);
  const receiver = withoutImplicitNil(forwards.readers.reduce((type, name) => read(checker, type, name), start));
  const callee =
    forwards.start.kind === "super"
      ? superCallee(checker, from.callee, forwards)
      : calleeOn(checker, receiver, forwards.name);
  const isSameObject = forwards.start.kind === "constant" || (isExact(call) && receiver === self);
  if (!callee || callee.doubtful) return undefined;
  // An override must take what a method with written types takes. A constructor is free.
  const isPromised = !callee.made && callee.method !== undefined && isAnnotated(callee.method);
  const isCertain = isSameObject || isPromised || forwards.start.kind === "super";
  if (!isCertain && isOverriddenBelow(environment, callee.self, callee.method)) return undefined;
  const movesSelf = callee.method?.traits.some((trait) => trait === "runs-on-receiver" || trait === "defines-method");
  const passesBlock = forwards.passesBlock && !method.rebindsBlock && !movesSelf;
  const block = passesBlock ? call.block : ({ kind: "value", type: UNTYPED, range: call.nameRange } as const);
  const label = `${labelOf(callee)}, by way of ${call.isIndirect ? "this call" : `\`${call.name}\``},`;
  return {
    call: { node: call.node, name: forwards.name, nameRange: call.nameRange, receiver, args, block, isIndirect: true },
    callee: { ...callee, label },
    passesBlock,
    resultReaders: method.inferFrom && !from.callee.made ? forwards.resultReaders : undefined,
  };
}

/** Methods that hand a block on may form a ring. */
const MAX_RELAYS = 4;

/** Whether a method runs its block exactly once, itself or by handing it to one that does. */
export function runsBlockOnce(checker: Checker, callee: Callee, depth = 0): boolean {
  const { method, self } = callee;
  const relay = method?.blockRelay;
  if (!relay || depth === MAX_RELAYS) return method?.traits.includes("yields-once") === true;
  if (isOverriddenBelow(checker.environment, self, method)) return false;
  const receiver = relay.readers.reduce(
    (type, name) => checker.readerType(type, name),
    startOf(checker, callee, relay),
  );
  const next = calleeOn(checker, withoutImplicitNil(receiver), relay.name);
  // A method that nothing describes is taken to treat its block as its core namesake does.
  const isDescribed = next?.method && (next.method.origin === "project" || next.method.traits.length > 0);
  return isDescribed
    ? runsBlockOnce(checker, next, depth + 1)
    : namesakeHasTrait(checker.environment, relay.name, "yields-once");
}

/** A class that is named is that very class, and none of its subclasses. So is the object that `new` makes of it. */
function isExact({ receiver, receiverNode, isIndirect }: Call): boolean {
  return receiver.kind === "singleton" && (isIndirect === true || isConstantNode(receiverNode));
}

function startOf(checker: Checker, { self, method, bindings }: Callee, { start }: InnerCall<Type>): Type {
  if (start.kind === "constant") return start.module;
  if (start.kind !== "variable" || !method) return self;
  const { environment } = checker;
  const info = environment.findVariable(method.owner, method.side, start.name);
  const type = info ? storedType(checker, { module: method.owner, side: method.side }, info) : UNTYPED;
  return mapType(type, receiverReplacer(environment, self, bindings));
}

function calleeOn(checker: Checker, receiver: Type, name: string): Callee | undefined {
  const { environment } = checker;
  const shape = shapeOf(environment, receiver);
  const found = shape && findMember(environment, receiver, name);
  const isClass = shape?.side === "singleton" && environment.module(shape.name)?.kind === "class";
  if (isClass && name === "new" && (typeof found !== "object" || found.method.owner === "Class")) {
    return constructorCallee(checker, receiver, shape.name);
  }
  // A module's `format` or `open` may be that of whatever includes it.
  const isKnown =
    typeof found === "object" &&
    (found.method.owner !== "Kernel" || environment.module(shape?.name ?? "")?.kind === "class");
  return isKnown && receiver.kind !== "nil" ? methodCallee(checker, receiver, found) : undefined;
}

function superCallee(checker: Checker, { self, method }: Callee, { name }: Forwarding<Type>): Callee | undefined {
  const { environment } = checker;
  const shape = shapeOf(environment, self);
  if (!shape || !method || environment.module(shape.name)?.kind !== "class") return undefined;
  const found = environment.findMethod(shape.name, shape.side, name, { name: method.owner, side: method.side });
  if (!found || (name === "initialize" && !isDeclaredInitializer(environment, shape.name, found.method)))
    return undefined;
  return methodCallee(checker, self, memberFrom(environment, shape, found));
}

function argumentsPassed(
  forwards: Forwarding<Type>,
  own: Signature,
  { args, nameRange: range }: Call,
): Arguments | undefined {
  const taken = arityOf(own).least;
  const hasKeywords = own.anyArguments || own.parameters.some(({ kind }) => kind === "keywordRest");
  // Keywords that arrive in `*args` go on as a Hash or, with `ruby2_keywords`, as keywords.
  if ((args.hash && !hasKeywords) || args.positional.slice(0, taken + 1).some(({ splat }) => splat)) return undefined;
  if (args.positional.length < taken) return undefined;
  const positional = [
    ...forwards.leading.map((index) => args.positional[index] ?? { range, type: UNTYPED }),
    ...(forwards.passesRest ? args.positional.slice(taken) : []),
  ];
  const isTaken = (name: string): boolean =>
    forwards.named.includes(name) || own.parameters.some((each) => isKeyword(each) && each.name === name);
  const passed = forwards.passesKeywords ? args.keywords.filter(({ name }) => !isTaken(name)) : [];
  const keywords = [...forwards.named.map((name) => ({ name, nameRange: range, range, type: UNTYPED })), ...passed];
  const moreKeywords = forwards.passesKeywords && args.moreKeywords;
  const isSameHash = forwards.passesKeywords && forwards.named.length === 0 && passed.length === args.keywords.length;
  const hash = keywords.length > 0 || moreKeywords ? { range, type: UNTYPED, splat: keywords.length === 0 } : undefined;
  return { positional, keywords, moreKeywords, hash: isSameHash ? args.hash : hash };
}
