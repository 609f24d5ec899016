import type { Diagnostic, Note } from "../../diagnostics/diagnostic.js";
import { countAtMost } from "../../source/sorted.js";
import type { Span } from "../../source/span.js";
import type { Variables } from "./evaluate.js";
import type { Expansion } from "./expansion.js";
import { inspect } from "./value.js";

/** Longer loop values are cut short in a note. */
const MAX_NOTED_LENGTH = 60;

/** A stretch of the expanded text: a copy of `source`, or the value that replaced it. */
export interface Piece {
  readonly source: Span;
  readonly value?: string;
  readonly variables?: Variables;
}

export function describeLoop(variables: Variables | undefined): Note | undefined {
  if (!variables || variables.size === 0) return undefined;
  const values = [...variables].map(([name, value]) => {
    const text = inspect(value);
    return `${name} = ${text.length > MAX_NOTED_LENGTH ? `${text.slice(0, MAX_NOTED_LENGTH)}...` : text}`;
  });
  return { message: `in the macro expansion where ${values.join(", ")}` };
}

/** Joins the pieces, none of which may be empty. */
export function assemble(template: string, pieces: readonly Piece[], diagnostics: readonly Diagnostic[]): Expansion {
  const starts: number[] = [];
  let text = "";
  for (const { source, value } of pieces) {
    starts.push(text.length);
    text += value ?? template.slice(source.start, source.end);
  }

  const indexAt = (offset: number): number => countAtMost(starts, offset) - 1;

  /** The template text behind one expanded character. */
  const sourceOf = (offset: number): Span => {
    const index = indexAt(offset);
    const piece = pieces[index];
    if (!piece || offset >= text.length) return { start: template.length, end: template.length };
    if (piece.value !== undefined) return piece.source;
    const start = piece.source.start + offset - (starts[index] ?? 0);
    return { start, end: start + 1 };
  };

  return {
    text,
    diagnostics,
    templateSpan({ start, end }): Span {
      const first = sourceOf(start);
      // A span that runs on into the next pass of a loop may end above its start.
      return { start: first.start, end: end > start ? Math.max(first.end, sourceOf(end - 1).end) : first.start };
    },
    expandedOffset(offset): number {
      let nearest = { distance: template.length - offset, offset: text.length };
      for (const [index, { source, value }] of pieces.entries()) {
        const start = starts[index] ?? 0;
        if (source.start <= offset && offset < source.end) return start + (value ? 0 : offset - source.start);
        const distance = source.start - offset;
        if (distance > 0 && distance < nearest.distance) nearest = { distance, offset: start };
      }
      return nearest.offset;
    },
    noteAt: (offset) => describeLoop(pieces[indexAt(offset)]?.variables),
  };
}
