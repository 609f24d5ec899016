import type { SourceParser } from "../frontend/erase/source-parser.js";
import type { SignatureText } from "../signatures/builtin/builtin-set.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import type { Libraries, LibrarySet } from "./libraries.js";

/**
 * All that the engine needs from the machine, other than a project's files. `src/host` provides it under Node.
 * Each thing is loaded on first use and is the same object from then on, so projects can share a toolchain.
 */
export interface Toolchain {
  readonly parser: SourceParser;
  readonly builtinSignatures: () => SignatureSet;
  readonly libraries: () => Libraries;
  /** Gloss's corrections to the signatures of these libraries. */
  readonly supplements: (libraries: readonly LibrarySet[], features: ReadonlySet<string>) => SignatureSet[];
  /** A file of `src/frameworks/FRAMEWORK/signatures`. */
  readonly frameworkSignature: (framework: string, name: string) => SignatureText;
  /** Without it, nothing is kept between processes. */
  readonly store?: Store;
  /** Called when a project turns out too large for all its syntax trees to stay in memory. */
  readonly onLargeProject?: () => void;
}

/** Bytes that outlive the process. Any entry may be lost at any time, and neither method ever fails. */
export interface Store {
  /** `stamp` stands for all that the entry was made from, other than Gloss itself. Another stamp reads nothing. */
  read(key: string, stamp: string): Uint8Array | undefined;
  write(key: string, stamp: string, bytes: Uint8Array): void;
}
