import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GRAMMAR_DIR, grammarHash, STAMP, WASM } from "../../grammar/inputs.mjs";
import { loadGrammar } from "../../src/host/load-parser.js";
import { tempProject } from "../support/temp-project.js";

const grammar = await loadGrammar();
const read = (path: string) => readFileSync(join(GRAMMAR_DIR, path), "utf8");

test("the committed grammar was built from its sources; if not, run `node grammar/build.mjs`", () => {
  expect(grammarHash()).toBe(read(STAMP).trim());
});

test.each(["grammar.js", "src/scanner.c", "src/heredoc.h", "package.json", WASM])(
  "a change to %s makes it stale",
  (name) => {
    const copy = tempProject();
    cpSync(GRAMMAR_DIR, copy.root, {
      recursive: true,
      filter: (path) => !/grammar.(node_modules|src.parser\.c)$/.test(path),
    });
    expect(grammarHash(copy.root)).toBe(grammarHash());
    appendFileSync(copy.path(name), "\n");
    expect(grammarHash(copy.root)).not.toBe(grammarHash());
  },
);

// The files are in the format of `tree-sitter test`, and are run here against the committed grammar.
describe.each(readdirSync(join(GRAMMAR_DIR, "test/corpus")))("%s", (file) => {
  const cases = read(`test/corpus/${file}`).matchAll(/^=+\n(.+)\n=+\n([^]*?)\n-{3,}\n([^=]*)/gm);
  test.each(Array.from(cases, ([, name, source, tree]) => ({ name, source, tree })))("$name", ({ source, tree }) => {
    expect(tree).not.toMatch(/ERROR|MISSING/);
    expect(grammar.withTree(source, (root) => root.toString())).toBe(tree.trim().replace(/\s+/g, " "));
  });
});
