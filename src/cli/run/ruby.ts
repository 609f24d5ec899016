import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import type { Config } from "../../config/config.js";
import { bundleEnvironment } from "../../host/installed/run-environment.js";
import { packagePath } from "../../host/package-path.js";
import { causeOf } from "../../host/system-error.js";
import { attempt, UserError } from "../../host/user-error.js";
import { forwardSignals } from "./signals.js";

/** Shells report death by signal N as this plus N. */
const SIGNAL_STATUS_BASE = 128;

type Ending = [status: number | null, signal: NodeJS.Signals | null];

/** Runs a built program on this process's streams, and ends as it ends. */
export async function runRuby(
  config: Config,
  plan: Uint8Array,
  script: string,
  args: readonly string[],
): Promise<number> {
  const folder = attempt("make a temporary folder", () => mkdtempSync(join(tmpdir(), "gloss-run-")));
  let ending: Ending;
  try {
    const planFile = join(folder, "plan");
    attempt("write a temporary file", () => writeFileSync(planFile, plan));
    const runner = packagePath("dist/gem/lib/gloss/main_script.rb");
    ending = await runToEnd(
      ["-I", join(config.outDir, "lib"), runner, planFile, script, ...args],
      bundleEnvironment(config.root),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const [status, signal] = ending;
  if (signal === null) return status ?? 0;
  // A shell stops its own script only if its child died of the interrupt.
  process.kill(process.pid, signal);
  return SIGNAL_STATUS_BASE + constants.signals[signal];
}

async function runToEnd(args: readonly string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  const stopForwarding = forwardSignals((signal) => ruby.kill(signal));
  const ruby = spawn("ruby", args, { stdio: "inherit", env });
  try {
    return (await once(ruby, "exit")) as Ending;
  } catch (error) {
    throw new UserError(`cannot run \`ruby\`: ${causeOf(error)}. \`gloss run\` needs Ruby 3.1 or later on the PATH.`);
  } finally {
    stopForwarding();
  }
}
