import { describe, expect, test } from "vitest";
import { declaredDigests } from "../../src/engine/declared-digest.js";
import type { FileSymbol } from "../../src/index/file-summary.js";
import { lacks, rubies } from "../support/rubies.js";
import { loadShippedSignatures } from "./shipped-signatures.js";
import { declarationsOf, program } from "./support.js";

const TEXT = `class A
  # Says hello.
  # Twice.
  def a(x) = x + 1
  def b = @b = 1
  C = 1
end`;

describe("an edit", () => {
  test.each([
    ["x + 1", "[x].map { _1 }", []],
    ["class", "\n\nclass", []],
    ["Twice.", "Once.", []],
    ["a(x)", "a(x, y)", ["members"]],
    ["x + 1", "yield", ["members"]],
    ["@b", "@c", ["members"]],
    ["def b", "private def b", ["members"]],
    ["class A", "class A < B", ["hierarchy"]],
    ["C = 1", "D = 1", ["hierarchy"]],
    ["C = 1", "C = 1\n  include Comparable", ["hierarchy"]],
  ])("from %j to %j changes the digests %j", (from, to, changed) => {
    const [before, after] = [TEXT, TEXT.replace(from, to)].map((text) => declaredDigests(declarationsOf(text)));
    expect((["hierarchy", "members"] as const).filter((part) => before[part] !== after[part])).toEqual(changed);
  });

  test("to a body is taken in place, and answers as a new environment does", () => {
    const edited = `\n${TEXT.replace("x + 1", "x + 1000")}`;
    const answers = ({ method, variable, environment }: ReturnType<typeof program>) => [
      method("A#b"),
      variable("A#@b"),
      environment.module("A"),
      environment.findConstant("C", ["A"]),
      environment.bodyAt({ file: "a.rb", offset: 1 }),
    ];
    const before = program(TEXT);
    const old = answers(before);
    before.environment.replaceFile(declarationsOf(edited));
    expect(answers(before)).toEqual(answers(program(edited)));
    answers(before).forEach((answer, index) => expect(answer).not.toEqual(old[index]));
  });
});

test("declarations are plain data", () => {
  const declarations = declarationsOf(
    `${TEXT}\nP = Data.define(x : Integer)\ninterface I\n  def i : String\nend`,
    "a.gl",
  );
  expect(JSON.parse(JSON.stringify(declarations))).toEqual(declarations);
});

test.each(["\n", "\r\n"])("the comment above a def is its doc", (newline) => {
  const text = TEXT.replaceAll("\n", newline);
  const { span } = program(text).method("A#a")!.doc!;
  expect(text.slice(span.start, span.end)).toBe(`# Says hello.${newline}  # Twice.`);
  expect(program(text).method("A#b")?.doc).toBeUndefined();
});

test("requires", () => {
  const text = `require "a"; require_relative "b"; autoload :C, "c"
    begin; require "d"; rescue LoadError; end
    def lazy = Kernel.require("e")
    params.require(:user); require File.expand_path("f", __dir__)`;
  const { requires, hasComputedRequire } = declarationsOf(text);
  expect(
    requires.map(({ kind, span, guarded }) => `${kind} ${text.slice(span.start, span.end)}${guarded ? "?" : ""}`),
  ).toEqual(['require "a"', 'require_relative "b"', 'autoload "c"', 'require "d"?', 'require "e"']);
  expect(hasComputedRequire).toBe(false);
  expect(declarationsOf("require name").hasComputedRequire).toBe(true);
  expect(declarationsOf("Bundler.require").requires.map(({ kind }) => kind)).toEqual(["bundle"]);
});

test("symbols form a tree in source order", () => {
  const outline = (symbols: readonly FileSymbol[]): string =>
    symbols
      .map(({ kind, name, children }) => `${kind} ${name}${children[0] ? ` (${outline(children)})` : ""}`)
      .join(", ");
  const text = `module M
    type Id = Integer
    class A::B; attr_reader :r; def self.s; end; end
    enum E
      One
    end
    P = Struct.new(:x) { def m; end }
  end`;
  expect(outline(declarationsOf(text, "a.gl").symbols)).toBe(
    "module M (typeAlias Id, class A::B (attribute r, singletonMethod s), enum E (enumMember One), class P (attribute x, method m))",
  );
});

describe.skipIf(lacks(rubies[0], "Ruby"))("the signatures that ship with Ruby", () => {
  test.each(rubies)("Ruby $version: all that they declare resolves", (ruby) => {
    const { methods, faults } = loadShippedSignatures(ruby);
    expect(faults).toEqual([]);
    expect(methods).toBeGreaterThan(4000);
  });
});
