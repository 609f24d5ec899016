import { resolve } from "../source/paths.js";
import { type Code, CODE_LEVELS, LEVELS } from "../diagnostics/codes.js";
import type { Span } from "../source/span.js";
import {
  type Config,
  CONFIG_FILE_NAME,
  defaultConfig,
  FRAMEWORK_NAMES,
  ON_TYPE_ERROR,
  type Override,
  SEVERITY_SETTINGS,
  type SeveritySetting,
  type SeveritySettings,
} from "./config.js";
import { readRubyVersion } from "./ruby-version.js";
import { FATAL_CODES } from "./rules.js";
import { type ConfigProblem, YamlReader, type YamlValue } from "./yaml-reader.js";

const CONFIG_KEYS = [
  "frozen_string_literals",
  "src_dir",
  "entrypoint",
  "strict_require",
  "type_checking_strictness",
  "prettify_output_executable_path",
  "out_dir",
  "check",
  "exclude",
  "signature_dirs",
  "libraries",
  "frameworks",
  "rbs_out_dir",
  "overrides",
  "diagnostics",
  "named_tuples",
  "on_type_error",
  "ruby_version",
] as const;
export type ConfigKey = (typeof CONFIG_KEYS)[number];

const OVERRIDE_KEYS = ["paths", "type_checking_strictness", "diagnostics"] as const;
const PATTERNS = "a list of files, folders or globs";

export interface ParsedConfig {
  /** A bad value is left at its default. */
  readonly config: Config;
  readonly problems: readonly ConfigProblem[];
  /** Where each key that has a value has it. */
  readonly spans: ReadonlyMap<ConfigKey, Span>;
}

export function parseConfig(text: string, root: string): ParsedConfig {
  const reader = new YamlReader(text, CONFIG_FILE_NAME);
  const values = reader.mapping(reader.root, CONFIG_KEYS, "key");
  const defaults = defaultConfig(root);
  const path = (key: ConfigKey): string | undefined => {
    const written = reader.text(values.get(key), "a path");
    return written && resolve(root, written);
  };
  const signatureDirs = reader.texts(values.get("signature_dirs"), "a list of folders");
  const config: Config = {
    root,
    frozenStringLiterals: reader.boolean(values.get("frozen_string_literals")) ?? defaults.frozenStringLiterals,
    srcDir: path("src_dir") ?? defaults.srcDir,
    entrypoint: path("entrypoint"),
    strictRequire: reader.boolean(values.get("strict_require")) ?? defaults.strictRequire,
    strictness: reader.choice(values.get("type_checking_strictness"), LEVELS) ?? defaults.strictness,
    formatter: reader.text(values.get("prettify_output_executable_path"), "the path of a program"),
    outDir: path("out_dir") ?? defaults.outDir,
    check: reader.texts(values.get("check"), PATTERNS) ?? defaults.check,
    exclude: reader.texts(values.get("exclude"), PATTERNS) ?? defaults.exclude,
    signatureDirs: signatureDirs?.map((folder) => resolve(root, folder)) ?? defaults.signatureDirs,
    libraries: reader.texts(values.get("libraries"), "a list of library names") ?? defaults.libraries,
    frameworks:
      reader.list(values.get("frameworks"))?.flatMap((each) => reader.choice(each, FRAMEWORK_NAMES) ?? []) ?? [],
    rbsOutDir: path("rbs_out_dir"),
    overrides: reader.list(values.get("overrides"))?.map((entry) => readOverride(reader, entry)) ?? defaults.overrides,
    diagnostics: readSeverities(reader, values.get("diagnostics")),
    onTypeError: reader.choice(values.get("on_type_error"), ON_TYPE_ERROR) ?? defaults.onTypeError,
    namedTuples: reader.boolean(values.get("named_tuples")) ?? defaults.namedTuples,
    rubyVersion: readRubyVersion(reader, values.get("ruby_version")),
  };
  const spans = new Map([...values].map(([key, value]) => [key, value.span]));
  return { config, problems: reader.problems.sort((a, b) => a.span.start - b.span.start), spans };
}

function readOverride(reader: YamlReader, entry: YamlValue): Override {
  const problemsBefore = reader.problems.length;
  const values = reader.mapping(entry, OVERRIDE_KEYS, "key");
  const rejected = reader.problems.slice(problemsBefore).some((problem) => problem.severity === "error");
  if (!values.has("paths") && !rejected) reader.error(entry.span, "each entry of `overrides` needs `paths`");
  return {
    paths: reader.texts(values.get("paths"), PATTERNS) ?? [],
    strictness: reader.choice(values.get("type_checking_strictness"), LEVELS),
    diagnostics: readSeverities(reader, values.get("diagnostics")),
  };
}

function readSeverities(reader: YamlReader, mapping: YamlValue | undefined): SeveritySettings {
  const settings: Partial<Record<Code, SeveritySetting>> = {};
  for (const [code, value] of reader.mapping(mapping, Object.keys(CODE_LEVELS) as Code[], "code")) {
    const setting = reader.choice(value, SEVERITY_SETTINGS);
    if (setting && setting !== "error" && FATAL_CODES.includes(code)) {
      reader.error(value.span, `\`${code}\` is always an error, as such a file cannot be built; \`exclude\` the file`);
    } else if (setting) {
      settings[code] = setting;
    }
  }
  return settings;
}
