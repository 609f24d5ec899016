import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CONFIG_FILE_NAME } from "../../src/config/config.js";
import type { Toolchain } from "../../src/host/open-project.js";
import { builtinToolchain, MemoryProject, toolchainOf } from "../support/memory-project.js";
import { lacks, rubies } from "../support/rubies.js";
import { mismatches } from "./expectations.js";
import { readSections, type Section } from "./markdown.js";

const installed = rubies
  .map((ruby) => ({ name: ruby.version, toolchain: toolchainOf(ruby) }))
  .filter(({ toolchain }) => toolchain.libraries().core);
const builtin = { name: "no Ruby", toolchain: builtinToolchain };

function signaturesFor({ settings }: Section) {
  const ruby = settings.get("ruby");
  if (ruby === undefined) return [builtin, ...installed];
  if (ruby === "none") return [builtin];
  return installed.filter(({ name }) => ruby === "any" || name.localeCompare(ruby, "en", { numeric: true }) >= 0);
}

function configOf({ blocks, settings }: Section): string {
  const written = blocks.find(({ name }) => name === CONFIG_FILE_NAME)?.text ?? "";
  const defaults = {
    type_checking_strictness: settings.get("level") ?? "default",
    check: JSON.stringify(blocks.map(({ name }) => name).filter((name) => name.endsWith(".rb"))),
  };
  const missing = Object.entries(defaults).filter(([key]) => !new RegExp(`^${key}:`, "m").test(written));
  return written + missing.map(([key, value]) => `${key}: ${value}\n`).join("");
}

function run(page: string, section: Section, toolchain: Toolchain): string[] {
  const files = Object.fromEntries(section.blocks.map(({ name, text }) => [name, text]));
  const memory = new MemoryProject({ ...files, [CONFIG_FILE_NAME]: configOf(section) }, {}, toolchain);
  const found = memory.check();
  return section.blocks.flatMap(({ name, text, line }) =>
    mismatches(
      text,
      found.filter(({ file }) => file === memory.path(name)),
      (offset) => `${page}:${line + offset}`,
    ),
  );
}

const pages = readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md") && name !== "README.md")
  .sort();

for (const page of pages) {
  describe(page, () => {
    for (const section of readSections(readFileSync(join(import.meta.dirname, page), "utf8"))) {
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
