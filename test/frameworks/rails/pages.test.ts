import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readSections } from "../../checker/markdown.js";
import { run, signaturesFor } from "../../checker/pages.js";

// The pages have the format of test/checker. The files of a page's first section belong to every later one.

const CONFIG = { name: ".gloss.yml", text: "frameworks: [rails]\n", line: 1 };

for (const page of readdirSync(import.meta.dirname).filter((name) => name.endsWith(".md"))) {
  const [shared, ...sections] = readSections(readFileSync(join(import.meta.dirname, page), "utf8"));
  describe(page, () => {
    test.each(sections)("$title", (section) => {
      const own = new Set(section.blocks.map(({ name }) => name));
      const blocks = [CONFIG, ...shared.blocks].filter(({ name }) => !own.has(name)).concat(section.blocks);
      // With no Ruby, and with the newest.
      const signatures = signaturesFor(section).filter((_, index, all) => index === 0 || index === all.length - 1);
      for (const { toolchain } of signatures) expect(run(page, { ...section, blocks }, toolchain)).toEqual([]);
    });
  });
}
