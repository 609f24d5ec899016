import { createHash, randomUUID } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { prune } from "./prune.js";

// Entries in the user's cache folder. One that is stale, damaged or unwritable is just a miss.

const DIGEST_LENGTH = 40;
/** For all entries together. A project of 150,000 lines takes about 25 MB. */
const MAX_CACHE_BYTES = 512 * 1024 * 1024;
const MAX_ENTRY_BYTES = MAX_CACHE_BYTES / 4;
/** Pruning looks at every entry, so a process does it for its first new entry, and then after writing this much. */
const BYTES_BETWEEN_PRUNINGS = MAX_CACHE_BYTES / 8;
/** An entry's time of change tells when it was last used, to within this. */
const TOUCH_AFTER_MS = 60 * 60 * 1000;

/** This file is part of the bundle, so it changes whenever Gloss's code does. */
const PROGRAM = fileURLToPath(import.meta.url);
const BUILD = stampOfFile(PROGRAM);

/** By the cache's top folder. */
const writtenSincePruning = new Map<string, number>();

/** Changes whenever the file is written or replaced. */
export function stampOfFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.ctimeMs}`;
}

/** Each copy of Gloss has entries of its own, so that two copies do not keep replacing each other's. */
function ownPath(path: string): string {
  return `${path}-${sha1Of(PROGRAM).slice(0, 8)}`;
}

export function cacheFolder(name: string, env: Readonly<Record<string, string | undefined>> = process.env): string {
  return join(env.XDG_CACHE_HOME || join(env.HOME ?? homedir(), ".cache"), "gloss", name);
}

export function sha1Of(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** `stamp` stands for everything that the entry was made from, other than Gloss's code. */
export function readEntry(path: string, stamp: string): Buffer | undefined {
  try {
    const file = ownPath(path);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > DIGEST_LENGTH + MAX_ENTRY_BYTES) return undefined;
    const bytes = readFileSync(file);
    const body = bytes.subarray(DIGEST_LENGTH);
    if (bytes.toString("latin1", 0, DIGEST_LENGTH) !== sha1Of(BUILD, basename(path), stamp, body)) return undefined;
    if (Date.now() - stats.mtimeMs > TOUCH_AFTER_MS) ignoringFailure(() => utimesSync(file, new Date(), new Date()));
    return body;
  } catch {
    return undefined;
  }
}

/** The entry appears whole or not at all, so processes can share the cache without locks. */
export function writeEntry(path: string, stamp: string, body: Uint8Array): void {
  if (body.length > MAX_ENTRY_BYTES) return;
  const file = ownPath(path);
  // Containers that share a cache can have the same process id.
  const draft = `${file}.${randomUUID()}.tmp`;
  const isNew = !existsSync(file);
  try {
    // Entries hold parts of the user's source.
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(draft, sha1Of(BUILD, basename(path), stamp, body), { mode: 0o600 });
    appendFileSync(draft, body);
    renameSync(draft, file);
  } catch {
    return ignoringFailure(() => rmSync(draft, { force: true }));
  }
  const top = topFolderOf(path);
  const written = (writtenSincePruning.get(top) ?? (isNew ? Infinity : 0)) + body.length;
  if (written > BYTES_BETWEEN_PRUNINGS) ignoringFailure(() => prune(top, MAX_CACHE_BYTES));
  if (isNew || writtenSincePruning.has(top))
    writtenSincePruning.set(top, written > BYTES_BETWEEN_PRUNINGS ? 0 : written);
}

/** The `gloss` folder above one from `cacheFolder`. Nothing else is ever pruned but an entry's own folder. */
function topFolderOf(entry: string): string {
  const above = dirname(dirname(entry));
  return basename(above) === "gloss" ? above : dirname(entry);
}

/** The folder may be read-only, or another process may have got there first. */
function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch {
    // The cache works without it.
  }
}
