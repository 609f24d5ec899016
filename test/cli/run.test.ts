import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { eventually, GLOSS, gloss, startGloss } from "../support/gloss.js";
import { lacks, rubies, type Ruby } from "../support/rubies.js";
import { tempProject } from "../support/temp-project.js";
import { BAD, GOOD } from "./programs.js";

const withRuby = (ruby: Ruby | undefined) => ({ PATH: dirname(ruby?.executable ?? "") + delimiter + process.env.PATH });
const app = (source: string, more = {}) =>
  tempProject({ ".gloss.yml": "entrypoint: src/app.gl", "src/app.gl": source, ...more });

test("a program with errors is not run", () => {
  expect(gloss(app(BAD).root, ["run"])).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("[return-type]"),
  });
});

test("without Ruby it says what it needs", () => {
  const result = gloss(app(GOOD).root, ["run"], { env: { PATH: "" } });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("needs Ruby 3.1 or later") });
});

describe.skipIf(lacks(rubies[0], "Ruby"))("with Ruby", () => {
  const env = withRuby(rubies[0]);

  test("stdin, arguments and the exit status pass through, and Gloss adds nothing", () => {
    const { root } = app("p $stdin.read, ARGV, __FILE__ == $0, ENV.keys.grep(/LINE_MAPS/)\nexit 7\n");
    const result = gloss(root, ["run", "--", "--help", "a b", "--", "$HOME"], { input: "in", env });
    expect(result).toEqual({ status: 7, stdout: '"in"\n["--help", "a b", "--", "$HOME"]\ntrue\n[]\n', stderr: "" });
  });

  test("a named file runs, and requires what the checker resolved", () => {
    const { root } = app("", { "src/b.gl": 'require "c"\nrequire "d"\np ARGV\n', "src/lib/c.gl": "", "src/d.gl": "" });
    expect(gloss(root, ["run", "src/b.gl", "--", "-v"], { env }).stdout).toBe('["-v"]\n');
    expect(gloss(tempProject({ "x.gl": GOOD }).root, ["run", "x.gl"], { env }).stdout).toBe("42\n");
  });

  test.each(rubies)("backtraces and warnings name .gl lines, through macros, on Ruby $version", (ruby) => {
    const library =
      "{% for name in %w[a b c] %}\n  def fail_{{name}}\n    raise 'no'\n  end\n{% end %}\ndef go = fail_c\n";
    const main =
      '#!/usr/bin/env ruby\nrequire_relative "é"\nwarn "look", uplevel: 0\nbegin\n  go\nrescue\n  raise "é"\nend\n';
    const project = app(main, { "src/é.gl": library });
    const { status, stderr } = gloss(project.root, ["run"], { env: withRuby(ruby) });
    expect(status).toBe(1);
    const places = stderr.replaceAll(`${project.root}/`, "").match(/\S+\.(gl|rb):\d+/g) ?? [];
    expect(places.slice(0, 2)).toEqual(["src/app.gl:3", "src/app.gl:7"]);
    expect(places.slice(-3)).toEqual(["src/é.gl:3", "src/é.gl:6", "src/app.gl:5"]);
  });

  test("the main file is a main script: it has DATA, top-level locals and refinements, and may return", () => {
    const main = `require "erb"
module Loud
  refine(String) { def loud = upcase }
end
using Loud
name : String = "top"
puts ERB.new("<%= name %>").result, DATA.read.loud, File.basename(__FILE__), "".frozen?
at_exit { puts "bye" }
def depth = [caller.size, caller_locations(0..1).map(&:lineno)]
p depth
return if caller.empty?
puts "never"
__END__
data
`;
    const project = app(main, { ".gloss.yml": "entrypoint: src/app.gl\non_type_error: run\n" });
    expect(gloss(project.root, ["run"], { env })).toMatchObject({
      status: 0,
      stdout: "top\nDATA\napp.rb\ntrue\n[1, [9, 10]]\nbye\n",
    });
  });

  test("macros keep their meaning and name their templates' lines, wherever they stand", () => {
    const main = `class Table
  SIZES = {
    {% for name, size in { a: 1, b: 2 } %}
      {{name}}: {{size}}, # a comment
    {% end %}
  }
  private
  {% for row in %w[a b] %}
    {% for column in [1, 2] %}
      {% if column == 2 %}
        def {{row}}{{column}} = [__LINE__, "é".frozen?]
      {% else %}
        def {{row}}{{column}}
          __LINE__
            .abs
        end
      {% end %}
    {% end %}
  {% end %}
end
{% for n in [1, 2] %}
  last = "{{n}}
"
{% end %}
table = Table.new
p Table::SIZES.values, Table.private_instance_methods(false).sort.map { table.send(_1) }, last
p __LINE__
`;
    expect(gloss(app(main).root, ["run"], { env }).stdout).toBe(
      '[1, 2]\n[14, [11, true], 14, [11, true]]\n"2\\n"\n27\n',
    );
  });

  test("a program can still edit a backtrace", () => {
    const { root } = app(
      'def f = raise("no")\nbegin\n  f\nrescue => e\n  e.backtrace&.shift\n  puts e.backtrace\nend\n',
    );
    expect(gloss(root, ["run"], { env }).stdout).toMatch(/^[^\n]*app\.gl:3:[^\n]*\n$/);
  });

  test("a program that dies of a signal takes gloss with it", async () => {
    const running = startGloss(app('$stdout.sync = true\nputs "ready"\nsleep\n').root, ["run"], env);
    await running.waitFor("ready");
    running.child.kill("SIGTERM");
    expect(await running.exited).toEqual({ status: null, signal: "SIGTERM" });
  });

  test("a signal arrives once, whether sent to gloss or, like Ctrl-C, to its whole group", async () => {
    const project = app('trap("INT") { puts "int"; File.write("seen", "") }\nFile.write("seen", "")\n$stdin.read\n');
    const child = spawn(process.execPath, [GLOSS, "run"], {
      cwd: project.root,
      detached: true,
      env: { ...process.env, ...env },
    });
    const output = text(child.stdout);
    const seen = async () => {
      await eventually(() => expect(project.has("seen")).toBe(true));
      await new Promise((resolve) => setTimeout(resolve, 200));
      project.remove("seen");
    };
    await seen();
    for (const target of [1, -1, 1]) {
      process.kill(target * Number(child.pid), "SIGINT");
      await seen();
    }
    child.stdin.end();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(await output).toBe("int\nint\nint\n");
  });
});
