import { lstatSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { namesIn } from "../libraries/disk.js";
import type { WatchScope } from "./watch-scope.js";

/** What a scope holds at one moment. By path, each has a stamp that changes when it does. */
export interface Census {
  readonly files: ReadonlyMap<string, string>;
  /** A folder's stamp changes only when another takes its place. */
  readonly folders: ReadonlyMap<string, string>;
}

export function takeCensus(scope: WatchScope): Census {
  const files = new Map<string, string>();
  const folders = new Map<string, string>();
  const seen = new Set<string>();
  // A link waits its turn, so that a folder is listed under its own name if it has one here.
  const starts = scope.roots();
  const visit = (path: string, stats: Stats | undefined): void => {
    if (stats?.isSymbolicLink()) starts.push(path);
    if (stats?.isFile() && scope.hasFile(path)) files.set(path, `${stats.ino} ${stats.size} ${stats.ctimeMs}`);
    if (!stats?.isDirectory() || !scope.hasFolder(path)) return;
    // An inode's number is used again at once, so it does not tell a folder from its replacement.
    const stamp = `${stats.dev} ${stats.ino} ${stats.birthtimeMs}`;
    if (seen.has(stamp)) return;
    seen.add(stamp);
    folders.set(path, stamp);
    for (const inner of namesIn(path).map((name) => join(path, name))) visit(inner, statsOf(inner, lstatSync));
  };
  for (const path of starts) visit(path, statsOf(path, statSync));
  return { files, folders };
}

/** The paths that came, went or changed. */
export function differences(before: Census["files"], after: Census["files"]): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
}

function statsOf(path: string, stat: typeof statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
