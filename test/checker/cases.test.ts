import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinToolchain, MemoryProject, toolchainOf } from "../support/memory-project.js";
import { rubies } from "../support/rubies.js";

const folder = join(import.meta.dirname, "cases");
const toolchains = [
  { signatures: "no Ruby", toolchain: builtinToolchain },
  ...rubies.map((ruby) => ({ signatures: `Ruby ${ruby.version}`, toolchain: toolchainOf(ruby) })),
];

describe.each(toolchains)("the reference cases, with $signatures", ({ toolchain }) => {
  test.each(readdirSync(folder))("%s", (name) => {
    const text = readFileSync(join(folder, name), "utf8");
    const level = /^# level: (\w+)/.exec(text)?.[1];
    const file = `src/${name}`;
    const memory = new MemoryProject(
      { ".gloss.yml": `type_checking_strictness: ${level}`, [file]: text },
      {},
      toolchain,
    );
    const expected = text.split("\n").flatMap((line, index) => {
      const code = /# error: ([a-z-]+)\s*$/.exec(line)?.[1];
      return code ? `${file}:${index + 1} ${code}` : [];
    });
    const errors = new Set(memory.verdicts().filter((verdict) => !verdict.endsWith("revealed-type")));
    expect([...errors]).toEqual(expected);
  });
});
