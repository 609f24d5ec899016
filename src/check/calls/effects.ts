// What a call changes about what is known.

import type { Checker } from "../checker.js";
import { mentions, readerKey, SELF_KEY, variableKey } from "../flow/keys.js";
import { isNilOrFlag, referenceKey } from "../flow/references.js";
import { softenNil } from "../relations/widen.js";
import { sharedVariable } from "../expressions/variables.js";
import type { Call } from "./arguments.js";
import type { Candidate } from "./callee.js";

export function applyEffects(checker: Checker, call: Call, candidates: readonly Candidate[]): void {
  if (call.receiverNode === undefined) return;
  if (checker.flow.narrowed.size > 0) forgetAssigned(checker, call, candidates);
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
