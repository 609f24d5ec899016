import type { Declaration, UseClause } from "./ast.js";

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
}

/**
 * Some `.rbs` files, indexed by full name without a leading `::` (`File::Stat`, `_ToS`, `RBS::Types::t`, `$stdout`).
 * A set never changes, so its identity stands for its content.
 */
export interface SignatureSet {
  /** `builtin` is Gloss's own compact set: its methods win over a `library`'s, and alone it covers only part of a class. */
  readonly origin: "builtin" | "library" | "project";
  has(name: string): boolean;
  /** Decoded on first use, so ask `has` where that is enough. */
  entries(name: string): readonly SignatureEntry[];
  names(): Iterable<string>;
  /** Only the built-in set has these. The top level's constants are `Object`'s. */
  inventory?(module: string): Inventory | undefined;
}
