import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadGrammar } from "../../src/host/load-parser.js";
import type { SyntaxNode } from "../../src/frontend/syntax/gloss-grammar.js";
import { Random } from "../support/random.js";
import { twoParsers, typeInto } from "./method-edits.js";

const EDITS = 120;
const TYPED = [
  "",
  "a",
  " ",
  "\n",
  " : A",
  " | B",
  "?",
  "é😀",
  "# ",
  "type ",
  "enum ",
  "abstract ",
  "{1, 2}",
  "<<~TEXT",
  "TEXT\n",
  "/",
  '"',
  "|",
  ".",
];
const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const shapeOf = (root: SyntaxNode) =>
  root.toString() +
  root
    .descendantsOfType(["type_annotation", "def"])
    .map((node) => [node.startIndex, node.endIndex, node.endPosition.row])
    .join();

test("a text parsed from the previous version's tree has the tree of a fresh parse", async () => {
  const [fresh, editing] = [await loadGrammar(), await loadGrammar()];
  editing.expectEdits();
  const random = new Random(1);
  let text =
    read("behaviour.gl").repeat(2) + read("../robustness/every-form.gl").replace(/ *\{% for[^]*\{% end %\}/, "");
  let kept = 0;
  for (let edit = 0; edit < EDITS; edit++) {
    const at = random.below(text.length);
    const next = text.slice(0, at) + random.pick(TYPED) + text.slice(at + random.below(3));
    expect(editing.withTree(next, shapeOf)).toBe(fresh.withTree(next, shapeOf));
    if (fresh.withTree(next, (root) => root.hasError)) continue;
    text = next;
    kept++;
  }
  expect(text.length).toBeGreaterThan(4096);
  expect(kept).toBeGreaterThan(EDITS / 5);
});

test("a version read with the memory of the last one is what a fresh reading gives", async () => {
  const parse = await twoParsers();
  const random = new Random(1);
  let text = read("behaviour.gl");
  const reused = { sound: 0, broken: 0 };
  parse(text);
  for (let edit = 0; edit < 3 * EDITS; edit++) {
    const next = typeInto(text, random);
    const { fresh, edited, isReused } = parse(next);
    expect(edited).toEqual(fresh);
    const isSound = fresh.diagnostics.length === 0;
    if (isReused) reused[isSound ? "sound" : "broken"]++;
    if (isSound) text = next;
  }
  expect(Math.min(reused.sound, reused.broken)).toBeGreaterThan(5);
});

test("in a Ruby file, a syntax error is sought only in the method that changed, with the same result", async () => {
  const parse = await twoParsers("ruby");
  const random = new Random(1);
  let text = (await twoParsers())(read("behaviour.gl")).fresh.ruby;
  let reused = 0;
  parse(text);
  for (let edit = 0; edit < 3 * EDITS; edit++) {
    const next = typeInto(text, random);
    const { fresh, edited, isReused } = parse(next);
    expect(edited).toEqual(fresh);
    if (isReused) reused++;
    if (fresh.diagnostics.length === 0) text = next;
  }
  expect(reused).toBeGreaterThan(5);
});

test.each([
  ["a default that calls a method", "class A\n  def initialize(@a : Integer, b = other)\n  end\nend\n", "@a = 2"],
  ["a sealed class", "sealed class A\n  LIMIT : Integer = 1\nend\n", "def sealed(kind) = kind"],
])("beside %s, an edit is read alone unless it changes how that is built", async (_name, head, change) => {
  const parse = await twoParsers();
  const version = (body: string) =>
    `${head.replace(/end\n$/, "")}  def other\n    ${body}\n  end\nend\n${"1\n".repeat(50)}`;
  parse(version("1"));
  const readings = ["2", "3", change, "4"].map((body) => parse(version(body)));
  for (const { fresh, edited } of readings) expect(edited).toEqual(fresh);
  expect(readings.map(({ isReused }) => isReused)).toEqual([true, true, false, false]);
});
