import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { listOf } from "../messages.js";
import { alternatives } from "../relations/alternatives.js";

/** What a value that should have been ruled out may still be, worded for a message. */
export function unhandledPart(checker: Checker, type: Type): string | undefined {
  if (!checker.isReporting || checker.flow.reach !== "live") return undefined;
  const left = alternatives(checker.environment, type)
    .filter((member) => member.kind !== "untyped" && !(member.kind === "nil" && member.implicit))
    .map((member) => checker.show(member, true));
  return left.length > 0 ? listOf(left) : undefined;
}
