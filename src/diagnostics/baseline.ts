import type { Problem } from "./problem.js";

const VERSION = 1;

/**
 * One known error. It is told by the text of its line, so it survives being moved,
 * and not by its message, which may be reworded.
 */
export interface BaselineEntry {
  readonly file: string;
  readonly code: string;
  readonly source: string;
}

/** Enough of a line to tell it from its neighbours, without copying generated data into the baseline. */
const MAX_SOURCE_LENGTH = 200;

export function baselineEntry(file: string, code: string, line: string): BaselineEntry {
  return { file, code, source: line.trim().replace(/\s+/g, " ").slice(0, MAX_SOURCE_LENGTH) };
}

function keyOf({ file, code, source }: BaselineEntry): string {
  return JSON.stringify({ file, code, source });
}

/** Sorted, with an entry a line, so that diffs are small. */
export function printBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries.map((entry) => `\n    ${keyOf(entry)}`).sort();
  return `{\n  "version": ${VERSION},\n  "errors": [${lines.join(",")}\n  ]\n}\n`;
}

export type ParsedBaseline =
  | { readonly kind: "entries"; readonly entries: readonly BaselineEntry[] }
  | { readonly kind: "newer" | "damaged"; readonly cause: string };

export function parseBaseline(text: string): ParsedBaseline {
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    return { kind: "damaged", cause: `it is not JSON (${(error as SyntaxError).message})` };
  }
  const { version, errors } = (data ?? {}) as Record<string, unknown>;
  if (typeof version === "number" && version > VERSION) {
    return { kind: "newer", cause: `it has version ${version}, and this Gloss reads version ${VERSION}` };
  }
  if (version === VERSION && Array.isArray(errors) && errors.every(isEntry))
    return { kind: "entries", entries: errors };
  return { kind: "damaged", cause: "it needs a `version`, and `errors` that each have a `file`, `code` and `source`" };
}

function isEntry(value: unknown): value is BaselineEntry {
  const { file, code, source } = (value ?? {}) as Record<string, unknown>;
  return [file, code, source].every((field) => typeof field === "string");
}

/** Each entry hides one problem at most, so a second copy of a known mistake is new. */
export function withoutKnown<P extends Problem>(
  problems: readonly P[],
  baseline: readonly BaselineEntry[],
  entryOf: (problem: P) => BaselineEntry | undefined,
): P[] {
  const unused = new Map<string, number>();
  for (const key of baseline.map(keyOf)) unused.set(key, (unused.get(key) ?? 0) + 1);
  return problems.filter((problem) => {
    const entry = entryOf(problem);
    if (!entry) return true;
    const left = unused.get(keyOf(entry)) ?? 0;
    unused.set(keyOf(entry), left - 1);
    return left <= 0;
  });
}
