import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";

export interface FileStatus {
  readonly kind: "file" | "directory";
  readonly executable: boolean;
  readonly size: number;
}

/** What a project reads. Symbolic links are followed. `read`, `list` and `realPath` throw as `node:fs` does. */
export interface FileSystem {
  /** Nothing for a missing path, a broken link, or something that reading could block on, such as a pipe. */
  status(path: string): FileStatus | undefined;
  read(path: string): Uint8Array;
  list(directory: string): readonly string[];
  realPath(path: string): string;
}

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
  read: (path: string): Uint8Array => readFileSync(path),
  list: (directory: string): readonly string[] => readdirSync(directory),
  realPath: (path: string): string => realpathSync.native(path),
};

/** A view of `files`, by absolute path. Changes to the map show through. */
export function memoryFileSystem(files: ReadonlyMap<string, string>): FileSystem {
  const list = (directory: string): string[] => {
    const prefix = dirname(directory) === directory ? directory : directory + sep;
    const inside = [...files.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split(sep, 1).join("")))];
  };
  return {
    status(path: string): FileStatus | undefined {
      const text = files.get(path);
      if (text !== undefined) return { kind: "file", executable: false, size: text.length };
      return list(path).length > 0 ? { kind: "directory", executable: false, size: 0 } : undefined;
    },
    read(path: string): Uint8Array {
      const text = files.get(path);
      if (text === undefined) throw Object.assign(new Error(`${path} does not exist`), { code: "ENOENT" });
      return Buffer.from(text);
    },
    list,
    realPath: (path: string): string => path,
  };
}
