import type { Span } from "../../source/span.js";

/** Passes through `for` bodies in one file. More would not be checked in reasonable time. */
const MAX_ITERATIONS = 20_000;
/** Characters that macros may add to one file: some 30,000 lines. */
const MAX_OUTPUT = 1_000_000;
/** Evaluation work in one file, counted in nodes visited and items touched. It takes well under a second. */
const MAX_STEPS = 3_000_000;
/** Characters and elements in one value, so that no single operation can take long. */
const MAX_VALUE_SIZE = 100_000;
/** Bits in an integer; multiplying and printing are quadratic. */
export const MAX_INTEGER_BITS = 1024;
/** Depth of tags, expressions and values, each of which is walked by recursion. */
export const MAX_NESTING = 100;

/** Stops one macro. */
export class MacroError extends Error {
  constructor(
    message: string,
    /** Set by the innermost caller that knows the place. */
    public span?: Span,
    readonly code: "macro" | "limit" = "macro",
  ) {
    super(message);
  }
}

export function limitError(what: string, limit: number, span?: Span): MacroError {
  return new MacroError(`${what} (the limit is ${limit.toLocaleString("en-US")})`, span, "limit");
}

/** Call it before building a string or array whose size the program chose. */
export function checkSize(size: number): void {
  if (size > MAX_VALUE_SIZE) throw limitError("This macro value has too many characters or elements", MAX_VALUE_SIZE);
}

/** What the macros of one file have used so far. */
export class Budget {
  private iterations = 0;
  private output = 0;
  private steps = 0;

  get isSpent(): boolean {
    return this.iterations > MAX_ITERATIONS || this.output > MAX_OUTPUT || this.steps > MAX_STEPS;
  }

  iterate(): void {
    if (++this.iterations > MAX_ITERATIONS) throw limitError("This file's macros loop too many times", MAX_ITERATIONS);
  }

  write(characters: number): void {
    this.output += characters;
    if (this.output > MAX_OUTPUT) throw limitError("This file's macros produce too many characters", MAX_OUTPUT);
  }

  work(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw limitError("This file's macros take too many steps to evaluate", MAX_STEPS);
  }
}
