import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { cached } from "../../source/maps.js";

/** The path itself, or its nearest ancestor that exists. */
export function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** Follows the symbolic links among folders that need not exist yet, and remembers each answer. */
export class RealFolders {
  private readonly known = new Map<string, string>();

  /** Where a folder is, or would be made. */
  of(folder: string): string {
    return cached(this.known, folder, () => {
      const existing = nearestExisting(folder);
      return join(realpathSync.native(existing), relative(existing, folder));
    });
  }

  /** A file's path in its real folder. The file itself may still be a link. */
  placeOf(file: string): string {
    return join(this.of(dirname(file)), basename(file));
  }
}
