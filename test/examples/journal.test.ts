import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby("3.1", ["pstore", "logger"]);

describe.skipIf(lacks(ruby, "Ruby with PStore and Logger"))("journal", () => {
  const example = builtExample("journal", ruby);
  const journal = (file: string, ...args: string[]) => example.run(args, { env: { JOURNAL: file } });

  test("keeps, finds, logs, exports and imports notes", () => {
    journal("a", "add", "Planted the quince #Garden");
    journal("a", "add", "Crème brûlée\nwent well");
    expect(journal("a", "show", "1").stdout).toMatch(
      /^Note 1, \d{4}-.*\nTags: #garden\n\nPlanted the quince #Garden\n$/,
    );
    expect(journal("a", "search", "CRÈME").stdout).toBe("2. Crème brûlée\n");
    journal("a", "delete", "1");
    expect(example.project().read("a.log")).toMatch(/added note 1\n.*added note 2\n.*deleted note 1\n/);

    example.project().write({ "notes.yml": journal("a", "export").stdout });
    expect(journal("b", "import", "notes.yml").stdout).toBe("1. Crème brûlée\n");
    expect(journal("b", "export").stdout).toBe(example.project().read("notes.yml"));
  });

  test("reads a Windows-1252 text file", () => {
    example.project().write({ "old.txt": Buffer.from("Caf\xe9 for \x805\r\n", "latin1") });
    expect(journal("c", "import", "old.txt").stdout).toBe("1. Café for €5\n");
  });

  test.each([
    ["d", ["show", "9"], /^There is no note 9/],
    ["d", ["add", " "], /^A note needs some text/],
    ["d", ["import", "broken.yml"], /^broken.yml is not valid YAML/],
    ["d", ["import", "odd.yml"], /^odd.yml is not a list of notes: \[0\]\[:written\] must be Time, but is /],
    ["d", ["show", "one"], /^usage:/],
    ["README.md", ["list"], /^README.md is not a journal/],
  ])("explains bad input to %s: %j", (file, args, message) => {
    example.project().write({ "broken.yml": "a: [", "odd.yml": lines("- text: 3") });
    expect(journal(file, ...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test("passing an id as text is an error", () => {
    example.expectReported({
      file: "src/main.gl",
      replace: ["journal.fetch(id.to_i)", "journal.fetch(id)"],
      code: "argument-type",
    });
  });
});
