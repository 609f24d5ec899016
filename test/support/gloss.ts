import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { runProgram, type Outcome, type RunOptions } from "./rubies.js";
import { REPOSITORY } from "./temp-project.js";

/** The real executable. The global set-up bundles it before any test runs. */
export const GLOSS = join(REPOSITORY, "bin/gloss");

if (process.env.GLOSS_BUNDLE_ERROR) throw new Error(process.env.GLOSS_BUNDLE_ERROR);

const QUIET_ENV = { FORCE_COLOR: undefined, NO_COLOR: undefined, LOG_LEVEL: undefined };

export function gloss(cwd: string, args: readonly string[], options: RunOptions = {}): Outcome {
  return runProgram(process.execPath, [GLOSS, ...args], { ...options, cwd, env: { ...QUIET_ENV, ...options.env } });
}

/** A process that a test talks to. It is killed when the test ends. */
export class Running {
  /** Standard output and standard error so far. */
  output = "";
  readonly child: ChildProcessWithoutNullStreams;
  readonly exited: Promise<{ status: number | null; signal: NodeJS.Signals | null }>;
  private seen = 0;

  constructor(executable: string, args: readonly string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
    this.child = spawn(executable, args, { cwd, env: { ...process.env, ...QUIET_ENV, ...env } });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => (this.output += text));
    }
    this.exited = once(this.child, "close").then(([status, signal]) => ({ status, signal }));
    onTestFinished(() => void this.child.kill("SIGKILL"));
  }

  /** Waits for text that follows whatever the previous call found. */
  async waitFor(text: string): Promise<void> {
    await eventually(() => {
      const at = this.output.indexOf(text, this.seen);
      if (at < 0) throw new Error(`Never saw ${JSON.stringify(text)} in:\n${this.output.slice(this.seen)}`);
      this.seen = at + text.length;
    });
  }
}

export function startGloss(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Running {
  return new Running(process.execPath, [GLOSS, ...args], cwd, env);
}

/** Retries an assertion until it holds. */
export function eventually(assertion: () => void): Promise<void> {
  return vi.waitFor(assertion, { timeout: 30_000, interval: 20 });
}
