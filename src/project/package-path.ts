import { fileURLToPath } from "node:url";

/** A file that ships with Gloss. This module and the bundles both lie two folders below the package's root. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
