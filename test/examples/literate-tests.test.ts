import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby();

describe.skipIf(lacks(ruby, "Ruby"))("literate-tests", () => {
  const example = builtExample("literate-tests", ruby);

  test("passes its own README", () => {
    expect(example.run(["README.md"])).toMatchObject({
      status: 0,
      stdout: lines("pass  Expectations", "pass  Shared variables", "2 examples, 0 failed"),
    });
  });

  test("reports wrong values, exceptions and syntax errors at their lines", () => {
    const block = (title: string, ...code: string[]) => lines(`# ${title}`, "```ruby", ...code, "```");
    const text =
      block("Sum", "# a comment", "1 + 1 # => 3") +
      block("Raise", "1 / 0") +
      block("Parse", "def") +
      block("Exit", "exit");
    example.project().write({ "bad.md": text.replaceAll("\n", "\r\n") });
    const { status, stdout } = example.run(["--tap", "bad.md"]);
    expect(stdout.trim().split("\n")).toEqual([
      "not ok - Sum",
      "# bad.md:4: expected 3, got 2",
      "not ok - Raise",
      "# bad.md:8: ZeroDivisionError: divided by 0",
      "not ok - Parse",
      expect.stringMatching(/^# bad.md:12: SyntaxError/),
      "not ok - Exit",
      "# bad.md:16: SystemExit: exit",
      "1..4",
    ]);
    expect(status).toBe(1);
  });

  test.each([
    ["none.md", "No such file or directory - none.md"],
    ["open.md", "open.md:2: this code block is never closed"],
    ["binary.md", "binary.md is not UTF-8 text"],
    ["--loud", "usage: literate-tests [--tap] FILE.md..."],
  ])("explains %s", (argument, message) => {
    example.project().write({ "open.md": "text\n```ruby\n1\n", "binary.md": Uint8Array.of(0x61, 0xff) });
    expect(example.run([argument])).toMatchObject({ status: 1, stderr: lines(message) });
  });

  test("a reporter that lacks a method of the interface is an error", () => {
    example.expectReported({
      file: "src/reporters.gl",
      replace: ["def finished(total : Integer, _failures", "def finish(total : Integer, _failures"],
      code: "assignment-type",
      atFile: "src/main.gl",
      at: "TapReporter.new",
    });
  });
});
