import type { LoadedSources, SourceReader, SourceRequest } from "../../../engine/libraries.js";
import type { Gem } from "../../installed/gems.js";
import { withoutExtension } from "../features.js";
import { type BundledGem, meets } from "./gemfile.js";
import { mergeSources, type UsedPackage } from "./merged-sources.js";
import type { Package } from "./package.js";
import type { Home, InstalledLibraries, Packages } from "./packages.js";

/** These make a program's constants load by name, from files that nothing requires. */
const AUTOLOADERS = { gem: "railties", feature: "zeitwerk" } as const;

/** Follows a program's requires through the libraries, as Ruby would, without running any. */
export class SourceLoader {
  private readonly used = new Map<Package, UsedPackage>();
  /** Files that are sure to be loaded are followed first, and only they can bring in a gem that nothing depends on. */
  private readonly certain: (readonly [UsedPackage, number])[] = [];
  private readonly possible: (readonly [UsedPackage, number])[] = [];
  private isCertain = true;
  private readonly followed = new Map<string, boolean>();
  private readonly usedGems = new Set<string>();
  private readonly skippedGems = new Set<string>();
  private readonly signatures = new Set<string>();
  private readonly standardFeatures = new Set<string>();
  private readonly missing = new Set<string>();

  constructor(
    private readonly installed: InstalledLibraries,
    private readonly packages: Packages,
    private readonly request: SourceRequest,
    private readonly reader: SourceReader,
  ) {}

  /** `ownExtension` has the names that the project's own native extension may define. */
  load(bundled: readonly BundledGem[], ownExtension: readonly string[]): LoadedSources {
    const { features } = this.request;
    for (const gem of bundled) this.addBundled(gem);
    const isApplication = this.usedGems.has(AUTOLOADERS.gem);
    const found = new Set(features.filter((feature) => this.follow(feature, true)));
    for (let next = this.certain.pop(); next; next = this.certain.pop()) this.loadFile(...next);
    this.isCertain = false;
    for (let next = this.possible.pop(); next; next = this.possible.pop()) this.loadFile(...next);
    const sources = mergeSources([...this.used.values()], {
      standardFeatures: [...this.standardFeatures].sort(),
      autoloadsProject: this.usedGems.has(AUTOLOADERS.gem) || features.includes(AUTOLOADERS.feature),
      isApplication,
      ownExtension,
    });
    return { sources, found, missing: [...this.missing], sets: this.installed.catalog.setsOf([...this.signatures]) };
  }

  private addBundled({ name, features, requirements }: BundledGem): void {
    if (features?.length === 0) return;
    if (this.request.standIns.gems.includes(name)) return this.addAround(name);
    const gem = this.installed.gems.find(name);
    const isWanted =
      this.installed.gems.isLocked(name) || (gem && requirements.every((each) => meets(gem.version, each)));
    if (gem && !isWanted) return void this.missing.add(features?.[0] ?? name);
    if (!this.addGem(name)) return void this.missing.add(features?.[0] ?? name);
    for (const feature of features ?? [name, name.replaceAll("-", "/")]) this.follow(feature, false);
  }

  /** Loads a gem by its outermost files. Debian keeps some gems in Ruby's own load path, as Ruby does its default ones. */
  private addGem(name: string): boolean {
    if (this.request.standIns.gems.includes(name)) {
      this.addAround(name);
      return true;
    }
    const feature = [name, name.replaceAll("-", "/")].find((each) => this.packages.standardHomeOf(each));
    if (feature !== undefined) return this.follow(feature, false);
    const gem = this.installed.gems.find(name);
    if (!gem) return this.request.ownFeatures.has(name);
    const used = this.use({ kind: "gem", gem });
    used?.package.outline.files.forEach(({ feature }, index) => feature.includes("/") || this.reach(used, index));
    return used !== undefined;
  }

  /** A framework's signatures stand in for this gem, but not for those that it depends on. */
  private addAround(name: string): void {
    if (this.skippedGems.has(name)) return;
    this.skippedGems.add(name);
    const gem = this.installed.gems.find(name);
    const locked = this.installed.bundle?.gems.get(name);
    this.addDependencies(locked?.dependencies ?? (gem ? this.installed.gems.dependenciesOf(gem) : []));
  }

  private addDependencies(names: readonly string[]): void {
    for (const name of names) {
      // Gems name Bundler to ask for a version of it, and lock files leave it out.
      if (name !== "bundler" && !this.usedGems.has(name) && !this.addGem(name)) this.missing.add(name);
    }
  }

  /** Tells whether Gloss knows what the feature defines. */
  private follow(feature: string, isProjects: boolean): boolean {
    const { ownFeatures, standIns } = this.request;
    if (standIns.features.some((pattern) => pattern.test(feature))) return true;
    if (ownFeatures.has(withoutExtension(feature)) || this.loadAmongUsed(feature)) return true;
    if (!isProjects && this.followed.has(feature)) return this.followed.get(feature) === true;
    const home = this.isCertain ? this.packages.homeOf(feature, isProjects) : this.packages.standardHomeOf(feature);
    const isKnown = home !== undefined && this.loadFrom(home, feature);
    this.followed.set(feature, isKnown);
    return isKnown;
  }

  private loadFrom(home: Home, feature: string): boolean {
    this.standardFeatures.add(feature);
    if (home.kind === "gem" && this.request.standIns.gems.includes(home.gem.name)) return true;
    if (home.kind === "standard" && home.signatures !== undefined) {
      // Gloss has a full list of such a library's names, so its source would add nothing.
      this.signatures.add(home.signatures);
      return true;
    }
    // Without Ruby's signatures, the native half of its own libraries would be missing.
    if (home.kind === "standard" && !this.installed.catalog.core) return false;
    // What a gem only may load, such as IRB for its console, is not worth indexing.
    if (home.kind === "standard" && (home.isNative || !this.isCertain)) return false;
    const used = this.use(home);
    const index = used?.package.indexOf(withoutExtension(feature));
    if (used && index !== undefined) this.reach(used, index);
    return (
      used !== undefined && used.package.outline.constants.some(([, kind]) => kind !== null || index !== undefined)
    );
  }

  private loadAmongUsed(feature: string, isCertain = this.isCertain): boolean {
    const stem = withoutExtension(feature);
    for (const used of this.used.values()) {
      const index = used.package.indexOf(stem);
      if (index === undefined) continue;
      this.reach(used, index, isCertain);
      this.standardFeatures.add(feature);
      return true;
    }
    return false;
  }

  private use(home: Home): UsedPackage | undefined {
    const opened = this.packages.open(home, this.reader);
    if (opened.outline.isTooLarge) return undefined;
    let used = this.used.get(opened);
    if (used) return used;
    const { ownFeatures } = this.request;
    const replaced = new Set(
      opened.outline.files.flatMap(({ feature }, index) => (ownFeatures.has(feature) ? index : [])),
    );
    const isDescribed = home.kind === "gem" && this.installed.catalog.isDescribedByRuby(home.gem.name);
    this.used.set(opened, (used = { package: opened, loaded: new Set(), replaced, isDescribed }));
    if (home.kind === "gem") this.useDependenciesOf(home.gem);
    return used;
  }

  private useDependenciesOf(gem: Gem): void {
    this.usedGems.add(gem.name);
    this.signatures.add(gem.name);
    this.addDependencies(this.installed.gems.dependenciesOf(gem));
  }

  private reach(used: UsedPackage, index: number, isCertain = this.isCertain): void {
    if (!used.loaded.has(index)) (isCertain ? this.certain : this.possible).push([used, index]);
  }

  private loadFile(used: UsedPackage, index: number): void {
    if (used.loaded.has(index) || used.replaced.has(index)) return;
    used.loaded.add(index);
    const { files } = used.package.outline;
    const { loads = [], mayLoad = [], loadsAll, requires = [], optional = [] } = files[index] ?? {};
    for (const each of loads) this.reach(used, each);
    for (const each of loadsAll ? files.keys() : mayLoad) this.reach(used, each, false);
    for (const feature of requires) this.follow(feature, false);
    for (const feature of optional) if (!this.loadAmongUsed(feature, false)) this.standardFeatures.add(feature);
  }
}
