import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { FileSummary, Region } from "../../index/file-summary.js";
import { digestOf, Hasher } from "../../source/digest.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";
import { outermostDefinitions } from "./fragments.js";

const HEREDOC_START = /<<[-~"'`\p{L}_]/u;

/** The text that the check of one `def` depends on. Its digest stays the same when the `def` moves. */
export interface DefinitionText {
  /** From the end of the `def` before it, so as to hold its comments and overloads, to the end of its last line. */
  readonly span: Span;
  readonly digest: string;
}

export interface FragmentTexts {
  /** By the offset of each `def`. */
  readonly definitions: ReadonlyMap<number, DefinitionText>;
  /** The digest of the code outside them. */
  readonly outside: string | undefined;
}

/** For a file that has to be read as a whole. */
export const NO_FRAGMENTS: FragmentTexts = { definitions: new Map(), outside: undefined };

/** A macro's copies have types that no text spells out, so a file with macros has no fragments. */
export function fragmentTexts(file: ParsedFile, summary: FileSummary): FragmentTexts {
  if (file.language === "gloss" && file.text.includes("{%")) return NO_FRAGMENTS;
  const reader = new FragmentReader(file);
  return { definitions: reader.definitions(summary), outside: reader.outside(summary) };
}

class FragmentReader {
  private readonly offsets: ByteOffsets | undefined;
  /** File-wide settings that affect every fragment. */
  private readonly settings: string;

  constructor(private readonly file: ParsedFile) {
    this.offsets = file.ruby === file.text ? undefined : new ByteOffsets(file.ruby);
    this.settings = `${file.language} ${file.frozenStringLiteral}`;
  }

  definitions({ regions }: FileSummary): Map<number, DefinitionText> {
    const { text } = this.file;
    const texts = new Map<number, DefinitionText>();
    let previous = { start: 0, end: 0 };
    for (const region of regions.filter(({ method }) => method !== undefined)) {
      const { offset, endOffset } = region;
      const own = this.spanOf(region);
      const isAfter = previous.end <= own.start;
      const lineEnd = lineEndAt(text, own.end);
      const mayOpenHeredoc = HEREDOC_START.test(text.slice(lineStartAt(text, own.end), lineEnd));
      const start = Math.min(isAfter ? previous.end : previous.start, own.start);
      const span = { start, end: mayOpenHeredoc ? text.length : lineEnd };
      if (isAfter) previous = { start, end: own.end };
      const digest = digestOf(
        `${this.settings} ${endOffset - offset}`,
        this.rubyIfDifferent(own, offset, endOffset),
        text.slice(span.start, span.end),
      );
      texts.set(offset, { span, digest });
    }
    return texts;
  }

  /** Of each `def`, only its receiver and name count. Nothing if a heredoc that opens outside one may run into it. */
  outside(summary: FileSummary): string | undefined {
    const { text } = this.file;
    const hasher = new Hasher().addText(this.settings);
    let from = { start: 0, offset: 0 };
    const addUpTo = (end: number, endOffset: number): void => {
      hasher.addText(text.slice(from.start, end));
      hasher.addText(this.rubyIfDifferent({ start: from.start, end }, from.offset, endOffset));
    };
    for (const region of outermostDefinitions(summary)) {
      const { start, end } = this.spanOf(region);
      if (HEREDOC_START.test(text.slice(lineStartAt(text, start), start))) return undefined;
      addUpTo(start, region.offset);
      hasher.addText(text.slice(start, summary.bodies[region.body]?.methods[region.method ?? 0]?.span.end));
      // A heredoc that opens on the last line of a `def` decides whether the lines after it are code.
      const lastLine = text.slice(Math.max(start, lineStartAt(text, end)), end);
      if (HEREDOC_START.test(lastLine)) hasher.addText(lastLine);
      from = { start: end, offset: region.endOffset };
    }
    addUpTo(text.length, Infinity);
    return hasher.digest();
  }

  private spanOf({ offset, endOffset }: Region): Span {
    return this.file.spanOf({ startOffset: offset, length: endOffset - offset });
  }

  /** Recovery from a syntax error may have changed the Ruby, though the source is the same. Empty if the two agree. */
  private rubyIfDifferent({ start, end }: Span, offset: number, endOffset: number): string {
    const { file, offsets } = this;
    if (!offsets) return "";
    const ruby = file.ruby.slice(offsets.toUnits(offset), offsets.toUnits(endOffset));
    return ruby === file.text.slice(start, end) ? "" : `=${ruby}`;
  }
}
