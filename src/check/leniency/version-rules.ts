import type { Leniencies } from "./leniency.js";

/** Leniencies about what the project's `ruby_version` lacks. */
export const VERSION_LENIENCIES = {
  "version-guard": {
    accepts:
      "A method or constant that `ruby_version` lacks, in either branch of a test of `RUBY_VERSION` or " +
      "`respond_to?`, or after such a test that leaves early.",
    reason: "Code that asks which Ruby it is on has provided for the others.",
    upTo: "strict",
  },
} as const satisfies Leniencies;
