import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findRuby, runProgram, type Ruby } from "../../test/support/rubies.js";

/** The rbs gem of Ruby 3.4: a real code base with signatures, read where it is installed. */
export interface RbsGem {
  readonly ruby: Ruby;
  readonly directory: string;
  /** `lib/` and `sig/` in the scope of its Steepfile, by relative path. */
  readonly files: Readonly<Record<string, string>>;
  /** The standard libraries that its Steepfile loads. */
  readonly libraries: readonly string[];
}

export function findRbsGem(): RbsGem {
  const ruby = findRuby("3.4");
  if (!ruby) throw new Error("This needs Ruby 3.4, on PATH or in GLOSS_TEST_RUBIES");
  const directory = runProgram(ruby.executable, ["-e", 'print Gem::Specification.find_by_name("rbs").gem_dir']).stdout;
  const read = (name: string): string => readFileSync(join(directory, name), "utf8");
  const names = ["lib", "sig"]
    .flatMap((top) =>
      readdirSync(join(directory, top), { recursive: true, encoding: "utf8" }).map((name) => join(top, name)),
    )
    .filter((name) => /\.rbs?$/.test(name) && !name.startsWith("lib/rbs/test/"))
    .sort();
  const lines = read("Steepfile").match(/^ *(library |signature "stdlib).*/gm) ?? [];
  const libraries = lines.flatMap((line) =>
    [...line.matchAll(/["'](?:stdlib\/)?(\w+)[^"']*["']/g)].map(([, name]) => name),
  );
  return { ruby, directory, files: Object.fromEntries(names.map((name) => [name, read(name)])), libraries };
}
