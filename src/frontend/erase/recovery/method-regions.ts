import { literalRanges } from "../../ruby/literals.js";
import { ArrayNode, InterpolatedStringNode } from "../../ruby/nodes.js";
import { walk } from "../../ruby/walk.js";
import { indentationAt, lineEndAt, Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import type { Reading } from "../reading.js";
import { indentOf } from "./repair.js";

export const DEF_LINE = /^\s*(?:[a-z_]+ )*def\b/;
const INSIDE_METHOD = /^\s*(?:#|$|[)\]}]|(?:rescue|else|ensure)\b)/;
/** Characters after a region, and `end` lines among them, in which its method's true end is sought. */
const LOOKAHEAD = 5000;
const MAX_LONGER_EXTENTS = 3;

/** The lines of each method, found by indentation because the tree of a broken file cannot be trusted. */
export function methodRegions(reading: Reading): Span[] {
  // Erasing keeps lines, and leaves out the `def` lines that have no body.
  const ruby = new Lines(reading.ruby);
  const source = new Lines(reading.erasure.text);
  const isText = linesOfText(reading, ruby);
  const regions: Span[] = [];
  for (let first = 0; first < ruby.count; first++) {
    if (isText.has(first) || !DEF_LINE.test(ruby.textOf(first))) continue;
    const indent = indentOf(ruby.textOf(first));
    let last = first;
    for (let line = first + 1; line < ruby.count; line++) {
      const written = ruby.textOf(line);
      const isEnd = indentOf(written) === indent && /^\s*end\b/.test(written);
      if (!isEnd && !isText.has(line) && indentOf(written) <= indent && !INSIDE_METHOD.test(written)) break;
      if (indentOf(written) >= indent || (isText.has(line) && written !== "")) last = line;
      if (isEnd) break;
    }
    regions.push({ start: source.startOf(first), end: source.startOf(last + 1) });
    first = last;
  }
  return regions;
}

/** The longer regions that a method may have, if a line inside is indented no deeper than the `def`. */
export function longerExtents({ erasure: { text } }: Reading, region: Span): Span[] {
  const indent = indentationAt(text, lineEndAt(text, region.start));
  const ends = text.slice(region.end, region.end + LOOKAHEAD).matchAll(new RegExp(`^${indent}end\\b.*\\r?\\n?`, "gm"));
  const longer = Array.from(ends, (match) => ({ ...region, end: region.end + match.index + match[0].length }));
  return longer.slice(0, MAX_LONGER_EXTENTS);
}

/**
 * The lines that belong to a heredoc, a list of words or an `=begin` comment. A string with a lost quote, or a heredoc
 * without its end, could be anywhere.
 */
function linesOfText(reading: Reading, lines: Lines): Set<number> {
  const found = new Set<number>();
  const runaway = reading.errors.find(({ type }) => type === "heredoc_term")?.location.startOffset ?? Infinity;
  for (const range of [...literalRanges(reading.program), ...reading.result.comments.map(({ location }) => location)]) {
    const { start, end } = reading.rubySpanOf(range);
    const isComment = reading.ruby.startsWith("=begin", start);
    if (reading.ruby[end - 1] !== "\n" || range.startOffset > runaway) continue;
    const first = lines.lineOf(start - 1) + Number(start > 0);
    for (let line = first; line <= lines.lineOf(isComment ? end - 1 : end); line++) found.add(line);
  }
  // A line that holds an interpolation, or several words, is not one piece of text.
  walk(reading.program, (node) => {
    if (!(node instanceof InterpolatedStringNode || node instanceof ArrayNode)) return;
    if (!node.closingLoc?.length || !node.openingLoc || !/^(?:<<|%[wi])/i.test(node.openingLoc.slice())) return;
    const [first, last] = [node.openingLoc, node.closingLoc].map((range) =>
      lines.lineOf(reading.rubySpanOf(range).start),
    );
    for (let line = (first ?? 0) + 1; line <= (last ?? 0); line++) found.add(line);
  });
  return found;
}
