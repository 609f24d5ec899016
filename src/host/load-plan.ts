import { dirname, join, resolve } from "node:path";
import { outputPath, outputPaths } from "../config/paths.js";
import { FATAL_CODES } from "../config/rules.js";
import { Locator, type Problem } from "../diagnostics/problem.js";
import { loadableRuby } from "../emit/loadable/index.js";
import type { Project } from "../engine/project.js";
import type { SourceParser } from "../frontend/erase/source-parser.js";
import { BASELINE_FILE_NAME } from "./baseline-file.js";
import type { BuildResult } from "./output/build.js";
import { RealFolders } from "./output/real-folders.js";
import { SETTINGS, treesOf } from "./watch/watch-scope.js";

// What the gem's Ruby needs to know of a build. `gem/src/lib/gloss/plan.gl` reads it.

type PlanRecord = readonly [kind: string, ...fields: (string | Uint8Array)[]];

/** After `type-errors` all code is fresh and could run. After `broken` some is not. */
export type PlanVerdict = "sound" | "type-errors" | "broken";

const NOT_TYPE_ERRORS: readonly Problem["code"][] = [...FATAL_CODES, "output-conflict"];

export function verdictOf({ problems, faults }: BuildResult): PlanVerdict {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (faults.length > 0 || errors.some(({ code }) => NOT_TYPE_ERRORS.includes(code))) return "broken";
  return errors.length > 0 ? "type-errors" : "sound";
}

/** `report` is the diagnostics as people read them. */
export function loadPlan(project: Project, parser: SourceParser, result: BuildResult, report: string): Uint8Array {
  const { config } = project;
  const sources = project.sources().flatMap(({ path, language }) => (language === "gloss" ? [path] : []));
  const folders = new RealFolders();
  const settings = [...SETTINGS, BASELINE_FILE_NAME].map((name) => join(config.root, name));
  const required = project.loadedFiles();
  return encode([
    ["verdict", verdictOf(result)],
    ["on_type_error", config.onTypeError],
    ["report", report],
    ...firstError(project, result.problems),
    ["src_dir", config.srcDir],
    ["out_dir", config.outDir],
    ["tree", ...treesOf(config)],
    ["excluded", ...config.exclude.map((pattern) => resolve(config.root, pattern.replace(/\/\*\*(\/\*)?$/, "")))],
    ["input", ...settings, ...sources, ...required],
    ["output", ...sources.flatMap((path) => outputPaths(config, path))],
    ["written", ...(result.changes?.written ?? []).map((path) => folders.placeOf(path))],
    ...sources.map((source) => unitRecord(project, parser, source, folders)),
  ]);
}

/** For a project that could not even be opened. */
export function failedPlan(report: string): Uint8Array {
  return encode([
    ["verdict", "failed"],
    ["report", report],
  ]);
}

function unitRecord(project: Project, parser: SourceParser, source: string, folders: RealFolders): PlanRecord {
  const output = folders.placeOf(outputPath(project.config, source));
  const emitted = project.emit(source);
  if (!emitted) return ["unit", source, output];
  const outputFolder = dirname(output) === dirname(source) ? undefined : dirname(output);
  const { bytes, frozenLiterals } = loadableRuby(emitted, { output, outputFolder }, (text) =>
    parser.parse(output, text, { language: "ruby", recovers: false }),
  );
  const lineMap = emitted.lineMap.flatMap((run) => [run.output, run.source]).join(" ");
  return ["unit", source, output, frozenLiterals ? "frozen" : "", lineMap, bytes];
}

function firstError(project: Project, problems: readonly Problem[]): PlanRecord[] {
  const error = problems.find(({ severity }) => severity === "error");
  if (!error) return [];
  const { file, line } = new Locator((path) => project.text(path), String).locate(error);
  return [["first_error", file, String(line)]];
}

/** Not JSON: loading that gem before Bundler does can clash with the version in the program's bundle. */
function encode(records: readonly PlanRecord[]): Uint8Array {
  const all: PlanRecord[] = [...records, ["end"]];
  return Buffer.concat(
    all.flatMap(([kind, ...fields]) => {
      const parts = fields.map((field) => (typeof field === "string" ? Buffer.from(field) : field));
      return [Buffer.from(`${[kind, ...parts.map((part) => part.length)].join(" ")}\n`), ...parts];
    }),
  );
}
