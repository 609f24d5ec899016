import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch, type FSWatcher } from "chokidar";
import { differences, takeCensus, type Census } from "./census.js";
import { DISK } from "../file-system.js";
import { watchLibraries } from "./library-watch.js";
import type { WatchScope } from "./watch-scope.js";

/** A burst of changes ends after this much quiet. */
const QUIET_MS = 40;
/** A burst that never ends must not hold up the news for ever. */
const MAX_BURST_MS = 2000;

export interface DiskListener {
  /** These files were created, changed or deleted. */
  changed(paths: readonly string[]): void;
  failed(error: unknown): void;
}

/**
 * Tells of each burst of changes in a scope. Chokidar's events say only when to look, and a census says what changed:
 * chokidar drops a change that closely follows another, misses files made while it lists a new folder, and goes deaf
 * to a folder that is replaced by another of the same name.
 */
export class DiskWatch {
  private watcher: FSWatcher | undefined;
  private readonly libraries: { close(): void };
  private census: Census;
  /** Those that were there all through the watcher's start. Nothing if it must start again. */
  private watchedFolders: Census["folders"] | undefined;
  private isStirred = false;
  private isClosed = false;
  private looking: Promise<void> | undefined;

  /** No change after this call is missed, even though watching takes a while to begin. */
  constructor(
    readonly scope: WatchScope,
    private readonly listener: DiskListener,
  ) {
    this.census = takeCensus(scope);
    this.libraries = watchLibraries(scope, (paths) => listener.changed(paths));
    this.stir();
  }

  /** Watches these files too. */
  extend(files: readonly string[]): void {
    if (!this.scope.extend(files)) return;
    this.watchedFolders = undefined;
    this.stir();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.libraries.close();
    await this.looking;
    await this.watcher?.close();
  }

  private stir(): void {
    this.isStirred = true;
    this.looking ??= this.lookUntilStill();
  }

  private async lookUntilStill(): Promise<void> {
    do {
      const deadline = performance.now() + MAX_BURST_MS;
      do {
        this.isStirred = false;
        await sleep(QUIET_MS);
      } while (this.isStirred && performance.now() < deadline);
      if (!this.isClosed) await this.look().catch((error: unknown) => this.listener.failed(error));
    } while (this.isStirred && !this.isClosed);
    this.looking = undefined;
  }

  private async look(): Promise<void> {
    const before = this.census;
    const { files, folders } = (this.census = takeCensus(this.scope));
    const changed = differences(before.files, files);
    if (changed.length > 0) this.listener.changed(changed);
    if (this.watchedFolders && differences(this.watchedFolders, folders).length === 0) return;
    this.watchedFolders = folders;
    await this.restart(folders);
    // The next census shows what changed meanwhile.
    this.isStirred = true;
  }

  private async restart(folders: Census["folders"]): Promise<void> {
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
    watcher.on("all", () => this.stir());
    watcher.on("raw", (event, name, details) => this.hear(event, name, details));
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
  }

  /** An event of the system's, about a watched path or a name within it. Polling gives others. */
  private hear(event: string, name: string | null, details: unknown): void {
    const { watchedPath } = details as { watchedPath?: string };
    if (watchedPath === undefined || !name || name === basename(watchedPath)) return this.stir();
    const path = join(watchedPath, name);
    // Some file systems keep no time of birth, so the census cannot tell a folder from its replacement.
    if (event === "rename" && this.watchedFolders?.has(path)) this.watchedFolders = undefined;
    if (this.scope.hasFile(path) || this.scope.hasFolder(path)) this.stir();
  }
}
