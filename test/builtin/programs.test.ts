import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinToolchain, MemoryProject, toolchainOf } from "../support/memory-project.js";
import { lacks, rubies, runProgram } from "../support/rubies.js";
import { tempProject } from "../support/temp-project.js";

// Everyday uses of core and the standard library. Running them shows that they are correct, so any report is false.

const FOLDER = join(import.meta.dirname, "programs");
const toolchains = [
  { signatures: "no Ruby", toolchain: builtinToolchain },
  ...rubies.map((ruby) => ({ signatures: `Ruby ${ruby.version}`, toolchain: toolchainOf(ruby) })),
];

describe.each(readdirSync(FOLDER))("%s", (name) => {
  const path = join(FOLDER, name);

  test.skipIf(lacks(rubies[0], "Ruby"))("runs", () => {
    for (const ruby of rubies) {
      const { status, stderr } = runProgram(ruby.executable, ["-W0", path], { cwd: tempProject().root });
      expect(status, stderr).toBe(0);
    }
  });

  test.each(toolchains)("has no errors with the signatures of $signatures", ({ toolchain }) => {
    const files = {
      ".gloss.yml": "type_checking_strictness: default\ncheck: [lib]",
      "lib/program.rb": readFileSync(path, "utf8"),
    };
    const memory = new MemoryProject(files, {}, toolchain);
    const verdicts = memory.verdicts();
    expect(memory.check().map(({ message }, index) => `${verdicts[index]} ${message}`)).toEqual([]);
  });
});
