import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import type { FileStatus, FileSystem, FolderEntry } from "../engine/inputs/file-system.js";
import { causeOf } from "./system-error.js";

const ANY_EXECUTE_BIT = 0o111;

export const DISK: FileSystem = {
  status(path: string): FileStatus | undefined {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats || !(stats.isFile() || stats.isDirectory())) return undefined;
      const executable = (stats.mode & ANY_EXECUTE_BIT) !== 0;
      return { kind: stats.isFile() ? "file" : "directory", executable, size: stats.size };
    } catch {
      return undefined;
    }
  },
  read: (path: string): Uint8Array => withPlainError(() => readFileSync(path)),
  list: (directory: string): readonly FolderEntry[] =>
    withPlainError(() => readdirSync(directory, { withFileTypes: true }).map(entryOf)),
  realPath: (path: string): string => withPlainError(() => realpathSync.native(path)),
};

function entryOf(entry: Dirent): FolderEntry {
  const kind = entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink() ? "link" : "other";
  return { name: entry.name, kind };
}

function withPlainError<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  }
}
