import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { CONFIG_FILE_NAME, type Config } from "../config/config.js";
import { parseConfig, type ConfigKey, type ParsedConfig } from "../config/parse.js";
import { projectPath } from "../config/paths.js";
import type { ConfigProblem } from "../config/yaml-reader.js";
import type { Problem } from "../diagnostics/problem.js";
import { NOWHERE } from "../source/span.js";
import { frameworksHint, frameworksIn } from "./frameworks.js";
import { causeOf } from "./system-error.js";

export interface LoadedConfig {
  /** Always usable: whatever is wrong in the file stays at its default. */
  readonly config: Config;
  /** `undefined` if there is no `.gloss.yml`. */
  readonly file: string | undefined;
  /** The file's text, which the problems' spans point into. */
  readonly text: string;
  readonly problems: readonly ConfigProblem[];
  /** One line on a setting that the project would gain from. */
  readonly hint?: string;
}

/** Reads the nearest `.gloss.yml` in or above a folder. With `movesSources`, those that it names need not exist. */
export function loadConfig(folder: string, movesSources = false): LoadedConfig {
  const file = findConfigFile(resolve(folder));
  const root = file ? dirname(file) : resolve(folder);
  let text = "";
  const problems: ConfigProblem[] = [];
  try {
    if (file) text = readText(file);
  } catch (error) {
    problems.push({ severity: "error", message: `cannot read it: ${causeOf(error)}`, span: NOWHERE });
  }
  const parsed = parseConfig(text, root);
  const found = parsed.spans.has("frameworks") ? [] : frameworksIn(root);
  return {
    config: file ? parsed.config : { ...parsed.config, frameworks: found },
    hint: file && frameworksHint(found),
    file,
    text,
    problems: [
      ...problems,
      ...parsed.problems,
      ...(movesSources ? [] : missingPaths(parsed)),
      ...missingChecked(parsed),
    ],
  };
}

function findConfigFile(folder: string): string | undefined {
  const file = join(folder, CONFIG_FILE_NAME);
  try {
    // A dangling link counts, so that it is reported and not passed over.
    lstatSync(file);
    return file;
  } catch {
    return dirname(folder) === folder ? undefined : findConfigFile(dirname(folder));
  }
}

function readText(file: string): string {
  if (!statSync(file).isFile()) throw new Error("it is not a file");
  const bytes = readFileSync(file);
  // Windows PowerShell and Notepad save UTF-16 with a byte order mark, which YAML allows.
  if (bytes[0] === 0xfe && bytes[1] === 0xff) bytes.swap16();
  const utf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return bytes
    .toString(utf16 ? "utf16le" : "utf8")
    .replace(/^\uFEFF/, "")
    .replace(/\r(?!\n)/g, "\n");
}

function missingPaths({ config, spans }: ParsedConfig): ConfigProblem[] {
  const required: [ConfigKey, string | undefined, "file" | "folder"][] = [
    ["src_dir", config.srcDir, "folder"],
    ["entrypoint", config.entrypoint, "file"],
  ];
  return required.flatMap(([key, path, kind]) => {
    const span = spans.get(key);
    const cause = span && path !== undefined ? whyNot(kind, path) : undefined;
    if (!span || path === undefined || cause === undefined) return [];
    return { severity: "error", span, message: `\`${key}\` is ${projectPath(config.root, path) || "."}: ${cause}` };
  });
}

/** A misspelt folder would otherwise pass every check in silence. */
function missingChecked({ config, spans }: ParsedConfig): ConfigProblem[] {
  const span = spans.get("check");
  const exists = (path: string): boolean => existsSync(resolve(config.root, path));
  const missing = config.check.filter((pattern) => !exists(pattern) && !exists(picomatch.scan(pattern).base));
  return missing.flatMap((pattern) =>
    span
      ? { severity: "warning", span, message: `\`check\` lists ${pattern}, but there is no such file or folder` }
      : [],
  );
}

function whyNot(kind: "file" | "folder", path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return `there is no such ${kind}`;
    return (kind === "file" ? stats.isFile() : stats.isDirectory()) ? undefined : `that is not a ${kind}`;
  } catch (error) {
    return causeOf(error);
  }
}

export function configProblems({ file, problems }: LoadedConfig): Problem[] {
  return file === undefined ? [] : problems.map((problem) => ({ ...problem, file, code: "config" }));
}
