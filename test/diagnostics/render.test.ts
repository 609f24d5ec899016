import picocolors from "picocolors";
import { describe, expect, test } from "vitest";
import { Locator, type Problem } from "../../src/diagnostics/problem.js";
import { renderGithub } from "../../src/diagnostics/render/github.js";
import { renderJson } from "../../src/diagnostics/render/json.js";
import { renderPretty } from "../../src/diagnostics/render/pretty.js";
import { nearest } from "../../src/diagnostics/suggest.js";

/** A problem at the text between « and ». */
function at(marked: string, more: Partial<Problem> = {}): [Problem[], Locator] {
  const span = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  const problem: Problem = { file: "a.gl", span, severity: "error", code: "no-method", message: "wrong", ...more };
  return [[problem], new Locator(() => marked.replace(/[«»]/g, ""), String)];
}

const pretty = (marked: string, more?: Partial<Problem>) =>
  `\n${renderPretty(...at(marked, more), picocolors.createColors(false)).trimEnd()}\n`;

const WITH_NOTES = [
  "def f(n : Integer)\nend\nf(«'1'»)\n",
  {
    notes: [
      { message: "declared here", place: { file: "b.gl", span: { start: 10, end: 17 } } },
      { message: "try to_i" },
    ],
  },
] as const;

describe("pretty", () => {
  test("notes show their places", () =>
    expect(pretty(...WITH_NOTES)).toMatchInlineSnapshot(`
    "
    a.gl:3:3: error: wrong [no-method]
      3 | f('1')
        |   ^^^
      b.gl:1:11: note: declared here
        1 | def f(n : Integer)
          |           ^^^^^^^
      note: try to_i
    "
  `));
  test("tabs", () =>
    expect(pretty("\tx =\t«a\tb» + 1")).toMatchInlineSnapshot(`
    "
    a.gl:1:6: error: wrong [no-method]
      1 |     x =    a    b + 1
        |            ^^^^^^
    "
  `));
  test("a span of several lines", () =>
    expect(pretty("x = «if a\r\n  b\r\nend»\r\n")).toMatchInlineSnapshot(`
    "
    a.gl:1:5: error: wrong [no-method]
      1 | x = if a
        |     ^^^^
    "
  `));
  test("an empty span at the end of a line", () =>
    expect(pretty("def f(«»\n")).toMatchInlineSnapshot(`
    "
    a.gl:1:7: error: wrong [no-method]
      1 | def f(
        |       ^
    "
  `));
  test("the end of the file has no excerpt", () =>
    expect(pretty("def f\n«»")).toMatchInlineSnapshot(`
    "
    a.gl:2:1: error: wrong [no-method]
    "
  `));
  test("a whole file", () =>
    expect(pretty("«x»", { span: undefined, severity: "warning" })).toMatchInlineSnapshot(`
    "
    a.gl: warning: wrong [no-method]
    "
  `));

  test.each([
    ["日本語", 6],
    ["😀", 2],
    ["👨‍👩‍👧", 2],
    ["🇯🇵", 2],
    ["❤️", 2],
    ["e\u0301", 1],
    ["ｱ", 1],
  ])("%s is %i columns wide, before the underline and under it", (text, width) => {
    const underline = pretty(`${text} «${text}» z`).split("\n")[3];
    expect(underline).toBe(`    | ${" ".repeat(width + 1)}${"^".repeat(width)}`);
  });

  test("a long line is clipped around the place, between characters", () => {
    const [, , line = "", underline = ""] = pretty(`${"a".repeat(9000)}«HERE»x${"😀".repeat(9000)}`).split("\n");
    expect(line).toMatch(/^ {2}1 \| \.\.\.a{40}HEREx😀{37}\.\.\.$/u);
    expect(underline.indexOf("^^^^")).toBe(line.indexOf("HERE"));
  });

  test("control characters do nothing to the terminal", () => {
    const text = pretty("\x1b[2J\u202e\x9b «x»\x07", { file: "a\n.gl", message: "one\ntwo\x1b" });
    expect(text).toMatchInlineSnapshot(`
      "
      a␊.gl:1:8: error: one␊two␛ [no-method]
        1 | ␛[2J�� x␇
          |        ^
      "
    `);
  });

  test("colour marks the severity", () => {
    expect(renderPretty(...at("«x»"), picocolors.createColors(true))).toContain("\x1b[31m^\x1b[39m");
  });
});

test("json has 1-based positions and an exclusive end", () => {
  expect(JSON.parse(renderJson(...at(...WITH_NOTES)))).toEqual({
    diagnostics: [
      {
        ...{ file: "a.gl", line: 3, column: 3, endLine: 3, endColumn: 6 },
        ...{ severity: "error", code: "no-method", message: "wrong" },
        notes: [
          { file: "b.gl", line: 1, column: 11, endLine: 1, endColumn: 18, message: "declared here" },
          { message: "try to_i" },
        ],
      },
    ],
  });
});

test("github escapes what would end a property or start another command", () => {
  expect(renderGithub(...at("a «b»", { file: "x,y:z.gl", message: "100%\n::error::b" }))).toBe(
    "::error file=x%2Cy%3Az.gl,line=1,endLine=1,col=3,endColumn=4,title=no-method::100%25%0A::error::b\n",
  );
  expect(renderGithub(...at("«a\nb»", { severity: "warning", notes: [{ message: "n" }] }))).toBe(
    "::warning file=a.gl,line=1,endLine=2,title=no-method::wrong%0Anote: n\n",
  );
});

test.each([
  ["lenght", "length"],
  ["mpa", "map"],
  ["SIZE", "size"],
  ["empty", "empty?"],
  ["cap", "map"],
  ["x", undefined],
  ["length", undefined],
  ["frobnicate", undefined],
])("the nearest name to %s is %s", (name, expected) => {
  expect(nearest(name, ["tap", "map", "length", "size", "empty?", "y"])).toBe(expected);
});
