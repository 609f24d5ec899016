import { describe, expect, test } from "vitest";
import type { SourceParser } from "../../src/frontend/erase/source-parser.js";
import { loadPrism } from "../../src/host/load-parser.js";
import { emptyAnnotations } from "../../src/frontend/ruby/annotations.js";
import type { ParsedFile } from "../../src/frontend/ruby/parsed-file.js";
import { Random } from "../support/random.js";
import { lacks, rubies } from "../support/rubies.js";
import { corpusPaths, readRuby, survivesGrammar } from "./corpus.js";
import { roundTrip } from "./insert-annotations.js";
import { parse, parser } from "./support.js";

const SAMPLE = 60;
const prism = loadPrism();

// `npm run bench:syntax` does the same with every file.
test.skipIf(lacks(rubies[0], "Ruby"))(
  "a sample of the installed Ruby files survives, with and without annotations",
  () => {
    const [paths, random] = [corpusPaths(), new Random(1)];
    let annotations = 0;
    for (let seed = 0; seed < SAMPLE; seed++) {
      const path = random.pick(paths);
      const ruby = readRuby(prism, path);
      if (ruby === undefined) continue;
      expect(parse(ruby).ruby, path).toBe(ruby);
      expect(survivesGrammar(prism, parser, ruby), path).toBe(true);
      const result = roundTrip(prism, parser, ruby, seed);
      expect(result.verdict, `${path}:${result.detail}`).toBe("same");
      annotations += result.annotations;
    }
    expect(annotations).toBeGreaterThan(SAMPLE * 10);
  },
);

describe("the measures notice a front end that", () => {
  const RUBY = "def f(a, b = 1, c: 2)\n  d = a # note\nend\n";
  const spoiled = (spoil: (file: ParsedFile) => Partial<ParsedFile>) =>
    ({
      parse: (_: string, text: string) => ({ ...parse(text), ...spoil(parse(text)) }),
    }) as unknown as SourceParser;

  test("changes other text", () => {
    const careless = spoiled(({ ruby }) => ({ ruby: ruby.replace(" # note", "") }));
    expect(roundTrip(prism, careless, RUBY, 1).verdict).toBe("wrong");
    expect(survivesGrammar(prism, careless, RUBY)).toBe(false);
  });

  test("erases types but loses them", () => {
    expect(
      roundTrip(
        prism,
        spoiled(() => ({ annotations: emptyAnnotations() })),
        RUBY,
        1,
      ).verdict,
    ).toBe("wrong");
  });

  test("knows only Ruby", () => {
    const plain = spoiled(({ text }) => parser.parse("a.rb", text, { language: "ruby" }));
    expect(roundTrip(prism, plain, RUBY, 1).verdict).toBe("refused");
    expect(survivesGrammar(prism, plain, RUBY)).toBe(false);
  });
});
