import { LARGE_INPUTS } from "../../test/robustness/large-inputs.js";
import { MemoryProject } from "../../test/support/memory-project.js";
import { ratio, type Result } from "./measure.js";

const FACTOR = 4;
/** Halfway, in powers, between growing with the input (4 times) and with its square (16 times). */
const MOST_GROWTH = 8;
const ROUNDS = 3;

function bestTime(files: Record<string, string>): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    new MemoryProject({ ".gloss.yml": "type_checking_strictness: default", ...files }).check();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** In one warm process, so that start-up does not hide how the time grows. */
export function growth(): Result[] {
  return LARGE_INPUTS.map(({ name, size, files }) => {
    const smaller = Math.round(size / FACTOR);
    return ratio(`${size} / ${smaller} ${name}`, [size, smaller].map(files).map(bestTime), { most: MOST_GROWTH });
  });
}
