import type { Leniencies } from "./leniency.js";

/** Leniencies about variables, branches and narrowing. */
export const FLOW_LENIENCIES = {
  "counting-index": {
    accepts: "`counts[word] += 1` where the key may be absent.",
    reason: "That is how a Hash with a default is used, and a written type cannot say that it has one.",
    upTo: "strict",
  },
} as const satisfies Leniencies;
