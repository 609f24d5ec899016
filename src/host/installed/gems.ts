import { basename, dirname, join } from "node:path";
import picomatch from "picomatch";
import { pushTo } from "../../source/maps.js";
import type { Bundle, LockedGem } from "./bundle.js";
import { kindOf, namesIn, readText } from "../disk.js";
import type { Installation } from "./installation.js";
import { compareVersions } from "./versions.js";

export interface Gem {
  readonly name: string;
  readonly version: string;
  readonly directory: string;
}

/** `nokogiri-1.16.0-x86_64-linux`, `http-2-1.0.2`: a version has a dot, unless it ends the name. */
const GEM_FOLDER = /^(.+?)-(\d+(?:\.\w+)+(?=-|$)|\d+$)/;

/** Bundler looks in the folder itself and one level down. */
const DEFAULT_GLOB = "{*,*/*}.gemspec";
const MAX_GLOB_DEPTH = 5;
const GEMSPEC_NAME = /(?:\.name\s*=|Specification\.new[ (])\s*["']([^"']+)["']/;
const REQUIRE_PATHS = /\.require_paths?\s*=\s*(%w[[(][^\])]*|\[(?:\s*["'][^"']*["'](?:\.freeze)?,?)+|["'][^"']*["'])/;

function specificationOf({ directory }: Gem): string {
  return readText(join(dirname(dirname(directory)), "specifications", `${basename(directory)}.gemspec`)) ?? "";
}

/** The gems that a project would load: the locked version of each, or else the newest. */
export class Gems {
  /** The folders that hold `gems/` and `specifications/`. They need not exist. */
  readonly homes: readonly string[];
  private readonly installed = new Map<string, Gem[]>();
  private readonly fromSource = new Map<string, Gem | undefined>();
  private readonly requirePaths = new Map<string, readonly string[]>();

  constructor(
    installation: Installation | undefined,
    private readonly bundle: Bundle | undefined,
  ) {
    const bundled =
      bundle && installation ? bundle.installPaths.map((path) => join(path, "ruby", installation.abi)) : [];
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

  /** Nothing for a locked gem whose locked version is not installed. `version` is a preference for one that is not locked. */
  find(name: string, version?: string): Gem | undefined {
    const locked = this.bundle?.gems.get(name);
    if (locked && (locked.path ?? locked.checkout) !== undefined) {
      if (!this.fromSource.has(name)) this.fromSource.set(name, this.findInSource(name, locked));
      return this.fromSource.get(name);
    }
    const exact = this.installed.get(name)?.find((gem) => gem.version === (locked?.version ?? version));
    return locked ? exact : (exact ?? this.newest(name));
  }

  /** Whatever the lock file says. */
  newest(name: string): Gem | undefined {
    return this.installed.get(name)?.toSorted((a, b) => compareVersions(b.version, a.version))[0];
  }

  /** Ruby's default gems, and some of Debian's, have their files on Ruby's load path and no folder of their own. */
  hasSpecification(name: string, version: string): boolean {
    const locked = this.bundle?.gems.get(name);
    if ((locked?.path ?? locked?.checkout) !== undefined) return false;
    const folders = this.homes.flatMap((home) => [join(home, "specifications"), join(home, "specifications/default")]);
    return folders.some((folder) => kindOf(join(folder, `${name}-${version}.gemspec`)));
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

  /** A repository or folder may hold several gems, each beside its gemspec. */
  private findInSource(
    name: string,
    { version, path, checkout = "", glob = DEFAULT_GLOB }: LockedGem,
  ): Gem | undefined {
    const places = path === undefined ? this.homes.map((home) => join(home, "bundler/gems", checkout)) : [path];
    const root = places.find((folder) => kindOf(folder) === "directory");
    if (root === undefined) return undefined;
    const gemspecs = gemspecsIn(root, glob).map((file) => ({ file, text: readText(file) ?? "" }));
    const gemspec =
      gemspecs.find(({ file }) => basename(file) === `${name}.gemspec`) ??
      gemspecs.find(({ text }) => GEMSPEC_NAME.exec(text)?.[1] === name);
    const directory = gemspec ? dirname(gemspec.file) : root;
    const listed = [
      ...(REQUIRE_PATHS.exec(gemspec?.text ?? "")?.[1]
        ?.replace(/^%w/, "")
        .matchAll(/[\w./-]+/g) ?? []),
    ];
    const paths = listed.map(([each]) => each).filter((each) => each !== ".freeze");
    if (paths.length > 0)
      this.requirePaths.set(
        directory,
        paths.map((each) => join(directory, each)),
      );
    return { name, version, directory };
  }
}

/** A real one is a few dozen characters, and picomatch throws on one that is empty or very long. */
const MAX_GLOB_LENGTH = 1000;

/** The files that a `glob:` of the Gemfile matches, the shallowest first. */
function gemspecsIn(root: string, glob: string): string[] {
  const pattern = glob.replace(/^\.\//, "");
  if (pattern === "" || pattern.length > MAX_GLOB_LENGTH) return [];
  const matches = picomatch(pattern);
  const depth = glob.includes("**") ? MAX_GLOB_DEPTH : glob.split("/").length;
  const found: string[] = [];
  let folders = [""];
  for (let level = 0; level < depth; level++) {
    const names = folders.flatMap((folder) =>
      namesIn(join(root, folder)).flatMap((name) =>
        name.startsWith(".") || name === "node_modules" ? [] : folder + name,
      ),
    );
    found.push(...names.filter((name) => name.endsWith(".gemspec") && matches(name)));
    folders = names.filter((name) => !/\.(rb|md|gemspec)$/.test(name)).map((name) => `${name}/`);
  }
  return found.map((name) => join(root, name));
}
