import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { outputPath } from "../../config/paths.js";
import { packagePath } from "../../host/package-path.js";
import { causeOf } from "../../host/system-error.js";
import { attempt, UserError } from "../../host/user-error.js";
import type { Workspace } from "../../host/workspace.js";
import { forwardSignals } from "./signals.js";

/** Shells report death by signal N as this plus N. */
const SIGNAL_STATUS_BASE = 128;

type Ending = [status: number | null, signal: NodeJS.Signals | null];

/** Runs a built program on this process's streams, and ends as it ends. */
export async function runRuby(workspace: Workspace, script: string, args: readonly string[]): Promise<number> {
  const folder = attempt("make a temporary folder", () => mkdtempSync(join(tmpdir(), "gloss-run-")));
  let ending: Ending;
  try {
    const maps = join(folder, "line-maps");
    attempt("write a temporary file", () => writeFileSync(maps, lineMaps(workspace)));
    const options = [
      "-I",
      join(workspace.project.config.outDir, "lib"),
      "-r",
      packagePath("src/cli/run/backtraces.rb"),
    ];
    ending = await runToEnd([...options, script, ...args], { ...process.env, GLOSS_LINE_MAPS: maps });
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

/** In the form that backtraces.rb reads. It avoids JSON, as loading that gem could clash with the program's bundle. */
function lineMaps(workspace: Workspace): string {
  const { project } = workspace;
  const fields = workspace.sources("gloss").flatMap(({ path: source }) => {
    const runs = project.emit(source)?.lineMap.flatMap((run) => [run.output, run.source]) ?? [];
    const output = outputPath(project.config, source);
    // Ruby names a required file by its real path, and the main script as it was given.
    return [...new Set([output, realpathSync(output)])].flatMap((path) => [path, source, runs.join(" ")]);
  });
  return [project.config.outDir, ...fields].join("\0");
}
