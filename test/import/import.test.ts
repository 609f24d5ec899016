import { chmodSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { type Files, tempProject } from "../support/temp-project.js";

const SETTINGS = "type_checking_strictness: default\nfrozen_string_literals: false\n";

function imported(files: Files, args = ["lib"]) {
  const project = tempProject({ ".gloss.yml": SETTINGS, ...files });
  const outcome = gloss(project.root, ["import", ...args]);
  return { project, ...outcome };
}

const RUBY = `module Shop
  class Any; end

  class Shelf < Array
    include Comparable
    LIMIT = 3
    attr_reader :label, :width

    def initialize(label, width: 1)
      @label = label
      @width = width
      @spare = nil
    end

    def each_label
      yield label
    end

    def wrap(first, *rest, **options, &block) = [first]

    def resize factor, step = 1
      width * factor
    end

    def visit()
      yield label
    end

    # Looks one up.
    private def look(index, count = nil)
      count ? [] : nil
    end

    def pure = 1

    def self.make(cart) Any.new end
    alias each_name each_label
  end
end
`;

const SIGNATURES = `use Shop::Any as Thing

module Shop
  class Any
  end

  # Holds things.
  class Shelf[T] < Array[T]
    include Comparable
    LIMIT: Integer
    @spare: T?

    type size = :small | :large

    # What it says.
    attr_reader label: String
    attr_reader width: Integer

    def initialize: (String label, ?width: Integer) -> void
    def each_label: () { (String) -> void } -> void
    def wrap: [U] (U, *String, **size) ?{ () -> void } -> Array[U]
    def resize: (Integer, ?Integer) -> Integer
    def visit: () { (String) -> void } -> void
    %a{pure} def pure: () -> Integer
    def self.make: (untyped) -> Thing
    alias each_name each_label

    private

    def look: (Integer) -> T?
            | (Integer, Integer) -> Array[T]
  end
end
`;

const GLOSS = `module Shop
  class Any; end

  # Holds things.
  class Shelf[T] < Array[T]
    @spare : T?
    include Comparable
    LIMIT : Integer = 3
    # What it says.
    attr_reader label : String, width : Integer

    def initialize(label : String, width: : Integer = 1)
      @label = label
      @width = width
      @spare = nil
    end

    def each_label(& : (String) -> void) : void
      yield label
    end

    def wrap[U](first : U, *rest : String, **options : size, &block : (() -> void)?) : Array[U] = [first]

    def resize factor : Integer, step : Integer = 1 : Integer
      width * factor
    end

    overload def visit(& : (String) -> void) : void
    def visit() : void
      yield label
    end

    # Looks one up.
    overload def look(index : Integer) : T?
    overload def look(index : Integer, count : Integer) : Array[T]
    private def look(index : Integer, count = nil) : T? | Array[T]
      count ? [] : nil
    end

    def pure = 1

    def self.make(cart : untyped) : Shop::Any; Any.new end
    alias each_name each_label
  end
end
`;

const LEFT = `use Shop::Any as Thing

module Shop
  class Shelf[T] < Array[T]
    type size = :small | :large

    %a{pure} def pure: () -> Integer
  end
end
`;

describe("gloss import", () => {
  test.each([
    ["LF", (text: string) => text],
    ["CRLF and a BOM", (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ])("moves signatures inline, keeps the rest, and builds (%s)", (_name, saved) => {
    const { project, status, stdout } = imported({ "lib/shelf.rb": saved(RUBY), "sig/shelf.rbs": saved(SIGNATURES) });
    expect(project.read("src/lib/shelf.gl")).toBe(saved(GLOSS));
    expect(project.read("sig/shelf.rbs")).toBe(saved(LEFT));
    expect(project.read(".gloss-import/lib/shelf.rb")).toBe(saved(RUBY));
    expect(project.read(".gloss-import/sig/shelf.rbs")).toBe(saved(SIGNATURES));
    expect(stdout).toMatch(/type aliases.*: Shop::Shelf::size\n/);
    expect(stdout).toMatch(/%a.*: Shop::Shelf#pure\n/);
    expect(status).toBe(0);

    const written = project.read("lib/shelf.rb");
    expect(gloss(project.root, ["build"])).toMatchObject({ status: 0 });
    expect(project.read("lib/shelf.rb")).toBe(written);
    project.write({ "src/use.gl": 'Shop::Shelf.new("a").resize("twice")\n' });
    expect(gloss(project.root, ["check"]).stdout).toMatch(/src\/use\.gl:1.*argument-type/);
  });

  test("moves types out of comments, but for those inside a method", () => {
    const { project } = imported({
      "lib/box.rb": `# A box.
# @rbs generic T
class Box
  include Enumerable #[T]
  # @rbs @items: Array[T] -- oldest first
  SIZES = [] #: Array[Integer]
  attr_reader :name, :owner #: String

  # Adds one.
  #: (T, ?at: Integer) -> void
  def add(item, at: 0)
    seen = [] #: Array[T]
  end

  # @rbs count: Integer -- how many
  # @rbs &block: (T) -> void
  def each(count, &block) #: void
  end
end
`,
    });
    expect(project.read("src/lib/box.gl")).toBe(`# A box.
class Box[T]
  include Enumerable[T]
  @items : Array[T] # oldest first
  SIZES : Array[Integer] = []
  attr_reader name : String, owner : String

  # Adds one.
  def add(item : T, at: : Integer = 0) : void
    seen = [] #: Array[T]
  end

  # count: how many
  def each(count : Integer, &block : (T) -> void) : void
  end
end
`);
  });

  test("a type that leaves out a default of nil gains it", () => {
    const { project } = imported({
      "lib/a.rb": "def nap(time = nil, note = nil, by: nil) = 1\n",
      "sig/a.rbs": "class Object\n  def nap: (?Integer | Float, ?boolish, ?by: String) -> void\nend\n",
    });
    expect(project.read("src/lib/a.gl")).toBe(
      "def nap(time : (Integer | Float)? = nil, note : boolish = nil, by: : String? = nil) : void = 1\n",
    );
    expect(project.has(".gloss-baseline.json")).toBe(false);
  });

  test("a parameter that the body gives another type is declared again", () => {
    const ruby =
      "def width(text, side)\n  side = :left\n  text = text.strip\n  text = text.size\n  text = text + 1\nend\n";
    const { project } = imported({
      "lib/a.rb": ruby,
      "sig/a.rbs": "class Object\n  def width: (String, :left | :right) -> Integer\nend\n",
    });
    expect(project.read("src/lib/a.gl")).toBe(
      "def width(text : String, side : :left | :right) : Integer\n  side = :left\n  text = text.strip\n" +
        "  text : Integer = text.size\n  text : Integer = text + 1\nend\n",
    );
    expect(project.has(".gloss-baseline.json")).toBe(false);
  });

  test("a def that an included interface describes gets its types, and the include stays", () => {
    const sig = "interface _Sized\n  def fits?: (Integer) -> bool\nend\nclass Bag\n  include _Sized\nend\n";
    const { project } = imported({ "lib/bag.rb": "class Bag\n  def fits?(n) = true\nend\n", "sig/bag.rbs": sig }, [
      "lib",
      "--infer",
    ]);
    expect(project.read("src/lib/bag.gl")).toBe("class Bag\n  def fits?(n : Integer) : bool = true\nend\n");
    expect(project.read("sig/bag.rbs")).toBe(sig);
  });

  test("a class that a constant hides is named in full", () => {
    const { project } = imported({
      "lib/a.rb": 'module Kinds\n  String = Object.new\n  def self.label = "a"\nend\n',
      "sig/a.rbs": "module Kinds\n  String: Object\n  def self.label: () -> String\nend\n",
    });
    expect(project.read("src/lib/a.gl")).toContain("def self.label : ::String =");
    project.write({ "src/use.gl": "n : Integer = Kinds.label\n" });
    expect(gloss(project.root, ["check"]).stdout).toMatch(/^src\/use\.gl:1.*assignment-type/);
  });

  test("--infer writes only what is sure", () => {
    const ruby = `class Tally
  def initialize(name)
    @name = name
    @count = 0
  end

  def half = @count / 2.0
  def name = @name
  def kind = "tally"
  def reset; end
end

class Score < Tally
  def kind = :score
end
`;
    const { project } = imported({ "lib/tally.rb": ruby }, ["lib", "--infer"]);
    expect(project.read("src/lib/tally.gl")).toBe(
      ruby
        .replace("class Tally\n", "class Tally\n  @count : Integer\n")
        .replace("def half", "def half : Float")
        .replace("def kind = :", "def kind : Symbol = :"),
    );
    expect(gloss(project.root, ["build"]).status).toBe(0);
  });

  test("--infer writes no type that would turn working code into errors", () => {
    const grid =
      "class Grid\n  def initialize\n    @cells = Array.new(3, 0)\n  end\n\n  def blur\n    @cells[0] = 0.5\n  end\nend\n";
    const { project } = imported({ "lib/grid.rb": grid, "lib/one.rb": "def one = 1 + 0\n" }, ["lib", "--infer"]);
    expect(project.read("src/lib/grid.gl")).not.toContain("Array[Integer]");
    expect(project.read("src/lib/one.gl")).toBe("def one : Integer = 1 + 0\n");
    expect(project.has(".gloss-baseline.json")).toBe(false);
  });

  test("errors that the code came with go into the baseline, so that it builds", () => {
    const entry = (file: string) => ({ file, code: "no-method", source: "1.nope" });
    const { project, stdout } = imported({
      "lib/a.rb": "1.nope\n",
      "src/b.gl": "1.nope\n",
      ".gloss-baseline.json": JSON.stringify({ version: 1, errors: [entry("lib/a.rb"), entry("src/b.gl")] }),
    });
    expect(stdout).toContain("finds 1 error in this code");
    expect(JSON.parse(project.read(".gloss-baseline.json")).errors).toEqual([entry("src/b.gl"), entry("src/lib/a.gl")]);
    expect(gloss(project.root, ["build"]).status).toBe(0);
    expect(gloss(project.root, ["check", "--no-baseline"]).stdout).toContain("2 errors");
  });

  test("what a linked folder leads to outside the project is left alone", () => {
    const project = tempProject({ "app/.gloss.yml": "", "common/a.rb": "1\n" });
    symlinkSync("../common", project.path("app/lib"));
    const { status, stderr } = gloss(project.path("app"), ["import", "lib"]);
    expect([status, project.read("common/a.rb")]).toEqual([1, "1\n"]);
    expect(stderr).toContain("it is outside the project");
  });

  test("--dry-run changes nothing", () => {
    const { project, stdout } = imported({ "lib/shelf.rb": RUBY, "sig/shelf.rbs": SIGNATURES }, ["lib", "--dry-run"]);
    expect(stdout).toContain("lib/shelf.rb -> src/lib/shelf.gl");
    expect(project.list()).toEqual([".gloss.yml", "lib/shelf.rb", "sig/shelf.rbs"]);
    expect([project.read("lib/shelf.rb"), project.read("sig/shelf.rbs")]).toEqual([RUBY, SIGNATURES]);
  });

  test("with no configuration, a script stays executable and its strings unfrozen", () => {
    const script = '#!/usr/bin/env ruby\nputs "a" << "b"\n';
    const project = tempProject({
      "exe/tool": script,
      "lib/a.rb": "def a = 1\n",
      "sig/a.rbs": "class Object\n  def a: -> 1\nend\n",
    });
    chmodSync(project.path("exe/tool"), 0o755);
    expect(gloss(project.root, ["import", "exe", "lib"]).status).toBe(0);
    expect(gloss(project.root, ["build"]).status).toBe(0);
    expect(project.read("src/exe/tool")).toBe(script.replace("puts", "# frozen_string_literal: false\n\nputs"));
    expect(project.read("src/lib/a.gl")).toBe("def a : 1 = 1\n");
    expect(statSync(project.path("exe/tool")).mode & 0o100).toBeTruthy();
  });

  test("a file that cannot be imported is named and left alone, and no backup is replaced", () => {
    const files = {
      "lib/broken.rb": "def (\n",
      "lib/different.rb": "def abstract(x) = x\nabstract def f = 1\n",
      "lib/fine.rb": "1\n",
      "lib/taken.rb": "2\n",
      "src/lib/taken.gl": "3\n",
      ".gloss-import/lib/fine.rb": "earlier\n",
    };
    const { project, stderr } = imported(files);
    expect(stderr.match(/lib\/\w+\.rb(?= stays)/g)).toEqual(["lib/broken.rb", "lib/different.rb", "lib/taken.rb"]);
    expect(stderr).toContain("src/lib/taken.gl exists already");
    for (const [name, text] of Object.entries(files)) if (name !== "lib/fine.rb") expect(project.read(name)).toBe(text);
    expect(project.read(".gloss-import/lib/fine.rb.1")).toBe("1\n");
    expect(gloss(project.root, ["import", "lib/fine.rb"]).status).toBe(2);
  });
});
