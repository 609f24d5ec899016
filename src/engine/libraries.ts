import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { SourceParser } from "../frontend/erase/source-parser.js";
import type { LibrarySources } from "../resolve/library-sources.js";
import type { SignatureSet } from "../signatures/signature-set.js";

// What the engine knows of installed libraries. `src/host/libraries` finds them.

export interface LibraryLocation {
  readonly name: string;
  readonly directories: readonly string[];
  /** It is part of the rbs gem: valid, and only ever replaced as a whole. */
  readonly shipsWithRuby: boolean;
}

export interface LibrarySet extends SignatureSet, LibraryLocation {
  readonly shipsWithRuby: boolean;
  /** Changes when its files do. */
  readonly fingerprint: string;
  readonly problems: readonly Diagnostic[];
}

export type LibraryResolution =
  /** `sets` is empty for what the core set covers. */
  | { readonly kind: "signatures"; readonly sets: readonly LibrarySet[] }
  /** It is installed or locked, but has no signatures. */
  | { readonly kind: "untyped" }
  | { readonly kind: "unknown" };

/** What a program loads from outside itself. */
export interface SourceRequest {
  /** The arguments of its requires, and the entries of `libraries`. */
  readonly features: readonly string[];
  /** It calls `Bundler.require`. */
  readonly requiresBundle: boolean;
  /** What its own files are required by. They hide an installed copy of the project. */
  readonly ownFeatures: ReadonlySet<string>;
  /** The gems that its frameworks describe, whose source is not read, and the paths that they are required by. */
  readonly standIns: { readonly gems: readonly string[]; readonly features: readonly RegExp[] };
}

export interface SourceReader {
  readonly parser: SourceParser;
  readonly onProgress?: (activity: string, done: number, total: number) => void;
}

export interface LoadedSources {
  readonly sources: LibrarySources;
  /** The requested features whose contents are now known. */
  readonly found: ReadonlySet<string>;
  /** Gems that the bundle or other gems need, and that are not installed. */
  readonly missing: readonly string[];
  /** The signatures of what the libraries load in their turn. */
  readonly sets: readonly LibrarySet[];
}

/** The signatures that come from outside the project. Each set is loaded once, so its identity is stable. */
export interface Libraries {
  /** Nothing when no Ruby with signatures was found. */
  readonly core: LibrarySet | undefined;
  /** The gems of `rbs_collection.lock.yaml`, which need no `require`. */
  readonly always: readonly LibrarySet[];
  /** The names of the gems in Bundler's lock file. */
  readonly lockedGems?: readonly string[];
  /** Takes the argument of a `require`, or an entry of `libraries`. */
  resolve(feature: string): LibraryResolution;
  /** Indexes the libraries that a program loads, unless the cache has them. */
  loadSources(request: SourceRequest, reader: SourceReader): LoadedSources;
  /** Whether the last `loadSources` found what a feature defines. */
  hasSource(feature: string): boolean;
  /** Warnings about the signatures loaded so far, at most one for each file. The `described` gems need not be installed. */
  diagnostics(described?: readonly string[]): readonly Diagnostic[];
  /** Which Ruby and which signatures have been used so far, a line for each. */
  describe(): string[];
}
