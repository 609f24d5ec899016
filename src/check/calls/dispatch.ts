import { BOT, DERIVED_PENDING, union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";

import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { isNilOrFlag } from "../flow/references.js";
import { unlessPickedFor } from "../leniency/soft-nil.js";
import { alternatives, hasUntyped, isPending } from "../relations/alternatives.js";
import { asInferred, isExcusedBeside } from "../relations/contents.js";
import { shapeOf } from "../relations/shape.js";
import { mapMembers, widenLiterals, withinSizeLimit } from "../relations/widen.js";
import { checkCallVersion } from "../versions/index.js";
import { type Argument, type Call, NO_ARGUMENTS, positionalArguments } from "./arguments.js";
import { type BlockOutcome, checkBlock } from "./blocks.js";
import { type Callee, type Candidate, inferredResult } from "./callee.js";
import { applyEffects } from "./effects.js";
import { checkElements } from "./elements.js";
import { forwardedCall } from "./forwarding.js";
import { type Redispatch, withFrameworkRule } from "./framework-rules.js";
import { flatMapped, mappedWithIndex, sharpen } from "./intrinsics.js";
import { isChosenElsewhere, reportMissing } from "./missing.js";
import { changedInPlace, checkFrozen, grownByTap, recordGrowth } from "./mutation.js";
import { checkNamesake } from "./namesakes.js";
import { chooseOverloads } from "./overloads.js";
import { recordCall } from "./record-call.js";
import type { Reply } from "./reply.js";
import { filtered } from "./selection.js";
import { fetchedOr } from "./shapes.js";
import { isNamedDirectly, targetOf } from "./targets.js";
import { checkUnlikelyName } from "./unlikely.js";

/** Arguments are followed through this many methods that hand them on. Such methods may form a ring. */
const MAX_FORWARDING = 4;

/** Checks a call whose receiver and arguments have been walked. `fixed` stands in for method lookup. */
export function dispatch(checker: Checker, call: Call, fixed?: Callee): Type {
  const members = distinctMembers(checker, call.receiver);
  const { replies, isReported } = askMembers(checker, call, members, fixed);
  if (!fixed) checkCallVersion(checker, call, members);
  const candidates: Candidate[] = [];
  let hasUnknownCallee = false;
  for (const reply of replies) {
    if (reply.candidates) for (const candidate of reply.candidates) candidates.push(candidate);
    else hasUnknownCallee ||= hasUntyped(reply.result);
  }
  const isFaulty = replies.length < members.length && checkMissing(checker, call, members, replies);
  if (candidates.length === 0 && !isFaulty) checkUnlikelyName(checker, call, members);
  const block =
    call.block && checkBlock(checker, call, call.block, replies.flatMap(blockRunners), hasUnknownCallee, dispatch);
  for (const reply of replies)
    if (reply.candidates)
      reply.result = unlessPickedFor(reply.member, call.name, replyResult(checker, reply, call, block));
  if (!fixed && !isReported && !hasUntyped(call.receiver)) checkFrozen(checker, call, members);
  if (checker.isReporting && !isReported) checkElements(checker, call, replies, block, dispatch);
  recordGrowth(checker, call, replies, block?.result);
  applyEffects(checker, call, replies, candidates, block);

  if (members.length > 1)
    checker.resultsByMember.set(call.node, new Map(replies.map(({ member, result }) => [keyOf(member), result])));
  else if (checker.resultsByMember.size > 0) checker.resultsByMember.delete(call.node);
  let type = isFaulty ? UNTYPED : checker.join(replies.map(({ result }) => result));
  if (members.length > 1) type = asInferred(type);
  if (type.kind === "bot" && candidates.length > 0 && candidates.every((each) => neverReturns(checker, each))) {
    checker.flow.reach = "exited";
  }
  if (block && block.breaks.length > 0) type = checker.meet([{ flow: checker.flow, type }, ...block.breaks]);
  if (checker.recorder) recordCall(checker, call, candidates, type);
  return type;
}

const redispatch: Redispatch = (checker, call, quietly) => (quietly ? quietResult : dispatch)(checker, call);

/** A member that lacks the method has no reply. */
function askMembers(
  checker: Checker,
  call: Call,
  members: readonly Type[],
  fixed?: Callee,
): { replies: Reply[]; isReported: boolean } {
  const { diagnostics } = checker;
  const replies: Reply[] = [];
  const atStart = diagnostics.length;
  let isReported = false;
  let isTaken = false;
  for (const member of members) {
    const before = diagnostics.length;
    const answer = fixed ?? targetOf(checker, member, call);
    if (answer !== "missing") {
      if ("kind" in answer) replies.push({ member, candidates: undefined, result: answer });
      else replies.push(replyOf(checker, member, answer, call));
    }
    isTaken ||= answer !== "missing" && !("kind" in answer) && diagnostics.length === before;
    if (diagnostics.length === before) continue;
    // The members of a union would each complain of the same arguments.
    const isExcused = isExcusedBeside(member, call.receiver, checker.level);
    if (isReported || isExcused) diagnostics.length = before;
    isReported ||= !isExcused;
  }
  // In `cell_class(kind).new(value)`, the arguments are meant for the class that `kind` picks.
  const mayBeForAnother = isReported && isTaken && members.every(({ kind }) => kind === "singleton" || kind === "nil");
  if (!mayBeForAnother || !isChosenElsewhere(checker, call, members)) return { replies, isReported };
  diagnostics.length = atStart;
  return { replies, isReported: false };
}

function replyOf(checker: Checker, member: Type, callee: Callee, call: Call, depth = 0): Reply {
  const reported = checker.diagnostics.length;
  const candidates = withFrameworkRule(checker, call, member, chooseOverloads(checker, callee, call), redispatch);
  const only = candidates[0];
  const follows = only && depth < MAX_FORWARDING && checker.diagnostics.length === reported;
  const next = follows ? forwardedCall(checker, only, call, readerType) : undefined;
  const onward = next && { ...next, ...replyOf(checker, next.call.receiver, next.callee, next.call, depth + 1) };
  return { member, candidates, onward, result: UNTYPED };
}

/** The methods that end up running a call's block. */
function blockRunners({ candidates = [], onward }: Reply): readonly Candidate[] {
  return onward?.passesBlock && onward.candidates?.length ? blockRunners(onward) : candidates;
}

function replyResult(
  checker: Checker,
  { member, candidates = [], onward }: Reply,
  call: Call,
  block?: BlockOutcome,
): Type {
  if (!onward?.resultReaders) return resultOf(checker, member, call, candidates, block);
  const result = replyResult(checker, onward, onward.call, onward.passesBlock ? block : undefined);
  // In `def self.call(...) = new(...).call`, only the caller tells which class must have the `call`.
  const isOwnClass = onward.call.name === "new" && member.kind === "singleton" && isNamedDirectly(call);
  const [first] = isOwnClass && candidates[0]?.callee.method?.owner !== member.name ? onward.resultReaders : [];
  if (first !== undefined && result.kind === "instance" && result.name === shapeOf(checker.environment, member)?.name) {
    const reader = { ...onward.call, name: first, receiver: result, args: NO_ARGUMENTS, block: undefined };
    const { flow } = checker;
    checker.flow = flow.copy();
    dispatch(checker, { ...reader, reflective: true });
    checker.flow = flow;
  }
  return onward.resultReaders.reduce((type, name) => readerType(checker, type, name), result);
}

/** Reports the members without a reply, and tells whether that leaves the call's result unknown. */
function checkMissing(checker: Checker, call: Call, members: readonly Type[], replies: readonly Reply[]): boolean {
  const isFound = replies.some(({ candidates }) => candidates);
  const isExcused = isFound && isChosenElsewhere(checker, call, members);
  const replied = new Set(replies.map(({ member }) => member));
  const missing = members.filter((member) => !replied.has(member) && (member.kind === "nil" || !isExcused));
  const onlyNilLacks = missing.every(({ kind }) => kind === "nil");
  const isGuess = !isFound && replies.some(({ result }) => hasUntyped(result));
  const faulty = missing.filter((member) => !isExcusedBeside(member, call.receiver, checker.level));
  if (faulty.length > 0 && !(isGuess && onlyNilLacks && nilMayHave(checker))) {
    reportMissing(checker, call, faulty, members.filter(({ kind }) => kind !== "nil" || !call.safe).length);
  } else if (isGuess) checkNamesake(checker, call, members, missing);
  return replies.length === 0 || !onlyNilLacks;
}

/** Literals of one class have the same methods. A `bot` receiver, which occurs in dead code, counts as untyped. */
function distinctMembers({ environment }: Checker, receiver: Type): readonly Type[] {
  // To widen `false` would add `true`.
  const widen = (member: Type): Type => (isNilOrFlag(member) ? member : widenLiterals(member));
  const members = alternatives(environment, receiver.kind === "union" ? mapMembers(receiver, widen) : receiver);
  return members.length > 0 ? members : [UNTYPED];
}

/** Without full signatures, a method that nothing is known to have may be one that every object has. */
function nilMayHave({ environment }: Checker): boolean {
  return environment.ancestry("NilClass", "instance").open;
}

function resultOf(
  checker: Checker,
  member: Type,
  call: Call,
  candidates: readonly Candidate[],
  block?: BlockOutcome,
): Type {
  if (candidates.length === 0) return UNTYPED;
  const callQuietly = (receiver: Type, name: string, args: readonly Argument[]): Type =>
    quietResult(checker, {
      node: call.node,
      nameRange: call.nameRange,
      receiver,
      name,
      args: positionalArguments(args),
    });
  const types = candidates.map((candidate) => {
    const { callee, signature, solver, ambiguous } = candidate;
    if (ambiguous && !callee.made)
      return call.args.positional.some(({ type }) => isPending(type)) ? DERIVED_PENDING : UNTYPED;
    if (callee.method?.inferFrom?.kind === "variable") checker.undeclaredReads.add(call.node);
    const inferred = inferredResult(checker, callee);
    if (inferred?.kind === "union") checker.undeclaredResults.add(call.node);
    const declared = inferred && signature.block ? asCalled(inferred, call) : (inferred ?? signature.returns);
    const resolved = solver.resolve(declared, callee.made ? BOT : UNTYPED);
    const type = resolved === declared ? resolved : asSureAsArguments(withinSizeLimit(checker.join([resolved])), call);
    if (block?.verdict) return filtered(checker.environment, candidate, type, block.verdict);
    if (!callee.isLibrary) return type;
    if (type.kind === "untyped" && declared.kind === "untyped") checker.opaqueCalls.add(call.node);
    const byBlock =
      block &&
      (mappedWithIndex(checker, call, type, block.result) ??
        flatMapped(checker, call, type, block.result) ??
        fetchedOr(checker, member, call, block.result) ??
        grownByTap(member, block));
    return (
      byBlock ??
      changedInPlace(member, candidate, type, block?.result) ??
      sharpen(checker, member, call, type, callQuietly)
    );
  });
  return checker.join(types);
}

/** If an argument's type is only a guess, as in `Array(options[:require])`, so is a generic result made from it. */
function asSureAsArguments(result: Type, { args }: Call): Type {
  const isGuess = ({ type }: Argument): boolean =>
    type.kind === "union" && type.members.some((member) => member.kind === "untyped" && member.unsure);
  return args.positional.some(isGuess) ? asInferred(result) : result;
}

/** After `return enum_for(:each) unless block_given?`, the result is the Enumerator exactly when there is no block. */
function asCalled(result: Type, { block }: Call): Type {
  const isEnumerator = (member: Type): boolean => member.kind === "instance" && member.name === "Enumerator";
  if (result.kind !== "union" || !result.members.some(isEnumerator)) return result;
  if (block?.kind === "value" && hasUntyped(block.type)) return UNTYPED;
  return union(result.members.filter((member) => isEnumerator(member) === !block));
}

/** A generic result is `bot` when the block leaves early, which says nothing of the call. */
function neverReturns(checker: Checker, { signature, callee }: Candidate): boolean {
  return signature.returns.kind === "bot" || inferredResult(checker, callee)?.kind === "bot";
}

/** The result of a call that the checker makes up, and so has nothing to report of. */
export function quietResult(checker: Checker, call: Call): Type {
  const rewind = checker.checkpoint();
  const { flow } = checker;
  const before = checker.resultsByMember.get(call.node);
  checker.flow = flow.copy();
  const type = dispatch(checker, call);
  checker.flow = flow;
  if (before) checker.resultsByMember.set(call.node, before);
  rewind();
  return type;
}

export function readerType(checker: Checker, receiver: Type, name: string): Type {
  const { node } = checker.body;
  return quietResult(checker, { node, name, nameRange: node.location, receiver, args: positionalArguments([]) });
}
