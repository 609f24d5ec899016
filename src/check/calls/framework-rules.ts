// A signature may name a framework's rule, which checks the call's literal arguments and refines its types.

import { plainlyMeant } from "../../diagnostics/suggest.js";
import { lambdaSelfFact } from "../../frameworks/facts.js";
import type { CallSite } from "../../frameworks/framework.js";
import { callRule } from "../../frameworks/index.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import type { Literal } from "../../index/literal.js";
import { constantPath } from "../../index/literal-nodes.js";
import { readLiteral } from "../../index/read-literal.js";
import type { Environment, MethodInfo } from "../../resolve/environment.js";
import type { Span } from "../../source/span.js";
import { UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import { classBehind } from "../relations/forwarders.js";
import { findMember, isSharedModule, type MethodLookup, methodNames } from "../relations/members.js";
import { inherits, isSelfVariable, withoutSelfVariable } from "../relations/shape.js";
import { afterWrite } from "./after-write.js";
import { type Call, NO_ARGUMENTS } from "./arguments.js";
import type { Candidate } from "./callee.js";

/** Checks a call that no one wrote. `quietly` drops what it would report. */
export type Redispatch = (checker: Checker, call: Call, quietly: boolean) => Type;

/** Delegations that lead through more methods than this form a ring. */
const MAX_RULE_DEPTH = 6;
const ruleDepths = new WeakMap<Checker, number>();

/** The class that answers a call for a value that lacks the method. Kernel's `open` and the like do not count. */
export function forwardedTo(environment: Environment, member: Type, found: MethodLookup): Type | undefined {
  if (typeof found === "object" && found.method.owner !== "Kernel") return undefined;
  const behind = classBehind(environment, member);
  if (!behind || typeof found !== "object" || found.method.visibility === "private") return behind;
  const own = findMember(environment, behind, found.method.name);
  return typeof own === "object" && own.method.place && !isSharedModule(own.method.owner) ? behind : undefined;
}

/** The type that a framework wants of the lambda in a class body's `call :name, -> { ... }`. */
export function lambdaGivenBy(
  environment: Environment,
  receiver: Type,
  callName: string,
  first: ruby.Node | undefined,
): Type | undefined {
  const module = withoutSelfVariable(receiver);
  if (module.kind !== "singleton" || !(first instanceof ruby.SymbolNode)) return undefined;
  const selfType = environment.frameworkFact(module.name, lambdaSelfFact(callName, first.unescaped.value)) as
    Type | undefined;
  return selfType && { kind: "proc", signature: { ...UNKNOWN_SIGNATURE, selfType } };
}

export function withFrameworkRule(
  checker: Checker,
  call: Call,
  member: Type,
  candidates: readonly Candidate[],
  redispatch: Redispatch,
): readonly Candidate[] {
  const [first] = candidates;
  const written = first?.callee.method?.rule;
  if (!first || written === undefined) return candidates;
  const [name = "", ...ruleArguments] = written.split(" ");
  const depth = ruleDepths.get(checker) ?? 0;
  const rule = depth < MAX_RULE_DEPTH ? callRule(name) : undefined;
  const declared = first.ambiguous ? UNTYPED : first.solver.resolve(first.signature.returns, UNTYPED);
  ruleDepths.set(checker, depth + 1);
  const { result, blockSelf } = rule?.(callSite(checker, call, member, declared, ruleArguments, redispatch)) ?? {};
  ruleDepths.set(checker, depth);
  if (!result && !blockSelf) return candidates;
  return candidates.map((candidate) => {
    const { block, returns } = candidate.signature;
    const bound = block && blockSelf ? { ...block, signature: { ...block.signature, selfType: blockSelf } } : block;
    const signature = { ...candidate.signature, block: bound, returns: result ?? returns };
    if (!result) return { ...candidate, signature };
    return { ...candidate, signature, ambiguous: false, callee: { ...candidate.callee, made: undefined } };
  });
}

/** A call that the checker made up, as for `&:name` or `a.b += 1`, has arguments that are not those of its node. */
function writtenArguments({ node, name, args }: Call): readonly ruby.Node[] | undefined {
  if (!(node instanceof ruby.CallNode) || node.name !== name) return undefined;
  return args.positional.length > 0 || args.hash ? argumentNodes(node) : [];
}

function chainOf({ receiverNode }: Call): string[] | undefined {
  const names: string[] = [];
  let node = receiverNode;
  for (; node instanceof ruby.CallNode; node = node.receiver) names.unshift(node.name);
  return constantPath(node) === undefined ? undefined : names;
}

function callSite(
  checker: Checker,
  call: Call,
  member: Type,
  result: Type,
  ruleArguments: readonly string[],
  redispatch: Redispatch,
): CallSite {
  const { environment, file } = checker;
  const { node, nameRange } = call;
  const span = file.spanOf(nameRange);
  const nodes = writtenArguments(call);
  const nodeAt = ({ start, end }: Span): ruby.Node | undefined => {
    let found: ruby.Node | undefined;
    for (const argument of nodes ?? []) {
      walkOwnCode(argument, (part) => {
        const isText = part instanceof ruby.SymbolNode || part instanceof ruby.StringNode;
        const at = file.spanOf((isText && part.contentLoc) || part.location);
        if (at.start === start && at.end === end && checker.seen.has(part)) found ??= part;
      });
    }
    return found;
  };
  const methodOf = (receiver: Type, name: string): MethodInfo | undefined => {
    const found = findMember(environment, receiver, name);
    return typeof found === "object" ? found.method : undefined;
  };
  const report: CallSite["report"] = ({ start, end }, code, message, spelling) => {
    if (!checker.isReporting) return;
    const startOffset = file.byteOffsetOf(start);
    const range = { startOffset, length: file.byteOffsetOf(end) - startOffset };
    const suggestion = spelling && suggestSpelling(checker, range, spelling.name, spelling.candidates);
    checker.report(range, code, message + (suggestion?.clause ?? ""), suggestion);
  };
  return {
    ruleArguments,
    chain: chainOf(call),
    followedBy: call.followedBy,
    sourceOf: ({ span }) => file.text.slice(span.start, span.end),
    isClass: (module) => environment.module(module)?.kind === "class",
    inherits: (module, ancestor) => inherits(environment, module, ancestor),
    isPublic: (receiver, name) => methodOf(receiver, name)?.visibility === "public",
    isWritten: (receiver, name) => methodOf(receiver, name)?.origin === "project",
    name: call.name,
    span,
    receiver: withoutSelfVariable(member),
    isOnSelf: isSelfVariable(member),
    args:
      nodes?.map((each) => readLiteral(file, each)) ??
      call.args.positional.map((): Literal => ({ kind: "computed", span })),
    hasBlock: call.block !== undefined,
    hasBareBlock: call.block?.kind === "literal" && !call.block.node.parameters,
    result,
    typeOf: (argument) => checker.typeSeen(nodeAt(argument.span)),
    fact: (module, key) => environment.frameworkFact(module, key),
    descendantsOf: (module) =>
      environment.descendants(module).flatMap(({ name, side }) => (side === "instance" ? name : [])),
    hasMethod: (receiver, name) => {
      const own = findMember(environment, receiver, name);
      const behind = forwardedTo(environment, receiver, own);
      const found = behind ? findMember(environment, behind, name) : own;
      return found === "open" ? found : found !== undefined;
    },
    methodNames: (receiver) => methodNames(environment, receiver),
    read: (receiver, name) =>
      redispatch(checker, { node, nameRange, receiver, name, args: NO_ARGUMENTS, reflective: true }, true),
    forward: (receiver, name, skipped = 0) => {
      const args = { ...call.args, positional: call.args.positional.slice(skipped) };
      const block = call.block && ({ kind: "value", type: UNTYPED, range: nameRange } as const);
      return redispatch(checker, { node, nameRange, receiver, name, args, block, reflective: true }, false);
    },
    assign: (name, value) => {
      if (call.receiverNode === undefined) return;
      const reader = { ...call, name, args: NO_ARGUMENTS, block: undefined };
      afterWrite(checker, reader, [], value, (_, read) => redispatch(checker, read, true));
    },
    argumentsBefore: (name) => {
      const { receiverNode: before } = call;
      const isNamed = before instanceof ruby.CallNode && before.name === name;
      return isNamed ? argumentNodes(before).map((each) => readLiteral(file, each)) : undefined;
    },
    show: (type) => checker.show(type),
    report,
    reportSlip: (at, code, message, { name, candidates }) => {
      const meant = checker.isReporting ? plainlyMeant(name, candidates) : undefined;
      if (meant !== undefined) report(at, code, message, { name, candidates: [meant] });
    },
  };
}
