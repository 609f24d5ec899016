import { dirname, sep } from "../../source/paths.js";
import { encodeUtf8 } from "../../source/utf8.js";

export interface FileStatus {
  readonly kind: "file" | "directory";
  readonly executable: boolean;
  readonly size: number;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "directory" | "link" | "other";
}

/**
 * What a project reads. Only `list` tells of symbolic links. When `read`, `list` or `realPath` fails, the message of its error
 * is the cause alone, such as "permission denied".
 */
export interface FileSystem {
  /** Nothing for a missing path, a broken link, or something that reading could block on, such as a pipe. */
  status(path: string): FileStatus | undefined;
  read(path: string): Uint8Array;
  list(directory: string): readonly FolderEntry[];
  realPath(path: string): string;
}

/** A view of `files`, by absolute path. Changes to the map show through. */
export function memoryFileSystem(files: ReadonlyMap<string, string>): FileSystem {
  const list = (directory: string): FolderEntry[] => {
    const prefix = dirname(directory) === directory ? directory : directory + sep;
    const inside = [...files.keys()].filter((path) => path.startsWith(prefix));
    const names = new Set(inside.map((path) => path.slice(prefix.length).split(sep, 1).join("")));
    return [...names].map((name) => ({ name, kind: files.has(prefix + name) ? "file" : "directory" }));
  };
  return {
    status(path: string): FileStatus | undefined {
      const text = files.get(path);
      if (text !== undefined) return { kind: "file", executable: false, size: text.length };
      return list(path).length > 0 ? { kind: "directory", executable: false, size: 0 } : undefined;
    },
    read(path: string): Uint8Array {
      const text = files.get(path);
      if (text === undefined) throw new Error("no such file or directory");
      return encodeUtf8(text);
    },
    list,
    realPath: (path: string): string => path,
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
