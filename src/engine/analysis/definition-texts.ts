import type { FileSummary } from "../../index/file-summary.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { digestOf } from "../../source/digest.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";

/** The text that the check of one `def` depends on. Its digest stays the same when the `def` moves. */
export interface DefinitionText {
  /** From the end of the `def` before it, so as to hold its comments and overloads, to the end of its last line. */
  readonly span: Span;
  /** Of the `def` itself, in bytes of Ruby. */
  readonly length: number;
  readonly digest: string;
}

/** By the offset of each `def`. A macro's copies have types that no text spells out, so a file with macros has none. */
export function definitionTexts(file: ParsedFile, { regions }: FileSummary): Map<number, DefinitionText> {
  const { text, language, frozenStringLiteral } = file;
  const texts = new Map<number, DefinitionText>();
  if (language === "gloss" && text.includes("{%")) return texts;
  // Recovery from a syntax error may have changed the Ruby, though the source is the same.
  const offsets = file.ruby === text ? undefined : new ByteOffsets(file.ruby);
  let previous = { start: 0, end: 0 };
  for (const { offset, endOffset } of regions.filter(({ method }) => method !== undefined)) {
    const own = file.spanOf({ startOffset: offset, length: endOffset - offset });
    const isAfter = previous.end <= own.start;
    const lineEnd = lineEndAt(text, own.end);
    const mayOpenHeredoc = /<<[-~"'`\p{L}_]/u.test(text.slice(lineStartAt(text, own.end), lineEnd));
    const start = Math.min(isAfter ? previous.end : previous.start, own.start);
    const span = { start, end: mayOpenHeredoc ? text.length : lineEnd };
    if (isAfter) previous = { start, end: own.end };
    const digest = digestOf(
      `${language} ${frozenStringLiteral} ${endOffset - offset}`,
      offsets ? file.ruby.slice(offsets.toUnits(offset), offsets.toUnits(endOffset)) : "",
      text.slice(span.start, span.end),
    );
    texts.set(offset, { span, length: endOffset - offset, digest });
  }
  return texts;
}
