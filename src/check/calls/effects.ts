// What a call changes about what is known.

import * as ruby from "../../frontend/ruby/nodes.js";
import type { Checker } from "../checker.js";
import { reportUnchecked } from "../expressions/unchecked.js";
import { sharedVariable } from "../expressions/variables.js";
import { narrowElements, replaceElements } from "../flow/elements.js";
import { mentions, readerKey, SELF_KEY, variableKey } from "../flow/keys.js";
import { isNilOrFlag, referenceKey } from "../flow/references.js";
import { applyGuards } from "../guards/apply.js";
import { noteQuantifier } from "../guards/quantifiers.js";
import { IS_NIL, typeTest } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { softenNil } from "../relations/widen.js";
import type { Call } from "./arguments.js";
import type { BlockOutcome } from "./blocks.js";
import type { Candidate } from "./callee.js";
import { rerunClosure } from "./closures.js";
import { PROC_CALLS } from "./method-objects.js";
import type { Reply } from "./reply.js";
import { allHaveTrait } from "./traits.js";
import { allows } from "../leniency/table.js";

export function applyEffects(
  checker: Checker,
  call: Call,
  replies: readonly Reply[],
  candidates: readonly Candidate[],
  block?: BlockOutcome,
): void {
  const { receiverNode } = call;
  const verdict = block?.verdict;
  if (receiverNode === undefined) return;
  if (checker.pendingTests.size > 0) checker.pendingTests.delete(call.node);
  if (checker.flow.narrowed.size > 0) {
    forgetAssigned(checker, call, candidates);
    if (checker.closuresInLocals.size > 0) runHeldClosure(checker, call);
  }
  reportUnchecked(checker, call, replies);
  if (candidates.length > 0) applyGuards(checker, call, replies);
  noteQuantifier(checker, call, candidates, verdict);
  if (allHaveTrait(candidates, "removes-nil") || deletesNil(call, candidates))
    narrowElements(checker, checker.flow, receiverNode, IS_NIL.failed);
  if (!block) return;
  if (allHaveTrait(candidates, "maps-in-place")) replaceElements(checker, receiverNode, block.result);
  const [kept, other] = (allHaveTrait(candidates, "rejects") ? verdict?.failed : verdict?.passed) ?? [];
  if (kept && !other && allHaveTrait(candidates, "removes"))
    narrowElements(checker, checker.flow, receiverNode, typeTest(checker.environment, kept).passed);
}

function deletesNil({ name, args }: Call, candidates: readonly Candidate[]): boolean {
  const isOfList = ({ callee }: Candidate): boolean => ["Array", "Set"].includes(callee.method?.owner ?? "");
  return name === "delete" && args.positional[0]?.node instanceof ruby.NilNode && candidates.every(isOfList);
}

/** A lambda in a local runs where it is called, and may run where it is passed on, with the variables as they are by then. */
function runHeldClosure(checker: Checker, { name, node, receiver, receiverNode, args, block }: Call): void {
  const passed = "block" in node && node.block instanceof ruby.BlockArgumentNode ? node.block.expression : null;
  if (receiverNode instanceof ruby.LocalVariableReadNode) {
    const isList = viewAs(checker.environment, receiver, "Enumerable") !== undefined;
    if (isList ? block : PROC_CALLS.has(name)) rerunClosure(checker, receiverNode, isList ? "repeated" : "certain");
  } else if (name === "call" && receiverNode instanceof ruby.CallNode) {
    // `hooks[:reset].call`
    if (receiverNode.receiver instanceof ruby.LocalVariableReadNode)
      rerunClosure(checker, receiverNode.receiver, "repeated");
  }
  for (const each of [passed, ...[...args.positional, ...args.keywords].map((argument) => argument.node)]) {
    if (each instanceof ruby.LocalVariableReadNode) rerunClosure(checker, each, "repeated");
  }
}

/** Instance variables that it assigns, and any that were nil, since it may have set them up. */
function forgetAssigned(
  checker: Checker,
  { receiverNode = null, nameRange }: Call,
  candidates: readonly Candidate[],
): void {
  const { flow } = checker;
  const base = referenceKey(checker, receiverNode);
  if (base === undefined) return;
  const isSelf = base === SELF_KEY;
  const assigned: string[] = [];
  for (const { callee } of candidates) assigned.push(...(callee.method?.assigns ?? []));
  const setUp = assigned.filter(
    (name) => isSelf && flow.narrowed.get(variableKey(name))?.kind === "nil" && allows("set-up-on-demand"),
  );
  const readers = assigned.map((name) => readerKey(base, name.slice(1)));
  const changed = isSelf ? readers.concat(assigned.map(variableKey)) : readers;
  flow.forget(
    (key, type) =>
      changed.some((part) => mentions(key, part)) || (isSelf && isNilOrFlag(type) && key.kind === "variable"),
  );
  // In `connect unless @socket`, the call is taken to set the variable that was nil.
  const rewind = setUp.length > 0 ? checker.checkpoint() : undefined;
  for (const name of setUp)
    flow.narrowed.set(variableKey(name), softenNil(sharedVariable(checker, { name, location: nameRange }).read()));
  rewind?.();
}
