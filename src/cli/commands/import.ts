import { resolve } from "node:path";
import { withStrictness } from "../../config/config.js";
import { isWithin } from "../../config/paths.js";
import { hasErrors } from "../../diagnostics/problem.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import { applyBaseline, BASELINE_FILE_NAME, hasBaseline, updateBaseline } from "../../host/baseline-file.js";
import { applyImport, clearDrafts, importJournal } from "../../host/import/apply.js";
import { findForeign } from "../../host/import/foreign.js";
import { type ImportPlan, planImport, type Skipped } from "../../host/import/plan.js";
import { warningsAbout } from "../../host/import/warnings.js";
import { planWithSafeInferences } from "../../host/import/trial.js";
import { loadParser } from "../../host/load-parser.js";
import type { Project } from "../../engine/project.js";
import { UserError } from "../../host/user-error.js";
import type { Workspace } from "../../host/workspace.js";
import { type CommandContext, open } from "../context.js";
import { EXIT_ERRORS, EXIT_SUCCESS, EXIT_TROUBLE } from "../exit.js";
import { printImport } from "../import/report.js";
import { printFaults, tally } from "../report.js";

export interface ImportFlags {
  readonly infer?: boolean;
  readonly dryRun?: boolean;
}

/** Code that ran before must go on building, so the errors that it came with go into the baseline. */
async function settle(context: CommandContext, plan: ImportPlan): Promise<number> {
  const { terminal } = context;
  const workspace = await open(context, []);
  const { project } = workspace;
  const sources = plan.files.map(({ to }) => to);
  const signatures = plan.signatures.map(({ path }) => path);
  const { diagnostics, faults } = project.check([...sources, ...signatures]);
  printFaults(context, faults);
  if (faults.length > 0) return EXIT_TROUBLE;
  if (hasErrors(diagnostics) || hasBaseline(project)) {
    const originals = plan.files.map(({ from }) => from);
    const recorded = updateBaseline(project, diagnostics, [...sources, ...signatures, ...originals]);
    if (recorded > 0) {
      terminal.info(
        `The checker finds ${counted(recorded, "error")} in this code, now listed in ${BASELINE_FILE_NAME} so that ` +
          "only new ones fail. `gloss check --no-baseline` shows them.",
      );
    }
  }
  const verdict = workspace.check();
  project.saveCache();
  terminal.info(
    hasErrors(verdict.problems)
      ? `Elsewhere in the project \`gloss check\` finds ${tally({ ...verdict, baseline: undefined })}.`
      : "From now on, edit the .gl files and run `gloss build`.",
  );
  return EXIT_SUCCESS;
}

/** At `default` whatever the project's level, so that no written type stands in the way of raising it. */
async function openTrial(context: CommandContext, paths: readonly string[]): Promise<Project> {
  const config = withStrictness(context.config, "default");
  return (await open({ ...context, config }, paths, { cache: false, incremental: true })).project;
}

/** Carries out a plan that is in the journal, and closes that once nothing remains to be done. */
async function carryOut(context: CommandContext, plan: ImportPlan): Promise<number> {
  const done = applyImport(context.config.root, plan);
  printImport(context, done, false);
  const status = done.files.length > 0 ? await settle(context, done) : EXIT_ERRORS;
  importJournal(context.config.root).close();
  return status;
}

/** The context without the files that someone else writes, so that they are neither imported nor parsed. */
function withoutForeign(
  context: CommandContext,
  workspace: Workspace,
  paths: readonly string[],
): [CommandContext, Skipped[]] {
  const { config, cwd } = context;
  const files = workspace.sources("ruby").map(({ path }) => path);
  const foreign = findForeign(
    config.root,
    files,
    paths.map((path) => resolve(cwd, path)),
  );
  const exclude = [...config.exclude, ...foreign.map(({ path }) => path)];
  return [{ ...context, config: { ...config, exclude } }, foreign];
}

async function importPaths(
  paths: readonly string[],
  flags: ImportFlags,
  context: CommandContext,
  whole: Workspace,
): Promise<number> {
  const [own, foreign] = withoutForeign(context, whole, paths);
  const isForeign = (path: string): boolean => foreign.some((each) => isWithin(each.path, path));
  const sources = whole.sources("ruby").filter(({ path }) => !isForeign(path));
  const wanted = paths.filter((path) => sources.some((source) => isWithin(resolve(context.cwd, path), source.path)));
  if (sources.length === 0) {
    printImport(context, { files: [], signatures: [], skipped: foreign }, false);
    return EXIT_ERRORS;
  }
  const { project } = foreign.length > 0 ? await open(own, wanted) : whole;
  // A baseline that cannot be updated must stop the import before anything changes.
  applyBaseline(project, []);
  const parser = await loadParser();
  const planWith = (infersIn: ReadonlySet<string>): ImportPlan => planImport(project, parser, sources, infersIn);
  const planned = flags.infer
    ? planWithSafeInferences(
        await openTrial(own, wanted),
        sources.map(({ path }) => path),
        planWith,
      )
    : planWith(new Set());
  const unreadable = project
    .checkSyntax([])
    .diagnostics.filter(({ file }) => whole.covers(file))
    .map(({ file, message }) => ({ path: file, reason: message }));
  const plan = { ...planned, skipped: [...foreign, ...unreadable, ...planned.skipped] };
  for (const warning of warningsAbout(context.config, plan)) context.terminal.warn(warning);
  if (flags.dryRun || plan.files.length === 0) {
    printImport(context, plan, true);
    return plan.files.length > 0 ? EXIT_SUCCESS : EXIT_ERRORS;
  }
  importJournal(context.config.root).save(plan);
  return carryOut(context, plan);
}

export async function importCommand(
  paths: readonly string[],
  flags: ImportFlags,
  context: CommandContext,
): Promise<number> {
  const unfinished = importJournal(context.config.root).load();
  if (!unfinished) {
    const workspace = await open(context, paths);
    if (workspace.sources("ruby").length > 0) return importPaths(paths, flags, context, workspace);
    throw new UserError(`found no hand-written Ruby file in ${paths.join(", ")}`);
  }
  context.terminal.info(`${flags.dryRun ? "Would first finish" : "Finishing"} an import that was cut short.`);
  if (flags.dryRun) {
    printImport(context, unfinished, true);
    return EXIT_SUCCESS;
  }
  clearDrafts(unfinished);
  const status = await carryOut(context, { ...unfinished, skipped: [] });
  if (status === EXIT_TROUBLE) return status;
  const rest: string[] = [];
  for (const path of paths) if (await holdsRuby(context, path)) rest.push(path);
  if (rest.length === 0) return status;
  const restStatus = await importPaths(rest, flags, context, await open(context, rest));
  return restStatus === EXIT_TROUBLE ? restStatus : Math.min(status, restStatus);
}

/** Whether Ruby is left to import at a path. Opening it fails once all its files have been imported. */
async function holdsRuby(context: CommandContext, path: string): Promise<boolean> {
  try {
    return (await open(context, [path])).sources("ruby").length > 0;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
