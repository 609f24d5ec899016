import { setTimeout as sleep } from "node:timers/promises";
import type { FSWatcher } from "chokidar";
import type { Config } from "../config/config.js";
import { isGenerated } from "../emit/header.js";
import { headOf } from "../project/output/leftovers.js";
import { causeOf } from "../project/system-error.js";
import { WatchScope, watchScope } from "../project/watch-scope.js";
import type { Terminal } from "./terminal.js";

/** A burst ends after this much quiet. It exceeds the 50 ms in which chokidar drops a file's further changes. */
const QUIET_MS = 70;
/** A burst that never ends must not hold up the build for ever. */
const MAX_BURST_MS = 2000;

export interface Changes {
  /** A file that sets the project up has changed, so the project must be opened again. */
  readonly reconfigured: boolean;
}

/** Gathers file events into bursts, leaving out those that Gloss's own writing causes. */
export class Watcher {
  private files: FSWatcher | undefined;
  private events = 0;
  private reconfigured = false;
  private wake: (() => void) | undefined;
  private readonly removedByUs = new Set<string>();

  constructor(private readonly terminal: Terminal) {}

  /** Starts afresh on what this configuration reads. */
  async follow(config: Config, paths: readonly string[]): Promise<void> {
    await this.files?.close();
    const scope = new WatchScope(config, paths);
    const files = watchScope(scope);
    this.files = files;
    files.on("error", (error) => this.terminal.warn(`some changes may be missed: ${causeOf(error)}`));
    files.on("all", (event, path) => {
      if (event === "addDir" || this.isOurs(event, path)) return;
      this.terminal.debug(`${event} ${path}`);
      this.events++;
      this.reconfigured ||= scope.isSetting(path);
      this.wake?.();
    });
    await new Promise<void>((resolve) => files.once("ready", resolve));
  }

  expectRemoval(paths: readonly string[]): void {
    this.removedByUs.clear();
    for (const path of paths) this.removedByUs.add(path);
  }

  /** Waits for the next burst of changes to end. */
  async next(): Promise<Changes> {
    if (this.events === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    const deadline = performance.now() + MAX_BURST_MS;
    while (this.events > 0 && performance.now() < deadline) {
      this.events = 0;
      await sleep(QUIET_MS);
    }
    const { reconfigured } = this;
    this.reconfigured = false;
    return { reconfigured };
  }

  private isOurs(event: string, path: string): boolean {
    if (event === "unlink") return this.removedByUs.delete(path);
    return /\.rbs?$/.test(path) && isGenerated(headOf(path));
  }
}
