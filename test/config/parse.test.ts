import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import schema from "../../gloss.schema.json" with { type: "json" };
import { defaultConfig, withStrictness } from "../../src/config/config.js";
import { parseConfig } from "../../src/config/parse.js";
import { outputPath, pathMatcher } from "../../src/config/paths.js";
import { rulesByFile, severityOf } from "../../src/config/rules.js";
import { configTemplate } from "../../src/config/template.js";
import { Lines } from "../../src/source/lines.js";

const read = (text: string) => parseConfig(text, "/p").config;
const problems = (text: string) =>
  parseConfig(text, "/p").problems.map(
    ({ span, severity, message }) => `${new Lines(text).lineOf(span.start) + 1} ${severity}: ${message}`,
  );

const EVERY_KEY = `
frozen_string_literals: No
src_dir: .
entrypoint: exe/tool
strict_require: ON
type_checking_strictness: strict
prettify_output_executable_path: bin/fmt
out_dir: ../out
check: [lib, "test/**/*.rb"]
exclude: vendor
signature_dirs: [types]
libraries: [json]
rbs_out_dir: sig
frameworks: [rails]
named_tuples: yes
on_type_error: run
diagnostics: { unreachable: off }
overrides:
  - paths: [old]
    type_checking_strictness: lenient
    diagnostics: { no-method: warning }
`;

describe("values", () => {
  test("every key", () => {
    expect(problems(EVERY_KEY)).toEqual([]);
    expect(read(EVERY_KEY)).toEqual({
      root: "/p",
      frozenStringLiterals: false,
      frameworks: ["rails"],
      srcDir: "/p",
      entrypoint: "/p/exe/tool",
      strictRequire: true,
      strictness: "strict",
      formatter: "bin/fmt",
      outDir: "/out",
      check: ["lib", "test/**/*.rb"],
      exclude: ["vendor"],
      signatureDirs: ["/p/types"],
      libraries: ["json"],
      rbsOutDir: "/p/sig",
      namedTuples: true,
      onTypeError: "run",
      diagnostics: { unreachable: "off" },
      overrides: [{ paths: ["old"], strictness: "lenient", diagnostics: { "no-method": "warning" } }],
    });
  });

  test.each(["", "---\n", "# nothing\n", "src_dir:\nentrypoint: ~\nout_dir: ''\ncheck: null\ndiagnostics:\n"])(
    "empty values mean the defaults: %j",
    (text) => {
      expect(problems(text)).toEqual([]);
      expect(read(text)).toEqual(defaultConfig("/p"));
    },
  );

  test("a path that looks like a number or a boolean stays as written", () => {
    expect(read("src_dir: 1.10\nout_dir: no")).toMatchObject({ srcDir: "/p/1.10", outDir: "/p/no" });
  });

  test("aliases are followed", () => {
    expect(read("check: &old [lib]\noverrides: [{ paths: *old }]").overrides[0]?.paths).toEqual(["lib"]);
  });
});

describe("problems", () => {
  test.each([
    ["\nsrc_dri: x", "2 warning: unknown key `src_dri`; did you mean `src_dir`?"],
    ["diagnostics:\n  no-methd: off", "2 warning: unknown code `no-methd`; did you mean `no-method`?"],
    [
      "\n\ntype_checking_strictness: stritc",
      "3 error: `type_checking_strictness` must be one of lenient, default, strict",
    ],
    ["strict_require: 1", '1 error: `strict_require` must be true or false (also yes, no, on, off), but it is "1"'],
    ["src_dir: [a, b]", "1 error: `src_dir` must be a path, but it is a list"],
    ['src_dir: "a\\0b"', "1 error: `src_dir` must be a path"],
    ["check:\n  - a: b", "2 error: `check` must be a list of files, folders or globs, but it is a mapping"],
    ["- src_dir", "1 error: `.gloss.yml` must be a mapping"],
    ["overrides:\n  - type_checking_strictness: strict", "2 error: each entry of `overrides` needs `paths`"],
    ["diagnostics: { syntax: off }", "1 error: `syntax` is always an error"],
    ["src_dir: a\nsrc_dir: b", "2 error: invalid YAML: Map keys must be unique"],
    ["check:\n\t- a", "2 error: invalid YAML: Tabs"],
    ["a: b\n---\nc: d", "2 error: invalid YAML: it holds more than one document"],
    ["exclude:\n  - **/old", "2 error: invalid YAML: no anchor for this alias; quote a glob"],
    [`# ${"x".repeat(200_000)}`, "1 error: .gloss.yml is larger than the limit of 128 KiB"],
    [`check: ${"[".repeat(50_000)}`, "1 error: "],
  ])("%#", (text, expected) => {
    expect(problems(text)).toEqual([expect.stringContaining(expected)]);
  });

  test("an alias bomb is never expanded", () => {
    const levels = Array.from({ length: 30 }, (_, n) => `  - &a${n + 1} [${`*a${n}, `.repeat(9)}]`);
    expect(problems(`check:\n  - &a0 x\n${levels.join("\n")}`)[0]).toContain("3 error: `check` must be a list of");
    const wide = `check: &a [x]\noverrides:\n${"  - paths: *a\n".repeat(200)}`;
    expect(problems(wide)).toContain("103 error: more than the limit of 100 YAML aliases");
  });

  test("a cyclic alias is refused", () => {
    expect(problems("check: &a [*a]")).toEqual([expect.stringContaining("but it is a list")]);
  });
});

describe("rules", () => {
  const config = read(EVERY_KEY);

  test("an override changes the level and adds to the severities", () => {
    const codes = ["missing-annotation", "no-method", "unreachable", "revealed-type"] as const;
    const of = (file: string) => codes.map((code) => severityOf(code, rulesByFile(config)(file)));
    expect(of("/p/older/a.gl")).toEqual(["error", "error", undefined, "warning"]);
    expect(of("/p/old/a.gl")).toEqual([undefined, "warning", undefined, "warning"]);
  });

  test("--strictness replaces the levels of overrides too", () => {
    expect(rulesByFile(withStrictness(config, "default"))("/p/old/a.gl").strictness).toBe("default");
  });

  test.each([
    ["lib/", "/p/lib/a/b.rb", true],
    ["./lib", "/p/library/b.rb", false],
    [".", "/p/a.rb", true],
    ["**/*_old.gl", "/p/src/x/a_old.gl", true],
    ["src/*/drafts", "/p/src/x/drafts/a.gl", true],
    ["src/[id] (2)", "/p/src/[id] (2)/a.gl", true],
    ["*.gl", "/p/src/a.gl", false],
  ])("pattern %s on %s", (pattern, file, expected) => {
    expect(pathMatcher("/p", [pattern])(file)).toBe(expected);
  });

  test("outputs mirror src_dir", () => {
    const built = ["/p/src/lib/a.gl", "/p/src/exe/tool", "/p/other/b.gl"].map((file) => outputPath(read(""), file));
    expect(built).toEqual(["/p/lib/a.rb", "/p/exe/tool", "/p/other/b.rb"]);
  });
});

describe("the JSON Schema", () => {
  const validate = new Ajv().compile(schema);
  const uncommented = configTemplate({ kind: "plain", srcDir: "src", entrypoint: "src/app.gl" }).replace(
    /^# (?=\w+: [[{\w/]\S*$|\w+: [[{])/gm,
    "",
  );

  test("the template's commented keys are all there to use", () => {
    expect(Object.keys(parse(uncommented))).toEqual(expect.arrayContaining(["check", "overrides", "rbs_out_dir"]));
  });

  test.each([
    EVERY_KEY,
    uncommented,
    configTemplate({ kind: "plain", srcDir: "src" }),
    "",
    "src_dri: x",
    "strict_require: maybe",
    "diagnostics: { syntax: off }",
    "overrides: [{ type_checking_strictness: strict }]",
    "type_checking_strictness: high",
  ])("agrees with the parser: %#", (text) => {
    for (const version of ["1.1", "1.2"] as const) {
      const data = parse(text.replace("src_dir: .", 'src_dir: "."').replace("out_dir: .\n", ""), { version });
      expect(validate(data)).toBe(problems(text).length === 0);
    }
  });
});
