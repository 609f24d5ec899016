import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import type { SyntaxProblem } from "../problem.js";

/** Control characters, and the spaces and joiners that come with text pasted from a page. */
const INVISIBLE = /(?![\t\r\n ])[\p{Cc}\p{Zs}\u200b\u2060\ufeff]/u;
const LOST_TERMINATOR = /can't find string "(.+)" anywhere/;
/** Many errors may share one long line. */
const MAX_LINE = 400;

/** Adds a cause that cannot be seen on the screen. */
export function withHiddenCause(problem: SyntaxProblem, text: string): SyntaxProblem {
  const { span, message } = problem;
  const start = lineStartAt(text, span.start);
  const invisible = INVISIBLE.exec(text.slice(start, Math.min(lineEndAt(text, start), start + MAX_LINE)))?.[0];
  if (invisible !== undefined) {
    const code = invisible.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return {
      ...problem,
      message: `${message}. This line holds the invisible character U+${code}, which is not a space to Ruby`,
    };
  }
  const delimiter = LOST_TERMINATOR.exec(message)?.[1];
  const hasBlanks = (line: string): boolean => line.trim() === delimiter && /[ \t]\r?$/.test(line);
  if (delimiter !== undefined && text.slice(start).split("\n").some(hasBlanks)) {
    return { ...problem, message: `${message}. Remove the blanks after the closing \`${delimiter}\`` };
  }
  return problem;
}
