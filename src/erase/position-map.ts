import type { Span } from "../source/span.js";

/** Relates a derived text to the text that it came from. */
export interface PositionMap {
  toSource(span: Span): Span;
  fromSource(offset: number): number;
}

export const SAME_POSITIONS: PositionMap = { toSource: (span) => span, fromSource: (offset) => offset };
