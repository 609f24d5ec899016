import type { LibraryCatalog } from "./catalog.js";
import { findFeature, libraryNamesOf, type StandardFeatures, withoutExtension } from "./features.js";
import type { Gems } from "../installed/gems.js";
import type { LibraryResolution } from "../../engine/libraries.js";

/** Features whose contents are part of core in every supported Ruby. */
const CORE_FEATURES: ReadonlySet<string> = new Set([
  "complex",
  "enumerator",
  "io/wait",
  "rational",
  "rbconfig",
  "ruby2_keywords",
  "thread",
]);

/** Features that only load another library. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([["net/https", "net/http"]]);

export class FeatureResolver {
  constructor(
    private readonly catalog: LibraryCatalog,
    private readonly gems: Gems,
    private readonly standard: StandardFeatures,
  ) {}

  /** Takes what `require` does, or the name of a library or gem. */
  resolve(feature: string): LibraryResolution {
    const { catalog, gems } = this;
    if (CORE_FEATURES.has(withoutExtension(feature))) return { kind: "signatures", sets: [] };
    const names = libraryNamesOf(SYNONYMS.get(feature) ?? feature);
    const [exact = feature] = names;
    const isStandard = this.standard.has(feature);
    const owner = isStandard ? undefined : this.gemWith(feature, names);
    // Without the files to look at, a feature is taken to belong to the library that it is named after.
    const isAbsent = (name: string): boolean => !gems.find(name) && !catalog.isStandard(name);
    const candidates = owner !== undefined ? [owner, exact] : isStandard ? names : [exact, ...names.filter(isAbsent)];
    const library = candidates.find((name) => catalog.has(name));
    const implied = isStandard ? this.librariesLoadedBy(feature) : [];
    if (library !== undefined) return { kind: "signatures", sets: catalog.setsOf([library, ...implied]) };
    const exists =
      isStandard || owner !== undefined || gems.find(exact) || candidates.some((name) => gems.isLocked(name));
    return { kind: exists ? "untyped" : "unknown" };
  }

  private librariesLoadedBy(feature: string): string[] {
    const features = this.standard.loadedBy(feature);
    return features.flatMap((each) => libraryNamesOf(each).find((name) => this.catalog.isStandard(name)) ?? []);
  }

  /** The gem that holds the feature's file. Those named like it are tried first, which nearly always ends the search. */
  private gemWith(feature: string, likely: readonly string[]): string | undefined {
    const holds = (name: string): boolean => {
      const gem = this.gems.find(name);
      return gem !== undefined && findFeature(this.gems.loadPathOf(gem), feature) !== undefined;
    };
    return likely.find(holds) ?? this.gems.names().find(holds);
  }
}
