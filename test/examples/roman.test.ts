import { describe, expect, test } from "vitest";
import { findRuby, lacks, runProgram } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby();
const withRspec = findRuby("3.1", ["rspec/core"]);

describe.skipIf(lacks(ruby, "Ruby"))("roman", () => {
  const example = builtExample("roman", ruby);

  test("converts both ways, explains bad input and stops at the end of input", () => {
    const { status, stdout } = example.run([], { input: lines("MCMXIV", " 2024\r", "", "xé", "IIX", "4000") });
    expect(stdout.split("> ").slice(1)).toEqual([
      "1914\n",
      "MMXXIV\n",
      "",
      "Sorry: É is not a Roman digit.\n",
      "Sorry: IIX is not a standard numeral; 10 is written X.\n",
      "Sorry: 4000 is not between 1 and 3999.\n",
      "\n",
    ]);
    expect(status).toBe(0);
  });

  test.skipIf(lacks(withRspec, "RSpec"))("passes its specs", () => {
    const { stdout } = runProgram(withRspec!.executable, ["-rrspec/autorun", "spec/roman_spec.rb"], {
      cwd: example.project().root,
    });
    expect(stdout).toContain("8 examples, 0 failures");
  });

  test("forgetting that gets gives nil at the end of input is an error", () => {
    example.expectReported({ file: "src/prompt.gl", replace: ["gets&.scrub&.", "gets.scrub."], code: "possibly-nil" });
  });
});
