import { statSync, type Stats } from "node:fs";
import { walkFolders } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";
import type { WatchScope } from "./watch-scope.js";

/** What a scope holds at one moment. By path, each has a stamp that changes when it does. */
export interface Scan {
  readonly files: ReadonlyMap<string, string>;
  /** A folder's stamp changes only when another takes its place. */
  readonly folders: ReadonlyMap<string, string>;
}

export function scanScope(scope: WatchScope): Scan {
  const files = new Map<string, string>();
  const folders = new Map<string, string>();
  const found = walkFolders(DISK, scope.roots(), {
    followsLinks: true,
    skips: ({ path, kind }) => !(kind === "directory" ? scope.hasFolder(path) : scope.hasFile(path)),
    enters: (folder) => {
      const stats = statsOf(folder);
      // An inode's number is used again at once, so it alone does not tell a folder from its replacement.
      if (stats) folders.set(folder, `${stats.dev} ${stats.ino} ${stats.birthtimeMs}`);
      return true;
    },
  });
  for (const { path } of found) {
    const stats = statsOf(path);
    if (stats?.isFile()) files.set(path, `${stats.ino} ${stats.size} ${stats.ctimeMs}`);
  }
  return { files, folders };
}

/** The paths that came, went or changed. */
export function differences(before: Scan["files"], after: Scan["files"]): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
