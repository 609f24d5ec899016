import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { watch, type FSWatcher } from "chokidar";
import picomatch from "picomatch";
import { CONFIG_FILE_NAME, type Config } from "../config/config.js";
import { isWithin } from "../config/paths.js";
import { BASELINE_FILE_NAME } from "./baseline-file.js";

/** These decide which files and libraries make up the project. */
const SETTINGS = [CONFIG_FILE_NAME, "Gemfile.lock", "rbs_collection.lock.yaml", ".ruby-version"];

/** Which paths can affect a build. Each watched one takes from a limited store of the system's. */
export class WatchScope {
  /** The folders to start watching from. */
  readonly roots: readonly string[];
  private readonly trees: readonly string[];

  constructor(
    private readonly config: Config,
    paths: readonly string[],
  ) {
    const { root, srcDir, signatureDirs, entrypoint, check } = config;
    const checked = check.map((pattern) => resolve(root, picomatch.scan(pattern).base));
    const named = [...paths.map((path) => resolve(path)), ...(entrypoint ? [entrypoint] : [])];
    this.trees = [srcDir, join(root, "lib"), ...signatureDirs, ...checked, ...named];
    // Watching a tree from its parent lets it be deleted and made again.
    const outside = this.trees.filter((tree) => !isWithin(root, tree)).map((tree) => dirname(tree));
    this.roots = [...new Set([root, ...outside])];
  }

  isSetting(file: string): boolean {
    return dirname(file) === this.config.root && SETTINGS.includes(basename(file));
  }

  hasFolder(folder: string): boolean {
    const leadsTo = (path: string): boolean => isWithin(folder, path);
    return leadsTo(this.config.root) || this.trees.some(leadsTo) || this.inTree(folder);
  }

  hasFile(file: string): boolean {
    if (this.isSetting(file) || this.trees.includes(file)) return true;
    if (file === join(this.config.root, BASELINE_FILE_NAME)) return true;
    return /\.(gl|rb|rbs)$/.test(file) && (dirname(file) === this.config.root || this.inTree(file));
  }

  private inTree(path: string): boolean {
    const hidden = (name: string): boolean => name.startsWith(".") || name === "node_modules";
    return this.trees.some((tree) => isWithin(tree, path) && !relative(tree, path).split(sep).some(hidden));
  }
}

/** Chokidar's events for what a scope holds, from now on. */
export function watchScope(scope: WatchScope): FSWatcher {
  return watch([...scope.roots], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    // Listeners read the disk after a burst, which merges a save-by-rename without chokidar's delay.
    atomic: false,
    // Chokidar asks about each path twice, first without knowing what it is. A link may be either kind.
    ignored: (path, stats) =>
      stats !== undefined &&
      (stats.isFile() || !scope.hasFolder(path)) &&
      (stats.isDirectory() || !scope.hasFile(path)),
  });
}
