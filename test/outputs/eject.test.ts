import { appendFileSync, cpSync, readdirSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { gloss, startGloss } from "../support/gloss.js";
import { runRuby } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";
import { build } from "./support.js";

const contents = (project: TempProject) => project.list().map((name) => [name, project.read(name)]);
const visible = (project: TempProject) => project.list().filter((name) => !name.startsWith(".gloss-eject/"));

test("eject leaves Ruby that runs and its signatures, and --dry-run changes nothing", () => {
  const project = tempProject({ "src/notes.txt": "mine" });
  cpSync(new URL("release-77e04d7", import.meta.url), project.root, { recursive: true });
  const before = contents(project);
  const source = project.read("src/lib/shop.gl");
  expect(gloss(project.root, ["eject", "--dry-run"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Would remove src/lib/shop.gl"),
  });
  expect([contents(project), project.has(".gloss")]).toEqual([before, false]);

  expect(gloss(project.root, ["eject"]).status).toBe(0);
  const left = ["exe/shop", "lib/shop.rb", "sig/generated/exe/shop.rbs", "sig/generated/lib/shop.rbs", "src/notes.txt"];
  expect([visible(project), readdirSync(project.path("src")), project.has(".gloss")]).toEqual([
    left,
    ["notes.txt"],
    false,
  ]);
  expect(project.read("lib/shop.rb")).toMatch(/^# frozen_string_literal: true\n\n# A price list\.\n/);
  expect(project.read("sig/generated/lib/shop.rbs")).toMatch(/^# A price list\.\nclass Shop\n/);
  expect(project.read(".gloss-eject/src/lib/shop.gl")).toBe(source);
  expect(runRuby([project.path("exe/shop")]).stdout).toBe("6\nopen: corner\n");
});

test.each([
  ["a type error", { "src/b.gl": 'x : Integer = "a"\n' }, 1],
  ["a signature that cannot be written", { "sig/generated": "in the way" }, 1],
  ["a formatter that fails", { ".gloss.yml": "prettify_output_executable_path: 'false'" }, 2],
])("with %s, eject removes nothing", (_name, files, status) => {
  const project = tempProject({ "src/a.gl": "1\n", ...files });
  const before = contents(project);
  expect(gloss(project.root, ["eject"]).status).toBe(status);
  expect(contents(project)).toEqual(before);
});

test("an edited output stops an eject", () => {
  const project = tempProject({ "src/a.gl": "1\n" });
  build(project);
  appendFileSync(project.path("a.rb"), "2\n");
  expect(gloss(project.root, ["eject", "--dry-run"]).stdout).toContain("[output-conflict]");
});

test("an eject that is killed is finished by the next, and an excluded source stays", async () => {
  const names = Array.from({ length: 60 }, (_, n) => `f${n}`);
  const project = tempProject({
    ".gloss.yml": "src_dir: src\nexclude: [src/draft.gl]",
    "src/draft.gl": "",
    ...Object.fromEntries(names.map((name) => [`src/${name}.gl`, `def ${name} : Integer = 1\n`])),
  });
  const running = startGloss(project.root, ["eject"]);
  while (!project.has(".gloss-eject/unfinished.json") && running.child.exitCode === null) await setImmediate();
  running.child.kill("SIGKILL");
  await running.exited;
  expect(gloss(project.root, ["eject"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("src/draft.gl stays"),
  });
  expect(visible(project)).toHaveLength(2 * names.length + 1);
  for (const name of names)
    expect(project.read(`sig/generated/${name}.rbs`)).toMatch(/^class Object\n.*def f\d+: \(\) -> Integer/s);
});

test("the baseline is offered as a way out only for errors that it can hold", () => {
  const said = (source: string) => gloss(tempProject({ "src/a.gl": source }).root, ["eject"]).stdout;
  expect(said('x : Integer = "a"\n')).toContain("--update-baseline");
  expect(said("def open(\n")).toMatch(/Nothing was removed\.\n$/);
});
