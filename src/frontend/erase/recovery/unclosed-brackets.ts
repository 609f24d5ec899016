import { literalRanges } from "../../ruby/literals.js";
import { Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { emptySpan } from "../edits.js";
import type { Reading } from "../reading.js";
import { indentOf, type Repair } from "./repair.js";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Ruby notices an open bracket only at a later token that cannot be inside it. The mistake is at the bracket. */
export function* unclosedBrackets(reading: Reading): Generator<Repair> {
  const opening = lastUnclosed(reading);
  if (!opening) return;
  const { text } = reading.erasure;
  const lines = new Lines(text);
  const first = lines.lineOf(opening.start);
  const indent = indentOf(lines.textOf(first));
  let last = first;
  while (last + 1 < lines.count && indentOf(lines.textOf(last + 1)) > indent) last++;
  const bracket = text.charAt(opening.start);
  const closer = CLOSERS[bracket] ?? "";
  const problem = { span: opening, message: `This \`${bracket}\` has no \`${closer}\`` };
  // The deeper lines are the body of a block or literal, or of the method whose parameters were left open.
  for (const line of new Set([last, first])) {
    yield { problem, edits: [{ span: emptySpan(lines.endOf(line)), text: `\n${closer}` }] };
  }
}

function lastUnclosed(reading: Reading): Span | undefined {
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
    else return undefined;
  }
  const start = open.at(-1)?.index;
  return start === undefined ? undefined : reading.sourceSpanOf({ start, end: start + 1 });
}
