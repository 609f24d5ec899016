import { resolve } from "node:path";
import { defaultConfig, withStrictness, type Config } from "./config/config.js";
import { projectPath } from "./config/paths.js";
import { LEVELS, type Level } from "./diagnostics/codes.js";
import { hasErrors, Locator, type Problem } from "./diagnostics/problem.js";
import { toJson, type JsonDiagnostic } from "./diagnostics/render/json.js";
import { memoryFileSystem } from "./engine/inputs/file-system.js";
import { configProblems, loadConfig } from "./host/load-config.js";
import { openProject } from "./host/open-project.js";
import type { Fault } from "./engine/project.js";
import { openWorkspace } from "./host/workspace.js";

export type { JsonDiagnostic as Diagnostic, Level };

export interface CompileOptions {
  /** How diagnostics and the header name the source. Default: `input.gl`. */
  readonly fileName?: string;
  /** Default: `lenient`. */
  readonly strictness?: Level;
  /** With `false`, types are only stripped. Default: `true`. */
  readonly check?: boolean;
  /** Default: `true`. */
  readonly frozenStringLiterals?: boolean;
  /** Default: `false`. */
  readonly namedTuples?: boolean;
}

export interface CheckOptions {
  /** Where to look for `.gloss.yml`, and what `paths` are relative to. Default: the working directory. */
  readonly cwd?: string;
  /** Files or folders. Default: the whole project. */
  readonly paths?: readonly string[];
  /** Overrides the configuration. */
  readonly strictness?: Level;
}

export interface CheckResult {
  /** No diagnostic is an error. */
  readonly ok: boolean;
  /** As `--format json` gives them. */
  readonly diagnostics: readonly JsonDiagnostic[];
}

export interface CompileResult extends CheckResult {
  /** Absent if there is an error. */
  readonly ruby?: string;
}

/** Checks one source text by itself and turns it into Ruby. It reads no configuration and writes no file. */
export async function compile(source: string, options: CompileOptions = {}): Promise<CompileResult> {
  const defaults = defaultConfig(resolve());
  const { root } = defaults;
  const { fileName = "input.gl", frozenStringLiterals = true, namedTuples = false } = options;
  if (!fileName.endsWith(".gl")) throw new TypeError(`fileName must end in .gl, but it is ${fileName}`);
  const file = resolve(fileName);
  const config = atLevel({ ...defaults, frozenStringLiterals, namedTuples }, options.strictness);
  const project = await openProject(config, { files: memoryFileSystem(new Map([[file, source]])), include: [file] });
  const { diagnostics, faults } = options.check === false ? project.checkSyntax() : project.check();
  const result = resultOf(root, diagnostics, (path) => project.text(path), faults);
  const bytes = result.ok ? project.emit(file)?.bytes : undefined;
  return bytes ? { ...result, ruby: Buffer.from(bytes).toString() } : result;
}

/** Does what `gloss check` does. It rejects if a path is missing, the baseline is damaged, or Gloss itself fails. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const cwd = resolve(options.cwd ?? ".");
  const loaded = loadConfig(cwd);
  const { root } = loaded.config;
  const configured = resultOf(root, configProblems(loaded), () => loaded.text, []);
  if (!configured.ok) return configured;
  const config = atLevel(loaded.config, options.strictness);
  const workspace = await openWorkspace(config, cwd, options.paths ?? [], { cache: true });
  const { problems, faults } = workspace.check();
  workspace.project.saveCache();
  const { ok, diagnostics } = resultOf(root, problems, (path) => workspace.project.text(path), faults);
  return { ok, diagnostics: [...configured.diagnostics, ...diagnostics] };
}

function atLevel(config: Config, level: Level | undefined): Config {
  if (level === undefined) return config;
  if (!LEVELS.includes(level))
    throw new TypeError(`strictness must be one of ${LEVELS.join(", ")}, but it is ${level}`);
  return withStrictness(config, level);
}

function resultOf(
  root: string,
  problems: readonly Problem[],
  textOf: (file: string) => string | undefined,
  [fault]: readonly Fault[],
): CheckResult {
  if (fault) throw new Error(`Gloss failed on ${fault.file}. This is a bug; please report it.`, { cause: fault.error });
  const locator = new Locator(textOf, (file) => projectPath(root, file));
  return { ok: !hasErrors(problems), diagnostics: problems.map((problem) => toJson(problem, locator)) };
}
