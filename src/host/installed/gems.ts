import { basename, dirname, join } from "node:path";
import { pushTo } from "../../source/maps.js";
import type { Bundle, LockedGem } from "./bundle.js";
import { kindOf, namesIn, readText } from "../libraries/disk.js";
import type { Installation } from "./installation.js";
import { compareVersions } from "./versions.js";

export interface Gem {
  readonly name: string;
  readonly version: string;
  readonly directory: string;
}

/** `nokogiri-1.16.0-x86_64-linux`, `http-2-1.0.2`: a version has a dot, unless it ends the name. */
const GEM_FOLDER = /^(.+?)-(\d+(?:\.\w+)+(?=-|$)|\d+$)/;

function specificationOf({ directory }: Gem): string {
  return readText(join(dirname(dirname(directory)), "specifications", `${basename(directory)}.gemspec`)) ?? "";
}

/** The gems that a project would load: the locked version of each, or else the newest. */
export class Gems {
  private readonly homes: readonly string[];
  private readonly installed = new Map<string, Gem[]>();
  private readonly requirePaths = new Map<string, readonly string[]>();

  constructor(
    installation: Installation | undefined,
    private readonly bundle: Bundle | undefined,
  ) {
    const bundled = bundle && installation ? [join(bundle.installPath, "ruby", installation.abi)] : [];
    this.homes = [...bundled, ...(installation?.gemHomes ?? [])];
    for (const home of this.homes) {
      for (const folder of namesIn(join(home, "gems"))) {
        const [, name, version] = GEM_FOLDER.exec(folder) ?? [];
        if (name === undefined || version === undefined) continue;
        const gem = { name, version, directory: join(home, "gems", folder) };
        pushTo(this.installed, name, gem);
      }
    }
  }

  /** Locked ones first, whether or not they are installed. */
  names(): string[] {
    return [...new Set([...(this.bundle?.gems.keys() ?? []), ...this.installed.keys()])];
  }

  isLocked(name: string): boolean {
    return this.bundle?.gems.has(name) ?? false;
  }

  find(name: string, version?: string): Gem | undefined {
    const locked = this.bundle?.gems.get(name);
    const directory = locked && this.sourceFolderOf(name, locked);
    if (locked && directory !== undefined) return { name, version: locked.version, directory };
    const all = this.installed.get(name) ?? [];
    const wanted = version ?? locked?.version;
    return (
      all.find((gem) => gem.version === wanted) ?? all.toSorted((a, b) => compareVersions(b.version, a.version))[0]
    );
  }

  /** Its runtime dependencies. */
  dependenciesOf(gem: Gem): readonly string[] {
    const locked = this.bundle?.gems.get(gem.name);
    if (locked) return locked.dependencies;
    return [...specificationOf(gem).matchAll(/add_runtime_dependency\(%q<([^>]+)>/g)].map(([, name = ""]) => name);
  }

  /** The folders that `require` searches in it. */
  loadPathOf(gem: Gem): readonly string[] {
    let paths = this.requirePaths.get(gem.directory);
    if (!paths) {
      const stub = /^# stub: \S+ \S+ \S+ (.+)/m.exec(specificationOf(gem))?.[1] ?? "lib";
      paths = stub.split("\0").map((path) => join(gem.directory, path));
      this.requirePaths.set(gem.directory, paths);
    }
    return paths;
  }

  /** A repository or folder may hold several gems, each in a folder of its name. */
  private sourceFolderOf(name: string, { path, checkout }: LockedGem): string | undefined {
    const checkouts = checkout === undefined ? [] : this.homes.map((home) => join(home, "bundler/gems", checkout));
    const root = (path === undefined ? checkouts : [path]).find((folder) => kindOf(folder) === "directory");
    return root !== undefined && kindOf(join(root, name, `${name}.gemspec`)) ? join(root, name) : root;
  }
}
