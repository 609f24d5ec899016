import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// Entries in the user's cache folder. One that is stale, damaged or unwritable is just a miss.

const DIGEST_LENGTH = 40;
/** Projects get deleted and Rubies replaced, and their entries must not pile up. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

/** This file is part of the bundle, so it changes whenever Gloss's code does. */
const PROGRAM = fileURLToPath(import.meta.url);
const BUILD = stampOfFile(PROGRAM);

/** Folders that this process has cleared of old entries. Once is enough. */
const swept = new Set<string>();

/** Changes whenever the file is written or replaced. */
export function stampOfFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.ctimeMs}`;
}

/** Each copy of Gloss has entries of its own, so that two copies do not keep replacing each other's. */
function ownPath(path: string): string {
  return `${path}-${digestOf(PROGRAM).slice(0, 8)}`;
}

export function cacheFolder(name: string, env: Readonly<Record<string, string | undefined>> = process.env): string {
  return join(env.XDG_CACHE_HOME || join(env.HOME ?? homedir(), ".cache"), "gloss", name);
}

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** `stamp` stands for everything that the entry was made from, other than Gloss's code. */
export function readEntry(path: string, stamp: string): Buffer | undefined {
  try {
    const bytes = readFileSync(ownPath(path));
    const body = bytes.subarray(DIGEST_LENGTH);
    return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(BUILD, stamp, body) ? body : undefined;
  } catch {
    return undefined;
  }
}

export function writeEntry(path: string, stamp: string, body: Uint8Array): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(ownPath(path))) removeOldEntries(dirname(path));
    try {
      writeFileSync(temporary, Buffer.concat([Buffer.from(digestOf(BUILD, stamp, body)), body]));
      renameSync(temporary, ownPath(path));
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run works it out again.
  }
}

function removeOldEntries(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  try {
    for (const path of readdirSync(folder).map((name) => join(folder, name))) {
      if (Date.now() - statSync(path).mtimeMs > MAX_AGE_MS) rmSync(path);
    }
  } catch {
    // Another run got there first, or the folder is read-only.
  }
}
