import { expect, test } from "vitest";
import { findingsOf, projectOf } from "./executable.js";

const CASES: readonly (readonly [source: string, advice: string])[] = [
  ["def f(key : keyof Person) : void; end", "no `keyof`"],
  ["type Key = keyof Person", "no `keyof`"],
  ["keys : Array[keyof Person] = []", "no `keyof`"],
  ["x = 1\ny : typeof x = 2", "no `typeof`"],
  ["def g(names : readonly Array[String]) : void; end", "no `readonly`"],
  ["class A\n  readonly name : String\nend", "no `readonly`"],
  ["class B\n  def initialize(readonly @a : Integer); end\nend", "no `readonly`"],
  ["type Point = { readonly x: Integer }", "no `readonly`"],
  ["class C\n  readonly :name\nend", "no `readonly`"],
  ["final class D; end", "no `final`"],
  ["class E\n  final def a : Integer = 1\nend", "no `final`"],
  ["class F implements Comparable\nend", "no `implements`"],
  ["class G < Object implements Comparable\nend", "no `implements`"],
  ["class H extends Object\nend", "no `extends`"],
  ["def h(value : top) : String = value as String", "no `as`"],
  ["def i(value : Object) = value.as(String)", "no `as`"],
  ["x = Integer.sqrt(4) as Array[String]", "no `as`"],
  ["def j(value : top) = (1 if value is String)", "value.is_a?(Type)"],
  ["def k(value : String?) = value!.upcase", "`(value)!`"],
  ["def l(list : Array[String]) = list.first!.upcase", "`(list.first)!`"],
  ["def m(row : Hash[Symbol, String]) = puts(row[:a]!.upcase)", "`(row[:a])!`"],
  ["def n(list : Array[String?]) = list.fetch(0)!.upcase", "`(list.fetch(0))!`"],
  ["@name = nil\n@name!.upcase", "`(@name)!`"],
  ["def o(value : String?) = value.not_nil!", "`(value)!`"],
  ["def q(value : String!) : void; end", "never nil"],
];

test("a form from another language gets one message, which says what Gloss offers", () => {
  const nameOf = (index: number) => `src/${String(index).padStart(2, "0")}.gl`;
  const files = Object.fromEntries(CASES.map(([source], index) => [nameOf(index), `${source}\n`]));
  const found = findingsOf(projectOf(files), "check");
  expect(
    CASES.map(([source], index) => [
      source,
      ...found.filter(({ file }) => file === nameOf(index)).map(({ message }) => message),
    ]),
  ).toEqual(CASES.map(([source, advice]) => [source, expect.stringContaining(advice)]));
});

test("a program that defines these words may use them", () => {
  const source = `def final(name) = name
def as(kind) = kind
def is(value) = value
def check(value) = value
final def a : Integer = 1
check as String
check is 1
def b(readonly : "readonly a", & : (Integer keyof) -> void) : void; end
`;
  expect(findingsOf(projectOf({ "src/a.gl": source }), "check")).toEqual([]);
});
