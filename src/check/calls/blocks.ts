import * as ruby from "../../frontend/ruby/nodes.js";
import { UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import { signatureKey } from "../../types/key.js";
import { printSignature } from "../../types/print.js";
import { mapSignature, withReturn } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker, Way } from "../checker.js";
import { type Expectation, expectType, expectWays } from "../expressions/expectations.js";
import { quantifies, symbolVerdict } from "../guards/quantifiers.js";
import { declaredHere } from "../messages.js";
import { alternatives } from "../relations/shape.js";
import { isPositional, standsIn } from "../relations/signatures.js";
import { isUnknown } from "../relations/solver.js";
import { isSubtype } from "../relations/subtype.js";
import { presentSignature } from "./argument-errors.js";
import { type BlockArgument, type Call, forwardedArguments, positionalArguments } from "./arguments.js";
import { blockContext, timingOf } from "./block-context.js";
import { type Candidate, isReceiverUnknown, labelOf } from "./callee.js";
import { runClosure } from "./closures.js";
import { selectsElements, type Verdict } from "./selection.js";

export interface BlockOutcome {
  readonly result: Type;
  readonly breaks: readonly Way[];
  readonly verdict?: Verdict;
}

type Dispatch = (checker: Checker, call: Call) => Type;

/** A method that takes the block, with what it yields settled as far as its receiver goes. */
interface Taker {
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
  const takers: Taker[] = [];
  for (const candidate of candidates) {
    const wanted = candidate.signature.block?.signature;
    if (!wanted) continue;
    const settled = mapSignature(wanted, (part) =>
      isReceiverUnknown(part) ? candidate.solver.resolve(part) : undefined,
    );
    takers.push({ candidate, signature: withReturn(settled, wanted.returns) });
  }
  const calledWith = (): Signature[] => [
    ...takers.map(({ candidate, signature }) =>
      mapSignature(withReturn(signature, UNTYPED), (part) => candidate.solver.resolve(part)),
    ),
    ...(hasUnknownCallee || takers.length === 0 ? [UNKNOWN_SIGNATURE] : []),
  ];
  if (block.kind === "literal") return checkLiteral(checker, call, block.node, takers, calledWith, candidates);
  if (block.kind === "value") {
    for (const taker of takers) checkValue(checker, block, taker);
    return { result: UNTYPED, breaks: [] };
  }
  const results = calledWith().map(({ parameters, anyArguments }) => {
    const { name, range } = block;
    const yielded = parameters
      .filter(isPositional)
      .map(({ kind, type }) => ({ range, type, splat: kind !== "required" }));
    const node = "block" in call.node && call.node.block ? call.node.block : call.node;
    const base = { node, name, nameRange: range };
    if (block.kind === "symbol") {
      const [first, ...others] = anyArguments ? [] : yielded;
      return dispatch(checker, { ...base, receiver: first?.type ?? UNTYPED, args: positionalArguments(others) });
    }
    // Whether a pair is spread over a method's parameters differs from one iterator to the next.
    const isKnown = !anyArguments && !yielded.some(({ type }) => type.kind === "tuple");
    const args = isKnown ? positionalArguments(yielded) : forwardedArguments(range);
    const { receiver, receiverNode } = block;
    return dispatch(checker, { ...base, receiver, receiverNode, args, reflective: true });
  });
  const result = checker.join(results);
  const expectation = takers.map((taker) => learnResult(checker, taker, result)).find(Boolean);
  if (expectation) expectType(checker, block.range, result, expectation);
  const isSelection = block.kind === "symbol" && selectsElements(candidates);
  const [yielded, other] = isSelection ? calledWith().flatMap(({ parameters }) => parameters) : [];
  const verdict = isSelection && yielded && !other ? symbolVerdict(checker, block.name, yielded.type) : undefined;
  return { result, breaks: [], verdict };
}

function checkLiteral(
  checker: Checker,
  call: Call,
  node: ruby.BlockNode,
  takers: readonly Taker[],
  calledWith: () => Signature[],
  candidates: readonly Candidate[],
): BlockOutcome {
  let expectation: Expectation | undefined;
  let yielded = calledWith();
  const { context, isMethodBody } = blockContext(checker, call, node, candidates, yielded);
  const outcome = runClosure(checker, node, {
    calledWith: () => yielded,
    context,
    timing: timingOf(checker, call, candidates),
    isLambda: isMethodBody,
    isTest: (selectsElements(candidates) || quantifies(call, candidates)) && namesEachPart(node),
    learn(result, parameters) {
      expectation = takers.map((taker) => learnResult(checker, taker, result)).find(Boolean);
      const learning = takers.filter(({ signature }) => signature.parameters.some(({ type }) => isUnknown(type)));
      for (const taker of learning) learnGrowth(taker, parameters);
      if (learning.length === 0) return false;
      const before = yielded.map(signatureKey).join();
      yielded = calledWith();
      return yielded.map(signatureKey).join() !== before;
    },
  });
  if (expectation) expectWays(checker, outcome.ways, node.location, expectation);
  return outcome;
}

/** `|element|` or `|key, value|`, as against `|first, *|`. */
function namesEachPart({ parameters }: ruby.BlockNode): boolean {
  const list = parameters instanceof ruby.BlockParametersNode ? parameters.parameters : undefined;
  return !list || (list.rest === null && list.posts.length === 0);
}

/** Adds the block's result to what is known of the call. Gives what to hold it against, if that may find a fault. */
function learnResult(checker: Checker, { candidate, signature }: Taker, result: Type): Expectation | undefined {
  const { environment } = checker;
  const { solver, callee } = candidate;
  const fits =
    isSubtype(environment, result, signature.returns, { solver }) ||
    (callee.isLibrary && isSubtype(environment, result, signature.returns, { solver, overlap: true }));
  if (callee.doubtful || (fits && (callee.isLibrary || !checker.isAtLeast("strict")))) return undefined;
  // Another overload may take what this one does not.
  if (callee.isLibrary && callee.overloads.filter(({ block }) => block).length > 1) {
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
function learnGrowth({ candidate, signature }: Taker, finalTypes: readonly (Type | undefined)[]): void {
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
  { candidate, signature }: Taker,
): void {
  const { environment } = checker;
  const { solver, callee } = candidate;
  const relate = (source: Type, target: Type): boolean =>
    isSubtype(environment, source, target, { solver }) ||
    (callee.isLibrary && isSubtype(environment, source, target, { solver, overlap: true }));
  for (const member of alternatives(environment, block.type)) {
    if (member.kind === "nil") continue;
    if (member.kind === "proc" && standsIn(member.signature, signature, relate, true)) continue;
    solver.blur(signature.returns);
    if (member.kind !== "proc" || callee.doubtful || callee.overloads.filter((each) => each.block).length > 1) continue;
    const wanted = printSignature(presentSignature(checker, { ...candidate, signature }));
    const message = `the block of ${labelOf(callee)} must be \`${wanted}\`, but this is ${checker.show(member)}`;
    checker.report(block.range, "block-type", message);
  }
}
