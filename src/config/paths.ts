import { join, relative, resolve, sep } from "../source/paths.js";
import picomatch from "picomatch";
import type { Config } from "./config.js";

/** Matches an empty, `.` or `..` segment. */
const UNNORMALISED = /[\\/]\.{0,2}(?:[\\/]|$)/;

/** A path as users and stored files see it: from the root, with forward slashes. */
export function projectPath(root: string, file: string): string {
  // This runs for every file and pattern, and `relative` is slow.
  const isPlain = file.startsWith(root + sep) && !UNNORMALISED.test(file) && !UNNORMALISED.test(root);
  const name = isPlain ? file.slice(root.length + 1) : relative(root, file);
  return sep === "/" ? name : name.split(sep).join("/");
}

/** Whether `path` is `folder` or lies below it, judged by their absolute, normalised names alone. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Tests absolute paths against files, folders and globs given from the root. A folder covers all below it. */
export function pathMatcher(root: string, patterns: readonly string[]): (file: string) => boolean {
  if (patterns.length === 0) return () => false;
  const literals = patterns.map((pattern) => resolve(root, pattern));
  const globs = literals.map((path) => projectPath(root, path)).filter((glob) => glob !== "");
  const matchesGlob = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true },
  );
  return (file) => literals.some((path) => isWithin(path, file)) || matchesGlob(projectPath(root, file));
}

/** A source's path below the output root. One outside `src_dir` keeps its path from the project's root. */
function outputName(config: Config, source: string): string {
  return relative(isWithin(config.srcDir, source) ? config.srcDir : config.root, source);
}

/** `src/lib/a.gl` builds to `lib/a.rb`, and `src/exe/tool` to `exe/tool`. */
export function outputPath(config: Config, source: string): string {
  return join(config.outDir, outputName(config, source).replace(/\.gl$/, ".rb"));
}

/** Tests are not shipped, so whoever reads the signatures must not be told of their classes. */
function isTest(config: Config, source: string): boolean {
  return /^(?:tests?|specs?)[\\/]/.test(outputName(config, source));
}

export function signatureOutputPath(config: Config, source: string): string | undefined {
  if (isTest(config, source)) return undefined;
  return config.rbsOutDir && join(config.rbsOutDir, `${outputName(config, source).replace(/\.gl$/, "")}.rbs`);
}

/** Every file that a source builds to: its Ruby, and its signatures if the project asks for them. */
export function outputPaths(config: Config, source: string): string[] {
  return [outputPath(config, source), signatureOutputPath(config, source) ?? []].flat();
}
