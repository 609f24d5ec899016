import { lineEndAt, lineStartAt } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type { IgnoreComment } from "./annotations.js";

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
