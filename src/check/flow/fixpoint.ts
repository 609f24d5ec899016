import type { Node } from "../../frontend/ruby/nodes.js";
import type { Checker } from "../checker.js";
import type { Flow } from "./flow.js";

/** A local whose type still changes after this many rounds keeps wrapping itself, and becomes untyped. */
const MAX_ROUNDS = 4;
/**
 * Rounds multiply with nesting. Inside this many loops that are all repeating, or this deep, a loop starts from the types that it
 * found last time, and all its visits share one allowance of rounds.
 */
const MAX_REPEATING = 3;
const MAX_DEPTH = 6;
const MAX_SHARED_ROUNDS = 2 * MAX_ROUNDS;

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
export function untilStable(checker: Checker, loop: Node, round: () => Round): Flow {
  const { loops, environment } = checker;
  const rewind = checker.checkpoint();
  const top = checker.flow.copy();
  const { repeating } = loops;
  const isDeep = repeating >= MAX_REPEATING || loops.depth >= MAX_DEPTH;
  const earlier = loops.visits.get(loop);
  let sharedRounds = earlier?.sharedRounds ?? 0;
  if (isDeep && earlier) top.absorb(environment, earlier.top, false);
  let gaveUp = false;
  loops.depth++;
  for (let count = 1; ; count++) {
    checker.flow = top.copy();
    const { back, again = false } = round();
    const isSpent = count > MAX_ROUNDS || (isDeep && sharedRounds >= MAX_SHARED_ROUNDS);
    const isLastChance = isSpent || count === MAX_ROUNDS;
    const changed = top.absorb(environment, back, isLastChance);
    gaveUp ||= changed && isLastChance;
    if (isSpent || !(changed || again)) break;
    if (isDeep) sharedRounds++;
    loops.repeating = repeating + 1;
    rewind();
  }
  loops.depth--;
  loops.repeating = repeating;
  if (loops.depth > 0) loops.visits.set(loop, { top: top.copy(), sharedRounds });
  else if (loops.visits.size > 0) loops.visits.clear();
  if (gaveUp && checker.isAtLeast("strict")) {
    const message = "a variable's type changes on every round of this loop, so it is `untyped` here; declare its type";
    checker.report({ startOffset: loop.location.startOffset, length: 1 }, "unchecked", message);
  }
  return top;
}
