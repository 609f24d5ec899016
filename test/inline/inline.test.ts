import { describe, expect, test } from "vitest";
import { loadParser } from "../../src/host/load-parser.js";
import { printFunction, printItems, printMethodType, printTypeSyntax } from "../../src/signatures/print.js";

const parser = await loadParser();

/** Everything that the comments of a file say, a line for each. */
function read(text: string, language = "ruby"): string[] {
  const { annotations, diagnostics, spanOf } = parser.parse("/a.rb", text, { language });
  const slice = ({ start, end }) => text.slice(start, end);
  const code = (from, to = from + 12) => slice(spanOf({ startOffset: from, length: to - from }));
  const word = (offset) => /^\S*\w/.exec(code(offset))[0];
  const typed = (kind, map) =>
    [...map].map(([offset, type]) => `${kind} ${word(offset)}: ${[type].flat().map(printTypeSyntax)}`);
  return [
    ...[...annotations.methods.values()].flatMap(({ signatures, parameters, block, returns }) => [
      ...signatures.map(printMethodType),
      ...[...parameters].map(([name, type]) => `${name}: ${printTypeSyntax(type)}`),
      ...(block ? [`&${block.required ? "" : "?"}${printFunction(block.function)}`] : []),
      ...(returns ? [`returns ${slice(returns.span)}`] : []),
    ]),
    ...[...annotations.modules.values()].flatMap(({ typeParameters, selfTypes = [], superclass }) => [
      ...typeParameters.map(({ name, variance }) => `${variance} ${name}`),
      ...selfTypes.map((type) => `self type ${printTypeSyntax(type)}`),
      ...(superclass ? [`inherits ${printTypeSyntax(superclass)}`] : []),
    ]),
    ...typed("member", annotations.members),
    ...typed("variable", annotations.variables),
    ...typed("arguments", annotations.typeArguments),
    ...[...annotations.assertions].map(([end, { start, type }]) => `${code(start, end)} is ${slice(type.span)}`),
    ...annotations.locals.map(({ name, type }) => `local ${name}: ${printTypeSyntax(type)}`),
    ...annotations.declarations.flatMap(({ declaration }) => printItems([declaration])),
    ...annotations.embeddedMembers.flatMap(({ member }) => printItems([member])),
    ...annotations.ignores.map(({ covers }) => `ignores ${slice(covers).replace(/ *#.*/g, "").trim()}`),
    ...diagnostics.map(({ code, span }) => `${code} at ${slice(span)}`),
  ];
}

const CASES: [string, string, string[]][] = [
  ["overloads", "# Größe.\n#: (A) -> B\n#: [T] (T) -> T -- more\nprivate def f(a); end", ["(A) -> B", "[T] (T) -> T"]],
  ["a long signature", "#: (\n#|  A,\n#    B\n#| ) -> void\n# Prose.\ndef f(a, b); end", ["(A, B) -> void"]],
  ["@rbs method types", "# @rbs () -> A\n#    | (B) -> C | ...\ndef self.f(b = 1); end", ["() -> A", "(B) -> C"]],
  [
    "@rbs tags",
    "# @rbs a: A -- the first,\n#   and only\n# @rbs b: -- no type\n# @rbs *: R\n# @rbs **options: K\n# @rbs &block: ? (A) -> void\n# @rbs return: B?\ndef f(a, b, *rest, **options, &block); end",
    ["a: A", "rest: R", "options: K", "&?(A) -> void", "returns B?"],
  ],
  [
    "return types",
    "def f(a) #: (A | B)\nend\ndef g #: C\nend\ndef h = 1 #: D",
    ["returns A | B", "returns C", "returns D"],
  ],
  ["parameter types", "def f(\n  a, #: A\n  b: 1 #: B\n) #: void\nend", ["a: A", "b: B", "returns void"]],
  [
    "attributes",
    "attr_reader :a, :b #: A\n#: C\nattr_writer :c\n# @rbs d: D\nattr_accessor :d, :e\nP = Data.define(\n  :x, #: X\n)",
    ["member :a: A", "member :b: A", "member :c: C", "member :d: D", "member :x: X"],
  ],
  ["constants", "SIZES = [] #: Array[A]", ["variable SIZES: Array[A]", "[] is Array[A]"]],
  [
    "assertions",
    'é = "é" + f #: A\n@b ||= {} #: B\nh[1] = [] #: C\nf(\n  x, #: D\n  k: y #: E\n)\nreturn z #: F\nx.map do\nend #: G',
    ['"é" + f is A', "{} is B", "[] is C", "x is D", "y is E", "z is F", "x.map do\nend is G"],
  ],
  [
    "generics",
    "# @rbs generic out T\n# @rbs module-self A, _B\nmodule M\n  include Enumerable #[T]\nend\nclass C < Hash #[K, V]\nend",
    ["covariant T", "self type A", "self type _B", "arguments Enumerable: T", "arguments Hash: K,V"],
  ],
  [
    "inherits",
    "# @rbs inherits S[A]\nclass C < base(); end\n# @rbs inherits Array[B]\nclass D < Array; end",
    ["inherits S[A]", "arguments Array: B"],
  ],
  [
    "variables",
    "class C\n  # @rbs @a: A\n  # @rbs self.@b: B\n  def f\n    # @type ivar @c: C\n    # @type var d: D\n    # @type self: E\n  end\nend",
    ["local d: D", "local self: E", "@a: A", "self.@b: B", "@c: C"],
  ],
  [
    "embedded RBS",
    "class C\n  # @rbs!\n  #   type id = Integer\n  #\n  #   def find: (id) -> C\n  # Prose.\nend",
    ["type id = Integer", "def find: (id) -> C"],
  ],
  [
    "Steep's ignores",
    "a # steep:ignore NoMethod\n# steep:ignore:start\nb\n# steep:ignore:end\nc",
    ["ignores a", "ignores b"],
  ],
  [
    "broken types",
    "#: (A -> B\ndef f(a); end\n# @type var a: ]\nx = [] #: Array[A;",
    ["signature at -", "signature at ]", "signature at ;"],
  ],
  [
    "ordinary comments",
    `#:stopdoc:\n#: nothing to see here\ndef f #:nodoc:\nend\ndef g #:yields: a\nend\nclass C #: :nodoc:\nend\nx = 1 #: see the notes\ny = 2 #:-)\nz = [] #[1, 2]\n#: (A) -> B\n\ndef h; end\n# @type [String]\n# @rbs is a tool\ns = "#: A"\n=begin\n#: A\n=end\n`,
    [],
  ],
];

describe.each(["ruby", "gloss"])("in %s files", (language) => {
  test.each(CASES)("%s", (_name, text, expected) => {
    expect(read(text, language)).toEqual(expected);
  });
});

test.each(CASES)("with CRLF, %s", (_name, text, expected) => {
  expect(read(text.replaceAll("\n", "\r\n")).map((line) => line.replaceAll("\r", ""))).toEqual(expected);
});

test("Gloss's own annotations win", () => {
  expect(read("#: (A) -> B\ndef f(a : C) : D\nend", "gloss")).toEqual(["a: C", "returns D"]);
});
