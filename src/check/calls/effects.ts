// What a call changes about what is known.

import type { Checker } from "../checker.js";
import { mentions, readerKey, SELF_KEY, variableKey } from "../flow/keys.js";
import { isNilOrFlag, narrow, referenceKey } from "../flow/references.js";
import { caseTest, type Filter, IS_NIL, TRUTHY } from "../relations/filters.js";
import { softenNil } from "../relations/widen.js";
import { sharedVariable } from "../expressions/variables.js";
import type { Argument, Call } from "./arguments.js";
import type { Candidate } from "./callee.js";

export function applyEffects(checker: Checker, call: Call, candidates: readonly Candidate[]): void {
  if (call.receiverNode === undefined) return;
  if (checker.flow.narrowed.size > 0) forgetAssigned(checker, call, candidates);
  if (call.receiverNode === null) trustAssertion(checker, call);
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
  const setUp = assigned.filter((name) => isSelf && flow.narrowed.get(variableKey(name))?.kind === "nil");
  const readers = assigned.map((name) => readerKey(base, name.slice(1)));
  const changed = isSelf ? readers.concat(assigned.map(variableKey)) : readers;
  flow.forget(
    (key, type) =>
      changed.some((part) => mentions(key, part)) || (isSelf && isNilOrFlag(type) && key.kind === "variable"),
  );
  // `connect unless @socket`
  const rewind = setUp.length > 0 ? checker.checkpoint() : undefined;
  for (const name of setUp)
    flow.narrowed.set(variableKey(name), softenNil(sharedVariable(checker, { name, location: nameRange }).read()));
  rewind?.();
}

/** A test goes on past Minitest's and Test::Unit's assertions only if they hold. */
function trustAssertion(checker: Checker, { name, args }: Call): void {
  const [first, second] = args.positional;
  const assume = (argument: Argument | undefined, filter: Filter): void =>
    argument?.node && narrow(checker, checker.flow, argument.node, filter);
  switch (name) {
    case "assert":
      return assume(first, TRUTHY.passed);
    case "refute_nil":
    case "assert_not_nil":
      return assume(first, IS_NIL.failed);
    case "assert_kind_of":
    case "assert_instance_of":
      return first && assume(second, caseTest(checker.environment, first.type).passed);
  }
}
