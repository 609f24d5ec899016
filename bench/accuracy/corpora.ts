import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { CONFIG_FILE_NAME, withStrictness } from "../../src/config/config.js";
import { parseConfig } from "../../src/config/parse.js";
import type { Level } from "../../src/diagnostics/codes.js";
import type { Project } from "../../src/engine/project.js";
import { frameworksIn } from "../../src/host/frameworks.js";
import { openProjectWith, type Toolchain } from "../../src/host/open-project.js";
import { MEMORY_ROOT, MemoryProject, toolchainOf } from "../../test/support/memory-project.js";
import { findRuby, type Ruby, rubies, runProgram } from "../../test/support/rubies.js";

/** Code that is measured as a project of its own. */
export interface Corpus {
  readonly name: string;
  readonly ruby: Ruby;
  readonly root: string;
  open(level: Level): Project;
}

/** Debian's gems that the checker was developed against. `--gem` measures others. */
export const DEVELOPMENT_GEMS = `actionmailer activejob activemodel activerecord builder concurrent-ruby
  diff-lcs globalid i18n listen loofah mustermann rack rack-test rake regexp_parser rspec-core rspec-expectations
  rspec-mocks rubocop-ast simplecov sinatra thor tzinfo webrick zeitwerk`.split(/\s+/);

const toolchains = new Map<Ruby, Toolchain>();

/** The Ruby files at these paths of a folder, as the `lib/` of a project in memory. */
function library(name: string, ruby: Ruby, folder: string, paths: readonly string[]): Corpus[] {
  const isSource = (path: string): boolean =>
    path.endsWith(".rb") && statSync(join(folder, path), { throwIfNoEntry: false })?.isFile() === true;
  const sources = paths.filter(isSource);
  const open = (level: Level): Project => {
    const files = sources.map((path) => [join("lib", path), readFileSync(join(folder, path), "utf8")] as const);
    const config = `check: [lib]\ntype_checking_strictness: ${level}\n`;
    const toolchain = toolchains.get(ruby) ?? toolchainOf(ruby);
    toolchains.set(ruby, toolchain);
    return new MemoryProject({ ...Object.fromEntries(files), [CONFIG_FILE_NAME]: config }, {}, toolchain).project;
  };
  return sources.length > 0 ? [{ name, ruby, root: MEMORY_ROOT, open }] : [];
}

function pathsUnder(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
}

export function standardLibraries(): Corpus[] {
  const ruby = findRuby("3.4");
  if (!ruby) throw new Error("This needs Ruby 3.4, on PATH or in GLOSS_TEST_RUBIES");
  const folder = runProgram(ruby.executable, ["-e", 'print RbConfig::CONFIG["rubylibdir"]']).stdout;
  const names = new Set(readdirSync(folder).map((name) => name.replace(/\.rb$/, "")));
  return [...names].sort().flatMap((name) => {
    const inside = pathsUnder(join(folder, name)).map((path) => join(name, path));
    return library(name, ruby, folder, [`${name}.rb`, ...inside]);
  });
}

/** Those of the gems that the Ruby on PATH has. */
export function installedGems(names: readonly string[]): Corpus[] {
  const [ruby] = rubies;
  const script = "Gem::Specification.latest_specs.each { puts [_1.name, _1.full_require_paths.last].join(' ') }";
  const lines = runProgram(ruby.executable, ["-e", script]).stdout.split("\n");
  return names.flatMap((name) => {
    const folder = lines.find((line) => line.startsWith(`${name} `))?.slice(name.length + 1);
    const found = folder === undefined ? [] : library(name, ruby, folder, pathsUnder(folder));
    if (found.length === 0) console.log(`${name} is not installed as a gem with a folder of its own`);
    return found;
  });
}

/** A project on disk, with the Ruby on PATH. Without a `.gloss.yml`, its `app` and `lib` are checked, or else all of it. */
export function projectIn(folder: string): Corpus {
  const [ruby] = rubies;
  const root = resolve(folder);
  const file = join(root, CONFIG_FILE_NAME);
  const usual = ["app", "lib"].filter((name) => existsSync(join(root, name)));
  const text = existsSync(file)
    ? readFileSync(file, "utf8")
    : `check: [${usual.join(", ") || "."}]\nframeworks: [${frameworksIn(root).join(", ")}]\n`;
  const toolchain = toolchainOf(ruby, root);
  const open = (level: Level): Project =>
    openProjectWith(toolchain, withStrictness(parseConfig(text, root).config, level));
  return { name: basename(root), ruby, root, open };
}
