import { symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { parseConfig } from "../../src/config/parse.js";
import { openLibraries } from "../../src/host/libraries/index.js";
import { meets } from "../../src/host/libraries/source/gemfile.js";
import { openProjectWith } from "../../src/host/open-project.js";
import { Lines } from "../../src/source/lines.js";
import { builtinToolchain } from "../support/memory-project.js";
import { lacks, rubies } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

const [ruby] = rubies;

function gem(name: string, files: Record<string, string>, dependencies: string[] = []): Record<string, string> {
  const specification = dependencies.map((each) => `s.add_runtime_dependency(%q<${each}>)\n`).join("");
  const entries = Object.entries(files).map(([path, text]) => [`home/gems/${name}-1.0.0/${path}`, text]);
  return { ...Object.fromEntries(entries), [`home/specifications/${name}-1.0.0.gemspec`]: specification };
}

/** Checks `main`, in which a line that ends in `# CODE` must get that code and no other line any. */
function check(machine: TempProject, main: string, cache = false, root = "app", settings = "") {
  machine.write({ [`${root}/lib/main.rb`]: main });
  const env = { PATH: dirname(ruby.executable), GEM_HOME: machine.path("home"), HOME: machine.path("user") };
  const libraries = openLibraries({ root: machine.path(root), cache, env });
  const { config } = parseConfig(`check: [lib]\ntype_checking_strictness: default\n${settings}`, machine.path(root));
  const activities = new Set<string>();
  const project = openProjectWith({ ...builtinToolchain, libraries: () => libraries }, config, {
    onProgress: (activity) => activities.add(activity),
  });
  const { diagnostics, faults } = project.check();
  expect(faults).toEqual([]);
  const lines = new Lines(main);
  const marked = main
    .split("\n")
    .flatMap((line, index) => (/ # [a-z-]+$/.test(line) ? `${index + 1} ${line.split(" ").at(-1)}` : []));
  expect(diagnostics.map(({ span, code }) => `${lines.lineOf(span.start) + 1} ${code}`)).toEqual(marked);
  return { activities: [...activities], origins: project.signatureOrigins() };
}

const TILL = gem("till", {
  "lib/till.rb": `require "till/drawer"
    module Till
      VERSION = "1.0"
      autoload :Receipt, "till/receipt"
      def self.drawer = Drawer.new(0)
      def self.configure(&block) = Drawer.new(0).instance_eval(&block)
    end`,
  "lib/till/drawer.rb": `require "till"
    class Till::Drawer
      attr_reader :float
      def initialize(float) = @float = float
      def ring(cents, note: nil) = cents
      def label = "drawer #{float}"
      def last = (float if float)
      private def jam = nil
    end`,
  "lib/till/receipt.rb": "class Till::Receipt < Till::Drawer; end\nclass Integer; def cents = self; end",
  "lib/till/ext.rb": "class String; def rung = self; end",
});

describe.skipIf(lacks(ruby, "Ruby"))("a gem without signatures", () => {
  test("has the classes, methods, parameters and plain results of its source", () => {
    check(
      tempProject(TILL),
      `require "till"
      Till::Receipt.new(1).ring(2.cents, note: "a")
      Till.configure { ring(1) }
      Till.drawer.last.succ
      Till::Drawer.new # argument-count
      Till.drawer.ring(1, memo: "a") # keyword
      Till.drawer.jam # visibility
      Till.drawer.slam_shut # no-method
      Till.drawer.label.abs # no-method
      Till::VERSION.abs # no-method
      Till::Ledger.new # unknown-constant
      Nonesuch.new # unknown-constant
      "a".rung # no-method
      class Mine < Till::Drawer
        def total = float + ring(1) + @float
        def wrong = flaot # no-method
      end
      def use(drawer) = drawer.ring(1)
      def misuse(drawer) = drawer.frobnicate # unlikely-method`,
    );
  });

  test("may hand over a subclass of the class that was tested for", () => {
    const text = `module Feed
      class Error < StandardError; end
      class Late < Error; def delay = 1; end
      class Item; def headline = "a"; end
    end`;
    check(
      tempProject(gem("feed", { "lib/feed.rb": text })),
      `require "feed"
      def wait(error) = (error.delay if error.is_a?(Feed::Error))
      def show(error) = (error.headline if error.is_a?(Feed::Error)) # no-method
      Feed::Error.new.delay # no-method`,
    );
  });

  test("is not taken to give core classes the conversions that it mentions", () => {
    const text = 'module Enumerable; %i[to_int to_str].each { |name| define_method(:"all_#{name}") { name } }; end';
    check(
      tempProject(gem("every", { "lib/every.rb": text })),
      'require "every"\nARGV[1..].each_slice(2)\n"a" + [1] # argument-type',
    );
  });

  test("adds to core only from the files that are required", () => {
    check(tempProject(TILL), 'require "till/ext"\n"a".rung\n"a".rang_up # no-method');
  });

  test("may make one of Ruby's own methods take more, which keeps its type", () => {
    const text =
      'require "date"\nclass Date; def to_s(style = nil) = style; end\nclass Integer; def abs(by = 1) = by; end';
    const main = 'require "wide"\nDate.today.to_s(:db)\n1.abs(2)\n1.abs.upcase # no-method';
    check(tempProject(gem("wide", { "lib/wide.rb": text })), main);
  });

  test("may answer to any name but a slip, once the project inherits its `method_missing`", () => {
    const machine = tempProject(
      gem("rows", { "lib/rows.rb": "class Rows; def method_missing(name) = @row[name]; end" }),
    );
    check(machine, 'require "rows"\ndef show(user) = user.frobnicate # unlikely-method');
    check(machine, 'require "rows"\nclass User < Rows; end\ndef show(user) = user.frobnicate');
  });

  test("that mixes into a framework's base class leaves the classes below it closed", () => {
    const machine = tempProject(
      gem("nest", {
        "lib/nest.rb": `module Nest
            def self.included(base) = base.extend(ClassMethods)
            def self.define_for(scope) = class_eval("def current_#{scope} = 1")
            module ClassMethods
              def nests(name) = class_eval("def #{name} = 1")
              def method_missing(name, *) = super
            end
          end
          ActionController::Base.send(:include, Nest)`,
      }),
    );
    machine.write({
      "app/db/schema.rb": 'ActiveRecord::Schema.define { create_table("nests") { |t| t.text "name" } }',
    });
    const main = `require "nest"
      class Plain < ActionController::Base; end
      class Nested < ActionController::Base; nests :crumb; end
      Nested.new.crumb
      Plain.new.current_tenant
      Plain.new.frobnicate # no-method
      Plain.frobnicate # no-method`;
    check(machine, main, false, "app", "frameworks: [rails]\n");
  });

  test("that mixes into every object opens none, unless the project mixes that module in", () => {
    const files = gem("glow", {
      "lib/glow.rb": `module Glow; ARGV.each { |name| define_method(name) { 1 } }; end
        module Dim; ARGV.each { |name| define_method(name) { 1 } }; end
        Object.include(Glow)`,
    });
    const main = (mixin: string) => `require "glow"\ninclude ${mixin}\nclass Lamp; def on = frobnicate; end`;
    check(tempProject(files), `${main("Comparable")} # no-method`);
    check(tempProject(files), `${main("Dim")} # unlikely-method`);
  });

  test("whose plug-in is absent leaves the project's own mixin in its namespace closed, but not a class", () => {
    check(
      tempProject(TILL),
      `require "till"
      begin; require "till-scanner"; rescue LoadError; end
      module Till; module Audited; def audit = 1; end; end
      class Till::Scanner; def beep = volume(1); end
      class Shop; include Till::Audited; end
      Shop.new.audit
      Shop.new.frobnicate # no-method`,
    );
  });

  test("keeps what partial signatures leave out, and takes their types", () => {
    const signature = "class Till::Drawer\n  def ring: (Integer) -> Integer\nend\n";
    const main = `require "till"
      Till.drawer.label
      Till::Receipt.new(1)
      Till.drawer.ring("a") # argument-type
      Till.drawer.slam_shut # no-method`;
    check(tempProject({ ...TILL, "home/gems/till-1.0.0/sig/till.rbs": signature }), main);
    check(tempProject({ ...TILL, "app/sig/till.rbs": signature }), main);
  });

  test("is indexed once, with progress, and gives the same verdicts from the cache", () => {
    const machine = tempProject(TILL);
    const main = 'require "till"\nTill.drawer.ring # argument-count\nTill.drawer.slam_shut # no-method';
    expect(check(machine, main, true).activities).toContain("Indexing till");
    expect(check(machine, main, true).activities).not.toContain("Indexing till");
    machine.write({ "home/gems/till-1.0.0/lib/till.rb": "module Till; def self.reinstalled; end; end" });
    check(machine, 'require "till"\nTill.reinstalled', true);
  });

  test("is loaded by `Bundler.require`, with its dependencies, unless the Gemfile says not to", () => {
    const machine = tempProject({
      ...TILL,
      ...gem("shop", { "lib/shop.rb": "module Shop; end" }, ["till"]),
      ...gem("spare", { "lib/spare.rb": "module Spare; end" }),
      "app/Gemfile": 'gem "shop"\ngem "spare", require: false\ngem "absent", platforms: :jruby\n',
    });
    check(machine, "Bundler.require\np Shop, Till.drawer\nSpare.name # unknown-constant");
    machine.write({ "app/Gemfile": 'gem "shop"\ngem "absent"\n' });
    const { origins } = check(machine, "Bundler.require\nAbsent.call\nTill.drawer.slam_shut # no-method");
    expect(origins).toContain("Not installed, so untyped: absent");
  });

  test("that is missing counts for the whole of a project that lies under a `lib` folder", () => {
    const machine = tempProject({ "var/lib/shop/lib/boot.rb": 'require "absent"' });
    check(machine, "def show(user) = user.frobnicate", false, "var/lib/shop");
  });

  test("in a user's bundle, which only a command of the project loads, counts for that command", () => {
    const machine = tempProject({ "app/lib/tool/console.rb": "def start(app) = Bundler.require && app.frobnicate" });
    check(machine, "def show(user) = user.frobnicate # unlikely-method");
    check(machine, "Bundler.require\ndef show(user) = user.frobnicate");
  });

  test("is hidden by the project's own copy of a file", () => {
    const machine = tempProject({ ...TILL, "app/lib/till/drawer.rb": "class Till::Drawer; def ring = 1; end" });
    check(machine, 'require "till"\nTill::Drawer.new.ring\nTill::Drawer.new.label # no-method');
  });

  test("opens only the classes that its native extension names", () => {
    const files = {
      "lib/fast.rb": 'require "fast/fast_ext"\nmodule Fast; class Parser; end; class Options; end; end',
      "lib/fast/fast_ext.so": "\0Fast\0Parser\0parse_quickly\0",
    };
    check(
      tempProject(gem("fast", files)),
      `require "fast"
      Fast::Parser.new("a").parse_quickly
      Fast::Node.new
      Fast::Parser.new.parse_qiuckly # unlikely-method
      Fast::Options.new.frobnicate # no-method
      Nonesuch.new # unknown-constant`,
    );
  });

  test("is the project itself, whose extension's names are read from `ext`", () => {
    const main = `require "fast/fast_ext"
      module Fast
        def self.run(text) = parse_quickly(text)
        def self.wrong(text) = frobnicate(text) # unlikely-method
      end
      def use(parser) = parser.parse_quickly
      def misuse(parser) = parser.defrobnicate # unlikely-method`;
    const source = 'rb_define_module_function(fast, "parse_quickly", parse, 1);';
    check(tempProject({ "app/ext/fast/fast_ext.c": source }), main);
    check(tempProject(), main.replaceAll(" # unlikely-method", ""));
  });

  test("makes names from data in an application, but not in a gem that only has a hook for one", () => {
    const rails = gem("railties", { "lib/rails.rb": "module Rails; class Railtie; end; end" });
    const hook = { "app/lib/shop/railtie.rb": 'require "rails"\nclass Hook < Rails::Railtie; end' };
    check(tempProject({ ...rails, ...hook }), "def show(user) = user.frobnicate # unlikely-method");
    check(tempProject(rails), 'require "rails"\ndef show(user) = user.frobnicate');
    const bundle = { "app/Gemfile": 'gem "railties"', "app/config/application.rb": "Bundler.require" };
    check(tempProject({ ...rails, ...hook, ...bundle }), "def show(user) = user.frobnicate");
  });

  test("may attach its mixins and symbols to its own classes and the top level, but not to yours", () => {
    const text = `module Plug
      module Extras; def sparkle = 1; end
      class Base; end
      [Base].each { |target| target.include(Extras) }
      TOPLEVEL_BINDING.receiver.singleton_class.then { |main| main.define_method(:plug_in) { 1 } }
    end
    class Object; def method_missing(*) = super; end`;
    check(
      tempProject(gem("plug", { "lib/plug.rb": text })),
      `require "plug"
      plug_in
      Plug::Base.new.sparkle
      class Mine; end
      Mine.new.sparkle # no-method
      frobnicate # no-method`,
    );
  });

  test.each([
    ["broken", "module Odd\n  class Thing\n    def work(\n", /odd\/part\.rb has a syntax error/],
    [
      "huge",
      `module Odd; class Thing; def work; end; end; end\n${"A = 1\n".repeat(200_000)}`,
      /odd\/part\.rb is too large/,
    ],
    ["deep", `module Odd; X = ${"[".repeat(20_000)}; class Thing; def work; end; end; end`, /odd\/part\.rb (is|has)/],
    [
      "cyclic",
      'require "odd"\nmodule Odd; class Thing < Other; end; class Other < Thing; end; A = B; B = A; end',
      /2 files/,
    ],
  ])("with %s source costs one line", (_, text, line) => {
    const machine = tempProject(
      gem("odd", { "lib/odd.rb": 'require "odd/part"\nmodule Odd; end', "lib/odd/part.rb": text }),
    );
    symlinkSync("..", machine.path("home/gems/odd-1.0.0/lib/odd/loop"));
    const main = 'require "odd"\nOdd::Thing.new.work\nNonesuch.new # unknown-constant\n"a".upcsae # no-method';
    const lines = check(machine, main).origins.filter((each) => /\bodd\b/.test(each));
    expect(lines).toEqual([expect.stringMatching(line)]);
  });
});

test.each([
  ["7.2.3", "~> 7.2.0", true],
  ["7.3.0", "~> 7.2.0", false],
  ["7.3.0", "~> 7.2", true],
  ["6.1.7", "7.2.3", false],
  ["1.0", ">= 1.0", true],
  ["1.0", "< 1.0", false],
])("version %s meets %s: %s", (version, requirement, isMet) => {
  expect(meets(version, requirement)).toBe(isMet);
});
