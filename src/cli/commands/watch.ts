import { build } from "../../host/output/build.js";
import { formatterFor, type Formatter } from "../../host/output/formatter.js";
import type { Workspace } from "../../host/workspace.js";
import { type CommandContext, describeSignatures, loadContext, open, type ProjectFlags } from "../context.js";
import { EXIT_SUCCESS, EXIT_TROUBLE } from "../exit.js";
import { reportFailure } from "../fault.js";
import { buildSummary, printChanges, printVerdict } from "../report.js";
import type { Terminal } from "../terminal.js";
import { Watcher } from "../watcher.js";

export interface WatchFlags extends ProjectFlags {
  readonly emitOnError?: boolean;
}

/** What lasts from one change of the configuration to the next. */
interface Session {
  readonly context: CommandContext;
  readonly workspace: Workspace;
  readonly formatter: Formatter | undefined;
}

export function watchCommand(paths: readonly string[], flags: WatchFlags, terminal: Terminal): Promise<number> {
  const stopped = new Promise<number>((resolve) => {
    // A build is synchronous, so a signal is handled only between builds.
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => resolve(EXIT_SUCCESS));
  });
  return Promise.race([stopped, watch(paths, flags, terminal)]);
}

async function watch(paths: readonly string[], flags: WatchFlags, terminal: Terminal): Promise<number> {
  const watcher = new Watcher(terminal);
  const start = async (): Promise<Session | undefined> => {
    const context = loadContext(flags, terminal);
    if (!context) return undefined;
    // Watching comes first, so that no change slips in after a file is read.
    await watcher.follow(context.config, paths);
    const workspace = await open(context, paths, { incremental: true });
    describeSignatures(context, workspace);
    return { context, workspace, formatter: formatterFor(context) };
  };
  const fail = (error: unknown): undefined => void reportFailure(terminal, error);

  let session = await start();
  if (!session) return EXIT_TROUBLE;
  for (let isFirst = true; ; isFirst = false) {
    const summary = (session && rebuild(session, watcher, flags)) ?? "Build failed. Nothing was written.";
    terminal.info(`[${new Date().toTimeString().slice(0, "00:00:00".length)}] ${summary} Watching for changes.`);
    // The next start then has only the later edits to check. Saving after each would slow a large project.
    if (isFirst) session?.workspace.project.saveCache();
    const { reconfigured } = await watcher.next();
    terminal.restartProgress();
    if (session && !reconfigured) session.workspace.project.filesChanged();
    else session = await start().catch(fail);
  }
}

function rebuild(
  { context, workspace, formatter }: Session,
  watcher: Watcher,
  { emitOnError }: WatchFlags,
): string | undefined {
  try {
    workspace.requireSources();
    const result = build(workspace, {
      checkTypes: true,
      emitOnError,
      formatter,
      removesOutputOf: (file) => workspace.covers(file),
    });
    watcher.expectRemoval(result.changes?.removed ?? []);
    watcher.include(workspace.project.loadedFiles());
    printVerdict(context, workspace, result);
    printChanges(context, result);
    return buildSummary(workspace, result);
  } catch (error) {
    reportFailure(context.terminal, error);
    return undefined;
  }
}
