import { withStrictness } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import { hasErrors } from "../../diagnostics/problem.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import type { Leftover } from "../../import/index.js";
import { applyBaseline, BASELINE_FILE_NAME, hasBaseline, updateBaseline } from "../../host/baseline-file.js";
import { applyImport, BACKUP_FOLDER, type ImportPlan, planImport } from "../../host/import/plan.js";
import { planWithSafeInferences } from "../../host/import/trial.js";
import { loadParser } from "../../host/load-parser.js";
import type { Project } from "../../engine/project.js";
import { UserError } from "../../host/user-error.js";
import { type Context, open } from "../context.js";
import { EXIT_ERRORS, EXIT_SUCCESS, EXIT_TROUBLE } from "../exit.js";
import { printFaults, tally } from "../report.js";

export interface ImportFlags {
  readonly infer?: boolean;
  readonly dryRun?: boolean;
}

/** Enough to recognise the kind. The `.rbs` files hold the full list, and `--verbose` prints it. */
const NAMES_SHOWN = 3;

function describeLeftovers(leftovers: readonly Leftover[], verbose: boolean): string[] {
  const reasons = [...new Set(leftovers.map(({ reason }) => reason))].sort();
  return reasons.map((reason) => {
    const names = leftovers.filter((leftover) => leftover.reason === reason).map(({ name }) => name);
    const shown = verbose ? names : names.slice(0, NAMES_SHOWN);
    return `  ${reason}: ${shown.join(", ")}${shown.length < names.length ? ` and ${names.length - shown.length} more` : ""}`;
  });
}

function report({ config, terminal, verbose }: Context, plan: ImportPlan, dryRun: boolean): void {
  const name = (path: string): string => projectPath(config.root, path);
  for (const { from, to, output } of plan.imported) {
    terminal.info(`${name(from)} -> ${name(to)}${output === from ? "" : `, which builds to ${name(output)}`}`);
  }
  for (const { path, isEmptied, leftovers } of plan.signatures) {
    terminal.info(
      `${name(path)}: ${isEmptied ? "all of it goes inline" : `keeps ${counted(leftovers.length, "declaration")}`}`,
    );
  }
  for (const { path, reason } of plan.skipped) terminal.warn(`${name(path)} stays as it is: ${reason}`);
  if (plan.imported.length === 0) return;
  const leftovers = describeLeftovers(
    plan.signatures.flatMap((each) => each.leftovers),
    verbose,
  );
  if (leftovers.length > 0)
    terminal.info(["Left in the signature files, where they still apply:", ...leftovers].join("\n"));
  const { signature, comment, inference } = plan.moved;
  terminal.info(
    `${dryRun ? "Would import" : "Imported"} ${counted(plan.imported.length, "file")}, with ${counted(signature, "type")} ` +
      `from signature files, ${comment} from comments and ${inference} inferred.`,
  );
  if (signature > 0 && config.rbsOutDir === undefined) {
    terminal.info("For other tools to go on seeing those signatures, set `rbs_out_dir: sig/generated`.");
  }
  terminal.info(
    dryRun ? "Nothing was changed." : `The originals are in ${BACKUP_FOLDER}/; delete it when you are content.`,
  );
}

/** Code that ran before must go on building, so the errors that it came with go into the baseline. */
async function settle(context: Context, plan: ImportPlan): Promise<number> {
  const { terminal } = context;
  const workspace = await open(context, []);
  const { project } = workspace;
  const sources = plan.imported.map(({ to }) => to);
  const signatures = plan.signatures.map(({ path }) => path);
  const { diagnostics, faults } = project.check([...sources, ...signatures]);
  printFaults(context, faults);
  if (faults.length > 0) return EXIT_TROUBLE;
  if (hasErrors(diagnostics) || hasBaseline(project)) {
    const originals = plan.imported.map(({ from }) => from);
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
async function openTrial(context: Context, paths: readonly string[]): Promise<Project> {
  const config = withStrictness(context.config, "default");
  return (await open({ ...context, config }, paths, { cache: false, incremental: true })).project;
}

export async function importCommand(paths: readonly string[], flags: ImportFlags, context: Context): Promise<number> {
  const workspace = await open(context, paths);
  const sources = workspace.sources("ruby");
  if (sources.length === 0) throw new UserError(`found no hand-written Ruby file in ${paths.join(", ")}`);
  // A baseline that cannot be updated must stop the import before anything changes.
  applyBaseline(workspace.project, []);
  const parser = await loadParser();
  const planWith = (infersIn: ReadonlySet<string>): ImportPlan =>
    planImport(workspace.project, parser, sources, infersIn);
  const plan = flags.infer
    ? planWithSafeInferences(
        await openTrial(context, paths),
        sources.map(({ path }) => path),
        planWith,
      )
    : planWith(new Set());
  if (!flags.dryRun) applyImport(context.config.root, plan);
  report(context, plan, flags.dryRun === true);
  if (plan.imported.length === 0) return EXIT_ERRORS;
  if (flags.dryRun) return EXIT_SUCCESS;

  return settle(context, plan);
}
