import type { Diagnostic } from "../diagnostics/diagnostic.js";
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

export type Resolution =
  /** `sets` is empty for what the core set covers. */
  | { readonly kind: "signatures"; readonly sets: readonly LibrarySet[] }
  /** It is installed or locked, but has no signatures. */
  | { readonly kind: "untyped" }
  | { readonly kind: "unknown" };

/** The signatures that come from outside the project. Each set is loaded once, so its identity is stable. */
export interface Libraries {
  /** Nothing when no Ruby with signatures was found. */
  readonly core: LibrarySet | undefined;
  /** The gems of `rbs_collection.lock.yaml`, which need no `require`. */
  readonly always: readonly LibrarySet[];
  /** Takes the argument of a `require`, or an entry of `libraries`. */
  resolve(feature: string): Resolution;
  /** Warnings about the signatures loaded so far, at most one for each file. */
  diagnostics(): readonly Diagnostic[];
  /** Which Ruby and which signatures have been used so far, a line for each. */
  describe(): string[];
}
