import { isAtLeast, type Level } from "../../diagnostics/codes.js";
import { CALL_LENIENCIES } from "./call-rules.js";
import { FLOW_LENIENCIES } from "./flow-rules.js";
import type { Leniency } from "./leniency.js";
import { UNKNOWN_CODE_LENIENCIES } from "./unknown-code-rules.js";
import { VERSION_LENIENCIES } from "./version-rules.js";

const TABLE = { ...FLOW_LENIENCIES, ...CALL_LENIENCIES, ...UNKNOWN_CODE_LENIENCIES, ...VERSION_LENIENCIES };

export type LeniencyName = keyof typeof TABLE;

/** Every rule that accepts doubtful code. Each needs a Markdown test that names it; see `test/checker/README.md`. */
export const LENIENCIES: Readonly<Record<LeniencyName, Leniency>> = TABLE;

// eslint-disable-next-line no-restricted-syntax -- Only tests set it, and subtyping has no checker to carry it.
let switchedOff: LeniencyName | undefined;

/**
 * Whether a rule applies. Prefer `checker.allows`. Leave `level` out only where types are computed for every file alike,
 * as in subtyping and inference: such a rule holds up to `strict`, or marks its result for the checker to judge.
 */
export function allows(name: LeniencyName, level?: Level): boolean {
  return name !== switchedOff && (level === undefined || isAtLeast(LENIENCIES[name].upTo, level));
}

/** Runs `check` without one rule, so that a test can prove that it depends on it. */
export function withoutLeniency<Result>(name: LeniencyName, check: () => Result): Result {
  switchedOff = name;
  try {
    return check();
  } finally {
    switchedOff = undefined;
  }
}
