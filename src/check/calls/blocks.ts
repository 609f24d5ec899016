import * as ruby from "../../frontend/ruby/nodes.js";
import { UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import { signatureKey } from "../../types/key.js";
import { printSignature } from "../../types/print.js";
import { mapSignature, withReturn } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker, FlowEdge } from "../checker.js";
import { type Expectation, expectType, expectEdges } from "../expressions/expectations.js";
import { quantifies, namedBlockVerdict } from "../guards/quantifiers.js";
import { declaredHere } from "../messages.js";
import { assumeMatchInBlock } from "../regexps/matches.js";
import { alternatives } from "../relations/alternatives.js";
import { isExcusedBeside } from "../relations/contents.js";
import { filterType } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { arityOf, isPositional, standsIn } from "../relations/signatures.js";
import { isUnknown } from "../relations/solver.js";
import { isSubtype } from "../relations/subtype.js";
import { presentSignature } from "./argument-errors.js";
import { type BlockArgument, type Call, forwardedArguments, NO_ARGUMENTS, positionalArguments } from "./arguments.js";
import { blockContext, timingOf } from "./block-context.js";
import { checkBlockKeywords, type Yielded } from "./block-parameters.js";
import { type Candidate, isLoose, isReceiverUnknown, labelOf } from "./callee.js";
import { runClosure } from "./closures.js";
import { type BlockNarrowing, selectsElements } from "./selection.js";

export interface BlockOutcome {
  readonly result: Type;
  readonly breaks: readonly FlowEdge[];
  readonly verdict?: BlockNarrowing;
  /** For `tap`, the type of its parameter when it ends. */
  readonly firstParameter?: Type;
}

export type Dispatch = (checker: Checker, call: Call) => Type;

/** A method that takes the block, with what it yields settled as far as its receiver goes. */
interface BlockRunner {
  readonly candidate: Candidate;
  readonly signature: Signature;
}

/** Checks a call's block once, against every overload that may run it. */
export function checkBlock(
  checker: Checker,
  call: Call,
  block: BlockArgument,
  candidates: readonly Candidate[],
  hasUnknownCallee: boolean,
  dispatch: Dispatch,
): BlockOutcome {
  const runners: BlockRunner[] = [];
  for (const candidate of candidates) {
    const wanted = candidate.signature.block?.signature;
    if (!wanted) continue;
    const settled = mapSignature(wanted, (part) =>
      isReceiverUnknown(part) ? candidate.solver.resolve(part) : undefined,
    );
    runners.push({ candidate, signature: withReturn(settled, wanted.returns) });
  }
  const calledWith = (): Yielded[] => [
    ...runners.map(({ candidate, signature }) => {
      const yielded = mapSignature(withReturn(signature, UNTYPED), (part) => candidate.solver.resolve(part));
      return isExact(candidate) || block.kind !== "literal" ? yielded : { ...yielded, mayYieldMore: true };
    }),
    ...(hasUnknownCallee || runners.length === 0 ? [UNKNOWN_SIGNATURE] : []),
  ];
  if (block.kind === "literal") return checkLiteral(checker, call, block.node, runners, calledWith, candidates);
  if (block.kind === "value") {
    const type = asProc(checker, call, block, dispatch);
    for (const runner of runners) checkValue(checker, { ...block, type }, runner);
    return { result: type.kind === "proc" ? type.signature.returns : UNTYPED, breaks: [] };
  }
  const results = asOneYield(checker, calledWith()).map(({ parameters, anyArguments }) => {
    const { name, range } = block;
    const yielded = parameters
      .filter(isPositional)
      .map(({ kind, type }) => ({ range, type, splat: kind !== "required" }));
    const node = "block" in call.node && call.node.block ? call.node.block : call.node;
    const base = { node, name, nameRange: range, isIndirect: block.kind === "method" };
    if (block.kind === "symbol" || !block.receiver) {
      const [first, ...others] = anyArguments ? [] : yielded;
      return dispatch(checker, { ...base, receiver: first?.type ?? UNTYPED, args: positionalArguments(others) });
    }
    // Whether a pair is spread over a method's parameters differs from one iterator to the next.
    const isKnown = !anyArguments && !yielded.some(({ type }) => type.kind === "tuple");
    const args = isKnown ? positionalArguments(yielded) : forwardedArguments(range);
    return dispatch(checker, { ...base, receiver: block.receiver, args, reflective: true });
  });
  const result = checker.join(results);
  const expectation = runners.map((runner) => learnResult(checker, runner, result)).find(Boolean);
  if (expectation) expectType(checker, block.range, result, expectation);
  const isSelection = selectsElements(candidates);
  const [yielded, other] = isSelection ? calledWith().flatMap(({ parameters }) => parameters) : [];
  const verdict = isSelection && yielded && !other ? namedBlockVerdict(checker, block, yielded.type) : undefined;
  return { result, breaks: [], verdict };
}

/** In `user_or_nil.tap(&:save)`, the block is given one value that may be either, so an error says "may be nil". */
function asOneYield(checker: Checker, yields: readonly Yielded[]): readonly Yielded[] {
  const [first, second] = yields;
  const isSingle = ({ anyArguments, parameters }: Yielded): boolean =>
    !anyArguments && parameters.length === 1 && parameters[0]?.kind === "required";
  if (!first || !second || !yields.every(isSingle)) return yields;
  const type = checker.join(yields.flatMap(({ parameters }) => parameters.map((each) => each.type)));
  return [{ ...first, parameters: [{ kind: "required", type }] }];
}

/** Whether a method's block type can be trusted to list all that it yields. */
function isExact({ callee, ambiguous }: Candidate): boolean {
  return !callee.doubtful && !ambiguous && !callee.method?.unverified;
}

/** An overload is chosen before its block is looked at, and another that takes the same arguments may suit that better. */
function mayTakeOtherBlock(checker: Checker, { callee, index }: Candidate): boolean {
  const { least, most } = arityOf(callee.overloads[index] ?? UNKNOWN_SIGNATURE);
  const isRival = (other: Signature, at: number): boolean =>
    at !== index && other.block !== undefined && arityOf(other).least <= most && least <= arityOf(other).most;
  return callee.overloads.some(isRival) && checker.allows("block-of-overloads");
}

/** `&value` calls `to_proc` on whatever is no Proc. */
function asProc(
  checker: Checker,
  { node }: Call,
  { type, range }: BlockArgument & { readonly kind: "value" },
  dispatch: Dispatch,
): Type {
  const { environment } = checker;
  return filterType(environment, type, (member) => {
    const isCallable = ["Proc", "Method", "Symbol"].some((name) => viewAs(environment, member, name));
    if (
      isCallable ||
      member.kind === "nil" ||
      member.kind === "untyped" ||
      isExcusedBeside(member, type, checker.level)
    )
      return member;
    return dispatch(checker, {
      node,
      name: "to_proc",
      nameRange: range,
      receiver: member,
      args: NO_ARGUMENTS,
      reflective: true,
      isIndirect: true,
    });
  });
}

function checkLiteral(
  checker: Checker,
  call: Call,
  node: ruby.BlockNode,
  runners: readonly BlockRunner[],
  calledWith: () => Yielded[],
  candidates: readonly Candidate[],
): BlockOutcome {
  let expectation: Expectation | undefined;
  let firstParameter: Type | undefined;
  let yielded = calledWith();
  const { context, isMethodBody } = blockContext(checker, call, node, candidates, yielded);
  const outcome = runClosure(checker, node, {
    calledWith: () => yielded,
    context,
    timing: timingOf(checker, call, candidates),
    isLambda: isMethodBody,
    isTest: (selectsElements(candidates) || quantifies(call, candidates)) && namesEachPart(node),
    enter: () => assumeMatchInBlock(checker, call),
    learn(result, parameters) {
      firstParameter = parameters[0];
      expectation = runners.map((runner) => learnResult(checker, runner, result)).find(Boolean);
      const learning = runners.filter(({ signature }) => signature.parameters.some(({ type }) => isUnknown(type)));
      for (const runner of learning) learnGrowth(runner, parameters);
      if (learning.length === 0) return false;
      const before = yielded.map(signatureKey).join();
      yielded = calledWith();
      return yielded.map(signatureKey).join() !== before;
    },
  });
  const [only, other] = runners;
  if (only && !other && yielded.length === 1 && isExact(only.candidate))
    checkBlockKeywords(checker, node, only.signature, labelOf(only.candidate.callee));
  if (expectation) expectEdges(checker, outcome.edges, node.location, expectation);
  return call.name === "tap" ? { ...outcome, firstParameter } : outcome;
}

/** `|element|` or `|key, value|`, as against `|first, *|`. */
function namesEachPart({ parameters }: ruby.BlockNode): boolean {
  const list = parameters instanceof ruby.BlockParametersNode ? parameters.parameters : undefined;
  return !list || (list.rest === null && list.posts.length === 0);
}

/** Adds the block's result to what is known of the call. Gives the type to check it against, if it may not fit. */
function learnResult(checker: Checker, { candidate, signature }: BlockRunner, result: Type): Expectation | undefined {
  const { environment } = checker;
  const { solver, callee } = candidate;
  const fits =
    isSubtype(environment, result, signature.returns, { solver }) ||
    (isLoose(checker, callee) && isSubtype(environment, result, signature.returns, { solver, overlap: true }));
  if (callee.doubtful || (fits && (callee.isLibrary || !checker.isAtLeast("strict")))) return undefined;
  if (callee.isLibrary && mayTakeOtherBlock(checker, candidate)) {
    solver.blur(candidate.signature.returns);
    return undefined;
  }
  const { returns } = signature;
  return {
    type:
      !fits && returns.kind === "variable" && isUnknown(returns) ? (returns.bound ?? UNTYPED) : solver.resolve(returns),
    code: "block-type",
    lead: `the block of ${labelOf(callee)} must give`,
    notes: callee.method && !callee.isLibrary ? declaredHere(labelOf(callee), callee.method) : [],
  };
}

/** What the block added to the `{}` of `each_with_object({})`. */
function learnGrowth({ candidate, signature }: BlockRunner, finalTypes: readonly (Type | undefined)[]): void {
  signature.parameters.forEach(({ type }, index) => {
    const final = finalTypes[index];
    const hasGrown =
      final?.kind === "union" || final?.kind === "record" || (final?.kind === "instance" && final.growable);
    if (type.kind === "variable" && isUnknown(type) && hasGrown) candidate.solver.add(type.name, "lower", final);
  });
}

function checkValue(
  checker: Checker,
  block: BlockArgument & { readonly kind: "value" },
  { candidate, signature }: BlockRunner,
): void {
  const { environment } = checker;
  const { solver, callee } = candidate;
  const relate = (source: Type, target: Type): boolean =>
    isSubtype(environment, source, target, { solver }) ||
    (isLoose(checker, callee) && isSubtype(environment, source, target, { solver, overlap: true }));
  for (const member of alternatives(environment, block.type)) {
    if (member.kind === "nil") continue;
    // Whether a pair is spread over a lambda's parameters differs from one iterator to the next.
    const mayBeSpread = signature.parameters.some(({ type }) =>
      ["tuple", "untyped"].includes(solver.resolve(type).kind),
    );
    const isStrict = member.kind === "proc" && member.lambda === true && isExact(candidate) && !mayBeSpread;
    if (member.kind === "proc" && standsIn(member.signature, signature, relate, !isStrict)) continue;
    solver.blur(signature.returns);
    if (member.kind !== "proc" || callee.doubtful || mayTakeOtherBlock(checker, candidate)) continue;
    const wanted = printSignature(presentSignature(checker, { ...candidate, signature }));
    const message = `the block of ${labelOf(callee)} must be \`${wanted}\`, but this is ${checker.show(member)}`;
    checker.report(block.range, "block-type", message);
  }
}
