import { InterpolatedStringNode, StringNode } from "../../ruby/nodes.js";
import { walk } from "../../ruby/walk.js";
import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { emptySpan } from "../edits.js";
import type { Reading } from "../reading.js";
import type { Repair } from "./repair.js";

/** A string that lost its closing quote runs on to the next one, so the first string that leaves its line is suspect. */
export function* unclosedQuotes(reading: Reading): Generator<Repair> {
  const { text } = reading.erasure;
  let first: Span | undefined;
  walk(reading.program, (node) => {
    if (!(node instanceof StringNode || node instanceof InterpolatedStringNode) || !node.openingLoc) return;
    const opening = reading.spanOf(node.openingLoc);
    if (!/^["']$/.test(reading.erasure.slice(opening)) || (first && first.start < opening.start)) return;
    if (!node.closingLoc?.length || reading.spanOf(node.closingLoc).start > lineEndAt(text, opening.start))
      first = opening;
  });
  if (!first) return;
  const quote = reading.erasure.slice(first);
  const problem = { span: first, message: `This string has no closing \`${quote}\`` };
  const line = { start: lineStartAt(text, first.start), end: lineEndAt(text, first.start) };
  // Brackets, a comma or `do` at the end of the line were most likely meant to follow the string.
  const tail = text.slice(first.end, line.end).search(/[)\]}, ]{0,20}(?: do(?: \|.{0,80})?)?$/);
  yield { problem, edits: [{ span: emptySpan(first.end + tail), text: quote }] };
  yield { problem, edits: [{ span: emptySpan(line.end), text: quote }] };
  yield { problem, edits: [{ span: line, text: "" }] };
}
