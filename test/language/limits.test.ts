import { expect, test } from "vitest";
import { decodeSource, MAX_SOURCE_BYTES } from "../../src/source/decode.js";
import { erase, errorsOf } from "./support.js";

const TYPED = "z : Integer = 1\n";
const nest = (open: string, inner: string, close: string) => (count: number) =>
  open.repeat(count) + inner + close.repeat(count);
const list = (count: number, item: (index: number) => string, separator: string) =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

test.each<[string, (count: number) => string, number, number, string]>([
  ["brackets", nest("[", "1", "]"), 390, 410, "400 levels"],
  ["typed blocks", nest("f { |a : A|\n", "1\n", "}\n"), 190, 3000, "400 levels"],
  ["assertions", nest("(", "1", " : A)"), 390, 20_000, "400 levels"],
  ["calls", (count) => `a${".b".repeat(count)}`, 2490, 2510, "chains of 2500"],
  ["branches", (count) => `if a\n${"elsif (b : B)\n".repeat(count)}end`, 2490, 2510, "chains of 2500"],
  ["types", (count) => `a : ${nest("A[", "B", "]")(count)} = 1`, 95, 105, "100"],
  [
    "parameters that assign",
    (count) => `def f(${list(count, (n) => `@a${n} = g`, ", ")}); end`,
    100,
    101,
    "100 parameters",
  ],
  ["passes of a macro", (count) => `{% for n in 1..${count} %}#{% end %}`, 20_000, 20_001, "20,000"],
])("%s are read up to the limit, and refused past it", (_, source, below, above, limit) => {
  expect(errorsOf(TYPED + source(below))).toEqual([]);
  expect(errorsOf(TYPED + source(above))).toEqual([expect.stringMatching(`^\\S+ limit .*${limit}`)]);
  expect(erase(TYPED)).toBe("z = 1\n");
});

test("a file that is too large is refused unread", () => {
  expect(decodeSource(Buffer.alloc(MAX_SOURCE_BYTES, "#")).ok).toBe(true);
  expect(decodeSource(Buffer.alloc(MAX_SOURCE_BYTES + 1, "#"))).toMatchObject({
    code: "limit",
    message: expect.stringContaining("4 MB"),
  });
});

test("a file with too many expressions is refused, and poisons no later file", () => {
  expect(errorsOf(`${"1+".repeat(1_000_000)}1`)).toEqual([expect.stringMatching(/^\S+ limit .*96 MB/)]);
  expect(erase(TYPED)).toBe("z = 1\n");
});

test.each([
  ["methods without an end", list(3000, (n) => `def a${n}(x : A)`, "\n")],
  ["heredocs without an end", TYPED + "x <<A\n".repeat(3000)],
])("thousands of %s are refused", (_, source) => {
  expect(errorsOf(source)).toEqual([expect.stringMatching(/^\S+ limit /)]);
});

test.each([300, 2000])("a heredoc's delimiter may have %i characters", (length) => {
  const heredoc = `<<~${"A".repeat(length)}\n  a : A = 1\n${"A".repeat(length)}\n`;
  expect(erase(`x : String = ${heredoc}${TYPED}`)).toBe(`x = ${heredoc}z = 1\n`);
});

test("more open heredocs than the scanner can hold poison no later file", () => {
  const names = list(40, (n) => `${"A".repeat(300)}${n}`, " ").split(" ");
  const heredocs = `[${names.map((name) => `<<${name}`).join(", ")}]\n${names.map((name) => `text\n${name}\n`).join("")}`;
  expect(erase(heredocs)).toBe(heredocs);
  const errors = errorsOf(TYPED + heredocs + TYPED);
  if (errors.length === 0) expect(erase(TYPED + heredocs + TYPED)).toBe(`z = 1\n${heredocs}z = 1\n`);
  expect(erase(`x : String = <<A\na\nA\n${TYPED}`)).toBe("x = <<A\na\nA\nz = 1\n");
});
