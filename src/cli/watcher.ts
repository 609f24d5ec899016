import type { Config } from "../config/config.js";
import { isGenerated } from "../emit/header.js";
import { DiskWatch } from "../host/watch/disk-watch.js";
import { headOf } from "../host/output/read.js";
import { causeOf } from "../host/system-error.js";
import { WatchScope } from "../host/watch/watch-scope.js";
import type { Terminal } from "./terminal.js";

export interface ChangeBurst {
  /** A file that sets the project up has changed, so the project must be opened again. */
  readonly reconfigured: boolean;
}

/** Waits for changes that call for a build: those that Gloss's own writing causes do not. */
export class Watcher {
  private disk: DiskWatch | undefined;
  private pending: ChangeBurst | undefined;
  private wake: (() => void) | undefined;
  private readonly removedByUs = new Set<string>();

  constructor(private readonly terminal: Terminal) {}

  /** Starts afresh on what this configuration reads. */
  async follow(config: Config, paths: readonly string[]): Promise<void> {
    const scope = new WatchScope(config, paths);
    const previous = this.disk;
    this.disk = new DiskWatch(scope, {
      failed: (error) => this.terminal.warn(`some changes may be missed: ${causeOf(error)}`),
      changed: (changed) => this.note(scope, changed),
    });
    await previous?.close();
  }

  /** Follows these files too, wherever they are. */
  include(files: readonly string[]): void {
    this.disk?.extend(files);
  }

  expectRemoval(paths: readonly string[]): void {
    for (const path of paths) this.removedByUs.add(path);
  }

  /** Waits for the next burst of changes to end. */
  async next(): Promise<ChangeBurst> {
    while (!this.pending) await new Promise<void>((resolve) => (this.wake = resolve));
    const changes = this.pending;
    this.pending = undefined;
    return changes;
  }

  private note(scope: WatchScope, changed: readonly string[]): void {
    for (const path of changed.filter((each) => !this.isOurs(each))) {
      this.terminal.debug(`changed: ${path}`);
      this.pending = { reconfigured: this.pending?.reconfigured === true || scope.isSetting(path) };
      this.wake?.();
    }
  }

  private isOurs(path: string): boolean {
    const head = headOf(path);
    if (this.removedByUs.delete(path) && head.length === 0) return true;
    return !path.endsWith(".gl") && isGenerated(head);
  }
}
