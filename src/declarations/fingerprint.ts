import type { FileDeclarations } from "./file-declarations.js";

const POSITION_FIELDS: ReadonlySet<string> = new Set(["span", "doc", "offset", "within"]);

/** Equal for two versions of a file when they declare the same things, wherever those stand. */
export function fingerprintOf(file: FileDeclarations): string {
  const requires = file.requires.map(({ kind, path }) => [kind, path]);
  return JSON.stringify(
    [file.bodies, file.globals, file.foreignVariables, requires, file.hasComputedRequire],
    (key, value: unknown) => (POSITION_FIELDS.has(key) ? undefined : value),
  );
}
