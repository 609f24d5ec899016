import { projectPath } from "../../config/paths.js";
import { hasErrors, type Problem } from "../../diagnostics/problem.js";
import type { Verdict, Workspace } from "../workspace.js";
import { commitOutputs, makeFolders, removeAll } from "./commit.js";
import type { Formatter } from "./formatter.js";
import { findLeftovers, type Orphan } from "./leftovers.js";
import { outputsOf, type Output } from "./output.js";
import { planOutputs } from "./plan.js";

export interface BuildOptions {
  readonly checkTypes: boolean;
  readonly emitOnError?: boolean;
  /** Report what would change, and change nothing. */
  readonly verifyOnly?: boolean;
  readonly formatter?: Formatter;
  /** Which of the sources that are gone lose their output. Without it, none does. */
  readonly removesOutputOf?: (source: string) => boolean;
}

export interface BuildResult extends Verdict {
  /** Absent if the build stopped before it changed anything. */
  readonly changes?: { readonly written: readonly string[]; readonly removed: readonly string[] };
}

export function build(workspace: Workspace, options: BuildOptions): BuildResult {
  const { project } = workspace;
  const { root } = project.config;
  const verdict = options.checkTypes ? workspace.check() : workspace.checkSyntax();
  if (verdict.faults.length > 0 || (hasErrors(verdict.problems) && !options.emitOnError)) return verdict;
  const adding = (problems: readonly Problem[]): Verdict => ({
    ...verdict,
    problems: [...verdict.problems, ...problems],
  });

  const { outputs, faults } = outputsOf(project, workspace.sources("gloss"));
  if (faults.length > 0) return { ...verdict, faults };
  let plan = planOutputs(root, outputs);
  const { formatter, removesOutputOf } = options;
  // Drafts for the formatter go beside the outputs, so their places must be known to be safe first.
  if (formatter && plan.conflicts.length === 0) {
    plan = planOutputs(
      root,
      outputs.map((output) => formatter.format(output)),
    );
  }
  if (plan.conflicts.length > 0) return adding(plan.conflicts);

  const leftovers = removesOutputOf ? findLeftovers(project.config, outputs) : { orphans: [], scratch: [] };
  const orphans = leftovers.orphans.filter(({ source }) => removesOutputOf?.(source));
  if (options.verifyOnly) return adding(staleProblems(root, plan.changed, orphans));

  const removed = orphans.map(({ path }) => path);
  removeAll(root, leftovers.scratch);
  // Drafts go to the nearest folder that exists, which must not lie outside the output's.
  makeFolders(root, new Set(plan.changed.map(({ boundary }) => boundary)));
  commitOutputs(root, plan.changed);
  removeAll(root, removed);
  return { ...verdict, changes: { written: plan.changed.map(({ path }) => path), removed } };
}

function staleProblems(root: string, changed: readonly Output[], orphans: readonly Orphan[]): Problem[] {
  const stale = (file: string, message: string): Problem => ({
    file,
    severity: "error",
    code: "stale-output",
    message,
  });
  return [
    ...changed.map(({ path, source }) =>
      stale(path, `this file is not what ${projectPath(root, source)} builds to; run \`gloss build\``),
    ),
    ...orphans.map(({ path, source }) =>
      stale(path, `its source, ${projectPath(root, source)}, is gone; \`gloss build\` removes this file`),
    ),
  ];
}
