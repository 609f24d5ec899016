// A long run of the fuzzer: npm run fuzz -- [COUNT] [FIRST]
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import { exercise, inputNumber, readSeeds } from "../test/robustness/fuzzer.js";
import { builtinToolchain, toolchainOf } from "../test/support/memory-project.js";
import { rubies } from "../test/support/rubies.js";

/** An input takes milliseconds, so one that takes this long hangs, even on a busy machine. */
const HANG_MS = 60_000;
const PROGRESS_EVERY = 10_000;

const [count = 100_000, first = 0] = process.argv.slice(2).map(Number);
const seeds = readSeeds();
const toolchains = [builtinToolchain, ...rubies.map((ruby) => toolchainOf(ruby))];
const folder = mkdtempSync(join(tmpdir(), "gloss-fuzz-"));
const failures = new Map<string, number>();
// Only a script in a context can be interrupted.
const [script, context] = [new Script("run()"), createContext()];
let parsed = 0;
let slowest = { number: first, ms: 0 };

for (let number = first; number < first + count; number++) {
  const files = inputNumber(number, seeds);
  context.run = (): boolean => exercise(files, toolchains[number % toolchains.length]);
  const before = process.cpuUsage();
  try {
    if (script.runInContext(context, { timeout: HANG_MS })) parsed++;
  } catch (error) {
    const kind = String((error as Error).stack)
      .split("\n", 2)
      .join("\n");
    failures.set(kind, (failures.get(kind) ?? 0) + 1);
    if (failures.get(kind) === 1) {
      writeFileSync(
        join(folder, `${number}.json`),
        JSON.stringify({ error: (error as Error).stack, files }, undefined, 2),
      );
      console.log(`${join(folder, `${number}.json`)}: ${kind}`);
    }
  }
  const ms = Math.round(process.cpuUsage(before).user / 1000);
  if (ms > slowest.ms) slowest = { number, ms };
  if ((number + 1) % PROGRESS_EVERY === 0) console.log(`${number + 1 - first} inputs`);
}

const failed = [...failures.values()].reduce((sum, each) => sum + each, 0);
console.log(`${count} inputs from ${seeds.length} seeds: ${parsed} parsed, ${failed} failed in ${failures.size} ways`);
console.log(`The slowest was input ${slowest.number}, with ${slowest.ms} ms of processor time`);
process.exitCode = failed > 0 ? 1 : 0;
