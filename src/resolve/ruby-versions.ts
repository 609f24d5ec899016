import { isOlderRuby, RUBY_VERSIONS, type RubyVersion } from "../config/ruby-version.js";
import { BACKPORTS } from "../frameworks/patching-gems.js";
import type { Side } from "../signatures/ast.js";
import type { NamePart, VersionedName, Versions } from "../signatures/signature-set.js";
import { once } from "../source/maps.js";
import type { Catalog, Entry, EnvironmentInput, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import type { RubyTarget, VersionGap } from "./environment.js";
import type { MethodTables } from "./method-tables.js";
import { lastSegment, ownerOf, SHARED_MODULES } from "./names.js";

/** The gem that holds a standard library, where that is not just its name. */
const GEM_NAMES: Readonly<Record<string, string>> = { yaml: "psych" };

function isRubys({ origin, shipsWithRuby }: Entry): boolean {
  return origin === "builtin" || shipsWithRuby === true;
}

/** The project may define any name, and a gem one of core's. A standard library's source is only the installed Ruby's. */
function isSupplied({ feature }: VersionedName, definitions: readonly Part[]): boolean {
  return definitions.some(({ slot }) => feature === "core" || !slot.isLibrary);
}

/** Which of Ruby's own methods and constants the project's `ruby_version` lacks. */
export class VersionGaps {
  readonly target: () => RubyTarget | undefined;
  private readonly versions: Versions | undefined;
  /** All that is loaded by name: by the `libraries` key, or by a `require` of the project or of its gems. */
  private readonly required: () => readonly string[];

  constructor(
    private readonly input: EnvironmentInput,
    private readonly catalog: Catalog,
    private readonly chains: Chains,
    private readonly tables: MethodTables,
  ) {
    const { ruby, signatures, files } = input;
    this.versions = signatures.find((set) => set.versions)?.versions;
    const target = once(() => ({ version: ruby?.version as RubyVersion, names: this.versions?.names() ?? [] }));
    this.target = (): RubyTarget | undefined => ruby && target();
    this.required = once(() => {
      const requests = files.flatMap(({ requires }) => requires.filter(({ kind }) => kind !== "require_relative"));
      return [
        ...new Set([
          ...requests.map(({ path }) => path),
          ...(ruby?.libraries ?? []),
          ...catalog.sources.standardFeatures,
        ]),
      ];
    });
  }

  ofMethod(module: string, side: Side, name: string): VersionGap | undefined {
    const { ancestors } = this.chains.of(module, side);
    const sources = ancestors.map((each) => this.tables.of(each.name, each.side).get(name));
    if (sources.some((each) => each?.signed.some(({ entry }) => !isRubys(entry)))) return undefined;
    const parts = sources.flatMap((each) => each?.written.map(({ part }) => part) ?? []);
    for (const [index, ancestor] of ancestors.entries()) {
      const entry = this.versions?.find(ancestor.name, ancestor.side, name);
      if (entry) {
        if (isSupplied(entry, parts)) return undefined;
        const label = `${displayName(ancestor.name)}${ancestor.side === "instance" && !isEnv(ancestor.name) ? "#" : "."}${name}`;
        const holders = ancestors.slice(index).map((each) => [each.name, each.side] as const);
        return this.gapOf(entry, label, name, holders);
      }
      // A class that was not compared has the method by its own signature. Ruby's signatures put some of Kernel's in Object.
      if (sources[index] && !SHARED_MODULES.has(ancestor.name)) return undefined;
    }
    return undefined;
  }

  ofConstant(fullName: string): VersionGap | undefined {
    const { catalog } = this;
    const [owner, name] = [ownerOf(fullName), lastSegment(fullName)];
    const entry = this.versions?.find(owner, "constants", name);
    if (!entry) return undefined;
    const parts = [...catalog.constantSites(fullName).map(({ part }) => part), ...catalog.partsOf(fullName)];
    if (isSupplied(entry, parts)) return undefined;
    return catalog.entries(fullName).every(isRubys)
      ? this.gapOf(entry, fullName, name, [[owner, "constants"]])
      : undefined;
  }

  private gapOf(
    { feature, lacking }: VersionedName,
    label: string,
    name: string,
    holders: readonly (readonly [string, NamePart])[],
  ): VersionGap | undefined {
    const { ruby } = this.input;
    if (!ruby || !lacking.includes(ruby.version)) return undefined;
    // A Gemfile can bring another version of a standard library.
    if (ruby.lockedGems.includes(GEM_NAMES[feature] ?? feature.replaceAll("/", "-"))) return undefined;
    const loaded = [
      ...this.required(),
      ...ruby.lockedGems,
      ...(this.input.frameworks?.frameworks.map((each) => each.name) ?? []),
    ];
    const isBackported = BACKPORTS.some(
      ({ paths, names }) => (names?.includes(name) ?? true) && loaded.some((path) => paths.test(path)),
    );
    if (isBackported) return undefined;
    const having = RUBY_VERSIONS.filter((each) => !lacking.includes(each));
    const since = having.find((each) => isOlderRuby(ruby.version, each));
    const last = having.findLast((each) => isOlderRuby(each, ruby.version));
    if (since === undefined) return last && { label, removedIn: RUBY_VERSIONS[RUBY_VERSIONS.indexOf(last) + 1] };
    const features = this.input.signatures.find((set) => set.features)?.features;
    const providers =
      feature === "core" ? holders.flatMap(([module, part]) => features?.providing(module, part, name) ?? []) : [];
    const isLoaded =
      providers.some((each) => this.required().includes(each)) || (providers.length > 0 && this.loadsGems());
    return isLoaded ? undefined : { label, since, feature: providers[0] };
  }

  /** A gem may require any of the standard library in its turn. */
  private loadsGems(): boolean {
    const { catalog, input } = this;
    return (
      catalog.untyped.any ||
      (input.frameworks?.frameworks.length ?? 0) > 0 ||
      input.signatures.some(({ origin, shipsWithRuby }) => origin === "library" && !shipsWithRuby)
    );
  }
}

function isEnv(module: string): boolean {
  return module === "RBS::Unnamed::ENVClass";
}

function displayName(module: string): string {
  return isEnv(module) ? "ENV" : module;
}
