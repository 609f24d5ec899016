import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { findRuby, lacks, rubies } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";
import { environment, rubyIn } from "./support.js";

const [ruby] = rubies;
const CONFIG = "type_checking_strictness: default\n";
const answer = (body: string) => `def answer : Integer\n  ${body}\nend\n`;
const project = (files: Record<string, string>) =>
  tempProject({
    ".gloss.yml": CONFIG,
    "main.rb": 'require "gloss/setup"\nrequire_relative "lib/a"\np answer\n',
    ...files,
  });

describe.skipIf(lacks(ruby, "Ruby"))("gloss/setup", () => {
  test("the gem's Ruby is sound at strict", () => {
    const { stdout } = gloss(join(REPOSITORY, "gem"), ["check"], { env: environment(findRuby("3.4") ?? ruby) });
    expect(stdout).toMatch(/^Checked \d+ files: no errors\b/m);
  });

  test("it builds what is stale, and needs no Node when nothing is", () => {
    const app = project({ "src/lib/a.gl": answer("1") });
    // Debian keeps Node beside Ruby, so an empty PATH would not hide it.
    const withoutNode = () => rubyIn(app, ruby, ["main.rb"], { env: { NODE_OPTIONS: "--no-such-option" } });
    expect(rubyIn(app, ruby, ["main.rb"])).toEqual({ status: 0, stdout: "1\n", stderr: "" });
    expect(withoutNode()).toEqual({ status: 0, stdout: "1\n", stderr: "" });

    app.write({ "src/lib/a.gl": answer("2") });
    expect(rubyIn(app, ruby, ["main.rb"]).stdout).toBe("2\n");
    app.write({ "src/lib/deep/b.gl": "" });
    rubyIn(app, ruby, ["main.rb"]);
    expect(app.has("lib/deep/b.rb")).toBe(true);
    app.remove("lib/a.rb");
    app.remove("src/lib/deep");
    expect(rubyIn(app, ruby, ["main.rb"]).stdout).toBe("2\n");
    expect(app.has("lib/deep/b.rb")).toBe(false);
  });

  test("a type error is shown each time, and stops the program or lets the fresh code run", () => {
    const app = project({ "src/lib/a.gl": answer("1") });
    rubyIn(app, ruby, ["main.rb"]);
    app.write({ "src/lib/a.gl": answer(":fresh") });
    const stderr = expect.stringMatching(/^src\/lib\/a\.gl:2:3: error: .*\[return-type\]/);
    for (let run = 0; run < 2; run++) expect(rubyIn(app, ruby, ["main.rb"])).toEqual({ status: 1, stdout: "", stderr });
    const runs = { status: 0, stdout: ":fresh\n", stderr };
    expect(rubyIn(app, ruby, ["main.rb"], { env: { GLOSS_ON_TYPE_ERROR: "run" } })).toEqual(runs);
    app.write({ ".gloss.yml": `${CONFIG}on_type_error: run\n` });
    for (let run = 0; run < 2; run++) expect(rubyIn(app, ruby, ["main.rb"])).toEqual(runs);

    app.write({ "src/lib/a.gl": "def answer(\n" });
    expect(rubyIn(app, ruby, ["main.rb"])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("[syntax]"),
    });
    app.write({ ".gloss.yml": "on_type_error: maybe\n" });
    expect(rubyIn(app, ruby, ["main.rb"])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("[config]"),
    });
  });

  test("a script that was read before the build starts again, and its backtrace names its source", () => {
    const script = (word: string) => `require "gloss/setup"\nputs "${word}", ARGV\nraise "no"\n`;
    const app = project({ "src/tool.gl": script("old") });
    gloss(app.root, ["build"]);
    app.write({ "src/tool.gl": script("new") });
    const { stdout, stderr } = rubyIn(app, ruby, ["tool.rb", "a b"]);
    expect(stdout).toBe("new\na b\n");
    expect(stderr).toContain("src/tool.gl:3:in");
  });

  test("a project in a folder with a non-ASCII name is found through a link, in the C locale", () => {
    const app = tempProject({
      "é/.gloss.yml": CONFIG,
      "é/src/a.gl": answer("1"),
      "é/main.rb":
        'require "gloss/setup"\nload File.expand_path("link/a.rb")\nputs method(:answer).source_location[0]\n',
    });
    symlinkSync("é", app.path("link"));
    for (let run = 0; run < 2; run++) {
      expect(rubyIn(app, ruby, ["link/main.rb"], { env: { LC_ALL: "C" } })).toEqual({
        status: 0,
        stdout: "é/src/a.gl\n",
        stderr: "",
      });
    }
  });

  test("a file that is loaded later is built first", () => {
    const main = `require "gloss/setup"\nFile.write("src/lib/a.gl", ${JSON.stringify(answer("2"))})\nload "./lib/a.rb"\np answer\n`;
    expect(rubyIn(project({ "src/lib/a.gl": answer("1"), "main.rb": main }), ruby, ["main.rb"]).stdout).toBe("2\n");
  });

  test.each(rubies)("Ruby $version names sources, and still finds files from the output", (each) => {
    const app = project({
      "src/lib/é.gl": [
        "#!/usr/bin/env ruby",
        'require_relative "plain"',
        "def where(n : Integer) = caller(0, 1)",
        "def fails : void = raise('no')",
        'warn "look", uplevel: 0',
        'p __FILE__, __dir__&.end_with?("/lib"), __LINE__, "".frozen?',
        "{% for name in %w[a b c] %}",
        "  def fail_{{name}} # one",
        "    [1,",
        "     2].each { raise <<~TEXT }",
        "      no {{name}}",
        "    TEXT",
        "  end",
        "{% end %}",
        "def total : Integer",
        "  sum = 0",
        "  {% for n in [1, 2, 3] %}",
        "    if sum >= 0 # always",
        "      sum += [{{n}},",
        "              0].sum",
        "    end",
        "  {% end %}",
        "  sum + __LINE__",
        "end",
        "",
      ].join("\r\n"),
      "lib/plain.rb": "",
      "main.rb": `require "gloss/setup"
        require_relative "lib/é"
        puts where(1)[0][/.*?:\\d+/], total, %i[fails fail_a fail_c total].map { method(_1).source_location.first(2).join(":") }
        %i[fails fail_c].each { send(_1) rescue puts "#{$!.backtrace_locations[0].path}:#{$!.backtrace_locations[0].lineno} #{$!.message.strip}" }`,
    });
    const { stdout, stderr } = rubyIn(app, each, ["main.rb"]);
    expect(stderr).toBe("src/lib/é.gl:5: warning: look\n");
    expect(stdout.replaceAll("src/lib/é.gl:", "@").trim().split("\n")).toEqual([
      '"lib/é.rb"',
      "true",
      "6",
      "true",
      "@3",
      "29",
      "@4",
      "@8",
      "@8",
      "@15",
      "@4 no",
      "@10 no c",
    ]);
  });

  test.each(rubies)("Ruby $version counts the lines and branches of the source", (each) => {
    const app = project({
      "src/lib/a.gl": "def answer(n : Integer = 1) : Integer\n  if n > 0\n    1\n  else\n    2\n  end\nend\n",
      "main.rb": `require "coverage"
        Coverage.start(lines: true, branches: true)
        require "gloss/setup"
        require_relative "lib/a"
        answer
        Coverage.result.each { |file, counts| p file, counts[:lines], counts[:branches].values[0].values if file.start_with?(Dir.pwd) }`,
    });
    expect(rubyIn(app, each, ["-w", "main.rb"])).toEqual({
      status: 0,
      stdout: '"src/lib/a.gl"\n[1, 1, 1, nil, 0, nil, nil]\n[1, 0]\n',
      stderr: "",
    });
  });
});
