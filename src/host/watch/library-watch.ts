import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { isWithin, pathMatcher } from "../../config/paths.js";
import { digestOf } from "../../source/digest.js";
import { stampOf } from "../disk.js";
import type { WatchScope } from "./watch-scope.js";
import { findBundleFiles } from "../installed/bundle.js";
import { findInstalled, homeOf } from "../installed/index.js";
import { allPinFiles } from "../installed/pins.js";

const MIN_PAUSE_MS = 400;
const MAX_PAUSE_MS = 3000;
/** The pause is at least this many times as long as a look took, so that a large collection costs little. */
const PAUSE_PER_WORK = 100;
/** An installation is still at work while things change within this time. */
const SETTLE_MS = 150;
/** Links can lead in a circle. */
const MAX_LINKS = 2;

/** Reports the changes to libraries that a scope does not cover, and has the scope count them as settings. */
export function watchLibraries(scope: WatchScope, report: (paths: readonly string[]) => void): { close(): void } {
  const { config } = scope;
  // A `path:` gem's code may be part of the project, and an edit to it must not open the whole project again.
  const isChecked = pathMatcher(config.root, config.check);
  const isOwn = (path: string): boolean =>
    config.signatureDirs.some((folder) => isWithin(folder, path)) || (basename(path) === "lib" && isChecked(path));
  return new LibraryWatch(
    config.root,
    (path) => scope.isSetting(path) || isOwn(path),
    (paths) => {
      for (const path of paths) scope.changedLibraries.add(path);
      report(paths);
    },
  );
}

/**
 * Tells when a project's libraries may have changed. It polls: most of these paths lie outside the project, many do
 * not exist yet, and a collection would take thousands of the system's watches.
 */
class LibraryWatch {
  /** Files, and folders whose own entries matter. */
  private readonly files: readonly string[];
  /** Folders in which every source and signature matters. */
  private readonly trees: readonly string[];
  private stamps: ReadonlyMap<string, string>;
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout;

  /** `isWatched` tells the paths that something else follows already. */
  constructor(
    root: string,
    isWatched: (path: string) => boolean,
    private readonly report: (paths: readonly string[]) => void,
  ) {
    const { env } = process;
    const { gems, bundle, collection } = findInstalled(root);
    const editable = [...(bundle?.gems ?? [])].flatMap(([name, { path }]) =>
      path === undefined ? [] : (gems.find(name)?.directory ?? path),
    );
    this.files = [
      ...findBundleFiles(root, homeOf(env), env).consulted,
      ...Object.keys(allPinFiles(env.MISE_ENV)(root)).map((name) => join(root, name)),
      ...(collection?.files ?? []),
      ...gems.homes.flatMap((home) => [join(home, "specifications"), join(home, "gems"), join(home, "bundler/gems")]),
    ].filter((path) => !isWatched(path));
    this.trees = [
      ...(collection?.repositories ?? []),
      ...editable.filter((folder) => folder !== root).flatMap((folder) => [join(folder, "sig"), join(folder, "lib")]),
    ].filter((path) => !isWatched(path));
    this.stamps = this.takeStamps();
    this.timer = this.lookIn(MIN_PAUSE_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private lookIn(milliseconds: number): NodeJS.Timeout {
    return setTimeout(() => this.look(), milliseconds).unref();
  }

  private look(): void {
    const [before, start] = [this.stamps, performance.now()];
    this.stamps = this.takeStamps();
    const differing = [...this.stamps].filter(([path, stamp]) => before.get(path) !== stamp);
    for (const [path] of differing) this.changed.add(path);
    const pause = Math.max(MIN_PAUSE_MS, PAUSE_PER_WORK * (performance.now() - start));
    this.timer = this.lookIn(differing.length > 0 ? SETTLE_MS : Math.min(pause, MAX_PAUSE_MS));
    if (differing.length > 0 || this.changed.size === 0) return;
    this.report([...this.changed]);
    this.changed.clear();
  }

  private takeStamps(): Map<string, string> {
    return new Map([
      ...this.files.map((path) => [path, stampOf(path)] as const),
      ...this.trees.map((path) => [path, digestOf(...stampsBelow(path, MAX_LINKS))] as const),
    ]);
  }
}

/** It follows links, as `rbs collection install` makes them for a local source. */
function stampsBelow(folder: string, linksLeft: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".")) return [];
      if (/\.(rbs?|yaml)$/.test(entry.name)) return [path, stampOf(path)];
      if (entry.isSymbolicLink()) return linksLeft > 0 ? stampsBelow(path, linksLeft - 1) : [];
      return entry.isDirectory() ? stampsBelow(path, linksLeft) : [];
    });
  } catch {
    return [];
  }
}
