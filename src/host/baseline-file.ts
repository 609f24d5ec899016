import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "../config/paths.js";
import {
  baselineEntry,
  parseBaseline,
  printBaseline,
  withoutKnown,
  type BaselineEntry,
  type ParsedBaseline,
} from "../diagnostics/baseline.js";
import type { ReportedDiagnostic } from "../diagnostics/diagnostic.js";
import { Locator } from "../diagnostics/problem.js";
import { isFatal } from "../engine/report.js";
import { writeAtomically } from "./output/atomic-write.js";
import type { Project } from "../engine/project.js";
import { attempt, UserError } from "./user-error.js";

export const BASELINE_FILE_NAME = ".gloss-baseline.json";

export interface Baselined {
  /** Those that the baseline does not hold. */
  readonly diagnostics: readonly ReportedDiagnostic[];
  readonly known: number;
  /** Entries that matched nothing. It means that they are fixed only if every file was checked. */
  readonly unmatched: number;
}

export function applyBaseline(project: Project, found: readonly ReportedDiagnostic[]): Baselined {
  const entries = entriesOf(readBaseline(project));
  const diagnostics = entries.length > 0 ? withoutKnown(found, entries, entryMaker(project)) : found;
  const known = found.length - diagnostics.length;
  return { diagnostics, known, unmatched: entries.length - known };
}

/** Records the errors found. With `checked`, the entries of all other files stay. Gives how many it recorded. */
export function updateBaseline(
  project: Project,
  found: readonly ReportedDiagnostic[],
  checked: readonly string[] | undefined,
): number {
  const old = readBaseline(project);
  const names = new Set(checked?.map((file) => projectPath(project.config.root, file)));
  // Recording everything afresh is the way out of a merge conflict.
  const readable = old.kind === "damaged" && !checked ? [] : entriesOf(old);
  const kept = checked ? readable.filter((entry) => !names.has(entry.file)) : [];
  const added = found.map(entryMaker(project)).filter((entry) => entry !== undefined);
  const text = printBaseline([...kept, ...added]);
  attempt(`write ${BASELINE_FILE_NAME}`, () => writeAtomically(pathIn(project), text));
  return added.length;
}

export function hasBaseline(project: Project): boolean {
  return existsSync(pathIn(project));
}

function pathIn({ config }: Project): string {
  return join(config.root, BASELINE_FILE_NAME);
}

function readBaseline(project: Project): ParsedBaseline {
  if (!hasBaseline(project)) return { kind: "entries", entries: [] };
  if (!statSync(pathIn(project)).isFile()) return { kind: "damaged", cause: "it is not a file" };
  return parseBaseline(attempt(`read ${BASELINE_FILE_NAME}`, () => readFileSync(pathIn(project), "utf8")));
}

function entriesOf(baseline: ParsedBaseline): readonly BaselineEntry[] {
  if (baseline.kind === "entries") return baseline.entries;
  const remedy = baseline.kind === "newer" ? "Upgrade Gloss." : "`gloss check --update-baseline` writes it afresh.";
  throw new UserError(`cannot use ${BASELINE_FILE_NAME}: ${baseline.cause}. ${remedy}`);
}

function entryMaker(project: Project): (diagnostic: ReportedDiagnostic) => BaselineEntry | undefined {
  const nameOf = (file: string): string => projectPath(project.config.root, file);
  const locator = new Locator((file) => project.text(file), nameOf);
  return (diagnostic) =>
    diagnostic.severity === "error" && !isFatal(diagnostic)
      ? baselineEntry(nameOf(diagnostic.file), diagnostic.code, locator.lineAt(diagnostic))
      : undefined;
}
