import type { Diagnostic, Note } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/span.js";

/** A file's text with its macros expanded. Offsets are UTF-16 units on both sides. */
export interface Expansion {
  readonly text: string;
  /** `macro` and `limit` findings, in the template. A macro that fails expands to nothing. */
  readonly diagnostics: readonly Diagnostic[];
  /** Substituted text maps to its whole `{{ }}`. */
  templateSpan(expanded: Span): Span;
  /** The first copy of that place in `text`, or the nearest one if it has none. */
  expandedOffset(templateOffset: number): number;
  /** Names the loop values, if the offset lies in the body of a `for`. */
  noteAt(expandedOffset: number): Note | undefined;
}
