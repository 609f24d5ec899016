import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { generatedFiles } from "../../scripts/generated-files.js";
import { withStrictness } from "../../src/config/config.js";
import type { Example } from "../../src/diagnostics/registry/explanation.js";
import { REGISTRY, type Entry } from "../../src/diagnostics/registry/index.js";
import { configProblems, loadConfig } from "../../src/host/load-config.js";
import { build } from "../../src/host/output/build.js";
import { openWorkspace } from "../../src/host/workspace.js";
import { tempProject } from "../support/temp-project.js";

async function codesOf(example: Example, { code, level }: Entry) {
  const project = tempProject();
  mkdirSync(project.path("src"));
  for (const [name, content] of Object.entries(example)) {
    if (typeof content === "string") project.write({ [name]: content });
    else symlinkSync(content.linkTo, project.path(name));
  }
  const loaded = loadConfig(project.root);
  // A warning has no level of its own, but its example may name one.
  const plain = loaded.config.strictness === "strict" ? "strict" : "default";
  const config = withStrictness(loaded.config, level === "warning" || level === "command" ? plain : level);
  const workspace = await openWorkspace(config, project.root, [], { ruby: false });
  const { problems, faults } = build(workspace, { checkTypes: true, verifyOnly: code === "stale-output" });
  expect(faults).toEqual([]);
  return [...new Set([...configProblems(loaded), ...problems].map((problem) => problem.code))];
}

test.each(REGISTRY)("the examples of $code", async (entry) => {
  expect(await codesOf(entry.failing, entry)).toEqual([entry.code]);
  expect(await codesOf(entry.fixed, entry)).toEqual([]);
});

test("the diagnostics page and the schema are what `npm run generate` writes", async () => {
  for (const [path, text] of await generatedFiles()) expect(readFileSync(path, "utf8"), path).toBe(text);
});
