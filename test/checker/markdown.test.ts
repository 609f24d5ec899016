import { describe, expect, test } from "vitest";
import { lacks } from "../support/rubies.js";
import { pages, run, sectionsOf, signaturesFor } from "./pages.js";

for (const page of pages) {
  describe(page, () => {
    for (const section of sectionsOf(page)) {
      const signatures = signaturesFor(section);
      test.skipIf(lacks(signatures[0], `Ruby ${section.settings.get("ruby")}`))(section.title, () => {
        const runs = signatures.map(({ name, toolchain }) => ({ name, problems: run(page, section, toolchain) }));
        const problems = [...new Set(runs.flatMap(({ problems }) => problems))].map((problem) => {
          const names = runs.filter(({ problems }) => problems.includes(problem)).map(({ name }) => name);
          return names.length === runs.length ? problem : `${problem} (with ${names.join(", ")})`;
        });
        if (problems.length > 0) expect.fail(`\n${problems.join("\n")}`);
      });
    }
  });
}
