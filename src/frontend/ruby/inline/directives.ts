import type { Cursor } from "../../../signatures/cursor.js";
import { type Parsed, type ParseOptions, parseWith } from "../../../signatures/parse.js";
import { lineStartAt } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { ByteOffsets } from "../../../source/utf8.js";
import type { ParsedFile } from "../parsed-file.js";
import { endOf } from "../walk.js";

/** `@` starts one of Sorbet's tags, such as `@abstract`. */
export type Marker = "#:" | "#[" | "@rbs" | "@rbs!" | "@type" | "@implements" | "steep:ignore" | "@";

/** One instruction in a comment, with the lines that continue it. */
export interface Directive {
  readonly marker: Marker;
  /** What follows the marker, with the `#` of each later line blanked out. */
  readonly text: string;
  /** Records spans in the user's file. */
  readonly options: ParseOptions;
  /** Its first line, in the user's file. */
  readonly span: Span;
  /** The byte offset of the comment. */
  readonly at: number;
  /** After code on its line, the byte offset where that code ends, less any comma. */
  readonly follows?: number;
  /** On a line of its own, the byte offset of the code directly below its block of comments. */
  readonly precedes?: number;
}

/** RDoc's `#:nodoc:` and commented-out symbols have a lower-case letter right after the colon. */
const MARKER =
  /#(?::(?=[ \t]+[^\s:]|[([{^A-Z]|->|\.\.\.)|(?=\[)|[ \t]*(@rbs!|@rbs(?=\s)|@type(?=\s)|@implements(?=[ \t]+(?:::)?[A-Z][\w:]*(?:\[.*\])?[ \t]*(?:\r?\n|$))|steep:ignore\b|@(?=abstract|sealed|override|requires_ancestor)))/y;
const ANY_MARKER = /#(?:[:[]|[ \t]*(?:@rbs|@type|@implements|steep:)|[ \t]*typed:)/;
const COMMENT_LINES = /(?:[ \t]*#[^\n]*\n)+[ \t]*/y;
/** Sorbet allows blank lines between a signature and its method. */
const COMMENT_OR_BLANK_LINES = /(?:[ \t]*(?:#[^\n]*|\r)?\n)+[ \t]*/y;
const SORBET_NAME = /(?<![\w:])(?:::)?T::(Boolean|Array|Hash|Set|Range|Enumerable|Enumerator|Class|Module)\b/g;
const COMMENT_PREFIX = /(?<=\n[ \t]*)#\|?/g;
/** Sorbet continues a signature with `#|`; RBS, with a deeper line. */
const NEXT_LINE = /\n[ \t]*#(\||[ \t]*)([^\n]*)/y;

/** Where the lines that continue a directive end. `indent` is the column of its marker, counted from the `#`. */
function continuationEnd(text: string, lineEnd: number, indent: number): number {
  let end = lineEnd;
  NEXT_LINE.lastIndex = lineEnd;
  for (let line = NEXT_LINE.exec(text); line; line = NEXT_LINE.exec(text)) {
    const [, lead = "", rest = ""] = line;
    if (lead !== "|" && rest.trim() === "") continue;
    if (lead !== "|" && lead.length <= indent) break;
    end = NEXT_LINE.lastIndex;
  }
  return end;
}

export function hasSorbetSigil(ruby: string): boolean {
  return /^#[ \t]*typed:/m.test(ruby);
}

/** Sorbet's comments may use its own names for Ruby's types. Each keeps its length, so that spans stay right. */
function withRbsNames(text: string): string {
  return text.replace(SORBET_NAME, (whole, name: string) =>
    (name === "Boolean" ? "bool" : `::${name}`).padStart(whole.length),
  );
}

export function findDirectives(file: ParsedFile): Directive[] {
  const { ruby } = file;
  if (!ANY_MARKER.test(ruby)) return [];
  const offsets = new ByteOffsets(ruby);
  const spanOf = (start: number, end: number): Span => {
    const startOffset = offsets.toBytes(start);
    return file.spanOf({ startOffset, length: offsets.toBytes(end) - startOffset });
  };
  const directives: Directive[] = [];
  const isSorbet = hasSorbetSigil(ruby);
  const block = isSorbet ? COMMENT_OR_BLANK_LINES : COMMENT_LINES;
  let consumed = 0;
  let blockEnd = 0;
  for (const comment of file.comments) {
    const start = offsets.toUnits(comment.startOffset);
    MARKER.lastIndex = start;
    const match = start < consumed ? null : MARKER.exec(ruby);
    if (!match) continue;
    const marker = (match[1] ?? (match[0] === "#" ? "#[" : "#:")) as Marker;
    const from = start + match[0].length;
    const lineEnd = offsets.toUnits(endOf(comment));
    const lineStart = lineStartAt(ruby, start);
    const code = ruby.slice(lineStart, start).trimEnd();
    const mayContinue =
      code === "" && marker !== "steep:ignore" && marker !== "@type" && marker !== "@implements" && marker !== "@";
    const indent = match[1] === undefined ? 1 : match[0].length - marker.length - 1;
    consumed = mayContinue ? continuationEnd(ruby, ruby[lineEnd] === "\r" ? lineEnd + 1 : lineEnd, indent) : lineEnd;
    if (code === "" && start >= blockEnd) {
      block.lastIndex = start;
      blockEnd = block.test(ruby) ? block.lastIndex : ruby.length;
    }
    const text = ruby.slice(from, consumed).replace(COMMENT_PREFIX, (prefix) => " ".repeat(prefix.length));
    directives.push({
      marker,
      text: isSorbet ? withRbsNames(text) : text,
      options: { spanOf: (first, last) => spanOf(from + first, from + last) },
      span: spanOf(start, lineEnd),
      at: comment.startOffset,
      ...(code === ""
        ? { precedes: offsets.toBytes(blockEnd) }
        : { follows: offsets.toBytes(lineStart + code.replace(/\s*,$/, "").length) }),
    });
  }
  return directives;
}

/** Reads a directive's text, which may end in `-- a description`. */
export function parseDirective<T>(directive: Directive, read: (cursor: Cursor) => T): Parsed<T> {
  const readDescribed = (cursor: Cursor): T => {
    const value = read(cursor);
    if (cursor.at("--")) cursor.restartAt(cursor.text.length);
    return value;
  };
  return parseWith(readDescribed, directive.text, directive.options);
}
