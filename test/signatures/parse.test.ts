import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSignatureSet } from "../../src/signatures/create-set.js";
import { MAX_SIGNATURE_NESTING } from "../../src/signatures/cursor.js";
import {
  parseBlockType,
  parseSignatureFile,
  parseType,
  parseTypeParameters,
  parseWith,
} from "../../src/signatures/parse.js";
import { printFunction, printItems, printMethodType, printTypeSyntax } from "../../src/signatures/print.js";
import { readMethodType } from "../../src/signatures/read-type.js";

function valueOf(parsed) {
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.value;
}

const withoutSpans = (value) =>
  JSON.parse(JSON.stringify(value, (key, field) => (key === "span" || key === "doc" ? undefined : field)));

const SAMPLE = `use Shop::Cart, Shop::Item as Line, Shop::Pricing::*

# A shelf.
# It holds things.
%a{sturdy}
class Shelf[unchecked out T < _Sized = untyped] < ::Furniture[T]
  include Enumerable[T]
  extend _Builder
  prepend Audited

  @items: Array[T]
  self.@count: Integer
  @@all: Array[instance]

  attr_reader width: Integer
  attr_writer self.label (@text): String
  attr_accessor depth (): Float

  def self?.empty?: () -> bool
  def []=: (Integer, T) -> T
         # A range sets many.
         | %a{pure} (Range[Integer], T) -> T
         | ...
  def \`odd name\`: (?) -> void
  alias put []=
  alias self.make self.new

  private

  def tidy: -> void
  def self.reset: -> void
  public def size: -> Integer

  LIMIT: Integer
  class Bracket end
end

module Stackable[T] : _Each[T], Comparable
end

interface _Sized
  def size: () -> Integer
end

module Rack = Stackable
type Shelf::label[T] = String | T
$-w: bool
`;

describe("types", () => {
  test.each([
    ["A | B & C?", "A | (B & C?)"],
    ["(A | B)?", "(A | B)?"],
    ["::A::_B[C, D::e,]", "::A::_B[C, D::e]"],
    ["^() -> A | B", "(^() -> A) | B"],
    ["^-> A?", "^() -> A?"],
    ["^(A) [self: B] ?{ (?) -> void } -> C", "^(A) [self: B] ?{ (?) -> void } -> C"],
    ["{ a: 1, ?b?: :c, 'd' => [], :e => top, 3 => bot }", '{ a: 1, ?b?: :c, "d" => [ ], e: top, 3 => bot }'],
    ["singleton(::A) | __todo__ | true | -1_000", "singleton(::A) | untyped | true | -1000"],
    [String.raw`"a\n\u00e9\x41\101" | 'b\n\'' | :"c d" | :<=>`, String.raw`"a\néAA" | "b\\n'" | :"c d" | :"<=>"`],
    ["Any | NilClass | truely | class", "Any | NilClass | truely | class"],
  ])("%s", (text, printed) => {
    expect(printTypeSyntax(valueOf(parseType(text)))).toBe(printed);
  });

  test("Gloss has frozen tuples, Any and NilClass", () => {
    const type = valueOf(parseType("{A::B, Any} | {:a, NilClass} | {a: A} | {:a => A}", { gloss: true }));
    expect(printTypeSyntax(type)).toBe("{A::B, untyped} | {:a, nil} | { a: A } | { a: A }");
    expect(parseType("{A, B}").ok).toBe(false);
  });

  test("spans point into the larger text", () => {
    const text = "x : Array[Größe] = [é]";
    const { span, args } = valueOf(parseType(text, { start: 4, end: 16 }));
    expect([span, args[0].span].map(({ start, end }) => text.slice(start, end))).toEqual(["Array[Größe]", "Größe"]);
  });

  test.each([
    ["Array[String", "Expected `,` or `]`, found nothing more", 12],
    ["Array[]", "Expected a type, found `]`", 6],
    ["A B", "Expected the end of the type, found `B`", 2],
    ["{ a: 'b }", "This string has no closing quote", 5],
    ["^(A)", "Expected `->` and a return type, found nothing more", 4],
  ])("%s is refused", (text, message, start) => {
    expect(parseType(text)).toMatchObject({ error: { code: "syntax", message, span: { start } } });
  });

  test.each(["(", "[", "A[", "^() { () ", "{ a: "])("nesting %s has a limit", (opening) => {
    const text = opening === "^() { () " ? `^() ${"{ () ".repeat(100_000)}` : opening.repeat(100_000);
    expect(parseType(text)).toMatchObject({ error: { code: "limit" } });
  });

  test("nesting up to the limit is read", () => {
    const depth = MAX_SIGNATURE_NESTING - 1;
    expect(parseType(`${"A[".repeat(depth)}B${"]".repeat(depth)}`).ok).toBe(true);
  });
});

test("method types keep the kind and name of each parameter", () => {
  const text = "[T < A] (A a, ?B, *C c, D, type: E e, ?f?: F, **G) { (T) -> void } -> (A | B)";
  const type = valueOf(parseWith(readMethodType, text));
  expect(type.function.parameters.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "required a",
    "optional undefined",
    "rest c",
    "required undefined",
    "keyword type",
    "optionalKeyword f?",
    "keywordRest undefined",
  ]);
  expect(printMethodType(type)).toBe(text.replace("E e", "E"));
});

test("type parameters", () => {
  expect(valueOf(parseTypeParameters("[in A, unchecked out B < C = D]"))).toMatchObject([
    { name: "A", variance: "contravariant", unchecked: false },
    { name: "B", variance: "covariant", unchecked: true, bound: { name: "C" }, default: { name: "D" } },
  ]);
});

test.each([
  ["(String) -> A | B", "required (String) -> (A | B)"],
  ["-> void", "required () -> void"],
  ['((")") -> void)?', 'optional (")") -> void'],
  ["(() [self: A] -> void) | nil", "optional () [self: A] -> void"],
  ["(^(A) -> void)?", "optional (A) -> void"],
  ["(Proc)?", "Proc?"],
])("the block type %s", (text, expected) => {
  const { block, blockType } = valueOf(parseBlockType(text, { gloss: true }));
  const found = block
    ? `${block.required ? "required" : "optional"} ${printFunction(block.function)}`
    : printTypeSyntax(blockType);
  expect(found).toBe(expected);
});

describe("files", () => {
  test.each([
    ["LF", SAMPLE],
    ["CRLF and tabs", SAMPLE.replaceAll("\n", "\r\n").replaceAll("  ", "\t")],
  ])("every kind of declaration and member, with %s", (_name, text) => {
    const { uses, declarations, errors } = parseSignatureFile(text);
    expect(errors).toEqual([]);
    expect(uses).toEqual([
      { name: "Shop::Cart", wildcard: false },
      { name: "Shop::Item", as: "Line", wildcard: false },
      { name: "Shop::Pricing", wildcard: true },
    ]);
    const [shelf] = declarations;
    expect(text.slice(shelf.doc.start, shelf.doc.end).split(/\r?\n/)).toEqual(["# A shelf.", "# It holds things."]);
    expect(shelf.annotations).toEqual(["sturdy"]);
    expect(shelf.members.slice(6)).toMatchObject([
      { name: "width", access: "reader", variable: "@width" },
      { name: "label", side: "singleton", variable: "@text" },
      { name: "depth" },
      { name: "empty?", side: "both" },
      { name: "[]=", extendsOverloads: true, overloads: [{ annotations: [] }, { annotations: ["pure"] }] },
      { name: "odd name", overloads: [{ function: { anyArguments: true } }] },
      { name: "put", original: "[]=" },
      { name: "make", side: "singleton", original: "new" },
      { name: "tidy", visibility: "private" },
      { name: "reset", visibility: "public" },
      { name: "size", visibility: "public" },
    ]);
    expect(shelf.members[8].variable).toBeUndefined();
    const printed = parseSignatureFile(printItems(declarations).join("\n"));
    expect(withoutSpans(printed.declarations)).toEqual(withoutSpans(declarations));
  });

  test("a set knows each declaration by its full name", () => {
    const set = createSignatureSet("project", [{ file: "/a.rbs", signatures: parseSignatureFile(SAMPLE) }]);
    expect([...set.names()].join(" ")).toBe("Shelf Shelf::LIMIT Shelf::Bracket Stackable _Sized Rack Shelf::label $-w");
    expect(set.entries("Shelf::LIMIT")).toMatchObject([{ nesting: ["Shelf"], file: "/a.rbs" }]);
  });

  test("a broken member costs one error, stays as untyped, and spares the rest", () => {
    const text = `class A < )
  def broken: (String,
    Integer -> void
  def fine: () -> String
  attr_reader odd:
  what is this
  class B
    SIZE:
  end
end
end
class C
`;
    const { declarations, errors } = parseSignatureFile(text);
    expect(errors.map(({ span }) => text.slice(0, span.start).split("\n").length)).toEqual([1, 3, 6, 9, 11, 12]);
    expect(printItems(declarations).filter(Boolean)).toEqual([
      "class A",
      "  def broken: (?) ?{ (?) -> untyped } -> untyped",
      "  def fine: () -> String",
      "  attr_reader odd: what",
      "  class B",
      "    SIZE: untyped",
      "  end",
      "end",
      "class C",
      "end",
    ]);
  });

  test("deep modules are refused, not crashed on", () => {
    const { errors } = parseSignatureFile("module A\n".repeat(5000) + "end\n".repeat(5000));
    expect(errors[0]).toMatchObject({ code: "limit" });
  });

  test("any damage gives errors inside the text, and what was read prints back to itself", () => {
    const tokens = SAMPLE.match(/\w+|\s+|./g);
    const edit = fc.tuple(
      fc.nat(tokens.length),
      fc.nat(4),
      fc.oneof(fc.constantFrom(...tokens, '"', "'"), fc.string()),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const text = edits.reduce((parts, [at, drop, add]) => parts.toSpliced(at, drop, add), tokens).join("");
      const { declarations, errors } = parseSignatureFile(text);
      for (const { span } of errors)
        expect(0 <= span.start && span.start <= span.end && span.end <= text.length).toBe(true);
      const printed = printItems(declarations).join("\n");
      const again = parseSignatureFile(printed);
      expect(again.errors).toEqual([]);
      expect(printItems(again.declarations).join("\n")).toBe(printed);
    });
    fc.assert(property, { seed: 2021, numRuns: 1500 });
  });
});
