// `select`, `reject` and `find` keep the elements that pass their block, so the block's test narrows them.

import type { Environment } from "../../resolve/environment.js";
import { BOT, membersOf, union, UNKNOWN_SIGNATURE } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { isSubtype, overlaps } from "../relations/subtype.js";
import type { Candidate } from "./callee.js";
import { allHaveTrait } from "./traits.js";

/** What a block's parameters are known to be when the block is true, and when it is false. */
export interface BlockNarrowing {
  readonly passed: readonly Type[];
  readonly failed: readonly Type[];
}

export function selectsElements(candidates: readonly Candidate[]): boolean {
  return allHaveTrait(candidates, "selects") || allHaveTrait(candidates, "rejects");
}

/** The result of `select` and the like: one element, a collection, or a pair of those that passed and failed. */
export function filtered(environment: Environment, candidate: Candidate, result: Type, verdict: BlockNarrowing): Type {
  const parts = allHaveTrait([candidate], "rejects") ? verdict.failed : verdict.passed;
  const { returns } = candidate.callee.overloads[candidate.index] ?? UNKNOWN_SIGNATURE;
  if (membersOf(returns).some(({ kind }) => kind === "variable")) {
    const nils = membersOf(result).filter(({ kind }) => kind === "nil");
    return union([narrowed(environment, filterType(environment, result, IS_NIL.failed), parts), ...nils]);
  }
  if (result.kind !== "tuple") return withElements(environment, result, parts);
  const sides = [verdict.passed, verdict.failed];
  return {
    ...result,
    elements: result.elements.map((list, index) => withElements(environment, list, sides[index] ?? [])),
  };
}

function withElements(environment: Environment, list: Type, parts: readonly Type[]): Type {
  if (list.kind !== "instance" || !list.args[0]) return list;
  if (list.name !== "Hash") return { ...list, args: list.args.with(0, narrowed(environment, list.args[0], parts)) };
  const pair = narrowed(environment, { kind: "tuple", elements: list.args }, parts.length === 2 ? parts : []);
  return pair.kind === "tuple" ? { ...list, args: pair.elements } : list;
}

function narrowed(environment: Environment, element: Type, parts: readonly Type[]): Type {
  const isTakenApart = element.kind === "tuple" && element.elements.length === parts.length && parts.length > 1;
  const kept = isTakenApart ? { ...element, elements: parts } : parts.length === 1 ? parts[0] : undefined;
  // One block serves each member of a union receiver.
  const own = filterType(environment, kept ?? BOT, (member) =>
    isSubtype(environment, member, element) ? member : BOT,
  );
  if (!kept || parts.includes(BOT)) return element;
  if (own.kind !== "bot") return own;
  return overlaps(environment, kept, element) || overlaps(environment, element, kept) ? element : BOT;
}
