import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Language, Parser, Query } from "web-tree-sitter";
import { REPOSITORY } from "../support/temp-project.js";

await Parser.init();
const language = await Language.load(join(REPOSITORY, "grammar/tree-sitter-gloss.wasm"));
const query = new Query(language, readFileSync(join(REPOSITORY, "grammar/queries/highlights.scm"), "utf8"));

/** The texts that end up with this capture, as the last pattern to match a node wins. */
function captured(source: string, name: string) {
  const captures = query.captures(new Parser().setLanguage(language).parse(source)!.rootNode);
  const inPatternOrder = captures.toSorted((left, right) => left.patternIndex - right.patternIndex);
  const winners = new Set(new Map(inPatternOrder.map((capture) => [capture.node.id, capture])).values());
  return captures.filter((capture) => winners.has(capture) && capture.name === name).map(({ node }) => node.text);
}

test.each([
  ["def f(a : Array[T]?, b: : A::B = 1) : my_alias; end", "type", ["Array", "T", "A", "B", "my_alias"]],
  ["def f(a : String, b = 1, *c, d:, &e : (T) -> void); end", "variable.parameter", ["a", "b", "c", "d", "e"]],
  ["def f(a : untyped) : void; end", "type.builtin", ["untyped", "void"]],
  [
    "abstract class A\n  abstract def a : T\n  override def b; end\nend",
    "keyword.modifier",
    ["abstract", "abstract", "override"],
  ],
  ["interface I\n  def a : T\nend\ndef self.b; end\ndef c = d", "function.method", ["a", "b", "c"]],
  ["enum Lang\nend\ntype Id = Integer\n", "keyword", ["enum", "end", "type"]],
  ["sealed class A; end\nsealed module B; end\nsealed = 1", "keyword.modifier", ["sealed", "sealed"]],
  ["def need(a : top) : asserts a is B; end", "keyword.operator", ["asserts", "is"]],
  ["def need(a : top) : asserts a is B; end", "variable.parameter", ["a", "a"]],
  ["class A < B : C, D; end\ndef f(**e : **F); end", "type", ["A", "B", "C", "D", "F"]],
  ["(a : B)!\n(c)!", "operator", ["!", "!"]],
  ["enum :status\ntype = interface\n", "keyword", []],
  ["{% for a in [1] %}\nputs 1\n{% end %}\n", "keyword.directive", ["{% for a in [1] %}", "{% end %}"]],
  ['x = "a : String" # b : String', "type", []],
  ['x = "a : String" # note', "comment", ["# note"]],
  ["LIMIT = Shop::Item", "constant", ["LIMIT"]],
])("%j has @%s", (source, name, texts) => {
  expect(captured(source, name)).toEqual(texts);
});

test("with Ruby's grammar, Helix's queries find the modifiers", async () => {
  const ruby = await Language.load(join(REPOSITORY, "node_modules/tree-sitter-ruby/tree-sitter-ruby.wasm"));
  const source = readFileSync(join(REPOSITORY, "editors/helix/runtime/queries/gloss/highlights.scm"), "utf8");
  const tree = new Parser().setLanguage(ruby).parse("sealed class A; end\nabstract class B; end\nsealed 1\n")!;
  expect(new Query(ruby, source).captures(tree.rootNode).map(({ node }) => node.text)).toEqual(["sealed", "abstract"]);
});
