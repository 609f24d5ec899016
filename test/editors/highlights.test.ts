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
  ["enum :status\ntype = interface\n", "keyword", []],
  ["{% for a in [1] %}\nputs 1\n{% end %}\n", "keyword.directive", ["{% for a in [1] %}", "{% end %}"]],
  ['x = "a : String" # b : String', "type", []],
  ['x = "a : String" # note', "comment", ["# note"]],
  ["LIMIT = Shop::Item", "constant", ["LIMIT"]],
])("%j has @%s", (source, name, texts) => {
  expect(captured(source, name)).toEqual(texts);
});
