import type { TextEdit } from "../../diagnostics/diagnostic.js";
import { EditedText, emptySpan } from "../../frontend/erase/edits.js";
import { FROZEN_PRAGMA } from "../../emit/header.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import { readPreamble } from "../../source/magic-comments.js";
import type { Span } from "../../source/span.js";
import { formsOf, type Form } from "./forms.js";

/** A form, and where its stand-in lies in the view. */
export interface PlacedForm extends Form {
  readonly view: Span;
  /** As the source spells it. */
  readonly written: string;
}

/** Stands for a declaration, so that its lines are neither blank nor without indentation. */
const PLACEHOLDER = "# gloss";
const ASSIGNMENTS = /; @@?[^\s;]+ = [^;]+/g;
const ABSTRACT_BODY = / = raise\(NotImplementedError, .*\)$/;
const ONLY_LINES_AND_COMMENTS = /^(?:\s|#.*)*$/;

/** The Ruby that a linter is shown for a source: what the user wrote, with as little as possible in place of each form. */
export class View {
  readonly text: string;
  readonly forms: readonly PlacedForm[];
  private readonly edited: EditedText;

  private constructor(
    readonly source: string,
    forms: readonly Form[],
  ) {
    this.edited = new EditedText(source, forms);
    this.text = this.edited.text;
    let shift = 0;
    this.forms = forms.map((form) => {
      const { start, end } = form.span;
      const view = { start: start + shift, end: start + shift + form.text.length };
      shift += form.text.length - (end - start);
      return { ...form, view, written: source.slice(start, end) };
    });
  }

  static of(file: ParsedFile, addsPragma: boolean): View {
    const forms = formsOf(file).flatMap((form) => (form.isMacro ? form : standIn(file.text, form)));
    // Cops judge string literals by the pragma, which the header adds.
    const header = { span: emptySpan(readPreamble(file.text).end), text: `${FROZEN_PRAGMA}\n\n`, isMacro: false };
    return new View(file.text, addsPragma ? [header, ...forms] : forms);
  }

  /** With spaces in place of annotations, so that the code after them is in the source's columns. */
  padded(): View {
    const { source } = this;
    const forms: Form[] = [];
    /** The length of the view's current line. */
    let column = 0;
    let at = 0;
    const advance = (text: string): void => {
      column = text.includes("\n") ? text.length - text.lastIndexOf("\n") - 1 : column + text.length;
    };
    for (const [index, form] of this.forms.entries()) {
      advance(source.slice(at, form.span.start) + form.text);
      forms.push(form);
      at = form.span.end;
      const limit = Math.min(lineEndAt(source, at), this.forms[index + 1]?.span.start ?? Infinity);
      const gap = /(?<=\()|[ \t]/.exec(source.slice(at, limit));
      const missing = at - lineStartAt(source, at) - column;
      if (!gap || missing <= 0) continue;
      forms.push({ span: emptySpan(at + gap.index), text: " ".repeat(missing), isMacro: false });
      column += missing;
    }
    return forms.length === this.forms.length ? this : new View(source, forms);
  }

  toSource(span: Span): Span {
    return this.edited.toSource(span);
  }

  /** The forms whose stand-ins share text with a span, or lie inside it. */
  formsIn({ start, end }: Span): PlacedForm[] {
    return this.forms.filter(({ view }) => view.start < end && view.end > start);
  }

  /** Whether the character at an offset is Gloss's rather than the user's. */
  isGenerated(offset: number): boolean {
    return this.forms.some(({ view }) => view.start <= offset && offset < view.end);
  }

  /** The same edit in the source. Nothing if it would change a form. */
  carry({ span, text }: TextEdit): TextEdit | undefined {
    if (this.formsIn(span).length > 0) return undefined;
    if (span.end > span.start) return { span: this.toSource(span), text };
    // New text goes after an annotation, which belongs to the code before it, but before a keyword such as `override`.
    const before = this.forms.findLast(
      ({ view, written }) =>
        view.end < span.start || (view.end === span.start && (view.start < view.end || !/^[a-z]/.test(written))),
    );
    return { span: emptySpan(before ? before.span.end + span.start - before.view.end : span.start), text };
  }
}

function standIn(source: string, form: Form): Form[] {
  const { start, end } = form.span;
  const written = source.slice(start, end);
  if (!ONLY_LINES_AND_COMMENTS.test(form.text)) {
    // On one line, and in the syntax of any Ruby that the linter may target.
    const text = form.text.replace(ASSIGNMENTS, "").replace(ABSTRACT_BODY, "; raise NotImplementedError; end");
    return [{ ...form, text }];
  }
  // Erasing moves the line breaks inside a type to the next place that allows them.
  if (written.trim() === "") return [];
  const fillsLines = start === lineStartAt(source, start) && end === lineEndAt(source, end);
  if (!fillsLines) return [{ ...form, text: "" }];
  return [{ ...form, span: { start: start + written.search(/\S/), end }, text: PLACEHOLDER }];
}
