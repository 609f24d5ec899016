import { expect, test } from "vitest";
import type { ReportedDiagnostic } from "../../src/diagnostics/diagnostic.js";
import { mismatches } from "./expectations.js";
import { readSections } from "./markdown.js";

function errorAt(start: number, message = "no `b`"): ReportedDiagnostic {
  return { file: "a", span: { start, end: start }, code: "no-method", severity: "error", message };
}

test.each([
  ["a.b # error: [no-method]", [errorAt(0)], []],
  ['a.b # error: [no-method] "`b`"', [errorAt(0)], []],
  ["# error: [no-method]\na.b", [errorAt(21)], []],
  ["a.b # error: [no-method] # error: [no-method]", [errorAt(0), errorAt(1)], []],
  ["a.b", [errorAt(0)], ["0: got error [no-method] no `b`"]],
  ["a.b # error: [no-method]", [], ["0: missing error: [no-method]"]],
  ["a.b # error: [no-method]", [errorAt(0), errorAt(1)], ["0: got error [no-method] no `b`"]],
  [
    'a # error: [no-method] "c"',
    [errorAt(0)],
    ['0: missing error: [no-method] "c"', "0: got error [no-method] no `b`"],
  ],
])("markers in %j", (text, diagnostics, expected) => {
  expect(mismatches(text, diagnostics, String)).toEqual(expected);
});

test("sections get their own files and their parents' settings", () => {
  const markdown = "# T\n## A\n<!-- level: strict -->\n### B\n```gloss\n# x\n```\n## C\n```ruby a.rb\ny\n```\n";
  expect(readSections(markdown)).toMatchObject([
    {
      title: "A > B",
      settings: new Map([["level", "strict"]]),
      blocks: [{ name: "src/main.gl", text: "# x\n", line: 6 }],
    },
    { title: "C", settings: new Map(), blocks: [{ name: "a.rb", text: "y\n" }] },
  ]);
});

test("a misspelt setting or language is refused", () => {
  expect(() => readSections("<!-- level: strcit -->")).toThrow("unknown setting");
  expect(() => readSections("```glos\n```")).toThrow("unknown language");
});
