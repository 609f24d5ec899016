import { expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { Editor } from "./editor.js";

const rubocop = findRuby("3.1", ["rubocop"]);

test.skipIf(lacks(rubocop, "RuboCop"))("Format Document lays out unsaved text, and keeps its types", async () => {
  const editor = await Editor.start({ ".gloss.yml": "", ".rubocop.yml": "", "src/main.gl": "" });
  const options = { tabSize: 2, insertSpaces: true };
  const [edit] = await editor.ask("formatting", "def add(a : Integer,b : Integer) : Integer\n      a+b\nend\n", {
    options,
  });
  const formatted = "def add(a : Integer, b : Integer) : Integer\n  a + b\nend\n";
  expect(editor.applied({ changes: { [editor.uri("src/main.gl")]: [edit] } })).toEqual({ "src/main.gl": formatted });
  expect(await editor.ask("formatting", formatted, { options })).toEqual([]);
  await editor.stop();
});
