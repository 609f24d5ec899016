import { expect, test, vi } from "vitest";
import { checkAround } from "../../src/engine/analysis/by-definition.js";
import type { Store } from "../../src/engine/host.js";
import { configOf, pages, sectionsOf } from "../checker/pages.js";
import { builtinToolchain, MemoryProject } from "../support/memory-project.js";

vi.mock("../../src/engine/analysis/by-definition.js", { spy: true });

// The checker's own examples use every kind of summary, question and type. If one of those does not survive being
// stored, or is not the same when asked for again, a later process checks a file anew or comes to another verdict.

test.each(pages)("the results for %s are taken over from the cache", (page) => {
  for (const section of sectionsOf(page)) {
    const entries = new Map<string, Uint8Array>();
    const store: Store = { read: (key) => entries.get(key), write: (key, _, bytes) => void entries.set(key, bytes) };
    const files = Object.fromEntries(section.blocks.map(({ name, text }) => [name, text]));
    const run = (added: Record<string, string>) => {
      vi.mocked(checkAround).mockClear();
      const all = { ...files, ...added, ".gloss.yml": configOf(section) };
      const memory = new MemoryProject(all, { cache: true }, { ...builtinToolchain, store });
      const diagnostics = memory.check();
      const summaries = Object.keys(files).map((name) => memory.project.declarations(memory.path(name)));
      memory.project.saveCache();
      return { diagnostics, summaries, checked: vi.mocked(checkAround).mock.calls.length };
    };
    const first = run({});
    // An empty file of signatures makes another environment, which must give the same answers.
    const { summaries, ...second } = run({ "sig/zz-empty.rbs": "" });
    expect.soft(second, section.title).toEqual({ diagnostics: first.diagnostics, checked: 0 });
    expect(summaries, section.title).toEqual(first.summaries);
    // Without the results of checks, each file is checked again from the stored summaries and inferred types.
    const [key, bytes] = [...entries].find(([name]) => name.startsWith("traces"))!;
    entries.set(key, Buffer.from(JSON.stringify({ ...JSON.parse(Buffer.from(bytes).toString()), checks: [] })));
    const { diagnostics, checked } = run({});
    expect({ diagnostics, checked }, section.title).toEqual({ diagnostics: first.diagnostics, checked: first.checked });
  }
});
