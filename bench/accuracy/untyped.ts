import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Lines } from "../../src/source/lines.js";
import { MemoryProject, toolchainOf } from "../../test/support/memory-project.js";
import { findRuby, type Ruby, rubies, runProgram } from "../../test/support/rubies.js";
import { type Options, verdict } from "./measure.js";

// False errors on code that no one annotated. Every error counts as false, although a few are real.

/** Errors per 1,000 lines. */
const TARGETS = { lenient: 0.2, default: 2 } as const;

/** Gems that are measured beside the standard library, where a Ruby has them. Each is the start of a `require`. */
const GEMS = ["active_record", "rspec", "sinatra"];

interface Library {
  readonly name: string;
  readonly ruby: Ruby;
  /** By path, under `lib/`. */
  readonly files: Readonly<Record<string, string>>;
}

/** `name.rb` and everything under `name/`, from each folder. */
function libraryIn(ruby: Ruby, folders: readonly string[], name: string): Library {
  const files = folders.flatMap((folder) => {
    const inside = existsSync(join(folder, name))
      ? readdirSync(join(folder, name), { recursive: true, encoding: "utf8" })
      : [];
    return [`${name}.rb`, ...inside.map((path) => join(name, path))]
      .filter((path) => path.endsWith(".rb") && statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
      .map((path) => [join("lib", path), readFileSync(join(folder, path), "utf8")]);
  });
  return { name, ruby, files: Object.fromEntries(files) };
}

function standardLibraries(): Library[] {
  const ruby = findRuby("3.4");
  if (!ruby) throw new Error("This needs Ruby 3.4, on PATH or in GLOSS_TEST_RUBIES");
  const folder = runProgram(ruby.executable, ["-e", 'print RbConfig::CONFIG["rubylibdir"]']).stdout;
  const names = new Set(readdirSync(folder).map((name) => name.replace(/\.rb$/, "")));
  return [...names].sort().map((name) => libraryIn(ruby, [folder], name));
}

function gems(): Library[] {
  const script = "puts Gem::Specification.latest_specs.flat_map(&:full_require_paths), $LOAD_PATH";
  const loadPaths = rubies.map((ruby) => ({
    ruby,
    folders: runProgram(ruby.executable, ["-e", script]).stdout.trim().split("\n"),
  }));
  return GEMS.flatMap((name) => {
    const found = loadPaths.map(({ ruby, folders }) => libraryIn(ruby, folders, name));
    return found.find(({ files }) => Object.keys(files).length > 0) ?? [];
  });
}

function lineCount({ files }: Library): number {
  return Object.values(files).reduce((sum, text) => sum + text.split("\n").length - 1, 0);
}

function check({ ruby, files }: Library, level: string, list: boolean): { errors: number; crashes: number } {
  const config = `check: [lib]\ntype_checking_strictness: ${level}\n`;
  const memory = new MemoryProject({ ...files, ".gloss.yml": config }, {}, toolchainOf(ruby));
  const { diagnostics, faults } = memory.project.check();
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  for (const { file, error } of faults) console.log(`${memory.nameOf(file)}: crash`, list ? error : String(error));
  for (const { file, span, code, message } of list ? errors : []) {
    const lines = new Lines(memory.project.text(file) ?? "");
    const line = lines.lineOf(span.start);
    console.log(`${level} ${memory.nameOf(file)}:${line + 1} [${code}] ${message}\n    ${lines.textOf(line).trim()}`);
  }
  return { errors: errors.length, crashes: faults.length };
}

function measure(title: string, all: readonly Library[], { list, only }: Options): boolean {
  const libraries = all.filter((each) => lineCount(each) > 0 && (only.length === 0 || only.includes(each.name)));
  const lines = libraries.reduce((sum, library) => sum + lineCount(library), 0);
  const results = Object.entries(libraries.length > 0 ? TARGETS : {}).map(([level, target]) => {
    const counts = libraries.map((library) => check(library, level, list));
    const errors = counts.reduce((sum, each) => sum + each.errors, 0);
    const crashes = counts.reduce((sum, each) => sum + each.crashes, 0);
    const rate = (errors * 1000) / lines;
    const isMet = rate <= target && crashes === 0;
    console.log(
      `${title} (${libraries.length} projects, ${lines} lines) at ${level}: ${errors} errors, ` +
        `${rate.toFixed(2)} per 1,000 lines, ${crashes} crashes (target ${target}: ${verdict(isMet)})`,
    );
    return isMet;
  });
  return results.every(Boolean);
}

export function measureStandardLibrary(options: Options): boolean {
  return measure("Ruby 3.4's standard library", standardLibraries(), options);
}

/** Each folder is the `lib` of a project. */
export function measureFolders(folders: readonly string[], options: Options): boolean {
  const ruby = findRuby("3.4") ?? rubies[0];
  return measure(
    "The given folders",
    folders.map((folder) => libraryIn(ruby, [folder], ".")),
    options,
  );
}

export function measureGems(options: Options): boolean {
  return gems()
    .map((gem) => measure(gem.name, [gem], options))
    .every(Boolean);
}
