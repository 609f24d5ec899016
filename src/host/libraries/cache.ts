import { join } from "node:path";
import { readEntry, sha1Of, writeEntry } from "../cache/cache-folder.js";

/** Raise it whenever the parser's output or the layout of an entry changes. */
const FORMAT = 3;

/** Things that are slow to work out from an installed Ruby. */
export class LibraryCache {
  /** Without a folder, nothing is read or kept. */
  constructor(private readonly folder: string | undefined) {}

  /** `stamp` stands for all that `compute` reads. Its result must be JSON data; `undefined` is not kept. */
  remember<T>(key: string, stamp: string, compute: () => T): T {
    const path = this.pathOf(key);
    if (path === undefined) return compute();
    const stored = readEntry(path, stamp);
    if (stored) return JSON.parse(stored.toString()) as T;
    const value = compute();
    if (value !== undefined) writeEntry(path, stamp, Buffer.from(JSON.stringify(value)));
    return value;
  }

  rememberBytes(key: string, stamp: string, compute: () => Buffer): Buffer {
    const path = this.pathOf(key);
    const stored = path === undefined ? undefined : readEntry(path, stamp);
    const bytes = stored ?? compute();
    if (path !== undefined && !stored) writeEntry(path, stamp, bytes);
    return bytes;
  }

  private pathOf(key: string): string | undefined {
    return this.folder === undefined ? undefined : join(this.folder, `v${FORMAT}-${sha1Of(key)}`);
  }
}
