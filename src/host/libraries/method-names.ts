import { join } from "node:path";
import { packagePath } from "../package-path.js";
import { namesIn, readText } from "../disk.js";

const DECLARED = /^[ \t]*(?:%a\S+ )*(?:(?:public|private) )?(?:def|alias|attr_\w+) +(?:self\??\.)?`?(\w+[?!=]?)/gm;
const LISTED = /^(?:\S+ ){1,2}(?:instance|singleton) (.*)/gm;

/** The methods that these `.rbs` files declare, found without parsing them. */
export function declaredMethodNames(files: readonly string[]): string[] {
  const namesOf = (file: string): string[] =>
    [...(readText(file) ?? "").matchAll(DECLARED)].map(([, name = ""]) => name);
  return [...new Set(files.flatMap(namesOf))];
}

/** The methods of core and the standard library that Gloss's own lists hold, which were made by reflection. */
export function listedMethodNames(): string[] {
  const folders = ["src/signatures/builtin", "src/signatures/builtin/libraries"].map(packagePath);
  const files = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => name.endsWith(".txt"))
      .map((name) => join(folder, name)),
  );
  return files.flatMap((file) =>
    [...(readText(file) ?? "").matchAll(LISTED)].flatMap(([, names = ""]) => names.split(" ")),
  );
}

/** The lower-case words of these files. */
export function wordsIn(files: readonly string[]): string[] {
  return [...new Set(files.flatMap((file) => [...new Set(readText(file)?.match(/\b[a-z]{3,}\b/g))]))];
}
