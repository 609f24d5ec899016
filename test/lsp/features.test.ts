import { describe, expect, test } from "vitest";
import type { CodeAction, CompletionItem, DocumentSymbol, InlayHint, SymbolInformation } from "vscode-languageserver";
import { findRuby, lacks } from "../support/rubies.js";
import { ITEM, useShop } from "./shop.js";

const shop = useShop();
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

describe("hover", () => {
  const hover = async (text: string, name?: string) => (await shop.editor.ask("hover", text, {}, name))?.contents.value;

  test.each([
    [`${ITEM}it‸em`, "item : Shop::Item"],
    [`${ITEM}item.pr‸ice`, "Shop::Item#price: () -> Integer\n```\n\nWhat it costs, in cents."],
    [`${ITEM}item.lab‸el("a")`, "(String prefix, ?Integer width, ?loud: bool) -> String"],
    ["Shop::It‸em", "class Shop::Item\n```\n\nSomething for sale."],
    ["Shop::Gi‸ft", "class Shop::Gift < Shop::Item"],
    ["Shop::LI‸MIT", "The most that one order holds."],
    ["def f(a : Shop::I‸d) = a", "type Shop::Id = Integer | String"],
    ["def f(a : Shop::Si‸ze) = a", "enum Shop::Size = Shop::Size::Small | Shop::Size::Large"],
    ["def tw‸ice(n : Integer) = n * 2", "Object#twice: (Integer n) -> Integer"],
    ["def f(a : String?)\n  ‸a if a\nend", "a : String\n"],
    ["class A\n  def initialize = @n = 1.5\n  def n = @‸n\nend", "@n : Float"],
    ["Ledger.new.rec‸ord(nil)", "Writes a sale down."],
    ["[1].ma‸p { |n| n.to_s }", "# => Array[String]"],
    ["x = 1.‸5", "Float"],
    ['Shop::Gift.n‸ew("a")', "Shop::Gift.new: (String title, ?Integer cents) -> Shop::Gift"],
    [`${ITEM}item.label("a", lo‸ud: true)`, "?loud: bool"],
    ["def f(a : String)\n  puts(a.si‸ze, \nend", "String#size"],
    ["{% for n in %w[a b] %}\n  def {{n}}(s : String) = s.si‸ze\n{% end %}", "-> Integer"],
    [`def broken\n  1 +\nend\n${ITEM}item.pr‸ice`, "-> Integer"],
  ])("%j", async (text, expected) => {
    expect(await hover(text)).toContain(expected);
  });

  test.skipIf(lacks(findRuby(), "Ruby"))("a core method has Ruby's own documentation", async () => {
    const text = await hover('"a".upc‸ase');
    expect(text).toMatch(/String#upcase: .*-> String[^]*```\n\nReturns a/);
    expect(text).not.toContain("rdoc-");
  });

  test("in a signature file", async () => {
    expect(await hover("class B\n  def f: () -> Shop::It‸em\nend", "sig/b.rbs")).toContain("Something for sale.");
    shop.editor.close("sig/b.rbs");
  });

  test.each(["", "\uFEFF"])("positions count UTF-16 units (after %j)", async (bom) => {
    const { range, contents } = await shop.editor.ask("hover", `${bom}s = "🎉é🎉"; größe = s.size; gr‸öße\r\n`);
    expect([shop.editor.textAt(range), contents.value]).toEqual(["größe", expect.stringContaining("Integer")]);
  });

  test("nothing in a comment", async () => {
    expect(await hover("x = 1 # a ‸note")).toBeUndefined();
  });
});

describe("completion", () => {
  const items = async (text: string): Promise<CompletionItem[]> => (await shop.editor.ask("completion", text)).items;
  const inMethod = (line: string) =>
    `class Cart\n  def initialize(@total : Integer); end\n  def add(item : Shop::Item)\n    ${line}\n  end\n  def clear; end\nend\n`;

  test.each([
    [`${ITEM}item.‸`, ["price", "title", "to_s"], ["secret", "puts", "initialize", "=="]],
    [`${ITEM}item.pr‸`, ["price"], []],
    [`${ITEM}item\n  .title\n  .‸`, ["upcase"], ["price"]],
    ["def f(a : String?) = a&.‸", ["upcase"], []],
    ["def f(a : String | Array[Integer]) = a.‸", ["size"], ["upcase", "push"]],
    ["Shop::Item.‸", ["new", "name"], ["price"]],
    ["Shop::‸", ["Item", "LIMIT", "Size"], ["String", "Id"]],
    ["Shop::Size::‸", ["Small", "Large"], ["Item"]],
    [inMethod("item.‸"), ["price"], ["clear"]],
    [inMethod("puts(item.‸"), ["price"], []],
    [inMethod("[item].each { |each : Shop::It‸"), ["Item"], ["LIMIT"]],
    [inMethod("[item].each do |each : Shop::It‸"), ["Item"], ["LIMIT"]],
    [inMethod("[item].each { |each| nil || each.‸"), ["price"], []],
    [inMethod("puts(<<TEXT)\nif only\nTEXT\n    puts(item.‸"), ["price"], []],
    [inMethod("puts(item.‸\n    if item\n      puts(<<TEXT)\nend of text\nTEXT\n    end"), ["price"], []],
    [inMethod("puts(<<~TEXT)\n      #{item.‸}\n    TEXT"), ["price"], []],
    [inMethod('puts "#{item.‸'), ["price"], []],
    [inMethod("if item.‸"), ["price"], []],
    [inMethod("case item.‸"), ["price"], []],
    [inMethod("[item].each do |each| each.‸"), ["price"], []],
    [inMethod("[item].map { |each| each.title.‸"), ["upcase"], []],
    [inMethod("[item].map { |each|\n      each.‸"), ["price"], []],
    [inMethod("puts(\n      [item.‸"), ["price"], []],
    [inMethod("case 1\n    when 1\n      if item\n        item.‸"), ["price"], []],
    [inMethod("puts(item.‸ # a (note"), ["price"], []],
    [inMethod("x = item ? item.‸"), ["price"], []],
    [inMethod("1 + item.‸ *"), ["price"], []],
    [inMethod("puts item.‸\n      clear\n    end"), ["price"], []],
    [inMethod("[item].map(&:pr‸"), ["price"], ["clear", "secret"]],
    ["class A\r\n  def f(item : Shop::Item)\r\n    item.‸\r\nend\r\n", ["price"], []],
    ["# @rbs module-self Shop::Priced\nmodule M\n  def f = self.‸\nend", ["f", "price", "to_s"], []],
    ["abs‸", ["abstract"], []],
    [inMethod("@‸"), ["@total"], ["item"]],
    [inMethod("1 + @to‸"), ["@total"], []],
    [inMethod("$std‸"), ["$stdout", "$stderr"], ["item", "$!"]],
    [`$count = 0\n${inMethod("puts($‸")}`, ["$count", "$PROGRAM_NAME"], ["@total"]],
    ["$std‸ = nil", ["$stdout"], []],
    [inMethod("cl‸"), ["clear", "class"], []],
    [inMethod("count = 1; ‸"), ["count", "item", "clear", "puts"], ["price"]],
    [inMethod("Sh‸"), ["Shop"], []],
    [inMethod('item.label("a", lo‸)'), ["loud:"], []],
    [inMethod("x = item ? 1 : it‸"), ["item"], ["untyped"]],
    ["def f(a : Str‸)\nend", ["String"], ["puts"]],
    ["def f(a : u‸", ["untyped"], ["puts"]],
    ["def f : Array[Shop::‸]\nend", ["Item", "Id", "Priced", "Size"], ["LIMIT"]],
    ["module Shop\n  class Box[T]\n    @a : ‸\n  end\nend", ["T", "Item", "Id", "bool"], ["LIMIT"]],
    ["x : _To‸ = 1", ["_ToS"], []],
    [`def broken\n  1 +\nend\n${ITEM}item.‸`, ["price"], []],
  ])("%j", async (text, offered, withheld) => {
    const labels = (await items(text)).map(({ label }) => label);
    expect(offered.filter((label) => !labels.includes(label))).toEqual([]);
    expect(withheld.filter((label) => labels.includes(label))).toEqual([]);
  });

  test.each([
    ["sig/b.rbs", "class B\n  def f: (Shop::It‸\nend"],
    ["lib/b.rb", "#: (Shop::It‸\ndef f(a) = a"],
    ["lib/b.rb", "a = [] #: Array[Shop::It‸\n"],
  ])("in a half-written type of %s", async (name, text) => {
    const list = await shop.editor.ask("completion", text, {}, name);
    shop.editor.close(name);
    expect(list.items.map(({ label }: CompletionItem) => label)).toContain("Item");
  });

  test.each(["# item.‸", '"$‸"', "/a$‸/", '"item.‸"', "x = :‸", "def ‸\nend", "def f(x) = x.‸"])(
    "nothing in %j",
    async (text) => {
      expect(await items(ITEM + text)).toEqual([]);
    },
  );

  test("an item has its signature and doc comment, and replaces what is typed", async () => {
    const all = await items(`${ITEM}"🎉"; item.pr‸`);
    const price = await shop.editor.send(
      "completionItem/resolve",
      all.find(({ label }) => label === "price"),
    );
    expect(price).toMatchObject({ detail: "() -> Integer", documentation: { value: "What it costs, in cents." } });
    expect(shop.editor.textAt(price.textEdit.range)).toBe("pr");
    expect(price.sortText < all.find(({ label }) => label === "to_s")!.sortText!).toBe(true);
  });
});

describe("signature help", () => {
  test.each([
    ["item.label(‸)", "String prefix"],
    ["item.label(‸", "String prefix"],
    ['item.label("a", ‸', "?Integer width"],
    ['item.label "a", ‸', "?Integer width"],
    ['item.label("a,b‸", 1)', "String prefix"],
    ['item.label("a", loud: ‸)', "?loud: bool"],
    ['item.label("a", 1, ‸)', "?loud: bool"],
    ["item.label(item.title,\n  1 + ‸2)", "?Integer width"],
    ['item.label("a",\n  ‸', "?Integer width"],
    ["puts(Ledger.new.record(‸", "Shop::Item item"],
    ['Shop::Item.new("a", ‸)', "?Integer cents"],
  ])("%j", async (text, parameter) => {
    const help = await shop.editor.ask("signatureHelp", ITEM + text);
    const { label, parameters } = help.signatures[help.activeSignature];
    expect(label.slice(...parameters[help.activeParameter].label)).toBe(parameter);
  });

  test("nothing outside a call", async () => {
    expect(await shop.editor.ask("signatureHelp", `${ITEM}item.label("a")‸`)).toBeNull();
  });
});

describe("definition", () => {
  test.each([
    [`${ITEM}item‸`, ["src/main.gl:1 item"]],
    [`${ITEM}item.pr‸ice`, ["src/shop.gl:24 price"]],
    [`${ITEM}item.ti‸tle`, ["src/shop.gl:18 title"]],
    ['Shop::Item.n‸ew("a")', ["src/shop.gl:20 initialize"]],
    ["Sh‸op::LIMIT", ["src/shop.gl:1 Shop"]],
    ["Shop::Size::La‸rge", ["src/shop.gl:9 Large"]],
    ["def f(a : Array[Shop::It‸em]) = a", ["src/shop.gl:17 Item"]],
    ["module Shop\n  def self.f : I‸d = 1\nend", ["src/shop.gl:5 Id"]],
    ["def f(a : Shop::Priced) = a.pri‸ce", ["src/shop.gl:13 price"]],
    ["Ledger.new.rec‸ord(nil)", ["sig/ledger.rbs:3 record"]],
    [
      "class Ledger\n  def record(item) = 1\nend\nLedger.new.rec‸ord(nil)",
      ["src/main.gl:2 record", "sig/ledger.rbs:3 record"],
    ],
    ["{% for n in %w[a] %}\n  def get_{{n}} = 1\n{% end %}\nget_‸a", ["src/main.gl:2 get_{{n}}"]],
    ['"a".upc‸ase', [expect.stringMatching(/\.rbs:\d+ upcase$/)]],
    ["def f(a) = a.pr‸ice", []],
    ["class A\n  def initialize(@n : Integer); end\n  def f = @‸n\nend", ["src/main.gl:2 @n"]],
    ["def f\n  puts(la‸ter(1, \nend\ndef later(a, b) = 1", ["src/main.gl:4 later"]],
    ['require_relative "sh‸op"', ["src/shop.gl:1 "]],
  ])("%j", async (text, places) => {
    expect(shop.editor.places(await shop.editor.ask("definition", text))).toEqual(places);
  });
});

describe("references", () => {
  const references = async (text: string, includeDeclaration = true) =>
    shop.editor.places(await shop.editor.ask("references", text, { context: { includeDeclaration } }));

  test("a method, with those that override it and the interface that it satisfies", async () => {
    const text = `${ITEM}item.pr‸ice\n[item].sum(&:price)\nclass Other\n  def price(a) = 1\nend\nOther.new.price(1)`;
    const calls = ["src/main.gl:2 price", "src/main.gl:3 price"];
    expect(await references(text, false)).toEqual(calls);
    expect(await references(text)).toEqual([...calls, ...[13, 24, 36].map((line) => `src/shop.gl:${line} price`)]);
  });

  test("a class, in code, annotations and signatures", async () => {
    expect(await references("Shop::It‸em", false)).toEqual([
      ...["src/main.gl:1 Item", "src/shop.gl:35 Item", "src/shop.gl:40 Item", "sig/ledger.rbs:3 Item"],
    ]);
  });

  test("an operator, where it is not spelt as it is named", async () => {
    expect(await references("class A\n  def ‸[](i) = i\nend\ndef f = A.new[0]", false)).toEqual(["src/main.gl:4 [0]"]);
  });

  test("a local, but not another of its name", async () => {
    expect(await references("‸a = 1\n[1].each { |a| a }\n[1].each { a += 1 }")).toEqual([
      "src/main.gl:1 a",
      "src/main.gl:3 a",
    ]);
  });
});

describe("symbols", () => {
  const outline = (symbols: DocumentSymbol[]): unknown[] =>
    symbols.map(({ name, children = [] }) => (children.length > 0 ? { [name]: outline(children) } : name));

  test("of a document", async () => {
    const text =
      "module A\n  type T = Integer\n  class B\n    attr_reader :c\n    def d = 1\n    def self.e = 1\n  end\nend";
    expect(outline(await shop.editor.ask("documentSymbol", text))).toEqual([{ A: ["T", { B: ["c", "d", "self.e"] }] }]);
  });

  test.each([
    ["gft", ["src/shop.gl:35 Gift"]],
    ["Gift#price", ["src/shop.gl:36 price"]],
    ["record", ["sig/ledger.rbs:3 record"]],
  ])("of the workspace: %s", async (query, places) => {
    const symbols: SymbolInformation[] = await shop.editor.send("workspace/symbol", { query });
    expect(shop.editor.places(symbols.map(({ location }) => location))).toEqual(places);
  });
});

test("inlay hints show the types that are not written", async () => {
  const text = "def f(a : String, b)\n  n = a.size\n  m : Integer = n\n  c = b\n  [a].map { |s| s }\nend";
  const hints: InlayHint[] = await shop.editor.ask("inlayHint", text, { range: WHOLE });
  const edits = hints.map(({ position, label }) => ({
    range: { start: position, end: position },
    newText: ` ${label}`,
  }));
  expect(shop.editor.applied({ changes: { [shop.editor.uri("src/main.gl")]: edits } })["src/main.gl"]).toBe(
    "def f(a : String, b) : Array[String]\n  n : Integer = a.size\n  m : Integer = n\n  c = b\n  [a].map { |s : String| s }\nend",
  );
});

describe("quick fixes", () => {
  const actionsAt = async (text: string): Promise<CodeAction[]> => {
    const { textDocument, position } = shop.editor.type("src/main.gl", text);
    const range = { start: position, end: position };
    return shop.editor.send("textDocument/codeAction", { textDocument, range, context: { diagnostics: [] } });
  };

  test.each([
    [`${ITEM}item.pri‸se`, /price/, "item.price"],
    ["Shop::It‸me", /Item/, "Shop::Item"],
    ["def f(a : Stri‸gn) = a", /String/, "a : String"],
    ["def ‸f(a : String) = a.size", /Integer/, "def f(a : String) : Integer = a.size"],
    [
      "def f(s : Shop::Size)\n  ca‸se s\n  when Shop::Size::Small then 1\n  end\nend",
      /^Add/,
      "  when Shop::Size::Large",
    ],
    ["class Va‸n < Shop::Courier\nend", /deliver|abstract/, "def deliver(item : Shop::Item) : bool"],
    ["class Va‸n < Shop::Courier\n  private\n\n  def x = 1\nend", /abstract/, "Error\n  end\n\n  private\n"],
    ["class A\n  attr_writer :holder\nend\nA.new.hol‸dr = 1", /holder/, "A.new.holder = 1"],
    ["def f(genre:) = 1\ngenr = 1\nf(ge‸nr:)", /genre/, "f(genre: genr)"],
    ['class A\n  def initialize\n    @‸z = nil\n  end\n  def set = @z = "a"\nend', /String/, "@z : String? = nil"],
    ["puts ‸1 # gloss:ignore no-method\r\n", /^Remove/, "puts 1\r\n"],
    ["puts 1\n  # glo‸ss:ignore no-method\nputs 2", /^Remove/, "puts 1\nputs 2"],
    [`${ITEM}item.no‸pe`, /^Ignore/, "item.nope # gloss:ignore no-method"],
    [`${ITEM}item.no‸pe # why\r\n`, /^Ignore/, "item.nope # why # gloss:ignore no-method\r\n"],
    [`${ITEM}item.no‸pe(Nope) # gloss:ignore unknown-constant`, /^Ignore/, "unknown-constant, no-method"],
    [`${ITEM}  item.no‸pe "a\nb"`, /^Ignore/, '  # gloss:ignore no-method\n  item.nope "a'],
  ])("%j", async (text, title, expected) => {
    const actions = await actionsAt(text);
    expect(actions.map((each) => each.title)).toContainEqual(expect.stringMatching(title));
    const fixed = shop.editor.applied(actions.find((each) => title.test(each.title))!.edit!)["src/main.gl"];
    expect(fixed).toContain(expected);
    shop.editor.type("src/main.gl", fixed);
    await expect.poll(() => shop.editor.diagnostics("src/main.gl"), { timeout: 20_000, interval: 10 }).toEqual([]);
  });

  test("an annotation that a later assignment would break is not offered", async () => {
    expect(await actionsAt("‸n = 0\nn += 1\n")).toHaveLength(1);
    expect(await actionsAt("‸n = 0\nn += 1.5\n")).toEqual([]);
  });

  test("nor is one that would make a variable's nil an error, or that would land on a parameter", async () => {
    expect(await actionsAt('class A\n  def set\n    @‸z = "a"\n  end\n  def size = @z.size\nend')).toEqual([]);
    expect(await actionsAt("def ‸f x\n  1\nend")).toEqual([]);
  });

  test("a private method is suggested only where it can be called", async () => {
    const titles = async (call: string) => (await actionsAt(`${ITEM}${call}`)).map(({ title }) => title).join();
    expect(await titles("item.sec‸rat")).not.toContain("secret");
    expect(await titles("class Shop::Item\n  def f : void = self.sec‸rat\nend")).toContain("secret");
  });

  test.each(["def f(\n‸1 +", `${ITEM}puts <<~A\n  text\n  #{item.zz‸zz}\nA\n`])(
    "no comment can silence %j",
    async (text) => {
      expect(await actionsAt(text)).toEqual([]);
    },
  );
});
