import { join } from "node:path";
import { listInYamlFile, stringField } from "../read-yaml.js";
import type { LibraryCache } from "./cache.js";
import { type Collection, findInRepository } from "../installed/collection.js";
import { kindOf, namesIn } from "../disk.js";
import type { Gem, Gems } from "../installed/gems.js";
import { type LibrarySet, loadLibrarySet } from "./library-set.js";
import { declaredMethodNames, listedMethodNames, wordsIn } from "./method-names.js";
import { signatureFilesIn } from "./signature-files.js";

/** Ruby has loaded these before a program starts, or core's own signatures refer to them. */
const PRELOADED: readonly string[] = ["did_you_mean", "fiber", "monitor", "rubygems", "set", "stringio"];

interface Library {
  readonly set: LibrarySet;
  readonly dependencies: readonly string[];
}

export interface CatalogSources {
  readonly root: string;
  /** The rbs gem, which holds the signatures of core and the standard library. */
  readonly rbs: Gem | undefined;
  readonly gems: Gems;
  readonly collection: Collection | undefined;
  readonly cache: LibraryCache;
}

/** A library is of use even with a broken manifest: the types that it cannot resolve are `untyped`. */
function manifestDependencies(directory: string): string[] {
  const entries = listInYamlFile(join(directory, "manifest.yaml"), "dependencies");
  return entries.flatMap((entry) => stringField(entry, "name") ?? []);
}

function loadCore({ directory }: Gem, preloaded: readonly string[], cache: LibraryCache): LibrarySet {
  const directories = [join(directory, "core"), ...preloaded];
  const set = loadLibrarySet({ name: "core", directories, shipsWithRuby: true }, cache);
  // An untyped value may be of any standard library, whether or not the project requires it.
  const files = (): string[] => ["core", "stdlib"].flatMap((folder) => signatureFilesIn(join(directory, folder)));
  const readNames = (): string[] => [...new Set([...declaredMethodNames(files()), ...listedMethodNames()])];
  return {
    ...set,
    methodNames: () => cache.remember(`methods of ${directory}`, set.fingerprint, readNames),
    commentWords: () => cache.remember(`words of ${directory}`, set.fingerprint, () => wordsIn(files())),
  };
}

/** Signatures by library name, each loaded once. */
export class LibraryCatalog {
  readonly core: LibrarySet | undefined;
  private readonly libraries = new Map<string, Library | undefined>();
  private readonly standardNames: ReadonlySet<string>;

  constructor(private readonly sources: CatalogSources) {
    const { rbs, cache } = sources;
    this.standardNames = new Set(rbs ? namesIn(join(rbs.directory, "stdlib")) : []);
    const preloaded = PRELOADED.flatMap((name) => this.standardDirectory(name) ?? []);
    this.core = rbs && loadCore(rbs, preloaded, cache);
  }

  isInCore(name: string): boolean {
    return this.core !== undefined && PRELOADED.includes(name);
  }

  isStandard(name: string): boolean {
    return this.standardNames.has(name);
  }

  /** Whether a gem's signatures are those that Ruby ships for it. */
  isDescribedByRuby(name: string): boolean {
    return this.isInCore(name) || this.library(name)?.set.shipsWithRuby === true;
  }

  has(name: string): boolean {
    return this.isInCore(name) || this.library(name) !== undefined;
  }

  /** The signatures of these libraries and of all that they depend on. */
  setsOf(names: readonly string[]): LibrarySet[] {
    const reached = new Set(names);
    const sets: LibrarySet[] = [];
    for (const name of reached) {
      const library = this.library(name);
      if (library) sets.push(library.set);
      for (const dependency of library?.dependencies ?? []) reached.add(dependency);
    }
    return sets;
  }

  loaded(): LibrarySet[] {
    const sets = [...this.libraries.values()].flatMap((library) => library?.set ?? []);
    return this.core ? [this.core, ...sets] : sets;
  }

  private library(name: string): Library | undefined {
    if (!this.libraries.has(name)) this.libraries.set(name, this.isInCore(name) ? undefined : this.load(name));
    return this.libraries.get(name);
  }

  private load(name: string): Library | undefined {
    const { gems, collection, cache } = this.sources;
    if (collection?.ignored.has(name)) return undefined;
    const collected = collection?.gems.get(name);
    const gem = gems.find(name, collected?.version);
    const own = collected?.directory ?? (gem && this.shippedDirectory(gem));
    const directory = own ?? this.standardDirectory(name);
    if (directory === undefined) return undefined;
    const dependencies = [...manifestDependencies(directory), ...(gem ? gems.dependenciesOf(gem) : [])];
    // Ruby 3.1's manifest leaves it out.
    if (name === "openssl") dependencies.push("digest");
    return {
      set: loadLibrarySet({ name, directories: [directory], shipsWithRuby: own === undefined }, cache),
      dependencies,
    };
  }

  /** A project that is itself this gem has newer signatures than any installed copy. */
  private shippedDirectory({ name, directory }: Gem): string | undefined {
    const { root } = this.sources;
    const signatures = join(directory, "sig");
    if (kindOf(signatures) !== "directory" || directory === root) return undefined;
    const main = name.replaceAll("-", "/");
    const isThisProject = [`${name}.gemspec`, `lib/${main}.rb`, `src/lib/${main}.gl`].some((file) =>
      kindOf(join(root, file)),
    );
    return isThisProject ? undefined : signatures;
  }

  private standardDirectory(name: string): string | undefined {
    const { rbs } = this.sources;
    return rbs && this.isStandard(name) ? findInRepository(join(rbs.directory, "stdlib"), name) : undefined;
  }
}
