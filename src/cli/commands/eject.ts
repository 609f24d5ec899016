import { FATAL_CODES } from "../../config/rules.js";
import { hasErrors } from "../../diagnostics/problem.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import { applyEject, EJECT_FOLDER, ejectJournal, type EjectPlan, planEject, withSignatures } from "../../host/eject.js";
import { importJournal } from "../../host/import/apply.js";
import { build } from "../../host/output/build.js";
import { formatterFor } from "../../host/output/formatter.js";
import { UserError } from "../../host/user-error.js";
import { type CommandContext, open } from "../context.js";
import { EXIT_ERRORS, EXIT_SUCCESS, exitStatusOf } from "../exit.js";
import { hasGem } from "../init/additions.js";
import { printChanges, printVerdict, shownPath, tally } from "../report.js";

export interface EjectFlags {
  readonly dryRun?: boolean;
}

export async function ejectCommand({ dryRun = false }: EjectFlags, context: CommandContext): Promise<number> {
  const { config, terminal } = context;
  const journal = ejectJournal(config.root);
  let plan = journal.load();
  if (plan) {
    terminal.info(`${dryRun ? "Would finish" : "Finishing"} an eject that was cut short.`);
  } else {
    const prepared = await prepare({ ...context, config: withSignatures(config) }, dryRun);
    if (typeof prepared === "number") return prepared;
    plan = prepared;
    if (!dryRun) journal.save(plan);
  }
  const left = dryRun ? [] : applyEject(config.root, plan);
  if (!dryRun) journal.close();
  report(context, plan, left, dryRun);
  return left.length > 0 ? EXIT_ERRORS : EXIT_SUCCESS;
}

/** Builds every output and signature, or only tries to. Gives an exit status if that fails. */
async function prepare(context: CommandContext, dryRun: boolean): Promise<EjectPlan | number> {
  const { config, terminal } = context;
  if (importJournal(config.root).load())
    throw new UserError("an import was cut short; run it again to finish it first");
  const workspace = await open(context, []);
  if (workspace.sources("gloss").length === 0) throw new UserError("found no Gloss source to eject");
  const built = build(workspace, {
    checkTypes: true,
    verifyOnly: dryRun,
    formatter: formatterFor(context),
    removesOutputOf: () => true,
  });
  // A real run would bring stale outputs up to date.
  const problems = built.problems.filter(({ code, severity }) => code !== "stale-output" || severity !== "error");
  const result = { ...built, problems };
  printVerdict(context, workspace, result);
  printChanges(context, result);
  if (!hasErrors(problems) && result.faults.length === 0) return planEject(workspace.project);
  const hasTypeErrors = problems.some(
    ({ span, severity, code }) => span && severity === "error" && !FATAL_CODES.some((fatal) => fatal === code),
  );
  const hint = hasTypeErrors ? " To leave in spite of type errors, run `gloss check --update-baseline` first." : "";
  terminal.info(`Cannot eject: ${tally(result)}. Nothing was removed.${hint}`);
  return exitStatusOf(result);
}

function report(
  context: CommandContext,
  { outputs, removals, unbuilt }: EjectPlan,
  left: readonly string[],
  dryRun: boolean,
): void {
  const { terminal, verbose } = context;
  const removed = removals.map(({ path }) => path).filter((path) => !left.includes(path));
  if (dryRun || verbose) {
    for (const path of outputs) terminal.info(`${dryRun ? "Would write" : "Wrote"} ${shownPath(context, path)}`);
    for (const path of removed) terminal.info(`${dryRun ? "Would remove" : "Removed"} ${shownPath(context, path)}`);
  }
  for (const path of unbuilt) terminal.warn(`${shownPath(context, path)} stays, as it is excluded and has no output`);
  for (const path of left)
    terminal.warn(`${shownPath(context, path)} stays, as it changed after the build or lies outside the project`);
  if (hasGem(context.config.root))
    terminal.warn('take `gem "gloss-lang"` out of the Gemfile, and with it each `require` of `gloss/...`');
  const signatures = outputs.filter((path) => path.endsWith(".rbs")).length;
  const result = `${counted(outputs.length - signatures, "Ruby file")} and ${counted(signatures, "signature file")}`;
  terminal.info(
    dryRun
      ? `Would leave ${result}. Nothing was changed.`
      : `Ejected: ${result} are now yours to edit. The sources and the configuration are in ${EJECT_FOLDER}/, ` +
          "which git ignores; delete it when you are content.",
  );
}
