import type { Leniencies } from "./leniency.js";

/** Leniencies about inferred types, missing names, and code that Gloss cannot see. */
export const UNKNOWN_CODE_LENIENCIES = {} as const satisfies Leniencies;
