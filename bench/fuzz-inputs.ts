// A long run of the fuzzer of schemas, routes, stubs, gems and caches: npm run fuzz:inputs -- [COUNT] [FIRST] [KIND...]
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import { inputFuzzer } from "../test/robustness/input-fuzzer.js";

/** An input takes milliseconds, so a batch that takes this long hangs, even on a busy machine. */
const HANG_MS = 120_000;
/** To start the watch for a hang costs more than most inputs do. */
const BATCH = 250;
const PROGRESS_EVERY = 2000;

const [count = 100_000, first = 0] = process.argv.slice(2, 4).map(Number);
const kinds = process.argv.slice(4);
const folder = mkdtempSync(join(tmpdir(), "gloss-fuzz-"));
const inputNumber = inputFuzzer(join(folder, "project"), kinds.length > 0 ? kinds : undefined);
const counts: Record<string, number> = {};
const failures = new Map<string, number>();
let number = first;

function fail(error: unknown): void {
  const { kind, files } = inputNumber(number);
  const { stack = String(error) } = error as Error;
  const way = `${kind}: ${stack.split("\n", 2).join("\n")}`;
  failures.set(way, (failures.get(way) ?? 0) + 1);
  if (failures.get(way) !== 1) return;
  writeFileSync(join(folder, `${number}.json`), JSON.stringify({ error: stack, files }, undefined, 2));
  console.log(`${join(folder, `${number}.json`)}: ${way}`);
}

function runBatch(): void {
  for (const end = Math.min(number + BATCH, first + count); number < end; number++) {
    const { kind, run } = inputNumber(number);
    counts[kind] = (counts[kind] ?? 0) + 1;
    try {
      run();
    } catch (error) {
      fail(error);
    }
    if ((number + 1 - first) % PROGRESS_EVERY === 0) console.log(`${number + 1 - first} inputs`);
  }
}

// Only a script in a context can be interrupted.
const [script, context] = [new Script("runBatch()"), createContext({ runBatch })];
while (number < first + count) {
  try {
    script.runInContext(context, { timeout: HANG_MS });
  } catch (error) {
    fail(error);
    number++;
  }
}

const failed = [...failures.values()].reduce((sum, each) => sum + each, 0);
console.table(counts);
console.log(`${count} inputs: ${failed} failed in ${failures.size} ways`);
process.exitCode = failed > 0 ? 1 : 0;
