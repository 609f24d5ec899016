import type { ReportedDiagnostic } from "../../diagnostics/diagnostic.js";
import { decodeSource } from "../../source/decode.js";
import { type ImportPlan, residuesOf } from "./plan.js";
import type { Project } from "../../engine/project.js";

/**
 * An inferred type can widen, and a written one cannot: `Array.new(3, 0)` may go on to hold floats. So each plan is tried
 * on `trial`, a copy of the project as it stands, and a file whose inferred types bring errors goes without them.
 */
export function planWithSafeInferences(
  trial: Project,
  paths: readonly string[],
  planWith: (infersIn: ReadonlySet<string>) => ImportPlan,
): ImportPlan {
  const infersIn = new Set(paths);
  const before = errorsOf(trial);
  for (;;) {
    const plan = planWith(infersIn);
    stage(trial, plan);
    const originals = new Map(plan.files.map(({ from, to }) => [to, from]));
    const originalOf = (file: string): string => originals.get(file) ?? file;
    const suspects = newErrors(before, errorsOf(trial), originalOf)
      .flatMap(({ file, notes = [] }) => [file, ...notes.flatMap(({ place }) => place?.file ?? [])])
      .map(originalOf)
      .filter((path) => infersIn.has(path));
    if (suspects.length === 0) return plan;
    for (const path of suspects) infersIn.delete(path);
  }
}

function errorsOf(project: Project): ReportedDiagnostic[] {
  return project.check().diagnostics.filter(({ severity }) => severity === "error");
}

function stage(project: Project, { files, signatures }: ImportPlan): void {
  const setBytes = (path: string, bytes: Uint8Array | undefined): void => {
    const source = bytes && decodeSource(bytes);
    project.setText(path, source?.ok ? source.text : "");
  };
  for (const { from, to, output, source, built } of files) {
    setBytes(from, undefined);
    setBytes(to, source);
    setBytes(output, built);
  }
  for (const { path, bytes } of residuesOf(signatures, files)) setBytes(path, bytes);
}

/** Positions move and messages may name other types, so errors are counted by file and code. */
function newErrors(
  before: readonly ReportedDiagnostic[],
  after: readonly ReportedDiagnostic[],
  originalOf: (file: string) => string,
): ReportedDiagnostic[] {
  const keyOf = ({ file, code }: ReportedDiagnostic): string => `${code} ${originalOf(file)}`;
  const growth = new Map<string, number>();
  for (const key of after.map(keyOf)) growth.set(key, (growth.get(key) ?? 0) + 1);
  for (const key of before.map(keyOf)) growth.set(key, (growth.get(key) ?? 0) - 1);
  return after.filter((error) => (growth.get(keyOf(error)) ?? 0) > 0);
}
