import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This module and the bundles both lie two folders below the package's root. */
const ROOT = join(fileURLToPath(import.meta.url), "../../..");

/** A file that ships with Gloss. */
export function packagePath(path: string): string {
  return join(ROOT, path);
}
