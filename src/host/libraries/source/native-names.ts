import { readFileSync } from "node:fs";
import type { PackageFile } from "./package-files.js";

/** Only the names are taken from a file that is not parsed, and from no more than this of all such files. */
const MAX_SCANNED_BYTES = 32 * 1024 * 1024;

/** The text of each, a byte to a character, for as long as the budget lasts. */
export function scan(files: readonly Pick<PackageFile, "path" | "size">[]): string[] {
  let budget = MAX_SCANNED_BYTES;
  return files.flatMap(({ path, size }) => {
    try {
      return (budget -= size) >= 0 ? readFileSync(path, "latin1") : [];
    } catch {
      return [];
    }
  });
}

/** A compiled extension holds the names of its classes and methods as C strings. A linker keeps `b` as the end of `a_b`. */
export function namesInBinaries(texts: readonly string[]): Set<string> {
  const names = new Set<string>();
  for (const text of texts) {
    for (const [, name = ""] of text.matchAll(/\0([A-Za-z_][\w:]{0,60}[?!=]?)(?=\0)/g)) {
      names.add(name);
      for (const { index } of name.matchAll(/[_:](?=[a-zA-Z])|[a-z](?=[A-Z])/g)) names.add(name.slice(index + 1));
    }
  }
  return names;
}
