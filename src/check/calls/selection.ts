// `select`, `reject` and `find` keep the elements that pass their block, so the block's test narrows them.

import { membersOf, union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Call } from "./arguments.js";
import type { Candidate } from "./callee.js";

/** What a block's parameter is known to be when the block is true, and when it is false. */
export interface Verdict {
  readonly passed: Type;
  readonly failed: Type;
}

const KEEPS: ReadonlyMap<string, keyof Verdict> = new Map([
  ...["select", "filter", "find_all", "take_while", "find", "detect"].map((name) => [name, "passed"] as const),
  ["reject", "failed"],
]);

const LISTS = new Set(["Array", "Set", "Range", "Enumerable", "Enumerator::Lazy"]);

/** Whether the call selects among single elements, unlike a Hash's. */
export function selectsElements({ name }: Call, candidates: readonly Candidate[]): boolean {
  const [only, other] = candidates;
  return KEEPS.has(name) && !other && only?.callee.isLibrary === true && LISTS.has(only.callee.method?.owner ?? "");
}

export function filtered(name: string, result: Type, verdict: Verdict): Type {
  const kept = verdict[KEEPS.get(name) ?? "passed"];
  if (kept.kind === "bot") return result;
  if (name === "find" || name === "detect")
    return union([kept, ...membersOf(result).filter(({ kind }) => kind === "nil")]);
  return result.kind === "instance" && result.args.length > 0 ? { ...result, args: result.args.with(0, kept) } : result;
}
