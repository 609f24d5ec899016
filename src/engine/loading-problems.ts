import { join } from "../source/paths.js";
import { CONFIG_FILE_NAME } from "../config/config.js";
import type { Require } from "../index/file-summary.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { NOWHERE } from "../source/span.js";
import type { Inputs } from "./inputs/inputs.js";
import { wholeFileDiagnostic } from "./inputs/texts.js";

/** With `strict_require`, each of a file's requires that brings no types. */
export function unresolvedRequires(inputs: Inputs, file: string, requires: readonly Require[]): Diagnostic[] {
  if (!inputs.config.strictRequire) return [];
  return requires.flatMap((request) => {
    const { kind } = inputs.resolver().resolve(file, request);
    const isRelative = request.kind === "require_relative";
    // Without Ruby there is no telling which libraries exist.
    const isExcused = request.guarded || (!isRelative && !inputs.libraries().core);
    if (isExcused || inputs.libraries().hasSource(request.path) || (kind !== "unknown" && kind !== "untyped"))
      return [];
    const name = JSON.stringify(request.path);
    const message = isRelative
      ? `Cannot find ${name}: there is no such .gl or .rb file relative to this one`
      : kind === "untyped"
        ? `${name} is installed, but has no signatures; describe it in sig/${request.path}.rbs`
        : `Cannot find source or signatures for ${name}`;
    return { file, span: request.span, code: "unresolved-require", message };
  });
}

export function unreadableFolders(inputs: Inputs): Diagnostic[] {
  return [...inputs.inventory().unreadableFolders].map(([folder, cause]) =>
    wholeFileDiagnostic(folder, "unreadable", `Cannot read this folder: ${cause}`),
  );
}

/** Entries of the `libraries` key that bring no signatures. */
export function missingLibraries(inputs: Inputs): Diagnostic[] {
  const { config, texts } = inputs;
  if (!inputs.libraries().core) return [];
  const file = join(config.root, CONFIG_FILE_NAME);
  return config.libraries
    .filter((name) => inputs.libraries().resolve(name).kind !== "signatures" && !inputs.libraries().hasSource(name))
    .map((name) => {
      const { text } = texts.get(file);
      const start = text.indexOf(name, text.search(/^libraries\b/m));
      const span = start === -1 ? NOWHERE : { start, end: start + name.length };
      return { file, span, code: "signature", message: `Cannot find signatures for the library \`${name}\`` };
    });
}
