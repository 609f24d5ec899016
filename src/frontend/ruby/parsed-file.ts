import type { Diagnostic, Note } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/span.js";
import type { Annotations } from "./annotations.js";
import type { ProgramNode } from "./nodes.js";

/** A range of the erased Ruby in bytes. Prism's locations have this shape. */
export interface ByteRange {
  readonly startOffset: number;
  readonly length: number;
}

/** A `.gl` or `.rb` file as the later phases see it: plain Ruby, with its types on the side. */
export interface ParsedFile {
  readonly path: string;
  readonly language: "gloss" | "ruby";
  /** What the user wrote. Every `Span` points into this. */
  readonly text: string;
  /** The erased text that `program` was parsed from, without a header. */
  readonly ruby: string;
  /** After a syntax error this is as much as could be recovered. */
  readonly program: ProgramNode;
  readonly annotations: Annotations;
  /** `syntax`, `macro`, `limit` and `signature` findings. */
  readonly diagnostics: readonly Diagnostic[];
  /** The file's own `frozen_string_literal` comment, if it has one. */
  readonly frozenStringLiteral: boolean | undefined;
  /** Every comment of `ruby`, in order. */
  readonly comments: readonly ByteRange[];
  /** What `isGeneric` was asked, and answered. Parse again when an answer would differ. */
  readonly genericQuestions: ReadonlyMap<string, boolean>;
  /** Generated text maps to the Gloss form that it stands for, and expanded text to its template. */
  spanOf(range: ByteRange): Span;
  /** The byte offset in `ruby` nearest to an offset in `text`. */
  byteOffsetOf(sourceOffset: number): number;
  /** Names the loop values, if the byte offset lies in expanded code. */
  expansionNoteAt(byteOffset: number): Note | undefined;
}
