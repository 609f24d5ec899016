import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { projectPath } from "../../config/paths.js";
import { isSystemError } from "../system-error.js";
import { attempt } from "../user-error.js";
import { writeAtomically } from "./atomic-write.js";
import { makeIgnoredFolder, OWNER_ONLY, STATE_FOLDER } from "./copies.js";
import type { Output } from "./output.js";
import { bytesOf, withUnixLines } from "./read.js";

const LOG = `${STATE_FOLDER}/outputs.log`;
/** The text that each output last had, named by its digest, so that an edit can be shown. */
const TEXTS = `${STATE_FOLDER}/built`;
/** An undo or a `git stash pop` can bring an earlier output back. This many are recognised. */
const DIGESTS_KEPT = 8;
const DIGEST = /^[0-9a-f]{20}$/;

export interface LedgerEntry {
  readonly source: string;
  /** Of what Gloss has written there, the latest last. None for a leftover that it has only noticed. */
  readonly digests: readonly string[];
}

/** A line of the log: a path, then its source and a digest. A path alone is forgotten. */
type Line = readonly [path: string, source?: string, digest?: string];

/** Git may change line endings on checkout, which is no edit. */
function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(withUnixLines(bytes)).digest("hex").slice(0, 20);
}

function parseLine(text: string): Line | undefined {
  try {
    const line: unknown = JSON.parse(text);
    const isLine = Array.isArray(line) && line.length > 0 && line.every((field) => typeof field === "string");
    return isLine ? (line as unknown as Line) : undefined;
  } catch {
    // A killed build can leave half a line.
    return undefined;
  }
}

/**
 * The bytes that Gloss has written in this checkout. It is not in the outputs' headers, where two branches would
 * conflict over it. Builds append to it before they write, so several can run at once and any can be killed.
 */
export class Ledger {
  private readonly byPath = new Map<string, LedgerEntry>();
  private lines = 0;
  private size = 0;
  /** No build has run in this checkout yet. */
  readonly isNew: boolean;

  constructor(private readonly root: string) {
    const log = bytesOf(join(root, LOG));
    this.isNew = log === undefined;
    this.size = log?.length ?? 0;
    for (const text of log?.toString().split("\n") ?? []) {
      const line = text === "" ? undefined : parseLine(text);
      if (line) this.apply(line);
    }
  }

  get entries(): ReadonlyMap<string, LedgerEntry> {
    return this.byPath;
  }

  hasWritten(path: string, bytes?: Uint8Array): boolean {
    const digests = this.byPath.get(path)?.digests ?? [];
    return digests.length > 0 && (!bytes || digests.includes(digestOf(bytes)));
  }

  isLatest(path: string, bytes: Uint8Array): boolean {
    return this.byPath.get(path)?.digests.at(-1) === digestOf(bytes);
  }

  /** The file that holds what Gloss last wrote to a path. */
  latestCopyOf(path: string): string | undefined {
    const digest = this.byPath.get(path)?.digests.at(-1);
    return digest && join(this.root, TEXTS, digest);
  }

  /** Call it before the outputs are put in place. */
  record(outputs: readonly Pick<Output, "path" | "source" | "bytes">[]): void {
    const added = outputs.filter(
      ({ path, source, bytes }) => this.byPath.get(path)?.source !== source || !this.isLatest(path, bytes),
    );
    if (added.length === 0) return;
    this.write(() => {
      mkdirSync(join(this.root, TEXTS), { recursive: true });
      const lines = added.map(({ path, source, bytes }): Line => {
        const digest = digestOf(bytes);
        this.removeText(path);
        writeFileSync(join(this.root, TEXTS, digest), bytes, { mode: OWNER_ONLY });
        return [projectPath(this.root, path), projectPath(this.root, source), digest];
      });
      this.append(lines);
    });
  }

  /** Remembers leftovers that Gloss did not write, so that later builds need not search for them. */
  notice(leftovers: readonly Pick<Output, "path" | "source">[]): void {
    const lines = leftovers
      .filter(({ path }) => !this.byPath.has(path))
      .map(({ path, source }): Line => [projectPath(this.root, path), projectPath(this.root, source)]);
    if (lines.length > 0) this.write(() => this.append(lines));
  }

  forget(paths: readonly string[]): void {
    if (paths.length === 0) return;
    this.write(() => {
      for (const path of paths) this.removeText(path);
      this.append(paths.map((path) => [projectPath(this.root, path)]));
    });
  }

  /** Removes the ledger itself. */
  erase(): void {
    for (const name of [LOG, TEXTS]) rmSync(join(this.root, name), { recursive: true, force: true });
  }

  private apply([name, source, digest]: Line): void {
    const path = resolve(this.root, name);
    this.lines++;
    if (source === undefined) return void this.byPath.delete(path);
    const earlier = this.byPath.get(path)?.digests.filter((each) => each !== digest) ?? [];
    const digests = digest !== undefined && DIGEST.test(digest) ? [...earlier, digest].slice(-DIGESTS_KEPT) : earlier;
    this.byPath.set(path, { source: resolve(this.root, source), digests });
  }

  private removeText(path: string): void {
    const copy = this.latestCopyOf(path);
    if (copy) rmSync(copy, { force: true });
  }

  private write(change: () => void): void {
    attempt(`write ${LOG}`, () => {
      try {
        makeIgnoredFolder(join(this.root, STATE_FOLDER));
        change();
      } catch (error) {
        // A read-only project can still build to an `out_dir` elsewhere.
        const isReadOnly = isSystemError(error) && ["EROFS", "EACCES"].includes(error.code ?? "");
        if (!isReadOnly || (error.code === "EACCES" && existsSync(join(this.root, LOG)))) throw error;
      }
    });
  }

  private append(lines: readonly Line[]): void {
    const log = join(this.root, LOG);
    const text = printLines(lines);
    appendFileSync(log, text);
    this.size += Buffer.byteLength(text);
    for (const line of lines) this.apply(line);
    // Another build has appended if the size is not the expected one, and its lines must not be dropped.
    if (this.lines > 2 * DIGESTS_KEPT * (this.byPath.size + 1) && statSync(log).size === this.size) this.compact(log);
  }

  private compact(log: string): void {
    const lines = [...this.byPath].flatMap(([path, { source, digests }]): Line[] => {
      const names = [projectPath(this.root, path), projectPath(this.root, source)] as const;
      return digests.length > 0 ? digests.map((digest) => [...names, digest]) : [names];
    });
    const text = printLines(lines);
    writeAtomically(log, text);
    [this.lines, this.size] = [lines.length, Buffer.byteLength(text)];
  }
}

/** It starts with a line break, which ends any half line that a killed build left. */
function printLines(lines: readonly Line[]): string {
  return `\n${lines.map((line) => JSON.stringify(line)).join("\n")}\n`;
}
