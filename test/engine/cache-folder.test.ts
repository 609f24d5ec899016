import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readEntry, sha1Of, writeEntry } from "../../src/host/cache/cache-folder.js";
import { prune } from "../../src/host/cache/prune.js";
import { gloss, startGloss } from "../support/gloss.js";
import { lacks, rubies } from "../support/rubies.js";
import { tempProject } from "../support/temp-project.js";

function usedDaysAgo(path: string, days: number): void {
  const time = new Date(Date.now() - days * 24 * 60 * 60 * 1000);
  utimesSync(path, time, time);
}

describe("the cache's folder", () => {
  test("loses the least recently used entries until the rest fit, and nothing that is not an entry", () => {
    const names = ["a", "b", "c"].map((key, index) => `${index % 2 ? "projects" : "gems"}/${sha1Of(key)}-0`);
    const cache = tempProject(Object.fromEntries([...names, "gems/notes.txt"].map((name) => [name, "x".repeat(100)])));
    [...names, "gems/notes.txt"].forEach((name, index) => usedDaysAgo(cache.path(name), [2, 3, 1, 99][index]));
    prune(cache.root, 250);
    expect(cache.list()).toEqual([names[0], names[2], "gems/notes.txt"].sort());
  });

  test("loses entries that were not read for a month, when another is added", () => {
    const cache = tempProject();
    const [read, unread, added] = ["a", "b", "c"].map((key) => cache.path(`old/projects/${sha1Of(key)}`));
    for (const path of [read, unread]) writeEntry(path, "stamp", Uint8Array.of(1));
    for (const name of cache.list()) usedDaysAgo(cache.path(name), 31);
    expect(readEntry(read, "stamp")).toBeDefined();
    // A process prunes each folder once, so the entries move to one that it has not seen.
    const moved = (path: string) => path.replace("/old/", "/gloss/");
    renameSync(cache.path("old"), cache.path("gloss"));
    writeEntry(moved(added), "stamp", Uint8Array.of(1));
    expect([read, unread, added].map((path) => readEntry(moved(path), "stamp") !== undefined)).toEqual([
      true,
      false,
      true,
    ]);
  });

  test("has entries that only their owner can read, and that any damage turns into a miss", () => {
    const cache = tempProject();
    const path = cache.path(`gloss/projects/${sha1Of("a")}`);
    writeEntry(path, "stamp", Buffer.from("content"));
    const file = cache.path(cache.list()[0]);
    expect(statSync(file).mode & 0o077).toBe(0);
    expect([readEntry(path, "stamp")?.toString(), readEntry(path, "other")]).toEqual(["content", undefined]);
    const whole = readFileSync(file);
    for (let at = 0; at < whole.length; at++) {
      for (const damaged of [whole.subarray(0, at), whole.map((byte, index) => (index === at ? byte ^ 1 : byte))]) {
        writeFileSync(file, damaged);
        expect(readEntry(path, "stamp")).toBeUndefined();
      }
    }
  });
});

test("processes that share a cache, and entries of different runs, give the verdict of no cache", async () => {
  const project = tempProject({ "src/a.gl": "def size = 1\n", "src/b.gl": "size.succ(2)\n" });
  const cache = tempProject();
  const env = { XDG_CACHE_HOME: cache.root };
  const args = ["check", "--strictness", "default", "--format", "json"];
  const expected = gloss(project.root, [...args, "--no-cache"], { env }).stdout;
  expect([expected, cache.list()]).toEqual([expect.stringContaining("argument-count"), []]);
  const together = [1, 2, 3].map(() => startGloss(project.root, args, env));
  await Promise.all(together.map(({ exited }) => exited));
  for (const { output } of together) expect(output).toContain(expected);

  const folder = cache.path("gloss/projects");
  const before = readdirSync(folder).map((name) => [join(folder, name), readFileSync(join(folder, name))] as const);
  expect(before).toHaveLength(2);
  project.write({ "src/a.gl": "def size = :a\n" });
  const changed = gloss(project.root, args, { env }).stdout;
  expect(changed).not.toBe(expected);
  for (const [path, bytes] of before) {
    writeFileSync(path, bytes);
    expect(gloss(project.root, args, { env }).stdout).toBe(changed);
  }
});

describe("the formatter", () => {
  function formatted() {
    const project = tempProject({
      ".gloss.yml": "prettify_output_executable_path: fmt",
      ".fmtrc": "# one\n",
      fmt: '#!/bin/sh\necho "$(basename "$1")" >> calls.log\ncat .fmtrc >> "$1"\n',
      "src/a.gl": "puts 1\n",
      "src/b.gl": "puts 2\n",
    });
    chmodSync(project.path("fmt"), 0o755);
    const callsOf = (...args: string[]) => {
      expect(gloss(project.root, args).status).toBe(0);
      const calls = project.has("calls.log") ? project.read("calls.log").trim().split("\n") : [];
      rmSync(project.path("calls.log"), { force: true });
      return calls;
    };
    expect(callsOf("build")).toEqual(["a.rb", "b.rb"]);
    return { project, callsOf };
  }

  test("runs again only for what changed: a source, its settings or itself", () => {
    const { project, callsOf } = formatted();
    expect(callsOf("build")).toEqual([]);
    project.write({ "src/b.gl": "puts 3\n" });
    expect(callsOf("build")).toEqual(["b.rb"]);
    project.write({ ".fmtrc": "# two\n" });
    expect(callsOf("build")).toEqual(["a.rb", "b.rb"]);
    expect(project.read("a.rb")).toMatch(/# two\n$/);
    project.write({ fmt: `${project.read("fmt")}true\n` });
    expect(callsOf("build")).toEqual(["a.rb", "b.rb"]);
    expect([callsOf("build", "--no-cache").length, callsOf("build", "--check").length]).toEqual([2, 2]);
  });

  test.skipIf(lacks(rubies[0], "Ruby"))("keeps its results in place through `gloss run`", () => {
    const { project, callsOf } = formatted();
    const built = project.read("a.rb");
    expect(callsOf("run", "src/a.gl")).toEqual([]);
    expect([built, project.read("a.rb")]).toEqual([expect.stringMatching(/# one\n$/), built]);
  });
});
