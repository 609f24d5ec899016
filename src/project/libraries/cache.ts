import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Raise it whenever the parser's output or the layout of an entry changes. */
const FORMAT = 1;
const DIGEST_LENGTH = 40;

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** Things that are slow to work out from an installed Ruby. An entry that is stale, damaged or unwritable is just a miss. */
export class LibraryCache {
  constructor(private readonly directory: string) {}

  /** `stamp` stands for everything that the entry was made from. */
  read(key: string, stamp: string): Buffer | undefined {
    try {
      const bytes = readFileSync(this.pathOf(key));
      const body = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(stamp, body) ? body : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, stamp: string, body: Buffer): void {
    const path = this.pathOf(key);
    const temporary = `${path}.${process.pid}.tmp`;
    try {
      mkdirSync(this.directory, { recursive: true });
      try {
        writeFileSync(temporary, Buffer.concat([Buffer.from(digestOf(stamp, body)), body]));
        renameSync(temporary, path);
      } finally {
        rmSync(temporary, { force: true });
      }
    } catch {
      // The next run works it out again.
    }
  }

  private pathOf(key: string): string {
    return join(this.directory, `v${FORMAT}-${digestOf(key)}`);
  }
}
