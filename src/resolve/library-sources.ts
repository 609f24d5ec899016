import type { FileSummary } from "../index/file-summary.js";

// What is known of installed gems and the standard library from their Ruby source. `src/host/libraries` reads it.

/** Where one of a file's bodies stands, as far as its own library tells. */
export interface Placement {
  readonly name?: string;
  readonly nesting: readonly string[];
}

export interface LibraryFile {
  readonly summary: FileSummary;
  /** One for each of the summary's bodies. */
  readonly placements: readonly Placement[];
  /** The program's requires lead to it. The other files of a library may still be loaded by a computed name. */
  readonly isLoaded: boolean;
  /** Ruby ships signatures for its library, and Gloss has a full list of the names that those leave out. */
  readonly isDescribed: boolean;
  /** It only declares, as an `.rbi` file does. */
  readonly isStub?: boolean;
}

/** The method names of one library. */
export interface LibraryNames {
  /** The name of the gem, if it is one. */
  readonly library?: string;
  readonly defined: ReadonlySet<string>;
  /** Stems of the names that it calls or spells out, and patterns such as `*_path`. */
  readonly mentioned: ReadonlySet<string>;
  /** Those that it may attach to any class in ways that cannot be followed: its symbols, and the methods of its mixins. */
  readonly attachable: ReadonlySet<string>;
}

/** `implied` is a module that a library adds to or names, but does not visibly define. */
export type LibraryConstantKind = "class" | "module" | "implied" | "value";

/** It never changes. A file's summary is decoded when one of its names is first asked about. */
export interface LibrarySources {
  /** Changes when anything in it does. */
  readonly fingerprint: string;
  /** The features of the standard library that these libraries require. */
  readonly standardFeatures: readonly string[];
  /** The program loads constants by their names, as Zeitwerk does, so it may have any at the top level. */
  readonly autoloadsProject: boolean;
  /** Its bundle loads an application framework, so its objects have methods from a database and from routes. */
  readonly isApplication: boolean;
  /** The names that the project's own native extension may define. None if it has none, or it could not be read. */
  readonly ownExtension: readonly string[];
  kindOf(name: string): LibraryConstantKind | undefined;
  /** Those that add to a module or assign a constant. A file is the same object each time. */
  filesOf(name: string): readonly LibraryFile[];
  /** Why a module's source may be only a part of it, and which library's. */
  gapIn(name: string): { readonly kind: "native-extension" | "unknown-library"; readonly library: string } | undefined;
  /** Whether a top-level module is some library's own, and not one that libraries only add to. */
  ownsNamespace(name: string): boolean;
  names(): Iterable<string>;
  methodNames(): Iterable<LibraryNames>;
}

/** Stands, among the libraries that are missing, for a bundle whose Gemfile was not found. */
export const NO_GEMFILE = "Gemfile";

export const NO_SOURCES: LibrarySources = {
  fingerprint: "",
  standardFeatures: [],
  autoloadsProject: false,
  isApplication: false,
  ownExtension: [],
  kindOf: () => undefined,
  filesOf: () => [],
  gapIn: () => undefined,
  ownsNamespace: () => false,
  names: () => [],
  methodNames: () => [],
};
