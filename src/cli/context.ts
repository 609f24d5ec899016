import { relative } from "node:path";
import { withStrictness, type Config } from "../config/config.js";
import type { Level } from "../diagnostics/codes.js";
import { hasErrors } from "../diagnostics/problem.js";
import { optimiseLater } from "../host/v8-flags.js";
import { configProblems, loadConfig } from "../host/load-config.js";
import type { ProjectOptions } from "../engine/project.js";
import { checkOnThreads } from "../host/threads/index.js";
import { attempt } from "../host/user-error.js";
import { openWorkspace, type Workspace } from "../host/workspace.js";
import { printConfigProblems, type Format } from "./report.js";
import type { Terminal } from "./terminal.js";

/** The options of every command that opens a project. */
export interface ProjectFlags {
  readonly strictness?: Level;
  readonly cache: boolean;
  readonly threads?: number;
  readonly verbose?: boolean;
  readonly format?: Format;
}

/** What a command runs in. */
export interface CommandContext {
  readonly config: Config;
  readonly cwd: string;
  readonly cache: boolean;
  readonly threads?: number;
  readonly verbose: boolean;
  readonly format: Format;
  readonly terminal: Terminal;
}

/** Reads the configuration and prints what is wrong with it. There is no context if it has an error. */
export function loadContext(flags: ProjectFlags, terminal: Terminal, movesSources = false): CommandContext | undefined {
  const cwd = attempt("find the working directory", () => process.cwd());
  const loaded = loadConfig(cwd, movesSources);
  const context: CommandContext = {
    config: flags.strictness ? withStrictness(loaded.config, flags.strictness) : loaded.config,
    cwd,
    cache: flags.cache,
    threads: flags.threads,
    verbose: flags.verbose === true || terminal.shows("debug"),
    format: flags.format ?? "pretty",
    terminal,
  };
  if (context.format === "json" || context.format === "sarif") terminal.reserveStdout();
  if (context.verbose) terminal.info(`Configuration: ${loaded.file ?? "none found, so the defaults apply"}`);
  if (loaded.hint) terminal.notice(loaded.hint);
  const problems = configProblems(loaded);
  printConfigProblems(context, problems, loaded.text);
  return hasErrors(problems) ? undefined : context;
}

export function open(
  context: CommandContext,
  paths: readonly string[],
  options: ProjectOptions = {},
): Promise<Workspace> {
  optimiseLater();
  return openWorkspace(context.config, context.cwd, paths, {
    cache: context.cache,
    onProgress: (activity, done, total) => context.terminal.progress(activity, done, total),
    ...options,
  });
}

/** Does the work of the coming check on several threads, if there is enough of it. Threads share through the cache. */
export async function precheck({ cache, threads, terminal, cwd }: CommandContext, workspace: Workspace): Promise<void> {
  if (!cache) return;
  const onProgress = (done: number, total: number): void => terminal.progress("Checking", done, total);
  for (const { file, cause } of await checkOnThreads(workspace, { threads, onProgress })) {
    const when = file === undefined ? "as it started" : `on ${relative(cwd, file)}`;
    terminal.warn(`a worker thread failed ${when} (${cause}); its files are checked without it`);
  }
}

/** Says which signatures a check used: always when no Ruby gave any, and in full for `--verbose`. */
export function describeSignatures({ terminal, verbose }: CommandContext, { project }: Workspace): void {
  if (verbose) for (const line of project.signatureOrigins()) terminal.info(line);
  if (!project.hasRubySignatures()) {
    terminal.notice("No Ruby with RBS signatures was found, so only Gloss's built-in signatures are used.");
  }
}
