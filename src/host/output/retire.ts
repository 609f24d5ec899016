import { copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectPath } from "../../config/paths.js";
import { attempt } from "../user-error.js";
import { type FileToWrite, withDrafts } from "./commit.js";
import { copyPathOf, keepCopy, makeIgnoredFolder } from "./copies.js";
import { bytesOf, holds } from "./read.js";

function inodeOf(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/**
 * Moves a person's file into a backup folder, and puts `replacement` in its place if there is one. Does nothing, and
 * returns false, if the file no longer holds `expected`.
 */
export function retire(
  root: string,
  backupFolder: string,
  path: string,
  expected: Uint8Array,
  replacement?: Omit<FileToWrite, "path">,
): boolean {
  return withDrafts(root, replacement ? [{ ...replacement, path }] : [], (putInPlace) =>
    attempt(`move ${projectPath(root, path)} to ${backupFolder}/`, () => {
      const inode = inodeOf(path);
      if (!holds(path, expected)) return false;
      makeIgnoredFolder(join(root, backupFolder));
      // A killed run may have made the link already.
      const backup = copyPathOf(root, backupFolder, path, (name) => !existsSync(name) || inodeOf(name) === inode);
      mkdirSync(dirname(backup), { recursive: true });
      if (!existsSync(backup)) linkOrCopy(path, backup);
      if (!holds(path, expected) || inodeOf(path) !== inode) {
        rmSync(backup);
        return false;
      }
      if (replacement) putInPlace(path);
      else rmSync(path);
      if (holds(backup, expected)) return true;
      // It was saved in that very instant.
      const newer = bytesOf(path);
      if (newer && !holds(path, replacement?.bytes)) keepCopy(root, path, newer);
      renameSync(backup, path);
      return false;
    }),
  );
}

/** A link also receives what a program writes through a handle that it opened earlier. Not every file system has links. */
function linkOrCopy(path: string, backup: string): void {
  try {
    linkSync(path, backup);
  } catch {
    copyFileSync(path, backup);
  }
}
