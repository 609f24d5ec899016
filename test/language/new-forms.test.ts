import { describe, expect, test } from "vitest";
import { printTypeSyntax } from "../../src/signatures/print.js";
import { erase, errorsOf, parse } from "./support.js";

const methodOf = (text: string) => [...parse(text).annotations.methods.values()][0];
const moduleOf = (text: string) => [...parse(text).annotations.modules.values()][0];

describe("erasing", () => {
  test.each([
    ["def text?(value : top) : value is String = true", "def text?(value) = true"],
    ["def ok? : self is A | B\n  true\nend", "def ok?\n  true\nend"],
    ["def a?(kind) : kind is :a | :b; true; end", "def a?(kind); true; end"],
    ["def need(value : top) : asserts value is String # why\nend", "def need(value) # why\nend"],
    ["def is(is, asserts) : is is String = is", "def is(is, asserts) = is"],
    ["def f(& : (Integer is) -> void) = yield(1)", "def f = yield(1)"],
    ["x = a ? b : asserts if (y : Integer)", "x = a ? b : asserts if (y)"],
    ["def size : Integer=1", "def size =1"],
    ["def list : Array[Integer]=([])", "def list =([])"],
    ["def set? : name is String=!name.nil?", "def set? =!name.nil?"],
    ["def self.one(& : () -> void) : Integer=1", "def self.one =1"],
    ["sealed class A; end", "class A; end"],
    ["sealed module A\nend", "module A\nend"],
    ["sealed abstract class A; end\nabstract sealed class B; end", "class A; end\nclass B; end"],
    ["# def sealed\nsealed class A; end", "# def sealed\nclass A; end"],
    ["def sealed(a) = a\nsealed class A; end", "def sealed(a) = a\nsealed class A; end"],
    ["def self.sealed(a : top) = a\nsealed module A; end", "def self.sealed(a) = a\nsealed module A; end"],
    ["sealed :a\nsealed = 1\nx : Integer = sealed", "sealed :a\nsealed = 1\nx = sealed"],
    ["class A < B : C, D[E]\nend", "class A < B\nend"],
    ["class A::B[T] : C # why\nend", "class A::B # why\nend"],
    ["class A < Array[String] : C; end", "class A < Array; end"],
    ["class A < Struct.new(a : Integer) : C,\n    D\nend", "class A < Struct.new(:a)\n\nend"],
    ["module A : C\nend", "module A\nend"],
    ["def f(**limits : **Limits) = 1", "def f(**limits) = 1"],
    ["def f(** : **{ a: Integer }) : void = g(**)", "def f(**) = g(**)"],
    ["x : bool = (a)!= b || (a)!~ b", "x = (a)!= b || (a)!~ b"],
    ...["&&", "||", "and", "or"].map((operator) => [
      `def f(a : bool) : bool\n  a\n    # why\n    ${operator} (a : bool)\nend`,
      `def f(a)\n  a\n    # why\n    ${operator} (a)\nend`,
    ]),
    ['type A = { ?"a" => B }\np (c)! / 2\n{% if true %}\n1\n{% end %}\n', "\np (c) / 2\n1\n"],
    ["a : Integer = 1\norder : Integer = 2\nandy : Integer = 3", "a = 1\norder = 2\nandy = 3"],
    ['private def f(a : Integer) : void = puts "x"', 'private def f(a) = puts "x"'],
    ["def f(a : Integer, &nil) : void; end", "def f(a, &nil); end"],
    ["def f(\n  a : Integer,\n) : void\nend", "def f(\n  a,\n)\nend"],
  ])("%s", (gloss, ruby) => expect(erase(gloss)).toBe(ruby));
});

test("a guard returns bool, or void if it asserts", () => {
  expect(methodOf("def f(v) : v is String = true")).toMatchObject({
    returns: { name: "bool" },
    guard: { when: "always", subject: "v", claim: { name: "String" }, span: { start: 11, end: 12 } },
  });
  expect(methodOf("def f(@end) : asserts @end is String; end")).toMatchObject({
    returns: { name: "void" },
    guard: { when: "returns", subject: "end_" },
  });
});

test("a sealed class is abstract, and a sealed module is not", () => {
  expect(moduleOf("sealed class A; end")).toMatchObject({ sealed: true, abstract: true });
  expect(moduleOf("abstract sealed class A; end")).toMatchObject({ sealed: true, abstract: true });
  expect(moduleOf("sealed module A; end")).toMatchObject({ sealed: true, abstract: false });
});

test("a class keeps its interfaces, and a `**` parameter its record", () => {
  expect(moduleOf("sealed class A < B : C, D[E]; end").interfaces?.map(printTypeSyntax)).toEqual(["C", "D[E]"]);
  expect(methodOf("def f(**limits : **Limits); end").wholeRecord).toBe(true);
  expect(methodOf("def f(**limits : Limits); end").wholeRecord).toBeUndefined();
});

test.each([
  ["x : a is String = 1", /^1:5 syntax A guard stands in place of a method's return type/],
  ["def f(a : **Limits); end", /^1:11 syntax `\*\*Record` is the type of a method's `\*\*` parameter/],
  ["def f(a) : asserts a; end", /^1:21 syntax Expected `is`/],
  ["def f : @a is String = true", /^1:9 syntax A guard tells of a parameter/],
  ["def f(a) : a is not nil = true", /^1:17 syntax A guard names the type/],
  ["def f(a)\n  return(a)!\nend", /^2:9 syntax These parentheses need a space/],
  ["sealed class << self; end", /^1:1 syntax `class << self` cannot be sealed/],
  ["class A: B\nend", /^1:8 syntax The colon before a class's interfaces/],
])("%s is refused", (text, error) => expect(errorsOf(text)).toEqual([expect.stringMatching(error)]));

test("a generated table of numbers does not count against the work of parsing", () => {
  const table = `TABLE = [\n${"  1, 22, 333, 4, 55,\n".repeat(60_000)}]\n`;
  expect(erase(`${table}last : Integer = 1\n`) === `${table}last = 1\n`).toBe(true);
});
