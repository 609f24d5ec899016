import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isEarlierExport } from "../../src/export/earlier-export.js";
import { LEVELS } from "../../src/diagnostics/codes.js";
import { findingsOf, projectOf } from "../language/executable.js";
import { lacks, rubies } from "../support/rubies.js";
import { validate } from "./validate.js";

const sample = (name: string) => readFileSync(new URL(`parcels/${name}`, import.meta.url), "utf8");
const [LIBRARY, USER] = [sample("parcels.gl"), sample("user.gl")];

const GEM = {
  "gem/.gloss.yml": "out_dir: lib\nrbs_out_dir: sig\n",
  "gem/src/parcels.gl": LIBRARY,
  "gem/parcels.gemspec": 'Gem::Specification.new("parcels", "1.0.0") { |spec| spec.summary = spec.author = "a" }\n',
  Gemfile: 'gem "parcels", path: "gem"\n',
  "Gemfile.lock": "PATH\n  remote: gem\n  specs:\n    parcels (1.0.0)\n\nDEPENDENCIES\n  parcels!\n",
};

/** A project that uses the gem, which has been built. */
function userOfGem(source: string) {
  const project = projectOf({ ...GEM, "src/user.gl": source });
  expect(findingsOf({ root: project.path("gem") }, "build")).toEqual([]);
  return project;
}

const inUser = (findings: ReturnType<typeof findingsOf>) =>
  findings.filter(({ file, severity }) => file === "src/user.gl" && severity === "error");

describe.skipIf(lacks(rubies[0], "Ruby"))("a gem written in Gloss", () => {
  test("gives its users the verdicts and the checked assertions that its source would", () => {
    const [fromGem, fromSource] = [userOfGem(USER), projectOf({ "src/parcels.gl": LIBRARY, "src/user.gl": USER })];
    for (const level of LEVELS) {
      const [exported, direct] = [fromGem, fromSource].map((project) =>
        inUser(findingsOf(project, "check", "--strictness", level)).map(
          ({ line, code, message }) => `${line} ${code} ${message}`,
        ),
      );
      expect(exported, level).toEqual(direct);
      if (level !== "default") continue;
      const marked = USER.split("\n").flatMap(
        (text, index) => /# error: (.+)/.exec(text)?.[1].replace(/^/, `${index + 1} `) ?? [],
      );
      expect(direct.map((text) => text.split(" ", 2).join(" "))).toEqual(marked);
    }
    for (const project of [fromGem, fromSource]) findingsOf(project, "build", "--no-check");
    expect(fromGem.read("user.rb")).toBe(fromSource.read("user.rb"));
  });

  test("keeps its sealed classes and modules closed", () => {
    const project = userOfGem(
      'require "parcels"\nclass Oval < Parcels::Shape\n  def area : Float = 1.0\nend\nclass Mark\n  include Parcels::Token\nend\nclass Disc < Parcels::Circle; end\n',
    );
    const found = inUser(findingsOf(project, "check"));
    expect(found.map(({ message }) => /`(Parcels::\w+)`/.exec(message)?.[1])).toEqual([
      "Parcels::Shape",
      "Parcels::Token",
    ]);
  });

  test.each(rubies.filter(({ version }) => version >= "3.4"))(
    "has signatures that the rbs of Ruby $version accepts",
    (ruby) => {
      expect(validate(ruby, userOfGem("").path("gem"), ["sig"])).toBe("");
    },
  );
});

test("signatures that were exported before there were annotations are still current", () => {
  const earlier = "type id = Integer\n\nclass Shape\n  def corner: () -> [Integer]\nend\n";
  const annotated = (annotation: string) =>
    `%a{gloss:name Id}\ntype id = Integer\n\n${annotation}\nclass Shape\n  def corner: %a<gloss:type {Integer}> () -> [Integer]\nend\n`;
  expect(isEarlierExport(earlier, annotated("%a{gloss:abstract}"))).toBe(true);
  expect(isEarlierExport(earlier, annotated("%a{gloss:sealed ::Circle}"))).toBe(false);
  expect(isEarlierExport(earlier.replace("= Integer", "= String"), annotated(""))).toBe(false);
  expect(isEarlierExport(annotated(""), annotated("%a{gloss:abstract}"))).toBe(false);
});
