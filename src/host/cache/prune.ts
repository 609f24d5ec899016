import { rmSync, statSync } from "node:fs";
import { walkFolders } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";

/** Projects get deleted and Rubies replaced, and their entries must not pile up. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

/** Entries and their drafts are named by a digest. Whatever else someone has put here is left alone. */
const ENTRY_NAME = /[0-9a-f]{40}[-.]/;

/** Removes the entries that have not been used for a month, and then the least recently used until the rest fit. */
export function prune(folder: string, maxBytes: number): void {
  const entries = walkFolders(DISK, [folder], {
    followsLinks: false,
    skips: ({ name, kind }) => kind !== "directory" && !ENTRY_NAME.test(name),
  }).flatMap(({ path, kind }) => {
    // Another process may be removing them too.
    const stats = kind === "file" ? statSync(path, { throwIfNoEntry: false }) : undefined;
    return stats ? { path, size: stats.size, usedAt: stats.mtimeMs } : [];
  });
  let total = 0;
  for (const { path, size, usedAt } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
    total += size;
    if (total > maxBytes || Date.now() - usedAt > MAX_AGE_MS) rmSync(path, { force: true });
  }
}
