import { isAbsolute, relative } from "node:path";
import { isWithin, projectPath } from "../config/paths.js";
import { hasErrors, Locator, type Problem } from "../diagnostics/problem.js";
import type { Finding } from "../diagnostics/render/finding.js";
import { renderGithub } from "../diagnostics/render/github.js";
import { renderJson } from "../diagnostics/render/json.js";
import { renderPretty } from "../diagnostics/render/pretty.js";
import { renderSarif } from "../diagnostics/render/sarif.js";
import { counted } from "../diagnostics/render/terminal-text.js";
import type { BuildResult } from "../host/output/build.js";
import { describeCopies, describeRemovals } from "../host/output/changes.js";
import type { Fault } from "../engine/project.js";
import type { Verdict, Workspace } from "../host/workspace.js";
import { reportFault } from "./fault.js";
import type { Terminal } from "./terminal.js";

export type Format = "pretty" | "json" | "github" | "sarif";

interface Audience {
  readonly config: { readonly root: string };
  readonly cwd: string;
  readonly format: Format;
  readonly terminal: Terminal;
}

type TextOf = (file: string) => string | undefined;

/** A path that works from the working directory. A far-off file, such as a library's, keeps its absolute one. */
export function shownPath({ cwd, config }: Audience, file: string): string {
  return isWithin(config.root, file) || isWithin(cwd, file) ? relative(cwd, file) : file;
}

function printPretty(audience: Audience, problems: readonly Finding[], textOf: TextOf, to?: "stderr"): void {
  const locator = new Locator(textOf, (file) => shownPath(audience, file));
  audience.terminal.report((colors) => renderPretty(problems, locator, colors), to);
}

export function printProblems(audience: Audience, problems: readonly Finding[], textOf: TextOf): void {
  const from = (base: string): Locator => new Locator(textOf, (file) => projectPath(base, file));
  switch (audience.format) {
    case "pretty":
      return printPretty(audience, problems, textOf);
    case "json":
      return audience.terminal.out(renderJson(problems, from(audience.config.root)));
    case "github":
    case "sarif": {
      // Annotations name files from the repository's root, of which the project may be one folder.
      const checkout = process.env.GITHUB_WORKSPACE ?? "";
      const base = isAbsolute(checkout) && isWithin(checkout, audience.config.root) ? checkout : audience.config.root;
      return audience.terminal.out((audience.format === "sarif" ? renderSarif : renderGithub)(problems, from(base)));
    }
  }
}

/** Always for people, on stderr. With an error no check follows, so a machine's format gets them too. */
export function printConfigProblems(audience: Audience, problems: readonly Problem[], text: string): void {
  if (!hasErrors(problems) && !audience.terminal.shows("warn")) return;
  printPretty(audience, problems, () => text, "stderr");
  if (hasErrors(problems) && audience.format !== "pretty") printProblems(audience, problems, () => text);
}

export function printVerdict(audience: Audience, { project }: Workspace, verdict: Verdict): void {
  printProblems(audience, verdict.problems, (file) => project.text(file));
  printFaults(audience, verdict.faults);
  const fixed = verdict.baseline?.fixed ?? 0;
  if (fixed > 0) {
    audience.terminal.notice(
      `The baseline lists ${counted(fixed, "error")} that no longer ${fixed === 1 ? "occurs" : "occur"}; ` +
        "`gloss check --update-baseline` brings it up to date.",
    );
  }
}

export function printFaults(audience: Audience, faults: readonly Fault[]): void {
  for (const { file, error } of faults) reportFault(audience.terminal, error, shownPath(audience, file));
}

/** Such as "2 errors, 1 warning". */
export function tally({ problems, faults, baseline }: Verdict): string {
  const errors = problems.filter((problem) => problem.severity === "error").length;
  const warnings = problems.length - errors;
  const known = baseline?.known ?? 0;
  const parts = [
    errors > 0 && counted(errors, "error"),
    errors === 0 && faults.length === 0 && (known > 0 ? "no new errors" : "no errors"),
    warnings > 0 && counted(warnings, "warning"),
    known > 0 && `${known} in the baseline`,
    faults.length > 0 && `${counted(faults.length, "fault")} in Gloss`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function buildSummary(workspace: Workspace, result: BuildResult): string {
  if (!result.changes) return `Build failed: ${tally(result)}. Nothing was written.`;
  const { written, removed } = result.changes;
  const parts = [
    written.length + removed.length === 0 ? "up to date" : `${written.length} written`,
    removed.length > 0 && `${removed.length} removed`,
    (result.problems.length > 0 || result.baseline?.known) && tally(result),
  ];
  return `Built ${counted(workspace.sources("gloss").length, "file")}: ${parts.filter(Boolean).join(", ")}.`;
}

/** Every removal, and for `--verbose` every write. */
export function printChanges(audience: Audience & { readonly verbose: boolean }, { changes }: BuildResult): void {
  if (!changes) return;
  const { terminal, verbose } = audience;
  const nameOf = (file: string): string => shownPath(audience, file);
  if (verbose) for (const file of changes.written) terminal.info(`Wrote ${nameOf(file)}`);
  for (const line of describeRemovals(changes, nameOf)) terminal.info(line);
  for (const line of describeCopies(changes, nameOf)) terminal.warn(line);
}
