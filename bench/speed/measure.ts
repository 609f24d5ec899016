import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Command {
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** Runs before each measurement, and is not timed. */
  readonly prepare?: () => void;
  /** The exit statuses of a run that did its work. */
  readonly statuses?: readonly number[];
}

/** One line of the results. */
export interface Result {
  readonly work: string;
  readonly measured: string;
  readonly value: number;
  readonly unit: string;
  /** Absent for a figure that only explains another. */
  readonly limit?: { readonly most: number } | { readonly least: number };
}

/** The processor time of the children that have ended, in user mode. Only Linux has it, in hundredths of a second. */
function childrenTime(): number {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1)!.split(" ");
  return 10 * Number(fields[13]);
}

/** On a busy machine, processor time is far steadier than the clock. */
const now = process.argv.includes("--cpu") ? childrenTime : () => performance.now();

/** Milliseconds from start to exit. */
export function time({ argv: [program, ...args], cwd, prepare, statuses = [0] }: Command): number {
  prepare?.();
  const start = now();
  const { status, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  const elapsed = now() - start;
  if (status === null || !statuses.includes(status)) {
    throw new Error(`${[program, ...args].join(" ").slice(0, 200)} ended with ${status}:\n${stderr.slice(-2000)}`);
  }
  return elapsed;
}

export function outputOf({ argv: [program, ...args], cwd }: Command): string {
  return spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 }).stdout;
}

export function percentile(values: readonly number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

/** The median time of each command. They take turns, so that a busy moment slows them alike. */
export function sideBySide(rounds: number, commands: readonly Command[]): number[] {
  const times = Array.from({ length: rounds }, () => commands.map(time));
  return commands.map((_, index) =>
    percentile(
      times.map((round) => round[index]),
      50,
    ),
  );
}

/** A Node command that also notes its peak resident memory, which `megabytes` then gives. */
export function withPeakMemory(command: Command, folder: string): Command & { megabytes(): number } {
  const file = join(folder, "peak-memory");
  const [node, ...args] = command.argv;
  const note = `require("fs").writeFileSync(${JSON.stringify(file)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(`${file}.cjs`, `process.on("exit", () => ${note});`);
  return {
    ...command,
    argv: [node, "--require", `${file}.cjs`, ...args],
    megabytes: () => Number(readFileSync(file, "utf8")) / 1024,
  };
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
    : `${(milliseconds / 1000).toFixed(2)} s`;
}

export function ratio(work: string, [first, second]: readonly number[], limit: Result["limit"]): Result {
  return { work, measured: `${duration(first)} / ${duration(second)}`, value: first / second, unit: "×", limit };
}
