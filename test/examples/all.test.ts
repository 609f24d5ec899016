import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { lacks, rubies } from "../support/rubies.js";
import { REPOSITORY } from "../support/temp-project.js";
import { preferring } from "./example.js";

const EXAMPLES = join(REPOSITORY, "examples");
const names = readdirSync(EXAMPLES, { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? [entry.name] : [],
);

test.each(names)("%s is strict, with nothing ignored", (name) => {
  const read = (path: string) => readFileSync(join(EXAMPLES, name, path), "utf8");
  expect(read(".gloss.yml")).toContain("type_checking_strictness: strict");
  expect(read(".gloss.yml")).not.toMatch(/diagnostics|overrides|exclude/);
  const sources = readdirSync(join(EXAMPLES, name), { recursive: true, encoding: "utf8" });
  expect(sources.filter((file) => file.endsWith(".gl") && read(file).includes(":ignore"))).toEqual([]);
});

function diagnosticsOf(folder: string, env: NodeJS.ProcessEnv) {
  return JSON.parse(gloss(folder, ["check", "--no-cache", "--format", "json"], { env }).stdout).diagnostics;
}

test("the repository's own configuration checks with no Ruby installed", () => {
  expect(diagnosticsOf(REPOSITORY, { PATH: "" })).toEqual([]);
});

describe.skipIf(lacks(rubies[0], "Ruby")).each(rubies)("against the signatures of Ruby $version", (ruby) => {
  test.each(names)("%s has no errors", (name) => {
    expect(diagnosticsOf(join(EXAMPLES, name), preferring(ruby))).toEqual([]);
  });
});
