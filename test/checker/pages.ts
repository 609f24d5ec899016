import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE_NAME } from "../../src/config/config.js";
import type { Toolchain } from "../../src/host/open-project.js";
import { builtinToolchain, MemoryProject, toolchainOf } from "../support/memory-project.js";
import { rubies } from "../support/rubies.js";
import { mismatches } from "./expectations.js";
import { readSections, type Section } from "./markdown.js";

const installed = rubies
  .map((ruby) => ({ name: ruby.version, toolchain: toolchainOf(ruby) }))
  .filter(({ toolchain }) => toolchain.libraries().core);
const builtin = { name: "no Ruby", toolchain: builtinToolchain };

export function signaturesFor({ settings }: Section) {
  const ruby = settings.get("ruby");
  if (ruby === undefined) return [builtin, ...installed];
  if (ruby === "none") return [builtin];
  return installed.filter(({ name }) => ruby === "any" || name.localeCompare(ruby, "en", { numeric: true }) >= 0);
}

export function configOf({ blocks, settings }: Section): string {
  const written = blocks.find(({ name }) => name === CONFIG_FILE_NAME)?.text ?? "";
  const defaults = {
    type_checking_strictness: settings.get("level") ?? "default",
    check: JSON.stringify(blocks.map(({ name }) => name).filter((name) => name.endsWith(".rb"))),
  };
  const missing = Object.entries(defaults).filter(([key]) => !new RegExp(`^${key}:`, "m").test(written));
  return written + missing.map(([key, value]) => `${key}: ${value}\n`).join("");
}

export function run(page: string, section: Section, toolchain: Toolchain): string[] {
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

export const pages = readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md") && name !== "README.md")
  .sort();

export function sectionsOf(page: string): Section[] {
  return readSections(readFileSync(join(import.meta.dirname, page), "utf8"));
}
