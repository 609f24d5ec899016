import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadConfig } from "../../src/host/load-config.js";
import { openProjectWith } from "../../src/host/open-project.js";
import { builtinToolchain } from "../support/memory-project.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

const FILES = {
  ".gloss.yml": "type_checking_strictness: default\nstrict_require: true\n",
  "src/a.gl": 'require "plain"\nrequire_relative "later"\n"a" + plain\n"a" + Typed.new.size\n1.succ(2)\n',
  "lib/plain.rb": "def plain = 'a'\n",
  "sig/typed.rbs": "class Typed\n  def size: () -> String\nend\n",
};

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function run(folder: TempProject, cache: boolean) {
  const parse = vi.spyOn(builtinToolchain.parser, "parse").mockClear();
  const project = openProjectWith(builtinToolchain, loadConfig(folder.root).config, { cache });
  const { diagnostics } = project.check();
  const outputs = project.sources().map(({ path }) => Buffer.from(project.emit(path)?.bytes ?? []).toString("hex"));
  project.saveCache();
  return { result: { diagnostics, outputs }, parsed: parse.mock.calls.length > 0 };
}

function cachedProject() {
  const [folder, home] = [tempProject(FILES), tempProject()];
  vi.stubEnv("XDG_CACHE_HOME", home.root);
  return { folder, home, first: run(folder, true) };
}

test("a second run parses nothing and gives the same, unless told to ignore the cache", () => {
  const { folder, first } = cachedProject();
  expect(first.result.diagnostics.map(({ code }) => code)).toEqual(["unresolved-require", "argument-count"]);
  expect(run(folder, true)).toEqual({ result: first.result, parsed: false });
  expect(run(folder, false)).toEqual({ result: first.result, parsed: true });
});

test.each([
  ["a source", { "src/a.gl": FILES["src/a.gl"].replace("(2)", "( )") }],
  ["only a source's byte order mark", { "src/a.gl": `\uFEFF${FILES["src/a.gl"]}` }],
  ["a new source", { "src/b.gl": "1.succ(2)\n" }],
  ["a required file", { "lib/plain.rb": "def plain = 1.5\n" }],
  ["a file that a require now finds", { "later.rb": "" }],
  ["a file that a require now finds first", { "src/plain.rb": "def plain = 1.5\n" }],
  ["a signature", { "sig/typed.rbs": FILES["sig/typed.rbs"].replace("String", "Float") }],
  ["the configuration", { ".gloss.yml": "type_checking_strictness: lenient\n" }],
])("the result follows a change to %s", (_, change) => {
  const { folder, first } = cachedProject();
  folder.write(change);
  const { result } = run(folder, true);
  expect(result).not.toEqual(first.result);
  expect(result).toEqual(run(folder, false).result);
});

test("a damaged entry is rebuilt", () => {
  const { folder, home, first } = cachedProject();
  const entries = home.path("gloss/projects");
  for (const name of readdirSync(entries)) writeFileSync(join(entries, name), "damaged");
  expect(run(folder, true)).toEqual(first);
  expect(run(folder, true).parsed).toBe(false);
});

test("a cache folder that cannot be written changes nothing", () => {
  const { folder, first } = cachedProject();
  vi.stubEnv("XDG_CACHE_HOME", folder.path("lib/plain.rb"));
  expect([run(folder, true), run(folder, true)]).toEqual([first, first]);
});
