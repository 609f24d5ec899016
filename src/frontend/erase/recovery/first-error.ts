import { parseType } from "../../../signatures/parse.js";
import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import { hasRawBytes } from "../../../source/utf8.js";
import { misplacedAnnotation } from "../misplaced.js";
import type { SyntaxProblem } from "../problem.js";
import type { Reading } from "../reading.js";

/** Prism's notes on how it recovered. They are dropped, since only the first error is shown. */
const RECOVERY_NOTE = /, (?:ignoring it|assuming it is closing the parent .*)$/;
const WRONG_ENCODING =
  "These bytes are not text in the file's encoding. Save it as UTF-8, or name its encoding on the first line: `# encoding: windows-1252`";
const IMPLICIT_PARAMETER = /not allowed when an ordinary parameter is defined/;

/** The one thing to say about a text that Prism refuses. Later errors are mostly caused by the first. */
export function firstError(reading: Reading, isGloss: boolean): SyntaxProblem | undefined {
  const [error] = reading.errors;
  if (!error) return undefined;
  const { text, problems } = reading.erasure;
  const span = reading.spanOf(error.location);
  const line = { start: lineStartAt(text, span.start), end: lineEndAt(text, span.start) };
  const own =
    problems.find(({ isRunaway }) => isRunaway) ??
    problems.find(({ span: { start }, isUnerased }) => isUnerased || (line.start <= start && start <= line.end));
  if (own) return own;
  if (/^invalid multibyte char/.test(error.message) && hasRawBytes(text.slice(line.start, line.end)))
    return { span, message: WRONG_ENCODING };
  const colon = text.slice(span.start, line.end).search(/(?<=^ ?):(?: |$)/);
  if (colon !== -1 && /[ \t]/.test(text.charAt(span.start + colon - 1))) {
    if (!isGloss) return { span, message: "Unexpected `:`. Annotations need a `.gl` file; a `.rb` file is plain Ruby" };
    const parsed = parseType(text, { start: span.start + colon + 1, end: line.end, gloss: true });
    if (!parsed.ok && !parsed.error.message.includes("the end of the type")) return parsed.error;
    const at = span.start + colon;
    const mayBeTernary = text.slice(line.start, at).includes("? ");
    if (!mayBeTernary) return { span: { start: at, end: at + 1 }, message: misplacedAnnotation(text, at) };
  }
  if (isGloss && IMPLICIT_PARAMETER.test(error.message) && /\bwhen\b.* \./.test(text.slice(line.start, span.start))) {
    return { span, message: "`when .method` cannot use `it` or `_1`. Give the block's parameter a name" };
  }
  const message = error.message.replace(RECOVERY_NOTE, "");
  return { span, message: message.charAt(0).toUpperCase() + message.slice(1) };
}
