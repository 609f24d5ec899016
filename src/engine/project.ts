import type { Facts } from "../check/facts.js";
import type { World } from "../check/world.js";
import type { Config } from "../config/config.js";
import type { FileSummary, Require } from "../index/file-summary.js";
import type { ReportedDiagnostic } from "../diagnostics/diagnostic.js";
import type { EmittedRuby } from "../emit/index.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import type { FileSystem } from "./inputs/file-system.js";

// Every path here is absolute.

export interface Source {
  readonly path: string;
  /** A `gloss` source is checked and built; a `ruby` source, named by the `check` key, is only checked. */
  readonly language: "gloss" | "ruby";
  readonly executable: boolean;
}

/** Gloss itself failed on this file. The other files are unaffected. */
export interface Fault {
  readonly file: string;
  readonly error: unknown;
}

export interface Report {
  /** Ordered by file, position and code, without repeats. */
  readonly diagnostics: readonly ReportedDiagnostic[];
  readonly faults: readonly Fault[];
}

export type Progress = (activity: string, done: number, total: number) => void;

export interface ProjectOptions {
  /** Use and fill the caches in the user's cache folder. */
  readonly cache?: boolean;
  /** Record what each result depends on, so that a change rechecks only what it affects. */
  readonly incremental?: boolean;
  /** Stands in for the disk. */
  readonly files?: FileSystem;
  /** Use only the built-in signatures, whatever is installed. */
  readonly ruby?: false;
  /** Files and folders that are sources, beside those that the configuration names. */
  readonly include?: readonly string[];
  readonly onProgress?: Progress;
}

/** Holds files and answers questions about them. Changes are cheap: the work is done by the next question. */
export interface Project {
  readonly config: Config;

  /** Sorted by path. */
  sources(): readonly Source[];
  /** The project's own `.rbs` files, sorted. */
  signatureFiles(): readonly string[];
  /** The project's own, the built-in set, then Ruby's core and each library that is loaded. */
  signatureSets(): readonly SignatureSet[];
  /** Lines that tell which Ruby and which folders the libraries' signatures come from. */
  signatureOrigins(): readonly string[];
  /** False when no installed Ruby's signatures were found, so that only the built-in set is known. */
  hasRubySignatures(): boolean;

  /** Unsaved text, which stands in for the file on disk. A `.gl` file outside `src_dir` becomes a source while it is set. */
  setText(path: string, text: string): void;
  /** Goes back to the file on disk. */
  clearText(path: string): void;
  /** These files or folders were created, changed or deleted. Without `paths`, anything may have been. */
  filesChanged(paths?: readonly string[]): void;

  /** Checks the given files, or every source and signature file. A path that is neither has no diagnostics. */
  check(paths?: readonly string[]): Report;
  /** Only the diagnostics that come from reading and parsing Gloss sources, for a build that does not check. */
  checkSyntax(paths?: readonly string[]): Report;
  /** Does the work that the first edit of a source would otherwise do. The cache spares `check` all of that. */
  prepareForEdits(path: string): void;
  /** Whether `check` has not seen a source or signature file since a change that may affect its diagnostics. */
  isStale(path: string): boolean;

  /** The text that spans point into, for any file, a library's signatures included. */
  text(path: string): string | undefined;
  /** The sources, and the project's other files that they require. Only these can be parsed. Sorted. */
  loadedFiles(): readonly string[];
  declarations(path: string): FileSummary | undefined;
  /** The file of the project that one of a file's requires loads. */
  requiredFile(path: string, request: Require): string | undefined;
  parsed(path: string): ParsedFile | undefined;
  /** Given offsets, methods that lie outside them may be left out, and the scope is probed at the first. */
  facts(path: string, start?: number, end?: number): Facts | undefined;
  /** Methods whose text has none of the words may be left out. */
  factsMentioning(path: string, words: readonly string[]): Facts | undefined;
  /** Valid until the next change. */
  world(): World;
  /** Nothing if the source cannot be read or has a syntax, macro or limit error. */
  emit(path: string): EmittedRuby | undefined;

  /** Those of the given sources, or of all, that are new or have been edited since they were last checked. */
  uncheckedFiles(paths?: readonly string[]): string[];
  /** Does the work of `check` for one file, and keeps the result. A fault is left for `check` to meet and report. */
  precheck(path: string): void;
  /** What is known of these files, for `addResults` of another copy of the project. */
  resultsOf(paths: readonly string[]): string;
  /** Each is used only if all that it depended on is the same here. */
  addResults(results: string): void;

  /** Stores what `check` and `emit` found, for the next process. It never fails. */
  saveCache(): void;
  /** The share of the loaded files, from 0 to 1, whose checks the next process would redo if the cache were not saved. */
  unsavedShare(): number;
}
