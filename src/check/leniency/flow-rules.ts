import type { Leniencies } from "./leniency.js";

/** Leniencies about variables, branches and narrowing. */
export const FLOW_LENIENCIES = {
  "counting-index": {
    accepts: "`counts[word] += 1` where the key may be absent.",
    reason: "That is how a Hash with a default is used, and a written type cannot say that it has one.",
    upTo: "strict",
  },
  "block-has-run": {
    accepts: "A local that starts as nil and is assigned in a block, unless the block belongs to an iterator.",
    reason: "A method that takes a block mostly runs it, and few can be proved to.",
    upTo: "default",
  },
  "assigned-before-called": {
    accepts: "In a lambda or stored block, a local that is nil where it is written and is assigned further down.",
    reason: "The closure mostly runs after the assignment. One that a local holds is checked again where it is called.",
    upTo: "strict",
  },
  "assigned-before-raise": {
    accepts: "In `rescue` and `ensure`, a local that the body assigns.",
    reason: "Which assignments came before the exception is mostly plain to the programmer.",
    upTo: "default",
  },
  "guessed-subclass": {
    accepts: "A subclass's method after `is_a?(Base)`, on a value that is partly `untyped` and partly that subclass.",
    reason: "The known members are the best guide to the unknown ones.",
    upTo: "default",
  },
} as const satisfies Leniencies;
