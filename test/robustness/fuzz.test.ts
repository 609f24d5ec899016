import { expect, test } from "vitest";
import { builtinToolchain } from "../support/memory-project.js";
import { exercise, inputNumber, readSeeds } from "./fuzzer.js";

const INPUTS = 1000;

test("truncated and mutated sources cause no fault, and no output that Ruby's parser rejects", () => {
  const seeds = readSeeds();
  let parsed = 0;
  for (let number = 0; number < INPUTS; number++) {
    const files = inputNumber(number, seeds);
    try {
      if (exercise(files, builtinToolchain)) parsed++;
    } catch (cause) {
      throw new Error(`Input ${number}: ${JSON.stringify(files, undefined, 2)}`, { cause });
    }
  }
  // Both the parsers' error paths and the checker must get their share.
  expect(parsed).toBeGreaterThan(INPUTS / 5);
  expect(parsed).toBeLessThan((INPUTS * 4) / 5);
});
