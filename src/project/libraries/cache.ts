import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";

/** Raise it whenever the parser's output or the layout of an entry changes. */
const FORMAT = 2;
const DIGEST_LENGTH = 40;

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** Things that are slow to work out from an installed Ruby. An entry that is stale, damaged or unwritable is just a miss. */
export class LibraryCache {
  /** Without a folder, nothing is read or kept. */
  constructor(private readonly directory: string | undefined) {}

  /** `stamp` stands for all that `compute` reads. Its result must be JSON data; `undefined` is not kept. */
  remember<T>(key: string, stamp: string, compute: () => T): T {
    if (this.directory === undefined) return compute();
    const path = `${this.directory}/v${FORMAT}-${digestOf(key)}`;
    const stored = readEntry(path, stamp);
    if (stored !== undefined) return JSON.parse(stored) as T;
    const value = compute();
    if (value !== undefined) writeEntry(this.directory, path, stamp, JSON.stringify(value));
    return value;
  }
}

function readEntry(path: string, stamp: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    const body = bytes.subarray(DIGEST_LENGTH);
    return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(stamp, body) ? body.toString() : undefined;
  } catch {
    return undefined;
  }
}

function writeEntry(directory: string, path: string, stamp: string, body: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(directory, { recursive: true });
    try {
      writeFileSync(temporary, digestOf(stamp, body) + body);
      renameSync(temporary, path);
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run works it out again.
  }
}
