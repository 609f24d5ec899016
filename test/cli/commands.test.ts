import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { GLOSS, gloss } from "../support/gloss.js";
import { runProgram, runRuby } from "../support/rubies.js";
import { tempProject } from "../support/temp-project.js";
import { BAD, GOOD, verdicts } from "./programs.js";

describe("usage", () => {
  test.each(["version", "-v", "--version"])("%s prints the version", (word) => {
    expect(gloss(".", [word])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: "" });
  });

  test("--help names every command", () => {
    const { status, stdout } = gloss(".", ["--help"]);
    expect(status).toBe(0);
    for (const name of "init build check watch run lsp import explain stats version".split(" ")) {
      expect(stdout).toContain(`\n  ${name} `);
    }
  });

  test.each([
    [[], "Usage: gloss"],
    [["biuld"], "Did you mean build?"],
    [["check", "--strictness", "high"], "lenient, default, strict"],
    [["check", "--format", "xml"], "pretty, json, github"],
    [["check", "nope.gl"], "nope.gl: there is no such file or folder"],
    [["check", "notes.txt"], "notes.txt: found no Gloss or Ruby source there"],
    [["build"], "there is no folder src (`src_dir`)"],
    [["run"], "nothing to run"],
    [["explain", "no-methd"], "did you mean `no-method`?"],
  ])("%j is bad usage", (args, message) => {
    const result = gloss(tempProject({ "notes.txt": "" }).root, args);
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("explain shows a code's level and examples, or lists the codes", () => {
    expect(gloss(".", ["explain", "possibly-nil"]).stdout).toMatch(/`default` and `strict`[^]*Reported:[^]*Fixed:/);
    expect(gloss(".", ["explain"]).stdout).toMatch(/^return-type +A method returns/m);
  });
});

describe("init", () => {
  test("gives a program that builds, at strict too, and runs", () => {
    const project = tempProject();
    expect(gloss(project.root, ["init"]).status).toBe(0);
    expect(project.read(".gloss.yml")).toContain("\ntype_checking_strictness: default\n");
    expect(gloss(project.root, ["build", "--strictness", "strict"]).status).toBe(0);
    expect(runRuby(["app.rb"], { cwd: project.root }).stdout).toBe("Hello, Gloss!\n");
  });

  test("overwrites the configuration only with -f, and never a source", () => {
    const project = tempProject({ ".gloss.yml": "broken: [", "src/app.gl": GOOD });
    expect(gloss(project.root, ["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
    expect(project.read(".gloss.yml")).toBe("broken: [");
    expect(gloss(project.root, ["init", "-f"]).status).toBe(0);
    expect(project.read(".gloss.yml")).toContain("entrypoint: src/app.gl");
    expect(project.read("src/app.gl")).toBe(GOOD);
  });

  test.each([
    [{ "src/lib/a.gl": GOOD }, [".gloss.yml", "lib/a.rb", "src/lib/a.gl"]],
    [{ "app.rb": "puts 1" }, [".gloss.yml", "app.rb", "main.rb", "src/main.gl"]],
  ])("fits in with what is there: %j", (files, expected) => {
    const project = tempProject(files);
    gloss(project.root, ["init"]);
    expect(gloss(project.root, ["build"]).status).toBe(0);
    expect(project.list()).toEqual(expected);
  });
});

describe("configuration", () => {
  test.each([
    ["src_dir: src\ncheck: [a\n", /\.gloss\.yml:3:1: error: invalid YAML/],
    ["\ntype_checking_strictness: high", /\.gloss\.yml:2:27: error: .*lenient, default, strict/],
    ["src_dir: source", /\.gloss\.yml:1:10: error: `src_dir` is source: there is no such folder/],
    ["entrypoint: src/main.gl", /\.gloss\.yml:1:13: error: `entrypoint` is src\/main.gl: there is no such file/],
    ["entrypoint: src", /that is not a file/],
  ])("%j stops the build", (text, message) => {
    const project = tempProject({ ".gloss.yml": text, "src/a.gl": GOOD });
    expect(gloss(project.root, ["build"])).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(project.has("a.rb")).toBe(false);
  });

  test("a YAML bomb, deep nesting and a huge value are refused", () => {
    const levels = Array.from({ length: 12 }, (_, n) => `  - &a${n + 1} [${`*a${n},`.repeat(9)}]\n`);
    const refusals = {
      [`check:\n  - &a0 x\n${levels.join("")}`]: "must be a list of files",
      [`check: ${"[".repeat(50_000)}`]: "invalid YAML",
      [`check:\n${"- ".repeat(50_000)}`]: "nested too deeply",
      [`exclude: ${"a".repeat(70_000)}`]: "longer than the limit",
    };
    for (const [text, message] of Object.entries(refusals)) {
      const { root } = tempProject({ ".gloss.yml": text, "src/a.gl": GOOD });
      expect(gloss(root, ["check"])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    }
  });

  test("an entry of `check` that names nothing is a warning", () => {
    const { root } = tempProject({ ".gloss.yml": 'check: [lib, lbi, "tset/*.rb", "**/*.rake"]', "lib/a.rb": "" });
    const { status, stderr } = gloss(root, ["check"]);
    expect([status, stderr.match(/(?<=`check` lists )[^,]+/g)]).toEqual([0, ["lbi", "tset/*.rb"]]);
  });

  test("an unreadable one is not taken for a missing one", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    symlinkSync("gone", project.path(".gloss.yml"));
    expect(gloss(project.root, ["check"])).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot read") });
  });

  test("with --format json, an error is JSON too and a warning stays off stdout", () => {
    const project = tempProject({ ".gloss.yml": "\nsrc_dir: []", "src/a.gl": GOOD });
    expect(verdicts(gloss(project.root, ["check", "--format", "json"]).stdout)).toEqual([".gloss.yml:2 config"]);
    project.write({ ".gloss.yml": "outdir: x" });
    const result = gloss(project.root, ["check", "--format", "json"]);
    expect(result).toEqual({
      status: 0,
      stdout: '{"diagnostics":[]}\n',
      stderr: expect.stringContaining("`out_dir`?"),
    });
  });

  test.each([
    ["a BOM and CRLF", Buffer.from("\uFEFFout_dir: sortié\r\nsrc_dir: src\r\n")],
    ["UTF-16", Buffer.from("\uFEFFout_dir: sortié\r\n", "utf16le")],
  ])("saved with %s, it works from a folder below", (_name, bytes) => {
    const project = tempProject({ ".gloss.yml": bytes, "src/lib/a.gl": GOOD });
    expect(gloss(project.path("src/lib"), ["build"]).status).toBe(0);
    expect(project.has("sortié/lib/a.rb")).toBe(true);
  });
});

describe("check", () => {
  test("reports errors, exits 1 and writes nothing", () => {
    const project = tempProject({ "src/a.gl": BAD, "src/b.gl": "def f(\n", "src/c.gl": GOOD });
    const { status, stdout } = gloss(project.root, ["check"]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^src\/a\.gl:2:3: error: .* \[return-type\]\n {2}2 \| {3}42\n {4}\| {3}\^\^\n/);
    expect(stdout).toMatch(/^src\/b\.gl:\d:\d+: error: .* \[syntax\][^]*Checked 3 files: \d errors\.\n$/m);
    expect(project.list()).toEqual(["src/a.gl", "src/b.gl", "src/c.gl"]);
  });

  test("an unreadable source is named with the cause", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    symlinkSync("gone.gl", project.path("src/b.gl"));
    const result = gloss(project.root, ["check"]);
    expect(result).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/src\/b\.gl.*broken link.*\[unreadable\]/),
    });
  });

  test("paths narrow the check, and may lie outside src_dir", () => {
    const project = tempProject({
      ".gloss.yml": "exclude: [src/old.gl]",
      "src/old.gl": BAD,
      "src/x/a.gl": BAD,
      "src/b.gl": GOOD,
      "loose/c.gl": BAD,
    });
    const check = (...paths: string[]) => verdicts(gloss(project.root, ["check", "--format", "json", ...paths]).stdout);
    expect(check("src/b.gl", "src/old.gl")).toEqual([]);
    expect(check("src/x/")).toEqual(["src/x/a.gl:2 return-type"]);
    expect(check("loose/c.gl")).toEqual(["loose/c.gl:2 return-type"]);
  });

  test("each format names files as its reader needs", () => {
    const project = tempProject({ "app/.gloss.yml": "", "app/src/a.gl": BAD });
    const check = (format: string) =>
      gloss(project.path("app/src"), ["check", "--format", format], { env: { GITHUB_WORKSPACE: project.root } }).stdout;
    expect(check("pretty")).toMatch(/^a\.gl:2:3: /);
    expect(verdicts(check("json"))).toEqual(["src/a.gl:2 return-type"]);
    expect(check("github")).toMatch(
      /^::error file=app\/src\/a\.gl,line=2,endLine=2,col=3,endColumn=5,title=return-type::/,
    );
  });

  test("--strictness overrides the file, and a warning does not fail", () => {
    const project = tempProject({
      ".gloss.yml": "diagnostics: { return-type: warning }",
      "src/a.gl": `${BAD}1.nope\n`,
    });
    expect(gloss(project.root, ["check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("1 warning") });
    expect(gloss(project.root, ["check", "--strictness", "default"]).status).toBe(1);
  });

  test("with no Ruby, one line says so", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    const { status, stderr } = gloss(project.root, ["build"], { env: { PATH: "", HOME: project.root } });
    expect(status).toBe(0);
    expect(stderr).toMatch(/^No Ruby .*built-in.*\n$/);
  });

  test("--no-cache leaves the cache folder empty", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    const env = { XDG_CACHE_HOME: project.path("cache") };
    gloss(project.root, ["check", "--no-cache"], { env });
    expect(project.has("cache")).toBe(false);
    gloss(project.root, ["check"], { env });
    expect(project.has("cache")).toBe(true);
  });
});

describe("the terminal", () => {
  test("LOG_LEVEL quiets or widens the messages, but never hides a diagnostic", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    const check = (LOG_LEVEL: string) => gloss(project.root, ["check"], { env: { LOG_LEVEL } });
    expect(check("ERROR")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(check("debug").stdout).toContain("Configuration: none found");
    project.write({ "src/a.gl": BAD });
    expect(check("FATAL").stdout).toContain("[return-type]");
  });

  test("NO_COLOR wins over FORCE_COLOR", () => {
    const { root } = tempProject({ "src/a.gl": BAD });
    expect(gloss(root, ["check"], { env: { FORCE_COLOR: "1" } }).stdout).toContain("\x1b[31m");
    expect(gloss(root, ["check"], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stdout).not.toContain("\x1b");
  });

  test("a closed pipe is quiet, and a slow one gets everything", () => {
    const { root } = tempProject({ "src/a.gl": "n : String = 1\n".repeat(1500) });
    const piped = (reader: string) =>
      runProgram("sh", ["-c", `"$0" "$1" check | ${reader}`, process.execPath, GLOSS], { cwd: root });
    expect(piped("head -n 1").stderr.replace(/^No Ruby.*\n/, "")).toBe("");
    expect(piped("(sleep 1; tail -n 1)").stdout).toBe("Checked 1 file: 1500 errors.\n");
  });
});

describe("the baseline", () => {
  const check = (root: string, ...args: string[]) => gloss(root, ["check", "--format", "json", ...args]);

  test("hides known errors wherever their lines move, and only those", () => {
    const project = tempProject({ "src/a.gl": BAD });
    expect(check(project.root, "--update-baseline").status).toBe(0);
    expect(project.read(".gloss-baseline.json")).toBe(
      '{\n  "version": 1,\n  "errors": [\n    {"file":"src/a.gl","code":"return-type","source":"42"}\n  ]\n}\n',
    );
    project.write({ "src/a.gl": `# moved\r\n\r\n${BAD.replace("  42", "\t42")}` });
    expect(gloss(project.root, ["build"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 in the baseline"),
    });
    project.write({ "src/a.gl": BAD + BAD.replace("label", "other") });
    expect(verdicts(check(project.root).stdout)).toEqual(["src/a.gl:6 return-type"]);
    project.write({ "src/a.gl": GOOD });
    expect(check(project.root)).toMatchObject({ status: 0, stderr: expect.stringContaining("1 error that no longer") });
  });

  test("an update of some paths keeps the rest, and no syntax error is recorded", () => {
    const project = tempProject({ "src/a.gl": BAD, "src/b.gl": "n : String = 1\n" });
    check(project.root, "--update-baseline");
    project.write({ "src/b.gl": "end\n" });
    expect(check(project.root, "--update-baseline", "src/b.gl").status).toBe(1);
    expect(JSON.parse(project.read(".gloss-baseline.json")).errors).toMatchObject([{ file: "src/a.gl" }]);
  });

  test("one that Gloss 0.2 wrote, in version 1, still holds and is written back the same", () => {
    const project = tempProject();
    cpSync(new URL("baseline-v1", import.meta.url), project.root, { recursive: true });
    const stored = project.read(".gloss-baseline.json");
    expect(gloss(project.root, ["check"])).toMatchObject({
      status: 0,
      stdout: "Checked 2 files: no new errors, 4 in the baseline.\n",
    });
    expect(verdicts(check(project.root, "--no-baseline").stdout)).toHaveLength(4);
    check(project.root, "--update-baseline");
    expect(project.read(".gloss-baseline.json")).toBe(stored);
  });

  test("a pipe in its place is refused, not waited for", () => {
    const project = tempProject({ "src/a.gl": GOOD });
    runProgram("mkfifo", [project.path(".gloss-baseline.json")]);
    expect(check(project.root)).toMatchObject({ status: 2, stderr: expect.stringContaining("it is not a file") });
  });

  test("a damaged one can be written afresh, but a newer one is left alone", () => {
    const project = tempProject({ "src/a.gl": BAD, ".gloss-baseline.json": "<<<<<<< HEAD" });
    expect(check(project.root)).toMatchObject({ status: 2, stderr: expect.stringContaining("it is not JSON") });
    expect(check(project.root, "--update-baseline").status).toBe(0);
    project.write({ ".gloss-baseline.json": '{"version": 2}' });
    expect(gloss(project.root, ["build"]).stderr).toContain(
      "it has version 2, and this Gloss reads version 1. Upgrade",
    );
    expect(check(project.root, "--update-baseline")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Upgrade"),
    });
    expect(project.read(".gloss-baseline.json")).toBe('{"version": 2}');
  });
});

describe("stats", () => {
  const TYPED = `module Sums\n  class Twice\n  end\nend\n${GOOD}`;
  const files = { "src/<b>.gl": 'def f(x)\n  x.any("<script>")\nend\n', "src/typed.gl": TYPED };

  test("counts each file's untyped expressions, and marks them on a page", () => {
    const project = tempProject(files);
    const { status, stdout } = gloss(project.root, ["stats", "--html"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      / [1-9]\d?\.\d% +\d+ +[1-9] {2}src\/<b>\.gl\n +100\.0% +100\.0% +\d+ +0 {2}src\/typed\.gl\n.*Total\n/,
    );
    const page = project.read("gloss-stats.html");
    expect(page).toContain("<mark>x.any(</mark>&#34;&#60;script&#62;&#34;<mark>)</mark>");
    expect(page).not.toMatch(/<b>|<script>/);
    expect(gloss(project.root, ["stats", "--html"]).status).toBe(0);
  });

  test("the page overwrites no other file", () => {
    const project = tempProject(files);
    mkdirSync(project.path("docs"));
    for (const name of ["src/typed.gl", "docs"]) expect(gloss(project.root, ["stats", "--html", name]).status).toBe(2);
    expect(project.read("src/typed.gl")).toBe(TYPED);
  });
});
