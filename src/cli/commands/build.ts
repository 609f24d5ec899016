import { counted } from "../../diagnostics/render/terminal-text.js";
import { build } from "../../host/output/build.js";
import { formatterFor } from "../../host/output/formatter.js";
import { type CommandContext, describeSignatures, open, precheck } from "../context.js";
import { exitStatusOf } from "../exit.js";
import { buildSummary, printChanges, printVerdict, tally } from "../report.js";

export interface BuildFlags {
  readonly emitOnError?: boolean;
  readonly force?: boolean;
  /** `--no-check`. It and `--check` are two options, not one and its negation. */
  readonly skipTypes?: boolean;
  /** `--check`. */
  readonly verifyOnly?: boolean;
}

export async function buildCommand(
  paths: readonly string[],
  flags: BuildFlags,
  context: CommandContext,
): Promise<number> {
  const workspace = await open(context, paths);
  if (!flags.skipTypes) await precheck(context, workspace);
  const result = build(workspace, {
    checkTypes: !flags.skipTypes,
    emitOnError: flags.emitOnError,
    force: flags.force,
    verifyOnly: flags.verifyOnly,
    formatter: formatterFor(context, flags.verifyOnly),
    removesOutputOf: paths.length === 0 ? (): boolean => true : undefined,
  });
  if (!flags.skipTypes) describeSignatures(context, workspace);
  printVerdict(context, workspace, result);
  printChanges(context, result);
  context.terminal.info(
    flags.verifyOnly
      ? `Checked ${counted(workspace.sources("gloss").length, "file")} and the output: ${tally(result)}.`
      : buildSummary(workspace, result),
  );
  workspace.project.saveCache();
  return exitStatusOf(result);
}
