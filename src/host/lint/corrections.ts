import type { TextEdit } from "../../diagnostics/diagnostic.js";
import { EditedText } from "../../frontend/erase/edits.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { shapeOf } from "../../import/same-ruby.js";
import { indentationAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { isLayout, type SourceOffence } from "./offences.js";
import type { View } from "./view.js";

/** One version of a source. */
export interface Draft {
  readonly file: ParsedFile;
  readonly view: View;
}

export interface Reader {
  /** Nothing if the text has a syntax error. */
  draft(text: string): Draft | undefined;
  ruby(text: string): ParsedFile;
}

/** Applies as many corrections as can go together. Gives nothing if none can be applied. */
export function correct(
  draft: Draft,
  offences: readonly SourceOffence[],
  reader: Reader,
): { draft: Draft; count: number } | undefined {
  const carried = offences.filter(({ correction }) => correction?.inSource?.length);
  // Layout comes last, as other corrections disturb it.
  for (const group of [carried.filter((offence) => !isLayout(offence)), carried.filter(isLayout)]) {
    const batch = withoutOverlaps(group);
    const whole = batch.length > 0 && attempt(draft, batch, reader);
    if (whole) return { draft: whole, count: batch.length };
    const sound = withoutOverlaps(group.filter((offence) => attempt(draft, [offence], reader)));
    for (const smaller of sound.length > 0 ? [sound, sound.slice(0, 1)] : []) {
      const next = attempt(draft, smaller, reader);
      if (next) return { draft: next, count: smaller.length };
    }
  }
  return undefined;
}

function withoutOverlaps(offences: readonly SourceOffence[]): SourceOffence[] {
  const taken: Span[] = [];
  return offences.filter(({ correction }) => {
    const spans = correction?.inSource?.map(({ span }) => span) ?? [];
    const start = spans.reduce((least, span) => Math.min(least, span.start), Infinity);
    const end = spans.reduce((most, span) => Math.max(most, span.end), 0);
    return !taken.some((other) => other.start <= end && start <= other.end) && taken.push({ start, end });
  });
}

/** The corrected source, if it keeps every form and means what RuboCop meant. Layout must not change the meaning. */
function attempt({ file, view }: Draft, offences: readonly SourceOffence[], reader: Reader): Draft | undefined {
  const edits = offences.flatMap(({ correction }) => correction?.inSource ?? []);
  const next = reader.draft(new EditedText(file.text, [...edits, ...followingIndentation(view, edits)]).text);
  if (!next || next.file.text === file.text || describeForms(next.view) !== describeForms(view)) return undefined;
  if (offences.every(isLayout)) return shapeOf(next.file.program) === shapeOf(file.program) ? next : undefined;
  const meant = new EditedText(
    view.text,
    offences.flatMap(({ correction }) => correction?.inView ?? []),
  ).text;
  return shapeOf(reader.ruby(meant).program) === shapeOf(reader.ruby(next.view.text).program) ? next : undefined;
}

/** RuboCop sees only the first line of a long type, an interface or a macro. The others move with it. */
function followingIndentation({ source, forms }: View, edits: readonly TextEdit[]): TextEdit[] {
  return forms.flatMap(({ span, written }) => {
    if (!written.includes("\n")) return [];
    const lineStart = lineStartAt(source, span.start);
    const codeStart = lineStart + indentationAt(source, span.start).length;
    const shift = edits
      .filter((edit) => edit.span.start >= lineStart && edit.span.end <= codeStart && /^ *$/.test(edit.text))
      .reduce((sum, edit) => sum + edit.text.length - (edit.span.end - edit.span.start), 0);
    return [...written.matchAll(/(?<=\n) *(?=\S)/g)].map(({ 0: spaces, index }) => ({
      span: { start: span.start + index, end: span.start + index + spaces.length },
      text: " ".repeat(Math.max(0, spaces.length + shift)),
    }));
  });
}

/** Each form, with the name and method that it belongs to: a correction that reorders code must not swap their types. */
function describeForms({ source, forms }: View): string {
  return forms
    .flatMap(({ span, written, text }) => {
      if (written === "") return [];
      const form = written.replace(/\s+/g, " ").trim();
      if (text !== "" || !/^\s*:/.test(written)) return [form];
      const before = source.slice(Math.max(0, span.start - 200), span.start);
      // A return type belongs to its method alone, whether or not the parameters are in parentheses.
      const name = /(\p{L}[\p{L}\p{N}_]*):?$/u.exec(before.replace(/\bdef [^\s(;]+$/, ""))?.[1];
      const method = /^def [^\s(;]+/.exec(source.slice(source.lastIndexOf("def ", span.start), span.start))?.[0];
      return [`${method} ${name} ${form}`];
    })
    .join("\n");
}
