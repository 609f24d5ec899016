import type { Checker } from "../checker.js";
import type { Flow } from "./flow.js";

/** A local whose type still changes after this many rounds keeps wrapping itself, and becomes untyped. */
const MAX_ROUNDS = 4;
/** Rounds multiply with nesting. Inside this many loops that are all repeating, or this deep, one round must do. */
const MAX_REPEATING = 3;
const MAX_DEPTH = 12;

export interface Round {
  /** The state that goes back to the top. */
  readonly back: Flow;
  /** Something other than the flow has changed, such as the types of a block's parameters. */
  readonly again?: boolean;
}

/**
 * Checks code that may run many times until the types at its top hold for every round, and gives that state.
 * Only the last round's findings are kept.
 */
export function untilStable(checker: Checker, round: () => Round): Flow {
  const { loops, environment } = checker;
  const mayRepeat = loops.repeating < MAX_REPEATING && loops.depth < MAX_DEPTH;
  const rewind = checker.checkpoint();
  const top = checker.flow.copy();
  const { repeating } = loops;
  loops.depth++;
  for (let count = 1; ; count++) {
    checker.flow = top.copy();
    const { back, again = false } = round();
    const changed = top.absorb(environment, back, count >= MAX_ROUNDS);
    if (!mayRepeat || count > MAX_ROUNDS || !(changed || again)) break;
    loops.repeating = repeating + 1;
    rewind();
  }
  loops.depth--;
  loops.repeating = repeating;
  return top;
}
