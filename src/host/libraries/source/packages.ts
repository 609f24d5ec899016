import { basename, dirname, join } from "node:path";
import type { SourceReader } from "../../../engine/libraries.js";
import { cached } from "../../../source/maps.js";
import type { Bundle } from "../../installed/bundle.js";
import type { Gem, Gems } from "../../installed/gems.js";
import type { LibraryCache } from "../cache.js";
import type { LibraryCatalog } from "../catalog.js";
import { namesIn } from "../../disk.js";
import { findFeature, libraryNamesOf, type StandardFeatures, withoutExtension } from "../features.js";
import type { PackageLocation } from "./package-files.js";
import { Package } from "./package.js";

export interface InstalledLibraries {
  readonly gems: Gems;
  readonly bundle: Bundle | undefined;
  readonly standard: StandardFeatures;
  readonly catalog: LibraryCatalog;
  readonly cache: LibraryCache;
}

/** Which library a feature's file is in. */
export type Home =
  | { readonly kind: "gem"; readonly gem: Gem }
  /** In Ruby's own load path. `signatures` names the library of Ruby's signatures that it is part of. */
  | { readonly kind: "standard"; readonly name: string; readonly signatures?: string; readonly isNative: boolean };

/** Finds the libraries that are installed, and indexes each when it is first asked for. */
export class Packages {
  private readonly opened = new Map<string, Package>();
  private readonly standardHomes = new Map<string, Home | undefined>();

  constructor(private readonly installed: InstalledLibraries) {}

  /** The gems that are named like the feature are tried first. With `searchesAll`, so is every other. */
  homeOf(feature: string, searchesAll: boolean): Home | undefined {
    const { gems } = this.installed;
    const holds = (name: string): boolean => {
      const gem = gems.find(name);
      return gem !== undefined && findFeature(gems.loadPathOf(gem), feature) !== undefined;
    };
    const standard = this.standardHomeOf(feature);
    const likely = libraryNamesOf(feature);
    if (standard) {
      // A bundle may hold a newer version of one of Ruby's own libraries.
      const newer =
        standard.kind === "standard" &&
        standard.signatures === undefined &&
        likely.find((name) => gems.isLocked(name) && holds(name));
      const gem = newer ? gems.find(newer) : undefined;
      return gem ? { kind: "gem", gem } : standard;
    }
    const name = likely.find(holds) ?? (searchesAll ? gems.names().find(holds) : undefined);
    const gem = name === undefined ? undefined : gems.find(name);
    return gem && { kind: "gem", gem };
  }

  standardHomeOf(feature: string): Home | undefined {
    return cached(this.standardHomes, feature, () => {
      const { standard, catalog } = this.installed;
      const path = findFeature(standard.loadPath, feature);
      if (path === undefined) return undefined;
      const signatures = libraryNamesOf(feature).find((name) => catalog.isStandard(name));
      return {
        kind: "standard",
        name: withoutExtension(feature).split("/", 1).join(""),
        signatures,
        isNative: !path.endsWith(".rb"),
      };
    });
  }

  open(home: Home, reader: SourceReader): Package {
    const { standard, cache } = this.installed;
    const name = home.kind === "gem" ? home.gem.name : home.name;
    const findNative = (feature: string): string | undefined =>
      findFeature(standard.loadPath, `${withoutExtension(feature)}.so`);
    const onFile = (done: number, total: number): void => reader.onProgress?.(`Indexing ${name}`, done, total);
    return cached(
      this.opened,
      `${home.kind} ${name}`,
      () => new Package(this.locationOf(home), cache, { parser: reader.parser, findNative, onFile }),
    );
  }

  /** A line for each library that has been opened. */
  describe(): string[] {
    return [...this.opened.values()].map(({ location: { name, version }, outline }) => {
      const label = version === undefined ? name : `${name} ${version}`;
      if (outline.isTooLarge) return `Source of ${label}: too large to index, so untyped`;
      const [first] = outline.files;
      const folder = first ? ` in ${first.path.slice(0, -`/${first.feature}.rb`.length)}` : "";
      const problem = outline.problem === undefined ? "" : `; ${outline.problem}, so its classes stay open`;
      return `Source of ${label}: ${outline.files.length} ${outline.files.length === 1 ? "file" : "files"}${folder}${problem}`;
    });
  }

  private locationOf(home: Home): PackageLocation {
    const { gems, bundle, standard } = this.installed;
    if (home.kind === "standard")
      return { name: home.name, folders: standard.loadPath, isShared: true, isEditable: false };
    const { name, version } = home.gem;
    const folders = [...gems.loadPathOf(home.gem), ...extensionFoldersOf(home.gem), ...engineFoldersOf(home.gem)];
    return { name, version, folders, isShared: false, isEditable: bundle?.gems.get(name)?.path !== undefined };
  }
}

/** A gem that extends a Rails application has its classes loaded by name from each folder of its `app`. */
function engineFoldersOf({ directory }: Gem): string[] {
  const names = namesIn(join(directory, "app")).filter((name) => !/^(assets|javascript|views)$/.test(name));
  return names.map((name) => join(directory, "app", name));
}

/** RubyGems builds a gem's extension into `extensions/PLATFORM/ABI/NAME-VERSION`, beside `gems`. */
function extensionFoldersOf({ directory }: Gem): string[] {
  const inside = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const versions = inside(join(dirname(dirname(directory)), "extensions")).flatMap(inside);
  return versions.flatMap(inside).filter((folder) => basename(folder) === basename(directory));
}
