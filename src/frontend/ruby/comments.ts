import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import type { IgnoreComment } from "./annotations.js";
import type { ParseResult } from "./prism.js";

const IGNORE = /#[ \t]*gloss:ignore(?![\w:-])((?:[ \t,]+[a-z][a-z-]*(?!\S*[^\s,a-z-]))*)/;

/** `# gloss:ignore CODE, CODE` silences its own line or, when it stands alone, the next one. */
export function readIgnoreComment(text: string, comment: Span): IgnoreComment | undefined {
  const match = text[comment.start] === "#" && IGNORE.exec(text.slice(comment.start, comment.end));
  if (!match) return undefined;
  const lineStart = lineStartAt(text, comment.start);
  const alone = text.slice(lineStart, comment.start).trim() === "";
  const start = alone ? text.indexOf("\n", comment.start) + 1 || text.length : lineStart;
  return {
    covers: { start, end: lineEndAt(text, start) },
    comment: { start: comment.start + match.index, end: comment.start + match.index + match[0].length },
    codes: match[1]?.match(/[a-z-]+/g) ?? [],
    foreign: false,
  };
}

/** Ruby heeds the last such comment before the first token. */
export function readFrozenPragma({ magicComments, warnings }: ParseResult): boolean | undefined {
  const ignored = warnings.find(({ type }) => type === "ignored_frozen_string_literal");
  const pragma = magicComments.findLast(
    ({ startLocation: key, endLocation: value }) =>
      /^frozen[-_]string[-_]literal$/i.test(key.slice()) &&
      /^(?:true|false)$/i.test(value.slice()) &&
      value.startOffset < (ignored?.location.startOffset ?? Infinity),
  );
  return pragma && pragma.endLocation.slice().toLowerCase() === "true";
}
