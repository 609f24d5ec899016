import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { formatText } from "../../src/host/lint/format.js";
import { environment, executable, rubyIn } from "../gem/support.js";
import { gloss } from "../support/gloss.js";
import { findRuby, lacks } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

const ruby = findRuby("3.1", ["rubocop"]);
const RUBOCOP = "AllCops: { NewCops: enable, TargetRubyVersion: 3.1 }\nStyle/Documentation: { Enabled: false }\n";
const EVERY_FORM = readFileSync(join(import.meta.dirname, "every-form.gl"), "utf8");
const project = (files: Record<string, string>) => tempProject({ ".gloss.yml": "", ".rubocop.yml": RUBOCOP, ...files });
const lint = ({ root }: TempProject, args: string[] = [], env = {}) =>
  gloss(root, ["lint", ...args], { env: { ...environment(ruby), ...env } });
const places = (stdout: string): string[] =>
  JSON.parse(stdout).diagnostics.map(
    ({ file, line, column, code }: Record<string, string>) => `${file}:${line}:${column} ${code}`,
  );

describe.skipIf(lacks(ruby, "RuboCop"))("gloss lint", () => {
  test("offences are at their places in the source, and Gloss's forms cause none", () => {
    const app = project({
      ".rubocop.yml": `${RUBOCOP.replace(" }", ', Exclude: ["lib/legacy.rb"] }')}Style/GlobalVars: { Exclude: ["lib/free.rb"] }\n`,
      "src/forms.gl": EVERY_FORM,
      "src/lib/a.gl":
        "def mark(text : String, unused : Integer) : String\n  label : String = '😀' * \"x\".size\n  label + text\nend\n",
      "src/lib/broken.gl": "def a(\n",
      "src/lib/free.gl": "$free = 1\n",
      "src/lib/macro.gl":
        "{% for n in %w[a b] %}\n  def {{n}} : Integer\n    idle : Integer = 1\n    2\n  end\n{% end %}\n",
      "src/lib/legacy.gl": "$old=1\n",
    });
    const { status, stdout } = lint(app, ["--format", "json"]);
    expect([status, ...places(stdout)]).toEqual([
      1,
      "src/lib/a.gl:1:25 Lint/UnusedMethodArgument",
      "src/lib/a.gl:2:27 Style/StringLiterals",
      "src/lib/broken.gl:1:1 syntax",
      "src/lib/broken.gl:1:6 syntax",
      "src/lib/macro.gl:3:5 Lint/UselessAssignment",
    ]);
    expect(app.list().filter((name) => name.endsWith(".rb"))).toEqual([]);
  });

  test("--fix keeps every annotation, says what it skips, and a second run changes nothing", () => {
    const messy = [
      "class Shop",
      "      @count : Integer",
      "      interface Sized",
      "        def size : Integer",
      "      end",
      "",
      "      def price( item : String,scale: : Float = 1.0 ) : Float",
      "        total : Float = [scale,",
      '          "é".size].sum',
      "        return total * item.size",
      "      end",
      "      def stock() : Integer",
      "        @count + 1",
      "      end",
      "      def name : String",
      "        @name",
      "      end",
      "end",
      "",
    ];
    const tidy = [
      "class Shop",
      "  @count : Integer",
      "  interface Sized",
      "    def size : Integer",
      "  end",
      "",
      "  def price(item : String, scale: : Float = 1.0) : Float",
      "    total : Float = [scale,",
      "                     'é'.size].sum",
      "    total * item.size",
      "  end",
      "",
      "  def stock : Integer",
      "    @count + 1",
      "  end",
      "",
      "  def name : String",
      "    @name",
      "  end",
      "end",
      "",
    ];
    const app = project({ "src/shop.gl": `\uFEFF${messy.join("\r\n")}` });
    chmodSync(app.path("src/shop.gl"), 0o750);
    const { status, stdout } = lint(app, ["--fix"]);
    expect(app.read("src/shop.gl")).toBe(`\uFEFF${tidy.join("\r\n")}`);
    expect([status, statSync(app.path("src/shop.gl")).mode & 0o777]).toEqual([1, 0o750]);
    expect(stdout).toMatch(
      /^src\/shop\.gl:17:3: .*\[Style\/TrivialAccessors\]\n.*\n.*\n {2}note: skipped its correction/,
    );
    expect(lint(app, ["--fix"]).stdout).toContain("Linted 1 file with RuboCop: 1 offence, 1 correction skipped.");
    expect(app.read("src/shop.gl")).toBe(`\uFEFF${tidy.join("\r\n")}`);
  });

  test("a correction that reorders parameters does not swap their types", () => {
    const source = "def sum(step: : Integer = 1, name: : String) : String\n  name * step\nend\n";
    const app = project({ "src/a.gl": source });
    expect(lint(app, ["--fix", "--only", "Style/KeywordParametersOrder"]).stdout).toContain("1 correction skipped");
    expect(app.read("src/a.gl")).toBe(source);
  });

  test("formatting an unsaved text applies only layout", async () => {
    vi.stubEnv("PATH", environment(ruby).PATH);
    onTestFinished(() => void vi.unstubAllEnvs());
    const path = project({}).path("src/new.gl");
    expect(await formatText(path, 'def a(b : String)\n      b+"c"\nend')).toBe('def a(b : String)\n  b + "c"\nend\n');
  });

  test("a project with .standard.yml gets Standard's configuration", () => {
    const app = project({
      ".standard.yml": "",
      "src/a.gl": "puts 'a'\n",
      "standard/rules.yml": `${RUBOCOP}Style/StringLiterals: { EnforcedStyle: double_quotes }\n`,
      // Debian does not package Standard, so this stands in for the one call that Gloss makes.
      "standard/standard.rb": `require "rubocop"
        module Standard
          class BuildsConfig
            def call(_argv) = Struct.new(:rubocop_config_store).new(RuboCop::ConfigStore.new.tap { _1.options_config = "standard/rules.yml" })
          end
        end`,
    });
    expect(lint(app)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Add `gem "standard"` to the Gemfile'),
    });
    expect(lint(app, ["--fix"], { RUBYLIB: app.path("standard") }).stdout).toBe(
      "Linted 1 file with Standard: no offences, 1 corrected.\n",
    );
    expect(app.read("src/a.gl")).toBe('puts "a"\n');
  });

  test("with gloss/rubocop, plain RuboCop passes over outputs, and their sources are still linted", () => {
    const app = project({ ".rubocop.yml": `require: gloss/rubocop\n${RUBOCOP}`, "src/a.gl": "puts  1\n", "b.rb": "" });
    gloss(app.root, ["build"]);
    expect(rubyIn(app, ruby, executable("rubocop", "rubocop", "--list-target-files")).stdout).toBe("b.rb\n");
    expect(lint(app, ["--only", "Layout/ExtraSpacing"]).stdout).toContain("src/a.gl:1:5: error");
  });

  test("a broken configuration gets RuboCop's own message", () => {
    const { status, stderr } = lint(project({ ".rubocop.yml": "Style/Nothing: { Enabled: true }\n", "src/a.gl": "" }));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^gloss: error: RuboCop failed: .*Style\/Nothing/)]);
  });
});
