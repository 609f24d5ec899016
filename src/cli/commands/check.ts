import { counted } from "../../diagnostics/render/terminal-text.js";
import { BASELINE_FILE_NAME, updateBaseline } from "../../host/baseline-file.js";
import type { Verdict, Workspace } from "../../host/workspace.js";
import { type CommandContext, describeSignatures, open, precheck } from "../context.js";
import { exitStatusOf } from "../exit.js";
import { printVerdict, tally } from "../report.js";

export interface CheckFlags {
  readonly updateBaseline?: boolean;
  /** False for `--no-baseline`. */
  readonly baseline: boolean;
}

export async function checkCommand(
  paths: readonly string[],
  flags: CheckFlags,
  context: CommandContext,
): Promise<number> {
  const workspace = await open(context, paths);
  const { project } = workspace;
  await precheck(context, workspace);
  if (flags.updateBaseline) {
    const { diagnostics, faults } = project.check(workspace.selection());
    // After a fault some errors are unknown, and would drop out of the baseline.
    if (faults.length === 0) {
      updateBaseline(project, diagnostics, workspace.selection());
      context.terminal.info(`Updated ${BASELINE_FILE_NAME}.`);
    }
  }
  const verdict = flags.baseline ? workspace.check() : checkAll(workspace);
  describeSignatures(context, workspace);
  printVerdict(context, workspace, verdict);
  context.terminal.info(`Checked ${counted(workspace.sources().length, "file")}: ${tally(verdict)}.`);
  project.saveCache();
  return exitStatusOf(verdict);
}

function checkAll(workspace: Workspace): Verdict {
  const { diagnostics, faults } = workspace.project.check(workspace.selection());
  return { problems: diagnostics, faults };
}
