import { CONFIG_FILE_NAME, type Config } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import { hasErrors, type Problem } from "../../diagnostics/problem.js";
import type { Project } from "../../engine/project.js";
import { decodeSource } from "../../source/decode.js";
import { loadConfig } from "../load-config.js";
import { UserError } from "../user-error.js";
import type { Verdict, Workspace } from "../workspace.js";
import type { Changes, KeptCopy } from "./changes.js";
import { makeFolders, removeAll, withDrafts } from "./commit.js";
import { keepCopy } from "./copies.js";
import type { Formatter } from "./formatter.js";
import { isGone } from "./leftovers.js";
import { outputsOf, type Output } from "./output.js";
import { planOutputs } from "./plan.js";
import { bytesOf, holds } from "./read.js";
import { planUpdate, staleProblems, strayWarnings, type Update, type UpdateOptions } from "./update.js";

export interface BuildOptions extends UpdateOptions {
  readonly checkTypes: boolean;
  readonly emitOnError?: boolean;
  /** Report what would change, and change nothing. */
  readonly verifyOnly?: boolean;
  readonly formatter?: Formatter;
}

export interface BuildResult extends Verdict {
  /** Absent if the build stopped before it changed anything. */
  readonly changes?: Changes;
}

/** A build starts again when a file changes under it, as a newer build may have overtaken it. */
const MAX_ATTEMPTS = 4;

/** The changes of all attempts so far. */
class ChangeLog implements Changes {
  readonly written: string[] = [];
  readonly removed: string[] = [];
  readonly moved = new Map<string, string>();
  readonly kept: KeptCopy[] = [];
}

export function build(workspace: Workspace, options: BuildOptions): BuildResult {
  const log = new ChangeLog();
  for (let attempt = 1; ; attempt++) {
    const result = buildOnce(workspace, options, log);
    const changes = { ...log, written: [...new Set(log.written)] };
    if (!("changedFile" in result)) {
      return result.changes || log.written.length + log.removed.length > 0 ? { ...result, changes } : result;
    }
    if (attempt === MAX_ATTEMPTS) {
      const name = projectPath(workspace.project.config.root, result.changedFile);
      throw new UserError(`${name} kept changing during the build; build again when it is saved`);
    }
    workspace.project.filesChanged();
  }
}

function buildOnce(workspace: Workspace, options: BuildOptions, log: ChangeLog): BuildResult | { changedFile: string } {
  const { project } = workspace;
  const { config } = project;
  const verdict = options.checkTypes ? workspace.check() : workspace.checkSyntax();
  if (verdict.faults.length > 0 || (hasErrors(verdict.problems) && !options.emitOnError)) return verdict;
  const adding = (problems: readonly Problem[]): Verdict => ({
    ...verdict,
    problems: [...verdict.problems, ...problems],
  });

  const emitted = outputsOf(project, workspace.sources("gloss"));
  if (emitted.faults.length > 0) return { ...verdict, faults: emitted.faults };
  let { outputs } = emitted;
  let plan = planOutputs(config.root, outputs);
  const { formatter } = options;
  // Drafts for the formatter go beside the outputs, so their places must be known to be safe first.
  if (formatter && plan.conflicts.length === 0) {
    outputs = outputs.map((output) => formatter.format(output));
    plan = planOutputs(config.root, outputs);
  }
  if (plan.conflicts.length > 0) return adding(plan.conflicts);

  // Signatures hold types that were inferred from other files.
  const hasSignatures = plan.changed.some(({ output }) => output.kind === "signatures");
  const inputs = hasSignatures ? outputs : plan.changed.map(({ output }) => output);
  const texts = new Map(inputs.map(({ source }) => [source, project.text(source)]));
  const changedSource = (): string | undefined =>
    [...texts].find(([path, text]) => textOf(bytesOf(path)) !== text)?.[0];

  const update = planUpdate(config, outputs, plan.changed, (old) => rebuild(project, old, formatter), options);
  if (options.verifyOnly) return adding([...update.conflicts, ...staleProblems(config, update)]);
  const changedFile =
    update.conflicts.length > 0 ? changedSource() : applyUpdate(config, outputs, update, changedSource, log);
  if (changedFile !== undefined) return { changedFile };
  if (update.conflicts.length > 0) return adding(update.conflicts);
  return { ...adding(strayWarnings(config, update)), changes: log };
}

/** Compares each file just before it replaces or removes it. Stops at, and returns, one that has changed meanwhile. */
function applyUpdate(
  config: Config,
  outputs: readonly Output[],
  { ledger, writes, removals, toCopy, strays, scratch, vanished }: Update,
  changedSource: () => string | undefined,
  log: ChangeLog,
): string | undefined {
  const { root } = config;
  const keep = (path: string, found: Buffer | undefined): void => {
    const wasEdited = toCopy.get(path);
    if (found && wasEdited !== undefined) log.kept.push({ path, copy: keepCopy(root, path, found), wasEdited });
  };
  removeAll(root, scratch);
  const changed = writes.map(({ output }) => output);
  // Drafts go to the nearest folder that exists, which must not lie outside the output's.
  makeFolders(root, new Set(changed.map(({ boundary }) => boundary)));
  const changedFile = withDrafts(root, changed, (putInPlace) => {
    if (writes.length + removals.length > 0) refuseChangedConfig(config);
    const source = changedSource();
    if (source !== undefined) return source;
    // A file of unknown authorship would look edited once the ledger lists its replacement, so it is recorded last.
    ledger.record(outputs.filter(({ path }) => !toCopy.has(path)));
    for (const { output, found } of writes) {
      keep(output.path, found);
      if (toCopy.has(output.path)) ledger.record([output]);
      if (!holds(output.path, found) && !holds(output.path, output.bytes)) return output.path;
      putInPlace(output.path);
      log.written.push(output.path);
    }
    return changedSource();
  });
  if (changedFile !== undefined) return changedFile;
  for (const { path, source, found, cause, movedTo } of removals) {
    if (isGone(path)) continue;
    if (!holds(path, found) || (cause === "gone" && !isGone(source))) return path;
    keep(path, found);
    removeAll(root, [path]);
    log.removed.push(path);
    if (movedTo !== undefined) log.moved.set(path, movedTo);
  }
  ledger.forget([...vanished, ...removals.map(({ path }) => path)]);
  ledger.notice(strays);
  return undefined;
}

function refuseChangedConfig(config: Config): void {
  const now = loadConfig(config.root);
  const settings = ["srcDir", "outDir", "frozenStringLiterals", "namedTuples", "formatter"] as const;
  if (
    now.file !== undefined &&
    now.config.root === config.root &&
    settings.some((key) => now.config[key] !== config[key])
  )
    throw new UserError(`${CONFIG_FILE_NAME} changed during the build, so nothing was written; build again`);
}

function textOf(bytes: Uint8Array | undefined): string | undefined {
  const decoded = bytes && decodeSource(bytes);
  return decoded?.ok ? decoded.text : undefined;
}

/** What earlier texts of some sources build to. */
function rebuild(project: Project, old: ReadonlyMap<string, Buffer>, formatter?: Formatter): Map<string, Uint8Array> {
  project.saveCache();
  try {
    for (const [path, bytes] of old) project.setText(path, textOf(bytes) ?? "");
    const sources = project.sources().filter(({ path, language }) => language === "gloss" && old.has(path));
    const { outputs } = outputsOf(project, sources);
    return new Map(outputs.map((output) => [output.path, (formatter?.format(output) ?? output).bytes]));
  } finally {
    for (const path of old.keys()) project.clearText(path);
  }
}
