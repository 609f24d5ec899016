import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch, type FSWatcher } from "chokidar";
import { differences, scanScope, type Scan } from "./scan.js";
import { DISK } from "../file-system.js";
import { watchLibraries } from "./library-watch.js";
import type { WatchScope } from "./watch-scope.js";

/** A burst of changes ends after this much quiet. */
const QUIET_MS = 40;
/** Changes are reported after this long, even if more keep coming. */
const MAX_BURST_MS = 2000;

export interface DiskListener {
  /** These files were created, changed or deleted. */
  changed(paths: readonly string[]): void;
  failed(error: unknown): void;
}

/**
 * Reports each burst of changes in a scope. Chokidar's events say only when to look, and a scan says what changed:
 * chokidar drops a change that closely follows another, misses files made while it lists a new folder, and stops
 * watching a folder that is replaced by another of the same name.
 */
export class DiskWatch {
  private watcher: FSWatcher | undefined;
  private readonly libraries: { close(): void };
  private lastScan: Scan;
  /** The folders that existed when the watcher started. Nothing if it must be restarted. */
  private watchedFolders: Scan["folders"] | undefined;
  private hasEvents = false;
  private isClosed = false;
  private scanning: Promise<void> | undefined;

  /** No change after this call is missed, even though watching takes a while to begin. */
  constructor(
    readonly scope: WatchScope,
    private readonly listener: DiskListener,
  ) {
    this.lastScan = scanScope(scope);
    this.libraries = watchLibraries(scope, (paths) => listener.changed(paths));
    this.scheduleScan();
  }

  /** Watches these files too. */
  extend(files: readonly string[]): void {
    if (!this.scope.extend(files)) return;
    this.watchedFolders = undefined;
    this.scheduleScan();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.libraries.close();
    await this.scanning;
    await this.watcher?.close();
  }

  private scheduleScan(): void {
    this.hasEvents = true;
    this.scanning ??= this.scanUntilQuiet();
  }

  private async scanUntilQuiet(): Promise<void> {
    do {
      const deadline = performance.now() + MAX_BURST_MS;
      do {
        this.hasEvents = false;
        await sleep(QUIET_MS);
      } while (this.hasEvents && performance.now() < deadline);
      if (!this.isClosed) await this.scanOnce().catch((error: unknown) => this.listener.failed(error));
    } while (this.hasEvents && !this.isClosed);
    this.scanning = undefined;
  }

  private async scanOnce(): Promise<void> {
    const before = this.lastScan;
    const { files, folders } = (this.lastScan = scanScope(this.scope));
    const changed = differences(before.files, files);
    if (changed.length > 0) this.listener.changed(changed);
    if (this.watchedFolders && differences(this.watchedFolders, folders).length === 0) return;
    this.watchedFolders = folders;
    await this.restart(folders);
    // The next scan shows what changed meanwhile.
    this.hasEvents = true;
  }

  private async restart(folders: Scan["folders"]): Promise<void> {
    const { scope } = this;
    await this.watcher?.close();
    const watcher = (this.watcher = watch(scope.roots(), {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      // Left to itself, it would follow links round a loop.
      ignored: (path) => !folders.has(path) && !(scope.hasFile(path) && DISK.status(path)?.kind === "file"),
    }));
    watcher.on("error", (error) => this.listener.failed(error));
    watcher.on("all", () => this.scheduleScan());
    watcher.on("raw", (event, name, details) => this.onRawEvent(event, name, details));
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
  }

  /** An event from the operating system, about a watched path or a name in it. Under polling it has no path. */
  private onRawEvent(event: string, name: string | null, details: unknown): void {
    const { watchedPath } = details as { watchedPath?: string };
    if (watchedPath === undefined || !name || name === basename(watchedPath)) return this.scheduleScan();
    const path = join(watchedPath, name);
    // Some file systems keep no time of birth, so the scan cannot tell a folder from its replacement.
    if (event === "rename" && this.watchedFolders?.has(path)) this.watchedFolders = undefined;
    if (this.scope.hasFile(path) || this.scope.hasFolder(path)) this.scheduleScan();
  }
}
