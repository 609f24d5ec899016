/** A range of a file's text as the user wrote it, in UTF-16 units from the start (after any BOM). */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place {
  /** An absolute path. */
  readonly file: string;
  readonly span: Span;
}

/** For what was never written, and for a problem with a whole file. */
export const NOWHERE: Span = { start: 0, end: 0 };
