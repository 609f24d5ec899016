import type { TextEdit } from "../../diagnostics/diagnostic.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";

/** A stretch of the source that does not reach the output as it is, with the Ruby that takes its place. */
export interface Form extends TextEdit {
  readonly isMacro: boolean;
  /** For a macro, where its text starts in the file's Ruby. */
  readonly rubyStart?: number;
}

const MACRO_TAG = /\{%\s*(for|if|unless|end)\b.*?%\}/gs;

/** Found by following each character of the Ruby back to the source, so no form needs to be known by name. */
export function formsOf(file: ParsedFile): Form[] {
  const { text, ruby } = file;
  if (text === ruby) return [];
  const offsets = new ByteOffsets(ruby);
  const macros = macroSpans(file, offsets);
  const forms: Form[] = [];
  let [sourceAt, rubyAt, at] = [0, 0, 0];
  const addGap = (sourceEnd: number, rubyEnd: number): void => {
    if (sourceEnd === sourceAt && rubyEnd === rubyAt) return;
    const isMacro = macros.some(({ start, end }) => start < sourceEnd && end > sourceAt);
    // Indentation that both sides share is the user's.
    while (
      sourceAt < sourceEnd &&
      rubyAt < rubyEnd &&
      /[ \t]/.test(ruby.charAt(rubyAt)) &&
      text[sourceAt] === ruby[rubyAt] &&
      isMacro
    ) {
      [sourceAt, rubyAt] = [sourceAt + 1, rubyAt + 1];
    }
    const ending = isMacro && text[sourceEnd - 1] === "\n" && ruby[rubyEnd - 1] === "\n" && rubyEnd > rubyAt ? 1 : 0;
    forms.push({
      span: { start: sourceAt, end: sourceEnd - ending },
      text: ruby.slice(rubyAt, rubyEnd - ending),
      isMacro,
      rubyStart: rubyAt,
    });
  };
  for (const character of ruby) {
    const { start, end } = originOf(file, offsets, at, character.length);
    const isCopied =
      start >= sourceAt &&
      text.slice(start, end) === character &&
      !macros.some((span) => span.start <= start && start < span.end);
    if (isCopied) {
      addGap(start, at);
      [sourceAt, rubyAt] = [end, at + character.length];
    }
    at += character.length;
  }
  addGap(text.length, ruby.length);
  return forms;
}

export function originOf(file: ParsedFile, offsets: ByteOffsets, at: number, length: number): Span {
  const startOffset = offsets.toBytes(at);
  return file.spanOf({ startOffset, length: offsets.toBytes(at + length) - startOffset });
}

/** The outermost macros, from the start of the first tag's line if nothing else is on it. */
function macroSpans(file: ParsedFile, offsets: ByteOffsets): Span[] {
  const spans: Span[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: tag, 1: word, index } of file.text.matchAll(MACRO_TAG)) {
    // In a string or a comment it is only text, and reaches the output.
    const at = offsets.toUnits(file.byteOffsetOf(index));
    if (file.ruby.startsWith(tag, at) && originOf(file, offsets, at, 1).start === index) continue;
    if (word !== "end" && depth++ === 0)
      start = index - (/(?<=^|\n)[ \t]*$/.exec(file.text.slice(Math.max(0, index - 200), index))?.[0].length ?? 0);
    if (word === "end" && --depth === 0) spans.push({ start, end: index + tag.length });
  }
  return spans;
}
