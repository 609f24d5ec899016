import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
const GRAMMARS = {
  "source.gloss": "../syntaxes/gloss.tmLanguage.json",
  "source.ruby": "tm-grammars/grammars/ruby.json",
};
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (GRAMMARS[scope] ? require(GRAMMARS[scope]) : null),
}).loadGrammar("source.gloss");

/** The pieces of text whose innermost scope starts with `scope`. */
function scoped(text, scope) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const matching = tokens.filter(({ scopes }) => scopes.at(-1).startsWith(scope));
    return matching.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
  });
}

const TYPE = "entity.name.type.gloss";
for (const [text, scope, expected] of [
  ["def f(a : Array[String]?, b: : A::B = 1) : Float | Big", TYPE, ["Array", "String", "A", "B", "Float", "Big"]],
  ["def each(&block : (Item) -> void) : self", "support.type", ["void", "self"]],
  ["def size : Integer = 1", TYPE, ["Integer"]],
  ["def size : Integer = 1", "entity.name.function", ["size"]],
  ["def first[T](items : Array[T]) : T?", TYPE, ["T", "Array", "T", "T"]],
  ["row : { name: String, ?age: Integer } = x", TYPE, ["String", "Integer"]],
  ["items.each { |item : String| item }", TYPE, ["String"]],
  ["class A\n  def f\n    if x\n      @a : Name = 1\n    end\n  end\nend", TYPE, ["Name"]],
  ["type Json = nil | Array[Json] # note", TYPE, ["Json", "Array", "Json"]],
  ["enum Lang\nend\ninterface Named[T]\nend", "keyword.control.declaration", ["enum", "interface"]],
  [
    "abstract class A\n  abstract def a : T\n  override def b; end\nend",
    "storage.modifier",
    ["abstract", "abstract", "override"],
  ],
  ["{% for v in %w[a] %}\n  def {{v}}?; end\n{% end %}", "keyword.control.macro", ["for", "end"]],
  ["{% for v in %w[a] %}\n  def {{v}}?; end\n{% end %}", "variable.other.macro", ["v"]],
  ["{% if true %}\n{% end %}\nx = 1 # after", "comment", [" after"]],
  [
    "def need(value : top) : asserts value is A | B\nend\ndef ok? : self is C = true",
    "keyword.operator.word",
    ["asserts", "is", "is"],
  ],
  ["def need(value : top) : asserts value is A | B\nend\ndef ok? : self is C = true", TYPE, ["A", "B", "C"]],
  ["sealed class A; end\nsealed module B; end\nsealed = 1", "storage.modifier", ["sealed", "sealed"]],
  [
    "class Cat < Pet : Named, Sized[T] # note\nend\nclass Box[U] : Held; end",
    TYPE,
    ["Named", "Sized", "T", "U", "Held"],
  ],
  ["def f(**limits : **Limits) : void", TYPE, ["Limits"]],
  ["(a : Name)!.b\n(c)!\n(d)!= e", "keyword.operator.check", ["!", "!"]],
  ["enum :status\ninterface = 1\ntype = abstract", "keyword.control", []],
  ['x = "a : String {% if y %}" # b : String', TYPE, []],
  ["x = <<~A\n  a : String\nA", TYPE, []],
  ["x = a ? b : c\ny = a ? b : Thing.new", "keyword.operator.type", []],
]) {
  test(`${JSON.stringify(text)} has ${scope}`, () => assert.deepEqual(scoped(text, scope), expected));
}
