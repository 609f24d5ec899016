import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { eventually, startGloss } from "../support/gloss.js";
import { Random } from "../support/random.js";
import { faults, Generator, gloss, PRELUDE, ruby } from "./assertion-model.js";
import { expectMarked, expectPrinted, findingsOf, projectOf } from "./executable.js";
import { runners } from "./support.js";

const TRY = `def try(& : () -> void) : void
  yield
  puts "ok"
rescue TypeError => error
  puts error.message
end
def any(value : untyped) : untyped = value
`;

/** Each line of code is followed by ` # => ` and what it leads to. */
function expectOutcomes(prelude: string, cases: string, others: Record<string, string> = {}) {
  const pairs = cases
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" # => "));
  const source = TRY + prelude + pairs.map(([code]) => `try { ${code} }\n`).join("");
  return expectPrinted(
    { "src/main.gl": source, ...others },
    pairs.map(([, outcome]) => outcome),
  );
}

test("each passes exactly the values of its type, and names a place that is wrong", () => {
  const seed = Number(process.env.GLOSS_TEST_SEED ?? 1);
  const generator = new Generator(new Random(seed));
  const cases = Array.from({ length: 400 }, (_, index) => {
    const type = generator.type(1 + (index % 3));
    return { type, values: Array.from({ length: 12 }, () => generator.value(type)) };
  });
  const project = projectOf({
    "src/types.gl": PRELUDE + generator.aliases.map(({ name, body }) => `type ${name} = ${gloss(body)}\n`).join(""),
    "src/main.gl": `require_relative "types"\n${TRY}${cases
      .map(
        ({ type, values }) =>
          `[${values.map(ruby).join(", ")}].each { |given| try { (given : ${gloss(type)})!.equal?(given) or abort } }\n`,
      )
      .join("")}`,
  });
  expect(findingsOf(project, "build", "--no-check")).toEqual([]);
  const expected = cases.flatMap(({ type, values }) =>
    values.map((value) => ({ type, value, allowed: faults(type, value, "") })),
  );
  const passing = expected.filter(({ allowed }) => allowed.length === 0).length;
  expect(Math.min(passing, expected.length - passing)).toBeGreaterThan(expected.length / 5);
  for (const { version, run } of runners) {
    const { stdout, stderr } = run(["-w", "-Eutf-8", project.path("main.rb")]);
    const lines = stdout.trimEnd().split("\n");
    expect({ version, stderr, count: lines.length }).toEqual({ version, stderr: "", count: expected.length });
    const wrong = expected.flatMap(({ type, value, allowed }, index) => {
      const said = lines[index].replace(/^(?:value)?(.*?) must be .*, but is (\w+).*/, "$1 $2");
      return (allowed.length === 0 ? ["ok"] : allowed).includes(said)
        ? []
        : [`(${ruby(value)} : ${gloss(type)})! gave ${lines[index]}`];
    });
    expect(wrong.slice(0, 5), `Ruby ${version}, seed ${seed}`).toEqual([]);
  }
});

test("a message names the place, the type and the class, and never the value", () => {
  expectOutcomes(
    `type Person = { name: String, ?age: Integer }
type Event = { kind: :click, x: Integer } | { kind: :key, text: String }
type Pair[T] = [T, T]
enum Odd
  Span = 1..2
  Other = Object.new
end
class Picky
  def self.===(other) = true
end
`,
    String.raw`
    (any([{ name: "a" }, { name: "b", more: 1 }, { name: "c", age: "secret" }]) : Array[Person])! # => [2][:age] must be Integer, but is String
    (any({ age: 1 }) : Person?)! # => [:name] must be String, but is missing
    (any(Hash.new("x")) : Person)! # => [:name] must be String, but is missing
    (any("secret") : Integer?)! # => value must be Integer?, but is String
    (any({ kind: :key, text: 1 }) : Event)! # => [:text] must be String, but is Integer
    (any({ kind: :other }) : Event)! # => [:kind] must be :click | :key, but is Symbol
    (any([1, 2, 3]) : Pair[Integer])! # => value must be Pair[Integer], but is Array of size 3
    (any([[1, 2], [3, nil]]) : Pair[Pair[Integer]])! # => [1][1] must be Integer, but is NilClass
    (any({ ["secret"] => 1 }) : Hash[top, String])! # => value.values[0] must be String, but is Integer
    (any({ "secret" => 1 }) : Hash[Symbol, Integer])! # => value.keys[0] must be Symbol, but is String
    (any({ a: 1, b: "2" }) : { a: Integer } & { b: Integer })! # => [:b] must be Integer, but is String
    (any({ a: 1, b: 2 }) : ({ a: Integer } & { b: Integer }) | String)! # => ok
    (any(Odd::Span) : Odd)!; (any(Odd::Other) : Odd)! # => ok
    (any(1) : Odd)! # => value must be Odd, but is Integer
    (any(1) : Picky)! # => value must be Picky, but is Integer
    (any(1) : Set[String]?)! # => value must be Set[String]?, but is Integer
    (any(false))! # => ok
    (any(nil))! # => value must not be nil`,
  );
});

test("cyclic, shared and very deep data end in a pass or a TypeError", () => {
  expectOutcomes(
    `type Tree = Integer | Array[Tree]
type Link = { next: Link?, value: Integer }
type Left = { to: Right, tag: Integer }
type Right = { to: Left }
def ring(leaf : top) : untyped = any([]).then { |list| list << list << leaf }
def nest(levels : Integer) : untyped = levels.times.reduce(any(1)) { |inner, _| [inner] }
def doubled(levels : Integer) : untyped = levels.times.reduce(any(1)) { |inner, _| [inner, inner] }
def wide : untyped = any([]).then { |list| 2000.times { list << list } && list }
def trap : untyped
  left = any({ to: nil, tag: "no" })
  left[:to] = { to: left }
  [left, left[:to]]
end
`,
    `
    (ring(1) : Tree)! # => ok
    (ring("a") : Tree)! # => [1] must be Tree, but is String
    (any({ value: 1 }).then { |link| link.update(next: link) } : Link)! # => ok
    (doubled(200) : Tree)! # => ok
    (wide : Array[Array[Array[Array[Array[Array[top]]]]]])! # => ok
    (nest(1000) : Tree)! # => ok
    (nest(1_000_000) : Tree)! # => value is nested too deeply to be checked
    Thread.new { Thread.current.report_on_exception = false; (nest(100_000) : Tree)! }.join # => value is nested too deeply to be checked
    Fiber.new { (nest(100_000) : Tree)! }.resume # => value is nested too deeply to be checked
    (trap : [Left | { tag: String }, Right])! # => [1][:to][:tag] must be Integer, but is String`,
  );
});

test("the value is evaluated once, in its own scope, wherever the assertion stands", () => {
  const source = `module Shop
  class Secret; end
  private_constant :Secret
  type Box = [Secret]
  NAMES = (%w[a] : Array[String])!

  def self.box : Box = [(Secret.new : Secret)!]
end
class Bare < BasicObject
  def text(value : top) : ::String = (value : ::String)!
  def raise(*) = nil
end
class Node
  def same(other : top) : self = (other : self)!
end
def first(list : Array[String?], size : Integer = (list[0])!.size) : String
  return(list[0] : String)! if size == 1
  (yield)!
end
value = item = fault = wrong = index = "mine"
count = 0
list = [1]
p (list : Array[Integer])!.equal?(list), (count += 1 : Integer)!, count, [value, item, fault, wrong, index].uniq
p [[1]].map { (_1 : [Integer])![0] }, (made = list.first)! + 1, made, -(made)!, (list.fetch 0)!, (1 if made)!
(made; # why
)!
p "#{(list : Array[Integer])!}", (<<~TEXT : String)!.size
  é #{(made)!}
TEXT
p(("é" +
  "b" : String)!.size, __LINE__)
p (Shop.box : Shop::Box)!.size, Bare.new.text("a"), first(["a"]), first(["ab"]) { "c" }, Node.new.same(Node.new).class
p local_variables.size
`;
  const printed = ["true", "1", "1", '["mine"]', "[1]", "2", "1", "-1", "1", "1", '"[1]"', "4"];
  expectPrinted({ "src/main.gl": source }, [...printed, "2", "34", "1", '"a"', '"a"', '"c"', "Node", "8"]);
});

test("what cannot be tested is refused, with or without the checker", () => {
  const files = {
    "src/a.gl": `class Box[T]
  def cast(value : top) : T = (value : T)! # error: untestable
  def all(value : top) : Array[T] = (value : Array[T])! # error: untestable
  def kind(value : top) : singleton(T) = (value : singleton(T))! # error: untestable
  def own(value : top) : self = (value : self)! # error: untestable
end
def make = Class.new
Made = make
type Callback = { run: ^() -> void }
type Vague = [Made?]
type Nest[T] = T | Array[Nest[[T, T]]]
def any : top = 1
(any : ^(Integer) -> String)! # error: untestable
(any : Array[Callback])! # error: untestable
(any : Box[Integer])! # error: untestable
(any : Made)! # error: untestable
(any : Vague)! # error: untestable
(any : Nest[Integer])! # error: untestable
(any : Box[untyped] | Proc | top)!
`,
  };
  const messages = expectMarked(files);
  expect(messages[0]).toBe("`T` cannot be tested: the type parameter `T` is gone when the program runs");
  expectMarked(files, "", ["build", "--no-check"]);
  const project = projectOf(files);
  findingsOf(project, "build", "--emit-on-error");
  expect(project.has("a.rb")).toBe(false);
});

test("`compile` builds the test, or refuses", async () => {
  const { ruby } = await compile("type Id = Integer\np((1 : Id)!)", { check: false });
  expect(ruby).toContain("::Integer === value");
  const refused = await compile("p((1 : Elsewhere)!)", { check: false });
  expect(refused).toMatchObject({ ok: false, diagnostics: [{ code: "untestable" }] });
});

test.each([[[]], [["--no-check"]]])("a changed alias rebuilds the output that tests it: build %j", (flags) => {
  const project = projectOf({
    "src/id.gl": "type Id = Integer\n",
    "src/main.gl": "def id(value : top) : Id = (value : Id)!\n",
  });
  findingsOf(project, "build", ...flags);
  expect(project.read("main.rb")).toContain("::Integer === ");
  project.write({ "src/id.gl": "type Id = String\n" });
  expect(findingsOf(project, "build", "--check", ...flags).map(({ code }) => code)).toContain("stale-output");
  expect(findingsOf(project, "build", ...flags)).toEqual([]);
  expect(project.read("main.rb")).toContain("::String === ");
});

test("the checker trusts an assertion, and the value that it has tested", () => {
  expectMarked({
    "src/a.gl": `def f(name : String?, data : top, size : Integer) : void
  (name)!.upcase
  name.upcase
  (data : Array[Integer])!
  data.first(1).each(&:upcase) # error: no-method
  (size : String)! # error: assertion
end
def g(name : String?) : void
  (name)!.even? # error: no-method
  (nil)! # error: assertion
end
`,
  });
});

test("a value after a bar is not taken for a type, with or without the checker", () => {
  const files = {
    "src/a.gl": "p [1].map { | n : Integer | File::RDWR | n } # error: syntax\n",
    "src/b.gl": "enum Bit\n  One = 1\nend\np [2].map { |n : Integer|Bit::One|n } # error: syntax\n",
    "src/c.gl": "def mask = 1\nMask = mask\np [2].map { | n : Integer | Mask | n } # error: syntax\n",
    "src/d.gl": "p [2].map { | n : Integer | IO | n }\n",
  };
  expectMarked(files, "", ["build", "--no-check"]);
});

test("`watch` rebuilds the output that tests an alias when the alias changes", async () => {
  const project = projectOf({
    "src/id.gl": "type Id = Integer\n",
    "src/main.gl": "def id(value : top) : Id = (value : Id)!\n",
  });
  const watch = startGloss(project.root, ["watch"]);
  await watch.waitFor("Watching for changes.");
  project.write({ "src/id.gl": "type Id = String\n" });
  await eventually(() => expect(project.read("main.rb")).toContain("::String === "));
  project.write({ "src/id.gl": "type Id = ^() -> void\n" });
  await watch.waitFor("[untestable]");
});
