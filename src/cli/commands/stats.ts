import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isWithin, projectPath } from "../../config/paths.js";
import { writeAtomically } from "../../host/output/atomic-write.js";
import { headOf } from "../../host/output/read.js";
import type { Fault } from "../../engine/project.js";
import { attempt, UserError } from "../../host/user-error.js";
import { Lines } from "../../source/lines.js";
import { type CommandContext, describeSignatures, open } from "../context.js";
import { exitStatusOf } from "../exit.js";
import { printFaults, shownPath } from "../report.js";
import { blindSpotsOf, printBlindSpots } from "../stats/blind-spots.js";
import { CallSurvey, type FileCalls } from "../stats/calls.js";
import { coverageOf, coverageTable, type FileCoverage } from "../stats/coverage.js";
import { coveragePage, PAGE_START } from "../stats/page.js";

const DEFAULT_PAGE = "gloss-stats.html";

export async function statsCommand(
  paths: readonly string[],
  { html }: { readonly html?: string | true },
  context: CommandContext,
): Promise<number> {
  const page = html === undefined ? undefined : resolve(context.cwd, html === true ? DEFAULT_PAGE : html);
  if (page && existsSync(page) && !Buffer.from(headOf(page)).toString().startsWith(PAGE_START)) {
    throw new UserError(`${shownPath(context, page)} is not a page of \`gloss stats\`, so Gloss will not overwrite it`);
  }
  const workspace = await open(context, paths);
  const { project } = workspace;
  const sources = workspace.sources();
  const files: FileCoverage[] = [];
  const surveys: FileCalls[] = [];
  const faults: Fault[] = [];
  for (const [done, { path }] of sources.entries()) {
    context.terminal.progress("Checking", done, sources.length);
    try {
      const [file, facts] = [project.parsed(path), project.facts(path)];
      if (file && facts) {
        const calls = new CallSurvey(file, facts, project.world().environment).result();
        const counts = { typed: calls.found, untyped: calls.unknown.length };
        surveys.push(calls);
        files.push(coverageOf(projectPath(project.config.root, path), file, facts, counts));
      } else context.terminal.warn(`${shownPath(context, path)} cannot be checked; \`gloss check\` says why`);
    } catch (error) {
      faults.push({ file: path, error });
    }
  }
  describeSignatures(context, workspace);
  const blindSpots = blindSpotsOf(surveys, ({ file, span }) => {
    const line = new Lines(project.text(file) ?? "").lineOf(span.start) + 1;
    return `${isWithin(project.config.root, file) ? projectPath(project.config.root, file) : file}:${line}`;
  });
  context.terminal.out(printBlindSpots(blindSpots) + coverageTable(files));
  printFaults(context, faults);
  if (page) {
    attempt(`write ${shownPath(context, page)}`, () => writeAtomically(page, coveragePage(files, blindSpots)));
    context.terminal.info(`Wrote ${shownPath(context, page)}`);
  }
  return exitStatusOf({ problems: [], faults });
}
