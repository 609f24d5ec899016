import type { Leniencies } from "./leniency.js";

/** Leniencies about calls, arguments, subtyping and definitions. */
export const CALL_LENIENCIES = {} as const satisfies Leniencies;
