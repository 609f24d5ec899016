import { describe, expect, test } from "vitest";
import { applyEdits } from "../../src/source/edits.js";
import { MemoryProject } from "../support/memory-project.js";
import { errorsOf, parse, parser } from "./support.js";

/** A source in which ‸ marks where its one error starts, and part of the message. */
type Case = [marked: string, message: string];

function expectError([marked, message]: Case) {
  const before = marked.slice(0, marked.indexOf("‸")).split("\n");
  for (const newline of ["\n", "\r\n"]) {
    const errors = errorsOf(`${marked.replace("‸", "")}\n`.replaceAll("\n", newline));
    expect(errors).toEqual([expect.stringContaining(message)]);
    expect(errors[0]).toMatch(new RegExp(`^${before.length}:${before.at(-1)!.length + 1} syntax `));
  }
}

describe("a near miss says how to write it, and its fix leaves a correct file", () => {
  test.each<Case>([
    ["def f(‸a: String, b : Integer)\nend", "`a : String` for a parameter of that type, `a: : String` for a keyword"],
    ["def f(‸@a: String)\nend", "`@a : String`"],
    ['def f(a‸: String = "x")\nend', '`def f(a : String = "x")`'],
    ["def f(a : String)‸: Integer\nend", "` : Integer`"],
    ["def f(a : String)‸ :Integer\nend", "a space on each side"],
    ["def f(a‸ :String)\nend", "` : String`"],
    ["x‸ :Integer = 1", "`x : Integer = 1`"],
    ["x‸: Integer = 1", "` : Integer`"],
    ["def f(a : String)‸ -> String\nend", "`def f(a : String) : String`"],
    ["def f(‸String a)\nend", "`def f(a : String)`"],
    ["x : ‸Hash<String, Array<Integer>> = {}", "`Hash[String, Array[Integer]]`"],
    ["x : ‸Array(String) = []", "`Array[String]`"],
    ["x : ‸String[] = []", "`Array[String]`"],
    ["x : ‸?String = nil", "`String?`"],
    ["x : ‸T.nilable(String) = nil", "`x : String? = nil`"],
    ["x : String‸ || nil = nil", "`x : String | nil = nil`"],
    ["x : ‸(Integer) -> String = f", "`^(Integer) -> String`"],
    ["‸x = [] of String", "`x : Array[String] = []`"],
    ["def f(&b : ‸String -> void)\nend", "`(String) -> void`"],
    ["def f(&b : ‸{ (String) -> void })\nend", "`(String) -> void`"],
    ["def f(&b : ‸?{ () -> void })\nend", "`(() -> void)?`"],
    ["class A‸<T>\nend", "`class A[T]`"],
    ["class A‸(T)\nend", "`class A[T]`"],
    ["class A < Array‸<String>\nend", "`class A < Array[String]`"],
    ["‸alias A = B | C", "`type A = B | C`"],
    ["‸abstract private def f : A", "`private abstract def f : A`"],
    ["abstract‸ override def f : A", "takes one of"],
    ["abstract def f : A‸ = 1", "no body"],
    ["abstract def f‸ a : A", "`abstract def f(a : A)`"],
    ["enum A‸ : Integer\n  B\n  C\n  D\n  E\nend", "`enum A`"],
    ["enum A‸ { B, C }", "`enum A; B; C; end`"],
    ["enum A\n  ‸B, C\nend", "without commas"],
    ["interface ‸_A\n  def b : B\n  def c : C\nend", "`interface A`"],
    ["puts‸ {1, 2}", "`puts({1, 2})`"],
    ["case x\nwhen .between?‸ 1, 2 then 3\nend", "`when .between?(1, 2) then 3`"],
    ["xs.each‸ |x|\n  p x\nend", "`xs.each do |x|`"],
  ])("%j", (...each) => {
    expectError(each);
    const text = `${each[0].replace("‸", "")}\n`;
    expect(errorsOf(applyEdits(text, parse(text).diagnostics[0].fixes![0].edits))).toEqual([]);
  });
});

describe("what cannot be built is refused, never dropped", () => {
  test.each<Case>([
    ["f(a ‸: Integer)", "`(value : Type)`"],
    ["def f\n  g(1) ‸: Integer\nend", "`(value : Type)`"],
    ["(a; b ‸: Integer)", "`(value : Type)`"],
    ["a = [] ‸: Array[Integer]", "`name : Type = value`"],
    ["begin\nrescue e ‸: A\nend", "class comes first"],
    ["f(a ‸: 1)", "write `a:` without the space"],
    ['"#{a ‸: Integer}"', "`(value : Type)`"],
    ["f { a ‸: Integer }", "`(value : Type)`"],
    ["attr_reader done? ‸: bool", "A type can be written on"],
    ["‸self.x : Integer = 1", "not a variable"],
    ["a, b ‸: [A, B] = c", "several variables"],
    ["a ‸: A, b : B = c", "several variables"],
    ["def f(a = 1 ‸: Integer)\nend", "before its default"],
    ["def f(a)\n  ‸: A\nend", "on the same line"],
    ["def f‸: () -> A\nend", "Write the parameters as in Ruby"],
    ["f { |(a, b) ‸: [A, B]| a }", "each part its own type"],
    ["->(x) ‸: A { x }", "lambda's return type"],
    ["for i ‸: A in b do end", "`for` variable"],
    ["begin\nrescue => e ‸: A\nend", "class comes first"],
    ["Data.define(‸x : Integer = 0)", "default value"],
    ["‸override private def f : A = 1", "`private override def`"],
    ["‸override abstract def f : A", "takes one of"],
    ["‸abstract module A\n  def f : A = 1\nend", "Only a class"],
    ["abstract def f : A\n  1\n‸end", "no body"],
    ["overload def ‸f(a : A)\ndef g(a) = 1", "must be followed by"],
    ["‸interface _A\n  def b : B\nend", "`interface A`"],
    ["‸interface A < B\n  def c : C\nend", "`include B`"],
    ["interface A\n  def b : B\n    1\n  ‸end\nend", "without bodies"],
    ["‸type user_id = Integer\nx : user_id = 1", "`type UserId = ...`"],
    ["case\nwhen ‸.odd? then 1\nend", "this `case` has none"],
    ["f { case _1 when .eql?(‸_1) then 1 end }", "Give the block's parameter a name"],
    ["x = ‸{{name}}", "only between `{% for %}`"],
    ["{% for n in 1..3 %}\n  x{{n}} : ‸Array<A> = []\n{% end %}", "`Array[A]`"],
  ])("%j", (...each) => expectError(each));
});

describe("one slip gives one error, where it was made", () => {
  const inClass = (method: string) =>
    `class A\n  def first : A = 1\n\n${method}\n\n  def last(a : A)\n    "z"\n  end\nend`;
  test.each<Case>([
    ["  ‸def f(a : A)\n    a", "This `def` has no `end`"],
    ["  ‸def f : A", "This `def` has no `end`"],
    ["  def f(a : A)\n    ‸if a\n      1\n  end", "This `if` has no `end`"],
    ["  def f(a : A)\n    ‸if a\n      1\n    g if a\n  ensure\n    2\n  end", "This `if` has no `end`"],
    ["  def f(a : A)\n    ‸unless a\n      1\n  rescue\n    2\n  end", "This `unless` has no `end`"],
    ["  def f(a : A)\n    ‸while a\n      1\n  rescue\n    2\n  end", "This `while` has no `end`"],
    ["  def f(a : A)\n    a\n    ‸end\n  end", "closes nothing"],
    ["  def odd\n  1\n  end\n\n  def f(a : A)\n    ‸if a\n      1\n  end", "This `if` has no `end`"],
    ["  WORDS = %w[\n    def\n    type\n  ]\n\n  def f(a : A)\n    ‸[1, 2\n  end", "This `[` has no `]`"],
    ["  def f(a : A)\n    g‸(1,\n  end", "This `(` has no `)`"],
    ["  def f(a : A)\n    ‸[1, 2\n  end", "This `[` has no `]`"],
    ["  def f(a : A)\n    a.each ‸{ |b|\n      b\n  end", "This `{` has no `}`"],
    ["  def f‸(a : A\n    1\n  end", "This `(` has no `)`"],
    ['  def f(a : A)\n    puts(‸"one)\n    puts("two")\n  end', "This string has no closing"],
    ["  def f(a : A)\n    a‸.\n  end", "Expected a name"],
    ["  def f(a : A)\n    a‸&. # Next.\n\n    @a = a\n  end", "Expected a name after `&.`"],
    ["  def f(a : A)\n    g(a.map ‸{ |b| b.\n    @a = a\n  end", "This `{` has no `}`"],
    ["  def f(a : A)\n    b ‸:\n  end", "Expected a type"],
    ["  def f(a : A) ‸:\n  end", "Expected a type"],
    ["  def f(a : ‸)\n  end", "Expected a type"],
    ["  def f : Array‸[String\n    g 1\n  end", "This `[` has no `]`"],
    ['  def f : (:a | ‸"b)\n    g "c"\n  end', "no closing"],
    ["  def f : ‸Array[String\n    g\n    [1]]\n  end", "not closed"],
    ["  def f(a : A)\n    b = <<~‸TEXT\n  end", "Unterminated heredoc"],
  ])("%j", (method, message) => expectError([inClass(method), message]));
});

test("each broken method gets its error, and the others are still checked", () => {
  const text = `class A
  def a(x : Integer)
    if x
      1
  end

  def b : String = 1

  def c : String
    format("%d",
  end
end
A.new.a("one")
`;
  expect(new MemoryProject({ "src/a.gl": text }).verdicts()).toEqual([
    "src/a.gl:3 syntax",
    "src/a.gl:7 return-type",
    "src/a.gl:10 syntax",
    "src/a.gl:13 argument-type",
  ]);
});

test.each(["name.", "puts([name].map { |each| each.", "puts(name, [1,"])(
  "the rest of a method is kept while `%s` is being typed",
  (line) => {
    const text = `class A\n  def initialize(name : String)\n    ${line}\n    @size = 1\n  end\n\n  def size : String = @size\nend\n`;
    const project = new MemoryProject({ ".gloss.yml": "type_checking_strictness: default\n", "src/a.gl": text });
    expect(project.verdicts()).toEqual(["src/a.gl:3 syntax", "src/a.gl:7 return-type"]);
  },
);

test("a method inside a heredoc is not taken for a broken one", () => {
  const text =
    "class_eval <<~RUBY\n  def #{name}(a)\n    if #{test} then #{a}\n  #{close}\nRUBY\ndef f(a : A)\n  g(\nend\n";
  expect(errorsOf(text)).toEqual(["7:4 syntax This `(` has no `)`"]);
});

test("a cause that cannot be seen is named", () => {
  expect(errorsOf("def f(a :\u00a0A)\nend\n")).toEqual([expect.stringMatching(/^1:.*U\+00A0/)]);
  expect(errorsOf("a = <<~TEXT\n  b\nTEXT \n")).toEqual([expect.stringContaining("blanks after the closing `TEXT`")]);
});

test("an annotation in a .rb file says that it needs a .gl file", () => {
  const { diagnostics } = parser.parse("a.rb", "x : Integer = 1\n", { language: "ruby" });
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("need a `.gl` file")]);
});
