import { expect, test } from "vitest";
import { CURSOR } from "./editor.js";
import { ITEM, useShop } from "./shop.js";

const shop = useShop();
const rename = async (text: string, newName: string) =>
  shop.editor.applied(await shop.editor.ask("rename", text, { newName }));

// `old` marks each place that must change, and `0ld` is the same word where it must stay.
test.each([
  'def f(o‸ld : Integer)\n  old += 1\n  [1].each { |0ld| 0ld }\n  "#{old} 0ld" # 0ld\nend\ndef g(0ld) = 0ld',
  "old : Integer\no‸ld = 1\nold + 1",
  "class A\n  def o‸ld = 1\n  private :old\n  alias other old\nend\nclass B < A\n  def old = super\n  def f = old\nend",
  "class A\n  def o‸ld = 1\n  alias_method :other, :old\nend",
  "class A\n  def old = 1\nend\nclass B\n  def 0ld = 1\nend\nA.new.o‸ld\n[A.new].map(&:old)\nB.new.0ld\n{ 0ld: 1 }[:0ld]",
  "class A\n  def old = 1\nend\nclass B\n  def old = 1\nend\ndef f(x : A | B) = x.old\nA.new.o‸ld\nB.new.old",
  "interface I\n  def old : Integer\nend\nclass A\n  def o‸ld = 1\nend\ndef f(x : I) = x.old\nf(A.new)",
  "module M\n  module_function\n  def o‸ld = 1\n  def f = old\nend\nM.old",
  "class A\n  attr_accessor old : Integer\n  def initialize(@old : Integer); end\n  def f = @old + old\nend\nA.new(1).o‸ld += 1\nA.new(1).old = 2",
  "class A\n  attr_reader :old\n  def initialize = @o‸ld = 1\nend\nA.new.old",
  "class A\n  @old : Integer\n  def f = @o‸ld = 1\nend\nclass B < A\n  def g = @old\nend\nclass C\n  def f = @0ld = 1\nend",
  "class A\n  def initialize(@o‸ld : Integer)\n    puts old\n  end\nend",
  "overload def old(v : Integer) : Integer\noverload def old(v : String) : String\ndef o‸ld(v) = v\nold(1)",
  "class A\n  overload def self.o‸ld(v : Integer) : Integer\n  def self.old(v) = v\nend\nA.old(1)",
  "interface I\n  def old : Integer\n  def old(n : Integer) : Integer\nend\ndef f(x : I) = x.o‸ld",
  'require "forwardable"\nclass A\n  extend Forwardable\n  def_delegator :@a, :size, :old\nend\nA.new.o‸ld',
  "P = Data.define(:old, :b)\npoint = P.new(old: 1, b: 2)\npoint.with(old: 3).o‸ld\nP[old: 1, b: 2]\n{ 0ld: 1 }[:0ld]",
  "P = Data.define(:o‸ld : Integer)\ndef f(v) = (v in P(old: 1))\ncase P.new(1)\nin { old: 2 } if true then 1\nelse 2\nend",
  "class P < Struct.new(:old)\n  def self.zero = new(old: 0)\n  def f = o‸ld\nend\nv = P.new\nv.old = 1\nv[:old] = v[:old]\nv[:old] += 1",
  "P = Data.define(:o‸ld)\nQ = Data.define(:0ld)\nP.new(old: 1)\nQ.new(0ld: 1).0ld",
  "{% for n in %w[a b] %}\n  def {{n}}(o‸ld) = old\n{% end %}",
])("%j", async (text) => {
  const renamed = text.replace(CURSOR, "").replaceAll("old", "fresh").replaceAll("0ld", "old");
  expect(await rename(text.replaceAll("0ld", "old"), "fresh")).toEqual({ "src/main.gl": renamed });
});

test("a member's shorthand key keeps the local that it names", async () => {
  expect(await rename("P = Data.define(:o‸ld)\nold = 1\nP.new(old:) => { old: }\np old", "fresh")).toEqual({
    "src/main.gl": "P = Data.define(:fresh)\nold = 1\nP.new(fresh: old) => { fresh: old }\np old",
  });
});

test("the new name of a parameter that sets a variable may have its sigil", async () => {
  expect(await rename("class A\n  def initialize(@o‸ld : Integer); end\n  def f = @old\nend", "@fresh")).toEqual({
    "src/main.gl": "class A\n  def initialize(@fresh : Integer); end\n  def f = @fresh\nend",
  });
});

test.each([
  "def_delegators :@a, :size, :go",
  "def_delegator :@a, :go",
  "delegate [:go] => :@a",
  'def_delegators :@a, "go"',
])("neither end of `%s` is renamed", async (line) => {
  const text = `require "forwardable"\nclass A\n  def go = 1\nend\nclass B\n  extend Forwardable\n  ${line}\n  def initialize(@a : A); end\nend\n`;
  for (const call of ["A.new.g‸o", "B.new(A.new).g‸o"]) {
    await expect(rename(text + call, "run")).rejects.toThrow("src/main.gl:7 delegates by that name");
  }
});

test("a shorthand keeps its key", async () => {
  expect(await rename("‸x = 1\nh = { x: }\ncase h\nin { x: } then x\nend", "y")).toEqual({
    "src/main.gl": "y = 1\nh = { x: y }\ncase h\nin { x: y } then y\nend",
  });
});

test("a class is renamed in code, annotations and signatures", async () => {
  const texts = await rename(
    "def f(a : singleton(Shop::It‸em)) : Array[::Shop::Item] = [Shop::Item.new('Item')]",
    "Product",
  );
  expect(texts).toEqual({
    "src/main.gl": "def f(a : singleton(Shop::Product)) : Array[::Shop::Product] = [Shop::Product.new('Item')]",
    "src/shop.gl": shop.editor.disk.read("src/shop.gl").replaceAll("Item", "Product"),
    "sig/ledger.rbs": shop.editor.disk.read("sig/ledger.rbs").replaceAll("Item", "Product"),
  });
});

test("a method is renamed in its signature file", async () => {
  const texts = await rename("class Ledger\n  def rec‸ord(item) = 1\nend", "note");
  expect(texts["sig/ledger.rbs"]).toContain("def note: (");
});

test("the editor is told which word will change", async () => {
  const { range, placeholder } = await shop.editor.ask("prepareRename", "class A\n  def f = @co‸unt = 1\nend");
  expect([shop.editor.textAt(range), placeholder]).toEqual(["count", "count"]);
});

test.each([
  ['"a".upc‸ase', "up", "a library declares String#upcase"],
  ["Str‸ing", "Text", "a library declares it"],
  ["class A\n  def ins‸pect = ''\nend", "show", "a library declares"],
  ["class A\n  include Enumerable\n  def ea‸ch; end\nend", "all", "Ruby calls it"],
  ["class A < Unknown\n  def per‸form; end\nend", "run", "without signatures"],
  [`${ITEM}item.pr‸ice\ndef f(x) = x.price`, "cost", "src/main.gl:3 uses the name on a value of unknown type"],
  [`${ITEM}item.pr‸ice\nitem.respond_to?("price")`, "cost", "src/main.gl:3 names it in a symbol or string"],
  ["class A\n  def f = @‸x = 1\nend\nA.new.instance_variable_get(:@x)", "y", "src/main.gl:4 names it"],
  [`${ITEM}item.pr‸ice`, "title", "Shop::Item#title exists already"],
  [`${ITEM}item.pr‸ice\ndef f\n  1 +\nend`, "cost", "has a syntax error"],
  ["Shop::It‸em", "Gift", "Shop::Gift exists already"],
  ["Shop::It‸em", "String", "String exists already"],
  ["Shop::It‸em", "item", "not a valid name"],
  ["‸a = 1", "end", "not a valid name"],
  ["‸a = 1", "b c", "not a valid name"],
  ["‸a = 1\nb = 2\na + b", "b", "already means something else"],
  ["def b = 1\n‸a = 1\na + b", "b", "already means something else"],
  ["def f(ke‸y:) = key", "name", "keyword parameter"],
  ["class A\n  def initialize(@po‸rt: : Integer); end\nend", "gate", "keyword parameter"],
  ["P = Data.define(:x)\ndef f(h) = P.new(**h).‸x", "y", "main.gl:2 fills the members from a hash"],
  ["P = Data.define(:‸x)\ndef f(k) = k.new(x: 1)", "y", "main.gl:2 uses the name as a key"],
  ["P = Data.define(:‸x)\ndef f(v) = (v in { x: 1 })", "y", "main.gl:2 uses the name as a key"],
  ["P = Data.define(:‸x)\nP.new(1).to_h[:x]", "y", "may come from the record's `to_h`"],
  ["P = Data.define(:‸x) do\n  def initialize(x: 0) = super\nend", "y", "keyword parameter of `initialize`"],
  ["P = Data.define(:‸x, :y)", "y", "exists already"],
  ["{% for n in %w[a] %}\n  def get_{{n}} = 1\n{% end %}\nget_‸a", "b", "builds the name in a macro"],
  ["1 + ‸1", "b", "no name here"],
])("%j is not renamed to %s", async (text, newName, reason) => {
  await expect(rename(text, newName)).rejects.toThrow(reason);
});
