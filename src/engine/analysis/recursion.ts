import { union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import { settledMembers } from "./close-cycle.js";

/** A result that still grows after this many more passes is most likely nested without end. */
const MAX_EXTRA_PASSES = 3;

export interface Pass {
  readonly result: Type;
  readonly askedItself: boolean;
  /** It is in a cycle with other queries, which is settled when the cycle closes. */
  readonly sawOthersPending: boolean;
}

/**
 * Infers something that may depend on itself, as a recursive method or a counter does. `pass` is told what to assume
 * of itself: nothing at first, then what the passes before it found, until that stays the same.
 */
export function inferRecursively(key: string, pass: (assumed: Type) => Pass): Type {
  const first = pass({ kind: "untyped", pending: key });
  if (!first.askedItself || first.sawOthersPending) return first.result;
  const members = settledMembers(first.result);
  const known = members.filter(({ kind }) => kind !== "untyped");
  if (known.length === 0) return first.result.kind === "bot" ? first.result : UNTYPED;
  let assumed = union(known);
  for (let count = 0; count < MAX_EXTRA_PASSES; count++) {
    const { result, sawOthersPending } = pass(assumed);
    if (sawOthersPending || keyOf(result) === keyOf(assumed)) return result;
    assumed = result;
  }
  return union(members);
}
