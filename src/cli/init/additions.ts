import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { newlineOf } from "../../source/lines.js";

/** One of the project's own files, with the lines that Gloss needs added. */
export interface Addition {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const IGNORED = ["/.gloss/", ".gloss-tmp-*/", "/.gloss-import/", "/gloss-stats.html"];

/** `rails test` loads a test before the application, so only this file is early enough. */
const BOOT_LINE =
  'require "gloss/setup" if Gem.loaded_specs.key?("gloss-lang") && %w[development test].include?(ENV.fetch("RAILS_ENV", "development"))';

/** Nothing is added twice. Hooks go in only if the bundle has the gem, since they would fail without it. */
export function additionsFor(root: string, kind: "gem" | "rails"): Addition[] {
  // Latin-1 gives back every byte as it was.
  const read = (name: string): string | undefined =>
    existsSync(join(root, name)) ? readFileSync(join(root, name), "latin1") : undefined;
  const additions: Addition[] = [];
  const add = (name: string, text: string, lines: readonly string[], at: number = text.length): void => {
    const newline = newlineOf(text);
    const before = text.slice(0, at).replace(/[^\n]$/, `$&${newline}`);
    additions.push({ name, bytes: Buffer.from(before + lines.join(newline) + newline + text.slice(at), "latin1") });
  };

  const ignores = read(".gitignore") ?? "";
  const missing = IGNORED.filter((rule) => !ignores.split(/\r?\n/).includes(rule));
  if (missing.length > 0) add(".gitignore", ignores, [...(ignores === "" ? [] : [""]), "# Gloss", ...missing]);
  if (!hasGem(root)) return additions;

  const rspec = read(".rspec");
  if (rspec !== undefined && !rspec.includes("gloss/setup")) add(".rspec", rspec, ["--require gloss/setup"], 0);
  const rakefile = read("Rakefile");
  if (kind === "gem" && rakefile !== undefined && !rakefile.includes("gloss/tasks")) {
    add("Rakefile", rakefile, ["", 'require "gloss/tasks"']);
  }
  const bootName = ["config/boot.gl", "config/boot.rb"].find((name) => existsSync(join(root, name)));
  const boot = bootName && read(bootName);
  if (kind === "rails" && boot && !boot.includes("gloss/setup")) {
    // Before Bootsnap, which then finds the outputs of new sources in its first scan.
    const bundler = /^require\W+bundler\/setup.*\r?\n/m.exec(boot);
    add(bootName, boot, [BOOT_LINE], bundler ? bundler.index + bundler[0].length : boot.length);
  }
  return additions;
}

export function hasGem(root: string): boolean {
  return ["Gemfile", "Gemfile.lock", "gems.rb", "gems.locked"].some(
    (name) => existsSync(join(root, name)) && /^[^#\n]*\bgloss-lang\b/m.test(readFileSync(join(root, name), "latin1")),
  );
}
