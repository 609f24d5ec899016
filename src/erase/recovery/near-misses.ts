import { lineEndAt } from "../../source/lines.js";
import { misspelling } from "../problem.js";
import type { Repair } from "./repair.js";

// What people write by habit from other languages. These are matched only in a text that does not parse.

interface NearMiss {
  /** Group 1 is the text before the mistake, and group 2 the mistake. */
  readonly pattern: RegExp;
  correct(match: RegExpExecArray): string;
  message(corrected: string): string;
}

const DEF = String.raw`[ \t]*(?:\w+ )*def [^\s(:]+`;
const HEADER = String.raw`(?:${DEF}(?:\(.*?\))?|[ \t]*\))`;
const line = (source: string): RegExp => new RegExp(`^${source}`);

const NEAR_MISSES: readonly NearMiss[] = [
  {
    pattern: line(String.raw`(${HEADER})([ \t]*[-=]>[ \t]*)(?=[\w[{(^:][^\s)]*(?:[ ,;]|$))(?!.*\)\s*(?::|$))`),
    correct: () => " : ",
    message: (corrected) => `A return type follows a colon: write \`${corrected}\``,
  },
  {
    pattern: line(
      String.raw`(${HEADER}|[ \t]*(?:@@?|\$)?[\w\u0080-\uffff]+)([ \t]*:)(?=[A-Z]|(?:bool|untyped|void)\b)`,
    ),
    correct: () => " : ",
    message: (corrected) => `An annotation's colon has a space on each side: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(${DEF}\((?:.*?[ ,])?@?\w+|[ \t]*@?\w+)(: )(?=[A-Z][\w:[\], |?]* = )`),
    correct: () => " : ",
    message: (corrected) =>
      `An annotation's colon has a space on each side: write \`${corrected}\`, or \`name: : Type = value\` for a keyword`,
  },
  {
    pattern: line(
      String.raw`([ \t]*(?:\w+ )*(?:class|module|interface|type|def) [\w:.]+(?: < [\w:]+)??|[ \t]*(?:include|extend|prepend) [\w:]+)(<([A-Z][\w, :]*)>)`,
    ),
    correct: (match) => `[${match[3]}]`,
    message: (corrected) => `Type parameters and arguments go in square brackets: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*?\w)( (\{[^{}|:=]*,[^{}]*\}))[ \t]*$`),
    correct: (match) => `(${match[3]})`,
    message: (corrected) =>
      `Ruby reads a brace after a method's name as a block. To pass a tuple, write \`${corrected}\``,
  },
];

/** Ruby may notice a mistake this many lines after it. */
const LINES_BEFORE = 3;
/** The patterns backtrack, and nobody writes a longer line by hand. */
const MAX_LINE = 400;

/** Near misses on the line of an error, and just before it. */
export function* nearMisses(text: string, errorOffset: number): Generator<Repair> {
  let start = text.lastIndexOf("\n", errorOffset - 1) + 1;
  for (let count = 0; count <= LINES_BEFORE; count++) {
    const written = text.slice(start, lineEndAt(text, start));
    if (written.length <= MAX_LINE) yield* nearMissesIn(written, start);
    if (start === 0) return;
    start = start === 1 ? 0 : text.lastIndexOf("\n", start - 2) + 1;
  }
}

function* nearMissesIn(written: string, offset: number): Generator<Repair> {
  for (const nearMiss of NEAR_MISSES) {
    const match = nearMiss.pattern.exec(written);
    const [, before, mistake] = match ?? [];
    if (!match || before === undefined || mistake === undefined) continue;
    const text = nearMiss.correct(match);
    const span = { start: offset + before.length, end: offset + before.length + mistake.length };
    const corrected = (before + text + written.slice(before.length + mistake.length)).replace(/ #.*/, "").trim();
    yield { problem: misspelling(span, nearMiss.message(corrected), text), edits: [{ span, text }] };
  }
}
