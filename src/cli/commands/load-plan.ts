import picocolors from "picocolors";
import type { Config } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import { hasErrors, Locator, type Problem } from "../../diagnostics/problem.js";
import { renderPretty } from "../../diagnostics/render/pretty.js";
import { configProblems, loadConfig } from "../../host/load-config.js";
import { loadParser } from "../../host/load-parser.js";
import { failedPlan, loadPlan } from "../../host/load-plan.js";
import { build } from "../../host/output/build.js";
import { formatterFor } from "../../host/output/formatter.js";
import { UserError } from "../../host/user-error.js";
import { collectInOneStep } from "../../host/v8-flags.js";
import { open } from "../context.js";
import { EXIT_SUCCESS } from "../exit.js";
import { printChanges, printFaults, tally } from "../report.js";
import { withTypeErrorSetting } from "../run/on-type-error.js";
import type { Terminal } from "../terminal.js";

/** A page or a test is waiting, and to check a few files again next time takes less than to write the whole cache. */
const MIN_SHARE_TO_SAVE = 0.005;

export interface LoadPlanFlags {
  readonly emitOnError?: boolean;
}

/** For `gloss/setup`: builds, and prints what Ruby is to load. Errors go in the plan, as Rails shows them on a page. */
export async function loadPlanCommand(flags: LoadPlanFlags, terminal: Terminal): Promise<number> {
  terminal.reserveStdout();
  try {
    terminal.out(await buildPlan(flags, terminal));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    terminal.out(failedPlan(`gloss: error: ${error.message}`));
  }
  return EXIT_SUCCESS;
}

async function buildPlan(flags: LoadPlanFlags, terminal: Terminal): Promise<Uint8Array> {
  const loaded = loadConfig(process.cwd());
  const config = withTypeErrorSetting(loaded.config);
  const configReport = render(config, configProblems(loaded), () => loaded.text);
  if (hasErrors(loaded.problems)) return failedPlan(configReport);
  const context = { config, cwd: config.root, cache: true, verbose: false, format: "pretty", terminal } as const;
  collectInOneStep();
  const workspace = await open(context, []);
  const { project } = workspace;
  const result = build(workspace, {
    checkTypes: true,
    emitOnError: flags.emitOnError === true || config.onTypeError === "run",
    formatter: formatterFor(context),
    removesOutputOf: () => true,
  });
  printFaults(context, result.faults);
  printChanges(context, result);
  // Warnings are left to `gloss check`, or they would come before every test run.
  const problems = result.problems.filter(({ severity }) => severity === "error");
  const found = render(config, problems, (file) => project.text(file));
  const summary = problems.length + result.faults.length > 0 ? `gloss: ${tally({ ...result, problems })}.` : "";
  const plan = loadPlan(project, await loadParser(), result, configReport + found + summary);
  if (project.unsavedShare() >= MIN_SHARE_TO_SAVE) project.saveCache();
  return plan;
}

function render({ root }: Config, problems: readonly Problem[], textOf: (file: string) => string | undefined): string {
  return renderPretty(problems, new Locator(textOf, (file) => projectPath(root, file)), picocolors.createColors(false));
}
