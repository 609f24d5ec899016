import type { Declaration, Side, UseClause } from "./ast.js";

export interface SignatureEntry {
  /** A module's nested `declarations` are entries of their own, and may be left out here. */
  readonly declaration: Declaration;
  /** Full names of the enclosing modules, innermost first. */
  readonly nesting: readonly string[];
  readonly file: string;
  readonly uses: readonly UseClause[];
}

/** Every name that Ruby itself defines in one module, whether or not it has a signature. Private ones are included. */
export interface Inventory {
  readonly instance: readonly string[];
  readonly singleton: readonly string[];
  readonly constants: readonly string[];
  /** Methods that take more than their signatures say: `#name,least,most` or `.name,...`, then `,**` for keywords. */
  readonly understated: readonly string[];
}

export type NamePart = "instance" | "singleton" | "constants";

/** What each `require` of the standard library adds to Ruby's core modules. */
export interface Features {
  has(feature: string): boolean;
  /** Whether any feature adds a name to this module. */
  addTo(module: string): boolean;
  /** The features that add this name, the one that is most about it first. */
  providing(module: string, part: NamePart, name: string): readonly string[];
}

export interface VersionedName {
  /** The standard library that it belongs to, or `core`. */
  readonly feature: string;
  readonly lacking: readonly string[];
}

/** The names that some supported versions of Ruby have and others lack. */
export interface Versions {
  names(): readonly string[];
  find(module: string, part: NamePart, name: string): VersionedName | undefined;
}

/**
 * Some `.rbs` files, indexed by full name without a leading `::` (`File::Stat`, `_ToS`, `RBS::Types::t`, `$stdout`).
 * A set never changes, so its identity stands for its content.
 */
export interface SignatureSet {
  /** `builtin` is Gloss's own compact set: its methods win over a `library`'s, and alone it covers only part of a class. */
  readonly origin: "builtin" | "library" | "project";
  /** Its signatures come with Ruby. They are often narrower than the methods that they describe. */
  readonly shipsWithRuby?: boolean;
  /** Changes when its content does. Without one, results that were cached by another process are all checked again. */
  readonly fingerprint?: string;
  has(name: string): boolean;
  /** Whether it declares this top-level name, or anything inside it. It spares asking `has` of every inner name. */
  hasUnder?(outerName: string): boolean;
  /** Decoded on first use, so ask `has` where that is enough. */
  entries(name: string): readonly SignatureEntry[];
  names(): Iterable<string>;
  /** The name of every method, where that can be told without decoding each entry. */
  methodNames?(): Iterable<string>;
  /** The words of its comments, which serve as a dictionary. */
  commentWords?(): Iterable<string>;
  /** Only the built-in set has these. The top level's constants are `Object`'s. */
  inventory?(module: string): Inventory | undefined;
  /** The methods that the inventories of all its modules list. */
  listedMethods?(): Iterable<string>;
  /** For a method that other versions of its library have: a phrase that says so. */
  whyAbsent?(module: string, side: Side, name: string): string | undefined;
  readonly features?: Features;
  readonly versions?: Versions;
}
