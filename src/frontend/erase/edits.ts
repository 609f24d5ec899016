import type { TextEdit } from "../../diagnostics/diagnostic.js";
import { countAtMost } from "../../source/sorted.js";
import type { Span } from "../../source/span.js";
import type { PositionMap } from "./position-map.js";

export interface Edit extends TextEdit {
  /** What the new text stands for, if not the text that it replaces. */
  readonly origin?: Span;
}

export function emptySpan(offset: number): Span {
  return { start: offset, end: offset };
}

/** A text after edits. Insertions at one place keep their order; an edit inside another is dropped. */
export class EditedText implements PositionMap {
  readonly text: string;
  readonly edits: Edit[] = [];
  // Where each edit starts, before and after.
  private readonly oldStarts: number[] = [];
  private readonly newStarts: number[] = [];

  constructor(source: string, edits: readonly Edit[]) {
    let text = "";
    let position = 0;
    for (const edit of edits.toSorted(inTextOrder)) {
      if (edit.span.start < position) continue;
      text += source.slice(position, edit.span.start);
      this.edits.push(edit);
      this.oldStarts.push(edit.span.start);
      this.newStarts.push(text.length);
      text += edit.text;
      position = edit.span.end;
    }
    this.text = text + source.slice(position);
  }

  toSource(span: Span): Span {
    const { start } = this.characterAt(span.start);
    return { start, end: span.end > span.start ? Math.max(start, this.characterAt(span.end - 1).end) : start };
  }

  /** An offset lands after any insertions at it, and at the start of a replacement for it. */
  fromSource(offset: number): number {
    const index = countAtMost(this.oldStarts, offset) - 1;
    const edit = this.edits[index];
    if (!edit) return offset;
    const newStart = this.newStarts[index] ?? 0;
    return offset < edit.span.end ? newStart : newStart + edit.text.length + offset - edit.span.end;
  }

  private characterAt(offset: number): Span {
    const index = countAtMost(this.newStarts, offset) - 1;
    const edit = this.edits[index];
    if (!edit) return { start: offset, end: offset + 1 };
    const past = offset - (this.newStarts[index] ?? 0) - edit.text.length;
    return past < 0 ? (edit.origin ?? edit.span) : { start: edit.span.end + past, end: edit.span.end + past + 1 };
  }
}

function inTextOrder({ span: a }: Edit, { span: b }: Edit): number {
  return a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start) || b.end - a.end;
}
