import { expect, test, vi } from "vitest";
import { SourceParser } from "../../src/frontend/erase/source-parser.js";
import { loadGrammar, loadPrism } from "../../src/host/load-parser.js";

async function parse(lines: string[]) {
  const grammar = await loadGrammar();
  const withTree = vi.spyOn(grammar, "withTree");
  const text = `class A\n${lines.join("\n")}\nend\n`;
  const { diagnostics } = new SourceParser(loadPrism(), grammar).parse("/a.gl", text, { language: "gloss" });
  const read = withTree.mock.calls.reduce((sum, [each]) => sum + each.length, 0);
  return { codes: diagnostics.map(({ code }) => code), timesRead: read / text.length };
}

test("a file that is errors throughout, as RBS pasted into a source is, is soon given up", async () => {
  const signatures = Array.from({ length: 200 }, (_, n) => `  def m${n}: () -> T`);
  const { codes, timesRead } = await parse([...signatures, "  LIST = [1 2]"]);
  expect(new Set(codes)).toEqual(new Set(["syntax"]));
  expect(timesRead).toBeLessThan(100);
});

test("hundreds of methods with one mistake each get one error each", async () => {
  const { codes } = await parse(Array.from({ length: 300 }, (_, n) => `  def m${n}(a : Integer)\n    1 + * a\n  end`));
  expect(codes).toEqual(Array(300).fill("syntax"));
});
