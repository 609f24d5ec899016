import type { Span } from "../../source/span.js";

/** Relates a derived text to the text that it came from. */
export interface PositionMap {
  toSource(span: Span): Span;
  fromSource(offset: number): number;
}

export const SAME_POSITIONS: PositionMap = { toSource: (span) => span, fromSource: (offset) => offset };

/** For a text that `first` derived from the source, and `second` from that. */
export function compose(first: PositionMap, second: PositionMap): PositionMap {
  return {
    toSource: (span) => first.toSource(second.toSource(span)),
    fromSource: (offset) => second.fromSource(first.fromSource(offset)),
  };
}
