import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

// Entries in the user's cache folder. One that is stale, damaged or unwritable is just a miss.

const DIGEST_LENGTH = 40;
/** Projects get deleted and Rubies replaced, and their entries must not pile up. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

export function cacheFolder(name: string, env: Readonly<Record<string, string | undefined>> = process.env): string {
  return join(env.XDG_CACHE_HOME || join(env.HOME ?? homedir(), ".cache"), "gloss", name);
}

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** `stamp` stands for everything that the entry was made from. */
export function readEntry(path: string, stamp: string): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    const body = bytes.subarray(DIGEST_LENGTH);
    return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(stamp, body) ? body : undefined;
  } catch {
    return undefined;
  }
}

export function writeEntry(path: string, stamp: string, body: Buffer): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(temporary, Buffer.concat([Buffer.from(digestOf(stamp, body)), body]));
      renameSync(temporary, path);
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run works it out again.
  }
}

export function removeOldEntries(folder: string): void {
  try {
    for (const path of readdirSync(folder).map((name) => join(folder, name))) {
      if (Date.now() - statSync(path).mtimeMs > MAX_AGE_MS) rmSync(path);
    }
  } catch {
    // Another run got there first, or the folder is read-only.
  }
}
