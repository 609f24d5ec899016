import { expect, test } from "vitest";
import { CURSOR } from "./editor.js";
import { useShop } from "./shop.js";

const shop = useShop();
const TEXT = "def text?(value : top) : value is String = value.is_a?(String)\n";
const SHAPES = "sealed class Shape; end\nclass Dot < Shape; end\nclass Line < Shape; end\n";

test.each([
  [`${TEXT}te‸xt?(1)`, "# true if and only if value is String"],
  [
    "def need(value : top) : asserts value is String\n  raise unless value.is_a?(String)\nend\nne‸ed(1)",
    "# asserts value is String",
  ],
  ["def text?(value : top) : val‸ue is String = true", "value : top"],
  ["def text?(value : top) : value is Shop::It‸em = true", "class Shop::Item"],
  [`${SHAPES}Sha‸pe`, "sealed class Shape"],
  ["def f(row : untyped) = (row : Shop::I‸d)!", "type Shop::Id"],
  ["def f(row : untyped)\n  si‸ze = (row : Integer)!\nend", "size : Integer"],
  ["class Cat : Shop::Pri‸ced\n  def price : Integer = 1\nend", "interface Shop::Priced"],
])("hover over %j", async (text, shown) => {
  expect((await shop.editor.ask("hover", text)).contents.value).toContain(shown);
});

test.each([
  ["def text?(value : top) : value is Shop::‸ = true", "Item"],
  ["def f(row : untyped) = (row : Shop::‸)!", "Id"],
  ["def f(name : String?) = (name)!.‸", "upcase"],
  ["class Cat : Shop::‸\nend", "Priced"],
  ["type Limits = { tries: Integer }\ndef get(**limits : **Lim‸) = 1", "Limits"],
  ["type Limits = { tries: Integer }\ndef get(**limits : **Limits) = 1\nget(‸)", "tries:"],
  [`${TEXT}def f(value : top)\n  value.‸ if text?(value)\nend`, "upcase"],
  ["sea‸", "sealed"],
])("completion in %j", async (text, label) => {
  expect((await shop.editor.ask("completion", text)).items.map((item) => item.label)).toContain(label);
});

test.each([
  "def text?(o‸ld : top) : old is String = old.is_a?(String)",
  "def need(old : top) : asserts o‸ld is String\n  raise unless old.is_a?(String)\nend",
  "class A\n  attr_reader o‸ld : String?\n  def set? : old is String = !old.nil?\nend",
  "class O‸ld; end\ndef old?(v : top) : v is Old = v.is_a?(Old)\ndef f(v : top) = (v : Array[Old])!",
  "interface O‸ld\n  def a : Integer\nend\nclass Cat : Old\n  def a : Integer = 1\nend",
  "type O‸ld = { tries: Integer }\ndef get(**limits : **Old) = limits",
])("rename in %j", async (marked) => {
  const text = marked.replace(CURSOR, "");
  const [old, newName] = text.includes("Old") ? ["Old", "Fresh"] : ["old", "fresh"];
  const edit = await shop.editor.ask("rename", marked, { newName });
  expect(shop.editor.applied(edit)).toEqual({ "src/main.gl": text.replaceAll(old, newName) });
});

test("the missing cases of a sealed class are added", async () => {
  const { textDocument, position } = shop.editor.type(
    "src/main.gl",
    `${SHAPES}def f(shape : Shape)\n  ca‸se shape\n  when Dot then 1\n  end\nend\n`,
  );
  const range = { start: position, end: position };
  const [fix] = await shop.editor.send("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(shop.editor.applied(fix.edit)["src/main.gl"]).toContain("  when Dot then 1\n  when Line\n");
});
