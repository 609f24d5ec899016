import type { RubyParser } from "./expression.js";

/** To Ruby, the `!` of `(size)! / 2` lets a regexp start, and the `?` of `{ ?"key" => T }` takes the quote for a character. */
const MISLEADING_MARKS = /(?<=\))!(?=[ \t]*[/%<?])|\?(?="[^"\n]*" *=>|'[^'\n]*' *=>)/g;

/**
 * Which of the ascending `offsets` lie in code, rather than in a string, heredoc, regexp or comment. `text` must start
 * in code. A `#` put at each place begins a comment only in code, and Prism's lexer reports comments even where
 * annotations keep it from parsing. `marker` is that `#`, with a newline if the rest of the line is to be read.
 */
export function offsetsInCode(
  parseRuby: RubyParser,
  text: string,
  offsets: readonly number[],
  marker: "# " | "#\n",
): number[] {
  // In ASCII, Prism's byte offsets are the text's own.
  const ascii = text.replace(/[^\t-~]/g, "x").replace(MISLEADING_MARKS, " ");
  const probe = [0, ...offsets].map((start, index) => ascii.slice(start, offsets[index])).join(marker);
  const comments = new Set(parseRuby(probe).comments.map(({ location }) => location.startOffset));
  return offsets.filter((offset, index) => comments.has(offset + index * marker.length));
}

/** The offset of the first character from `offset` on that is not a space or tab. */
export function skipBlanks(text: string, offset: number): number {
  let end = offset;
  while (text[end] === " " || text[end] === "\t") end++;
  return end;
}

export function skipBlanksBack(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start;
}

export function countBlanks(text: string, start: number): number {
  return skipBlanks(text, start) - start;
}

export function startsLine(text: string, offset: number): boolean {
  const start = skipBlanksBack(text, offset);
  return start === 0 || text[start - 1] === "\n";
}

export function endsLine(text: string, offset: number): boolean {
  return "\r\n".includes(text.charAt(skipBlanks(text, offset)));
}
