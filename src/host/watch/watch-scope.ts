import { basename, dirname, join, relative, resolve, sep } from "node:path";
import picomatch from "picomatch";
import { CONFIG_FILE_NAME, type Config } from "../../config/config.js";
import { isWithin, pathMatcher } from "../../config/paths.js";
import { frameworksNamed } from "../../frameworks/index.js";
import { BASELINE_FILE_NAME } from "../baseline-file.js";
import { isRuby } from "../../engine/inputs/discover.js";
import { isSkippedName } from "../../engine/inputs/walk.js";

/** These decide which files and libraries make up the project. */
export const SETTINGS = [CONFIG_FILE_NAME, "Gemfile.lock", "rbs_collection.lock.yaml", ".ruby-version"];

function readByFrameworks({ frameworks }: Config): string[] {
  return frameworksNamed(frameworks).flatMap(({ autoloads = [], inputs = [] }) => [...autoloads, ...inputs]);
}

/** The folders and files in which a configuration looks for code. */
export function treesOf(config: Config): string[] {
  const { root, srcDir, signatureDirs, entrypoint, check } = config;
  const checked = [...check, ...readByFrameworks(config)].map((pattern) => resolve(root, picomatch.scan(pattern).base));
  return [srcDir, join(root, "lib"), ...signatureDirs, ...checked, ...(entrypoint ? [entrypoint] : [])];
}

/** The paths that can affect a build. Only these are watched, because the system limits the number of watches. */
export class WatchScope {
  private readonly trees: string[];
  /** Files and folders of libraries that have changed. They count as settings. */
  readonly changedLibraries = new Set<string>();
  private readonly isFrameworks: (file: string) => boolean;

  constructor(
    readonly config: Config,
    paths: readonly string[],
  ) {
    this.isFrameworks = pathMatcher(config.root, readByFrameworks(config));
    this.trees = [...treesOf(config), ...paths.map((path) => resolve(path))];
  }

  /** The folders to start watching from. Watching a tree from its parent lets it be deleted and made again. */
  roots(): string[] {
    const { root } = this.config;
    return [...new Set([root, ...this.trees.filter((tree) => !isWithin(root, tree)).map((tree) => dirname(tree))])];
  }

  /** Takes in files that lie elsewhere, as a `require_relative` may reach. Tells whether any was new. */
  extend(files: readonly string[]): boolean {
    const added = files.filter((file) => !this.hasFile(file));
    this.trees.push(...added);
    return added.length > 0;
  }

  isSetting(file: string): boolean {
    if (this.changedLibraries.has(file)) return true;
    return dirname(file) === this.config.root && SETTINGS.includes(basename(file));
  }

  hasFolder(folder: string): boolean {
    const leadsTo = (path: string): boolean => isWithin(folder, path);
    return this.inTree(folder) || leadsTo(this.config.root) || this.trees.some(leadsTo);
  }

  hasFile(file: string): boolean {
    const { root } = this.config;
    if (this.isSetting(file) || this.trees.includes(file) || file === join(root, BASELINE_FILE_NAME)) return true;
    if (this.isFrameworks(file)) return true;
    // A script has no extension.
    if (!basename(file).includes(".")) return this.inTree(file);
    return (/\.(gl|rbs)$/.test(file) || isRuby(file)) && (dirname(file) === root || this.inTree(file));
  }

  private inTree(path: string): boolean {
    return this.trees.some((tree) => isWithin(tree, path) && !relative(tree, path).split(sep).some(isSkippedName));
  }
}
