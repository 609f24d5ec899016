import { resolve } from "node:path";
import { CONFIG_FILE_NAME } from "../../config/config.js";
import { outputPath } from "../../config/paths.js";
import { loadParser } from "../../host/load-parser.js";
import { loadPlan, verdictOf } from "../../host/load-plan.js";
import { build } from "../../host/output/build.js";
import { formatterFor } from "../../host/output/formatter.js";
import { UserError } from "../../host/user-error.js";
import { Workspace } from "../../host/workspace.js";
import { type CommandContext, describeSignatures, open } from "../context.js";
import { EXIT_SUCCESS, exitStatusOf } from "../exit.js";
import { buildSummary, printChanges, printVerdict, shownPath } from "../report.js";
import { withTypeErrorSetting } from "../run/on-type-error.js";
import { runRuby } from "../run/ruby.js";

export async function runCommand(
  file: string | undefined,
  args: readonly string[],
  context: CommandContext,
): Promise<number> {
  const main = file === undefined ? context.config.entrypoint : resolve(context.cwd, file);
  if (main === undefined) {
    throw new UserError(`nothing to run: name a file, or set \`entrypoint\` in ${CONFIG_FILE_NAME}`);
  }
  const { config } = context;
  const emitOnError = withTypeErrorSetting(config).onTypeError === "run";
  const { project } = await open(context, [main]);
  const source = project.sources().find(({ path }) => path === main);
  if (!source) throw new UserError(`${shownPath(context, main) || "."} is not a source file of this project`);

  // The program may require any file, so all are built.
  const workspace = new Workspace(project, []);
  const result = build(workspace, {
    checkTypes: true,
    emitOnError,
    formatter: formatterFor(context),
    removesOutputOf: () => true,
  });
  describeSignatures(context, workspace);
  printVerdict(context, workspace, result);
  printChanges(context, result);
  project.saveCache();
  const status = exitStatusOf(result);
  if (status !== EXIT_SUCCESS && !(emitOnError && verdictOf(result) === "type-errors")) {
    context.terminal.info(buildSummary(workspace, result));
    return status;
  }
  context.terminal.clearProgress();
  const plan = loadPlan(project, await loadParser(), result, "");
  return runRuby(config, plan, source.language === "gloss" ? outputPath(config, main) : main, args);
}
