import type { FileSummary } from "./file-summary.js";

const POSITION_FIELDS: ReadonlySet<string> = new Set(["span", "doc", "offset", "within"]);

type Fields = Readonly<Record<string, unknown>>;

/** Whether two versions of a file declare the same things, wherever those stand. */
export function declareTheSame(a: FileSummary, b: FileSummary): boolean {
  return isSame(declaredIn(a), declaredIn(b));
}

function declaredIn(file: FileSummary): unknown[] {
  const requires = file.requires.map(({ kind, path }) => [kind, path]);
  return [file.bodies, file.globals, file.foreignVariables, file.mentions, requires, file.hasComputedRequire];
}

/** Declarations are plain data. */
function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  }
  const [left, right] = [a as Fields, b as Fields];
  for (const key in left) if (!POSITION_FIELDS.has(key) && !isSame(left[key], right[key])) return false;
  for (const key in right) if (!(key in left) && !POSITION_FIELDS.has(key) && right[key] !== undefined) return false;
  return true;
}
