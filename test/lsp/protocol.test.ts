import { expect, test } from "vitest";
import { Editor, FULL_CAPABILITIES } from "./editor.js";

const FILES = {
  ".gloss.yml": "type_checking_strictness: strict\n",
  "src/till.gl":
    "class Till\n  LIMIT = 9\n  enum Coin\n    Penny\n  end\n  # Takes *money*.\n  def pay(cents : Integer) : Integer = cents\nend\n",
};

test("requests are refused before initialize and after shutdown, and notifications dropped", async () => {
  const editor = new Editor(FILES);
  await expect(editor.ask("hover", "‸1.nope")).rejects.toMatchObject({ code: -32002 });
  await editor.initialize({});
  await expect(editor.initialize({})).rejects.toMatchObject({ code: -32600 });
  const position = { line: 0, character: 0 };
  const textDocument = { uri: editor.uri("src/main.gl") };
  expect(await editor.send("textDocument/hover", { textDocument, position })).toBeNull();
  await editor.send("shutdown");
  await expect(editor.ask("hover", "‸1")).rejects.toMatchObject({ code: -32600 });
  expect(await editor.exit()).toBe(0);
});

test("exit without shutdown is a failure", async () => {
  expect(await new Editor(FILES).exit()).toBe(1);
});

test("an editor that declares nothing gets the protocol's plainest forms", async () => {
  const editor = new Editor(FILES);
  const offered = await editor.initialize({ workspace: { applyEdit: true } });
  expect(offered).toMatchObject({ renameProvider: true, codeActionProvider: true });

  expect((await editor.ask("hover", "Till.new.‸pay(1)")).contents).toEqual({
    kind: "plaintext",
    value: "Till#pay: (Integer cents) -> Integer\n\nTakes *money*.",
  });
  expect((await editor.ask("signatureHelp", "Till.new.pay(‸)")).signatures).toEqual([
    {
      label: "pay(Integer cents) -> Integer",
      parameters: [{ label: "Integer cents" }],
      documentation: "Takes *money*.",
    },
  ]);
  const [pay] = (await editor.ask("completion", "Till.new.‸")).items;
  expect(await editor.send("completionItem/resolve", pay)).toMatchObject({ documentation: "Takes *money*." });
  const constants = (await editor.ask("completion", "Till::‸")).items;
  expect(constants.find(({ label }) => label === "LIMIT").kind).toBe(12);

  const symbols = await editor.ask("documentSymbol", "module A\n  enum B\n    C\n  end\nend");
  expect(symbols.map(({ name, kind, containerName, location }) => [name, kind, containerName, location.uri])).toEqual([
    ["A", 2, undefined, editor.uri("src/main.gl")],
    ["B", 10, "A", editor.uri("src/main.gl")],
    ["C", 14, "B", editor.uri("src/main.gl")],
  ]);
  expect(await editor.send("workspace/symbol", { query: "Penny" })).toMatchObject([{ kind: 14 }]);

  editor.type("src/main.gl", 'Till.new.pay("1")\n1 # gloss:ignore no-method');
  await expect.poll(() => editor.diagnostics("src/main.gl")?.length, { timeout: 60_000 }).toBe(2);
  for (const each of editor.diagnostics("src/main.gl")!)
    expect(Object.keys(each).sort()).toEqual(["code", "message", "range", "severity", "source"]);

  const start = { line: 0, character: 0 };
  const range = { start, end: start };
  const [fix] = await editor.ask("codeAction", '"a".upcse', { range, context: { diagnostics: [] } });
  expect(offered.executeCommandProvider.commands).toEqual([fix.command]);
  await editor.send("workspace/executeCommand", fix);
  expect(editor.appliedEdits.map((edit) => editor.applied(edit))).toEqual([{ "src/main.gl": '"a".upcase' }]);
  expect(editor.hintRefreshes).toBe(0);
  await editor.stop();
});

test("hints are refreshed when another file changes what they show", async () => {
  const editor = new Editor({ "src/a.gl": "def a = 1\n" });
  await editor.initialize(FULL_CAPABILITIES);
  editor.type("src/main.gl", "value = a");
  await expect.poll(() => editor.hintRefreshes, { timeout: 60_000 }).toBeGreaterThan(0);
  const before = editor.hintRefreshes;
  editor.disk.write({ "src/a.gl": 'def a = "one"\n' });
  await expect.poll(() => editor.hintRefreshes, { timeout: 60_000 }).toBeGreaterThan(before);
  await editor.stop();
});

test("completion lists a class's own members first", async () => {
  const editor = await Editor.start({});
  const first = async (text: string) =>
    (await editor.ask("completion", text)).items
      .toSorted((a, b) => a.sortText.localeCompare(b.sortText))
      .slice(0, 3)
      .map(({ label }) => label);
  expect(await first("P = Data.define(:x, :y) do\n  def norm = 1\nend\nP.new(1, 2).‸")).toEqual(["x", "y", "norm"]);
  const classes =
    "class A\n  def base = 1\nend\nclass B < A\n  include Enumerable\n  def each = 1\n  def own = 1\nend\n";
  expect(await first(`${classes}B.new.‸`)).toEqual(["each", "own", "base"]);
  await editor.stop();
});
