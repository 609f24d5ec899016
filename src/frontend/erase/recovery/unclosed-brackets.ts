import { literalRanges } from "../../ruby/literals.js";
import { Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { emptySpan } from "../edits.js";
import type { Reading } from "../reading.js";
import { dotBefore } from "./dangling-dots.js";
import { indentOf, type Repair } from "./repair.js";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Ruby notices an open bracket only at a later token that cannot be inside it. The mistake is at the bracket. */
export function* unclosedBrackets(reading: Reading): Generator<Repair> {
  const unclosed = unclosedIn(reading);
  const opening = unclosed.at(-1);
  if (!opening) return;
  const { text } = reading.erasure;
  const lines = new Lines(text);
  const first = lines.lineOf(opening.start);
  const indent = indentOf(lines.textOf(first));
  let last = first;
  while (last + 1 < lines.count && indentOf(lines.textOf(last + 1)) > indent) last++;
  const closerOf = ({ start }: Span): string => CLOSERS[text.charAt(start)] ?? "";
  const closer = closerOf(opening);
  const problem = { span: opening, message: `This \`${text.charAt(opening.start)}\` has no \`${closer}\`` };
  // The deeper lines are the body of a block or literal, or of the method whose parameters were left open.
  for (const line of new Set([last, first])) {
    yield { problem, edits: [{ span: emptySpan(lines.endOf(line)), text: `\n${closer}` }] };
  }
  // A line that is still being typed may have several open brackets, and may end in a dot.
  const end = lines.endOf(last);
  const closers = unclosed.filter(({ start }) => start >= lines.startOf(first)).map(closerOf);
  const dot = dotBefore(text, end);
  if (closers.length === 1 && !dot) return;
  const closing = { span: emptySpan(end), text: `\n${closers.reverse().join("")}` };
  yield { problem, edits: dot ? [{ span: dot, text: "" }, closing] : [closing] };
}

function unclosedIn(reading: Reading): Span[] {
  const skipped = [...literalRanges(reading.program), ...reading.result.comments.map(({ location }) => location)]
    .map((range) => reading.rubySpanOf(range))
    .sort((a, b) => a.start - b.start);
  const open: RegExpExecArray[] = [];
  let next = 0;
  for (const bracket of reading.ruby.matchAll(/(?<![$\\]|[^\w)\]]\?)[()[\]{}]/g)) {
    while ((skipped[next]?.end ?? Infinity) <= bracket.index) next++;
    if ((skipped[next]?.start ?? Infinity) <= bracket.index) continue;
    if (bracket[0] in CLOSERS) open.push(bracket);
    else if (CLOSERS[open.at(-1)?.[0] ?? ""] === bracket[0]) open.pop();
    else return [];
  }
  return open.map(({ index }) => reading.sourceSpanOf({ start: index, end: index + 1 }));
}
