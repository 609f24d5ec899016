import { cpSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { gloss, Running } from "../support/gloss.js";
import { lacks, rubies } from "../support/rubies.js";
import { sharedPath, tempProject } from "../support/temp-project.js";
import { verdicts } from "./programs.js";

// The program of johansenja's 2021 Gloss tutorial. It is not ours to include, so it is read from beside the checkout.
const tutorial = sharedPath("tutorial");
const cases = join(import.meta.dirname, "../checker/cases");

function copyOfTutorial() {
  const project = tempProject();
  cpSync(String(tutorial), project.root, { recursive: true });
  return project;
}

describe.skipIf(!tutorial)("the tutorial", () => {
  const setups = [{ version: "none", executable: "" }, ...rubies];

  test.each(setups)("builds unchanged, also at default, and fails at strict; Ruby: $version", ({ executable }) => {
    const project = copyOfTutorial();
    const env = { PATH: executable && dirname(executable), HOME: project.root };
    expect(gloss(project.root, ["build"], { env }).status).toBe(0);
    expect(project.list().filter((name) => name.endsWith(".rb"))).toEqual([
      "app.rb",
      "errors.rb",
      "interface.rb",
      "ofo.rb",
    ]);
    expect(gloss(project.root, ["check", "--strictness", "default"], { env }).status).toBe(0);

    const strict = verdicts(
      gloss(project.root, ["check", "--strictness", "strict", "--format", "json"], { env }).stdout,
    );
    // The element is used on the line after the one that takes it.
    const use =
      project
        .read("src/ofo.gl")
        .split("\n")
        .findIndex((line) => line.includes("[-1]")) + 2;
    expect(strict).toContainEqual(expect.stringMatching(/ missing-annotation$/));
    expect(strict).toContainEqual(`src/ofo.gl:${use} possibly-nil`);
  });

  test.skipIf(lacks(rubies[0], "Ruby")).each(rubies)("gives all six answers on Ruby $version", async (ruby) => {
    const project = copyOfTutorial();
    gloss(project.root, ["build"]);
    project.write({ "sync.rb": "$stdout.sync = true" });
    const app = new Running(ruby.executable, ["-r./sync", "app.rb"], project.root);
    const answers = { CLI: 151, III: 3, MCMXIV: 1914, LIP: undefined, IIIII: 5, IIX: 8 };
    for (const [numeral, answer] of Object.entries(answers)) {
      await app.waitFor("numeral:");
      app.child.stdin.write(`${numeral}\n`);
      await app.waitFor(answer === undefined ? "Unexpected" : `Answer: ${answer}\n`);
    }
    await app.waitFor("numeral:");
    app.child.kill("SIGINT");
    expect((await app.exited).status).toBe(0);
  });
});

const basics = readdirSync(cases).filter((name) => name.startsWith("basics-"));

test.each(basics)("the executable gives %s its verdicts, and writes nothing where there are errors", (name) => {
  const source = readFileSync(join(cases, name), "utf8");
  const level = /lenient|default|strict\b/.exec(source)?.[0];
  const expected = source.split("\n").flatMap((line, at) => {
    const code = /# error: ([\w-]+)$/.exec(line)?.[1];
    return code ? `src/case.gl:${at + 1} ${code}` : [];
  });
  const project = tempProject({ "src/case.gl": source });
  const { status, stdout } = gloss(project.root, ["build", "--strictness", String(level), "--format", "json"]);
  expect([...new Set(verdicts(stdout))]).toEqual(expected);
  expect([status, project.has("case.rb")]).toEqual(expected.length > 0 ? [1, false] : [0, true]);
});
