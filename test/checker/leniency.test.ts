import { describe, expect, test } from "vitest";
import { LENIENCIES, type LeniencyName, withoutLeniency } from "../../src/check/leniency/table.js";
import { LEVELS } from "../../src/diagnostics/codes.js";
import { lacks } from "../support/rubies.js";
import { pages, run, sectionsOf, signaturesFor } from "./pages.js";

const proofs = pages.flatMap((page) =>
  sectionsOf(page).flatMap((section) =>
    (section.settings.get("leniency")?.split(/\s+/) ?? []).map((name) => ({ name, page, section })),
  ),
);

test("tests name only leniencies that exist", () => {
  expect(proofs.map(({ name }) => name).filter((name) => !(name in LENIENCIES))).toEqual([]);
});

describe.each(Object.keys(LENIENCIES) as LeniencyName[])("%s", (name) => {
  const own = proofs.filter((proof) => proof.name === name);

  test("has a test, with code that is still reported", () => {
    expect(own.some(({ section }) => section.blocks.some(({ text }) => /# (error|warning): \[/.test(text)))).toBe(true);
  });

  for (const { page, section } of own) {
    const [signatures] = signaturesFor(section);
    test.skipIf(lacks(signatures, `Ruby ${section.settings.get("ruby")}`))(`is needed by: ${section.title}`, () => {
      const problemsAt = (level: string) =>
        run(page, { ...section, settings: new Map([...section.settings, ["level", level]]) }, signatures!.toolchain);
      const level = section.settings.get("level") ?? "default";
      expect(problemsAt(level)).toEqual([]);
      expect(withoutLeniency(name, () => problemsAt(level))).not.toEqual([]);
      // Above its level, whatever the rule accepted is reported anyway.
      const above = LEVELS[LEVELS.indexOf(LENIENCIES[name].upTo) + 1];
      const linesOf = (problems: string[]) => [...new Set(problems.map((problem) => /^[^:]+:\d+/.exec(problem)?.[0]))];
      if (!above) return;
      const excused = linesOf(withoutLeniency(name, () => problemsAt(level)));
      expect(linesOf(problemsAt(above))).toEqual(expect.arrayContaining(excused));
    });
  }
});
