import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { findRuby, lacks, rubies } from "../support/rubies.js";
import { tempProject } from "../support/temp-project.js";
import { environment, executable, gemfile, rubyIn } from "./support.js";

const ruby = findRuby("3.1", ["rspec", "rake", "simplecov", "bootsnap", "zeitwerk"]);
const CONFIG = "type_checking_strictness: default\n";
const twice = (factor = "2") =>
  `def twice(n : Integer) : Integer\n  return 0 if n.zero?\n\n  n * ${factor}\nend\n\ndef unused : void\n  puts "never"\nend\n`;

describe.skipIf(lacks(ruby, "Ruby with RSpec, SimpleCov, Bootsnap and Zeitwerk"))("with the tools of Ruby", () => {
  const SPEC = `require "rspec"; require_relative "../lib/twice"
RSpec.describe "twice" do
  it "is first" do
    n : Integer = 1
    expect(twice(n)).to eq(2)
  end
  it "is second" do
    expect(twice(2)).to eq(5)
  end
end
`;

  test("RSpec builds first, chooses by source line, and names sources in failures", () => {
    const app = tempProject({
      ".gloss.yml": CONFIG,
      ".rspec": "--require gloss/setup\n--require spec_helper\n--format documentation\n",
      "spec/spec_helper.rb": 'RSpec.configure { _1.example_status_persistence_file_path = "status.txt" }\n',
      "src/lib/twice.gl": twice(),
      "src/spec/twice_spec.gl": SPEC,
    });
    const rspec = (...args: string[]) => rubyIn(app, ruby, executable("rspec-core", "rspec", ...args)).stdout;
    const all = rspec();
    expect(all).toContain("2 examples, 1 failure");
    expect(all).toContain("Failure/Error: expect(twice(2)).to eq(5)");
    expect(all).toContain("rspec ./src/spec/twice_spec.gl:7 ");
    expect(rspec("--only-failures")).toContain("1 example, 1 failure");
    expect(rspec("src/spec/twice_spec.gl:6")).toMatch(/is first\n[^]*1 example, 0 failures/);
    expect(rspec("spec/twice_spec.rb:7")).toContain("1 example, 1 failure");
    expect(rspec("src/spec")).toContain("2 examples");
  });

  test("specs that require nothing, as `rspec --init` leaves them, know RSpec's methods", () => {
    const app = tempProject({
      ".gloss.yml": CONFIG,
      "src/spec/spec_helper.gl": "RSpec.configure { |config| config.disable_monkey_patching! }\n",
      "src/spec/one_spec.gl": `RSpec.describe "one" do
  it("is there") { expect(1).not_to be_nil }
  it("is misspelt") { expcet(1).to be_nil }
end
`,
    });
    const { stdout } = gloss(app.root, ["check", "--format", "json"], { env: environment(ruby) });
    expect(JSON.parse(stdout).diagnostics).toMatchObject([{ line: 3, code: "unlikely-method" }]);
  });

  test("SimpleCov reports on sources, loaded or not", () => {
    const app = tempProject({
      ".gloss.yml": `${CONFIG}src_dir: .\n`,
      "lib/twice.gl": twice(),
      "lib/idle.gl": "# Never loaded.\nIDLE : Integer = 1\n",
      "main.rb": `require "simplecov"
        SimpleCov.start { track_files "lib/**/*.rb"; add_filter "main.rb" }
        SimpleCov.at_exit { SimpleCov.result.files.each { p [_1.filename, _1.missed_lines.map(&:line_number)] } }
        require "gloss/setup"
        require_relative "lib/twice"
        twice(1)`,
    });
    expect(rubyIn(app, ruby, ["main.rb"]).stdout).toBe('["lib/idle.gl", [2]]\n["lib/twice.gl", [8]]\n');
  });

  test.each(["before", "after"])("a gem loads through Zeitwerk, with Bootsnap set up %s Gloss", (order) => {
    const steps = [
      'gem "bootsnap"; require "bootsnap"; Bootsnap.setup(cache_dir: "tmp", development_mode: true)',
      'require "gloss/setup"',
    ];
    const app = tempProject({
      ".gloss.yml": CONFIG,
      "src/lib/shop.gl": 'require "zeitwerk"\nZeitwerk::Loader.for_gem.setup\nmodule Shop; end\n',
      "src/lib/shop/cart.gl": "class Shop::Cart\n  def size : Integer = 1\nend\n",
      "main.rb": `${(order === "before" ? steps : steps.toReversed()).join("\n")}
        require "shop"
        puts Shop::Cart.new.size, Shop::Cart.instance_method(:size).source_location.join(":")`,
    });
    const run = () => rubyIn(app, ruby, ["-I", app.path("lib"), "main.rb"]);
    expect(run()).toEqual({ status: 0, stdout: "1\nsrc/lib/shop/cart.gl:2\n", stderr: "" });
    app.write({ "src/lib/shop/cart.gl": "class Shop::Cart\n\n  def size : Integer = 2\nend\n" });
    expect(run().stdout).toBe("2\nsrc/lib/shop/cart.gl:3\n");
  });

  test("in a gem that `gloss init` set up, Rake builds before `test` and `build`", () => {
    const app = tempProject({
      Gemfile: gemfile("rake", "minitest"),
      "twice.gemspec":
        'Gem::Specification.new("twice", "1.0") { _1.summary = "Doubles"; _1.authors = ["x"]; _1.files = Dir["lib/**/*.rb"] }\n',
      Rakefile:
        'require_relative "lib/twice" if ARGV == ["build"]\nrequire "rake/testtask"\nRake::TestTask.new { _1.test_files = FileList["test/*_test.rb"] }\ntask(:build) { puts twice(1) }\n',
      "lib/twice.gl": twice(),
      "test/twice_test.gl": `require "minitest/autorun"
require "twice"
class TwiceTest < Minitest::Test
  def test_twice : void
    assert_equal 4, twice(2)
  end
end
`,
    });
    expect(gloss(app.root, ["init"], { env: environment(ruby) }).status).toBe(0);
    const rake = (...args: string[]) =>
      rubyIn(app, ruby, executable("bundler", "bundle", "exec", "rake", ...args), { env: { RUBYLIB: undefined } });
    expect(rake("test")).toEqual({
      status: 0,
      stderr: "",
      stdout: expect.stringContaining("1 runs, 1 assertions, 0 failures"),
    });
    expect(app.list().filter((name) => /^(sig|src)/.test(name))).toEqual(["sig/generated/lib/twice.rbs"]);

    app.write({ "lib/twice.gl": twice("3") });
    expect(rake("test", "TEST=test/twice_test.gl")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("[test/twice_test.gl:5]"),
    });
    app.write({ "lib/twice.gl": twice("4") });
    expect(rake("build").stdout).toMatch(/\n4\n$/);

    app.write({ "lib/twice.gl": twice("2.5") });
    for (const task of ["test", "gloss:check"]) {
      const { status, stdout, stderr } = rake(task);
      expect([status, (stdout + stderr).match(/\[return-type\]|runs,/g)]).toEqual([1, ["[return-type]"]]);
    }
  });
});

const sinatra = findRuby("3.1", ["sinatra/base"]);

test.skipIf(lacks(sinatra, "Sinatra"))("Sinatra takes the output for the application's file", () => {
  const app = tempProject({
    "src/app.gl": 'require "sinatra"\np Sinatra::Application.run?, Sinatra::Application.root\nexit\n',
  });
  const { stdout } = gloss(app.root, ["run", "src/app.gl"], {
    env: { ...environment(sinatra), APP_ENV: "development" },
  });
  expect(stdout).toBe(`true\n"${app.root}"\n`);
});

test.each(rubies)("rdbg stops at a line of a source, and shows it, on Ruby $version", (each) => {
  const app = tempProject({
    ".gloss.yml": CONFIG,
    "src/lib/twice.gl": twice(),
    "main.rb": 'require "gloss/setup"\nrequire_relative "lib/twice"\ntwice(21)\n',
    commands: "break src/lib/twice.gl:4\ncontinue\ncontinue\np n + 1\nquit!\n",
  });
  const { stdout } = rubyIn(app, each, executable("debug", "rdbg", "-x", "commands", "main.rb"), {
    input: "",
    env: { HOME: app.root, RUBY_DEBUG_NO_RELINE: "1", RUBY_DEBUG_NO_COLOR: "1" },
  });
  expect(stdout).toMatch(/1\| def twice\(n : Integer\) : Integer\n[^]*=> +4\| +n \* 2\n[^]*twice\.gl:4\n[^]*=> 22\n/);
});
