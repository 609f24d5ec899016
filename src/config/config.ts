import { resolve } from "../source/paths.js";
import type { Code, Level } from "../diagnostics/codes.js";
import type { RubyVersion } from "./ruby-version.js";

export const CONFIG_FILE_NAME = ".gloss.yml";

export const FRAMEWORK_NAMES = ["rails", "sorbet"] as const;

export const SEVERITY_SETTINGS = ["error", "warning", "off"] as const;
export type SeveritySetting = (typeof SEVERITY_SETTINGS)[number];
export type SeveritySettings = Readonly<Partial<Record<Code, SeveritySetting>>>;

export const ON_TYPE_ERROR = ["stop", "run"] as const;

export interface Override {
  /** Files, folders or globs, relative to the root. */
  readonly paths: readonly string[];
  readonly strictness: Level | undefined;
  readonly diagnostics: SeveritySettings;
}

/** `.gloss.yml` with its defaults filled in. Plain data; every path is absolute unless it may be a glob. */
export interface Config {
  /** The folder of `.gloss.yml`, or the working directory if there is none. */
  readonly root: string;
  readonly frozenStringLiterals: boolean;
  readonly srcDir: string;
  readonly entrypoint: string | undefined;
  readonly strictRequire: boolean;
  readonly strictness: Level;
  /** `--strictness` was given, so no file chooses its own level. */
  readonly isLevelForced?: boolean;
  /** As written: a path from the root, or a program on PATH. */
  readonly formatter: string | undefined;
  readonly outDir: string;
  /** Files, folders or globs, relative to the root. */
  readonly check: readonly string[];
  /** Files, folders or globs, relative to the root. */
  readonly exclude: readonly string[];
  readonly signatureDirs: readonly string[];
  readonly libraries: readonly string[];
  readonly frameworks: readonly string[];
  readonly rbsOutDir: string | undefined;
  /** Later entries win. */
  readonly overrides: readonly Override[];
  readonly diagnostics: SeveritySettings;
  readonly namedTuples: boolean;
  /** What `gloss run` and `gloss/setup` do about a type error. */
  readonly onTypeError: (typeof ON_TYPE_ERROR)[number];
  /** The oldest Ruby that the project runs on. Without it, nothing is refused for its version. */
  readonly rubyVersion: RubyVersion | undefined;
}

export function defaultConfig(root: string): Config {
  return {
    root,
    frozenStringLiterals: true,
    srcDir: resolve(root, "src"),
    entrypoint: undefined,
    strictRequire: false,
    strictness: "lenient",
    formatter: undefined,
    outDir: root,
    check: [],
    exclude: [],
    signatureDirs: [resolve(root, "sig")],
    libraries: [],
    frameworks: [],
    rbsOutDir: undefined,
    overrides: [],
    diagnostics: {},
    namedTuples: false,
    onTypeError: "stop",
    rubyVersion: undefined,
  };
}

/** One level for every file, as `--strictness` asks. */
export function withStrictness(config: Config, strictness: Level): Config {
  return {
    ...config,
    strictness,
    isLevelForced: true,
    overrides: config.overrides.map((entry) => ({ ...entry, strictness: undefined })),
  };
}
