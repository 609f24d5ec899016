import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/span.js";

// The findings of a `def` can follow it when an edit elsewhere in its file moves it.

/** Whether every position that a finding has in its own file lies within `text`. */
export function liesWithin({ file, span, notes = [], fixes = [] }: Diagnostic, text: Span): boolean {
  const spans = [
    span,
    ...notes.flatMap(({ place }) => (place?.file === file ? place.span : [])),
    ...fixes.flatMap(({ edits }) => edits.map((edit) => edit.span)),
  ];
  return spans.every(({ start, end }) => text.start <= start && end <= text.end);
}

/** Shifts every position that a finding has in its own file. */
export function movedBy(finding: Diagnostic, distance: number): Diagnostic {
  const { file, notes, fixes } = finding;
  const move = <Placed extends { readonly span: Span }>(placed: Placed): Placed => ({
    ...placed,
    span: { start: placed.span.start + distance, end: placed.span.end + distance },
  });
  return {
    ...move(finding),
    ...(notes && {
      notes: notes.map((note) => (note.place?.file === file ? { ...note, place: move(note.place) } : note)),
    }),
    ...(fixes && { fixes: fixes.map((fix) => ({ ...fix, edits: fix.edits.map(move) })) }),
  };
}

/** The files that the findings' notes point into. */
export function notedFiles(findings: readonly Diagnostic[]): string[] {
  return findings.flatMap(({ notes = [] }) => notes.flatMap(({ place }) => place?.file ?? []));
}
