import { FOREIGN_FORMS, notNilAdvice } from "../../../diagnostics/foreign-forms.js";
import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import { interfaceHeadMistake, ONE_MODIFIER } from "../keyword-mistakes.js";
import { NO_BODY } from "../methods.js";
import { misspelling } from "../problem.js";
import type { Repair } from "./repair.js";

// What people write by habit from other languages. These are matched only in a text that does not parse.

interface NearMiss {
  /** Group 1 is the text before the mistake, and group 2 the mistake. */
  readonly pattern: RegExp;
  correct(match: RegExpExecArray): string;
  message(corrected: string, match: RegExpExecArray): string;
}

const DEF = String.raw`[ \t]*(?:\w+ )*def [^\s(:]+`;
const HEADER = String.raw`(?:${DEF}(?:\(.*?\))?|[ \t]*\))`;
/** A variable or name with any calls and indexes after it, whose brackets nest two deep at most. */
const OPERAND = String.raw`[@$]*\w+[?]?(?:(?:&?\.|::)\w+[?]?|\((?:[^()]|\([^()]*\))*\)|\[(?:[^[\]]|\[[^[\]]*\])*\])*`;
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
    pattern: line(String.raw`([ \t]*(?:\w+ )*(?:class|module|interface) [\w:]+)(\(([A-Z][\w, :]*)\))`),
    correct: (match) => `[${match[3]}]`,
    message: (corrected) => `Type parameters go in square brackets: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*?\w : [\w:[\]?]+)( (?:\|\||or) )`),
    correct: () => " | ",
    message: (corrected) => `A union's types are joined by one bar: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*? : )(T\.nilable\(([\w:]+)\))`),
    correct: (match) => `${match[3]}?`,
    message: (corrected) => `A type that may be nil ends in \`?\`: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*)((\w+) = \[\] of (\S+))$`),
    correct: (match) => `${match[3]} : Array[${match[4]}] = []`,
    message: (corrected) => `The type goes on the variable: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(${DEF}\((?:.*, )?)(([A-Z][\w:]*) ([a-z_]\w*))(?=[,)])`),
    correct: (match) => `${match[4]} : ${match[3]}`,
    message: (corrected) => `A parameter's type follows its name: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*?[\w)\]?!](?<!\bdo))( +)(?=\|[\w(*].*\|$)`),
    correct: () => " do ",
    message: (corrected) => `A block starts with \`do\`: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*)(alias)(?= [A-Z]\w* = )`),
    correct: () => "type",
    message: (corrected) => `A type alias starts with \`type\`: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*)((abstract|overload) (private|protected|public))(?= def )`),
    correct: (match) => `${match[4]} ${match[3]}`,
    message: (corrected) => `Visibility comes first: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*(?:\w+ )?abstract)( override)(?= def )`),
    correct: () => "",
    message: () => ONE_MODIFIER,
  },
  {
    pattern: line(String.raw`([ \t]*(?:\w+ )?(?:abstract|overload) def .*?)( = (?!.*\) :).*)$`),
    correct: () => "",
    message: () => NO_BODY,
  },
  {
    pattern: line(String.raw`([ \t]*(?:\w+ )?(?:abstract|overload) def [^\s(]+)( ([\w*&].*))$`),
    correct: (match) => `(${match[3]})`,
    message: (corrected) => `A method without a body needs parentheses: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*interface )(_([A-Z]\w*))`),
    correct: (match) => match[3] ?? "",
    message: (_, [, , name = ""]) => interfaceHeadMistake(name) ?? "",
  },
  {
    pattern: line(String.raw`([ \t]*interface [A-Z][\w:]*(?:\[.*?\])?)( < [A-Z].*)`),
    correct: () => "",
    message: (_, [, , parent = ""]) => interfaceHeadMistake(parent) ?? "",
  },
  {
    pattern: line(String.raw`([ \t]*enum [A-Z][\w:]*)( [:<] [A-Z].*)`),
    correct: () => "",
    message: (corrected) => `An enum takes its type from its members: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*enum [A-Z][\w:]*)( \{ *([A-Z][\w, ]*?) *\})`),
    correct: (match) => `; ${match[3]?.replaceAll(",", ";")}; end`,
    message: (corrected) => `An enum closes with \`end\`: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*)((?:[A-Z]\w*(?: = [^,\s]+)?, *)+(?:[A-Z]\w*(?: = [^,\s]+)?)?)$`),
    correct: (match) => match[2]?.replace(/, *$/, "").replaceAll(",", ";") ?? "",
    message: () => "Constants, and an enum's members, are listed without commas: give each a line of its own",
  },
  {
    pattern: line(String.raw`([ \t]*when \.(?:\w+[?!]?|[<>=!~]+))( ([^\s(#].*?))(?= then\b|$)`),
    correct: (match) => `(${match[3]})`,
    message: (corrected) => `After \`when\`, arguments need parentheses: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*?\w)( (\{[^{}|:=]*,[^{}]*\}))[ \t]*$`),
    correct: (match) => `(${match[3]})`,
    message: (corrected) =>
      `Ruby reads a brace after a method's name as a block. To pass a tuple, write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`([ \t]*)(readonly @?)(?=\w+ : )`),
    correct: () => "attr_reader ",
    message: () => FOREIGN_FORMS.readonly,
  },
  {
    pattern: line(String.raw`(${DEF}\((?:.*, *)?|[ \t]*)(readonly )(?=@?\w)`),
    correct: () => "",
    message: () => FOREIGN_FORMS.readonly,
  },
  {
    pattern: line(String.raw`(.*? : [\w:]+(?:\[.*?\])?)(!)(?=[ ,)]|$)`),
    correct: () => "",
    message: () =>
      "A type without `?` is never nil. The `!` of a checked assertion follows its parentheses: `(value : Type)!`",
  },
  {
    pattern: line(String.raw`(.*?\b(?:return|next|break))(\()(?=.*\)!(?![=~]))`),
    correct: () => " (",
    message: (corrected) => `These parentheses need a space before them: write \`${corrected}\``,
  },
  {
    pattern: line(String.raw`(.*?)(?<![\w.@$:)\]])((${OPERAND})(?<=[)\]]|[@$]\w+)!)(?![=~])`),
    correct: (match) => `(${match[3]})!`,
    message: (_, match) => notNilAdvice(match[3] ?? ""),
  },
  {
    pattern: line(String.raw`(.*?)(?<![\w.@$:)\]])((${OPERAND}) as[!?]? ([A-Z][\w:]*(?:\[.*\])?\??))`),
    correct: (match) => `(${match[3]} : ${match[4]})`,
    message: () => FOREIGN_FORMS.as,
  },
  {
    pattern: line(String.raw`([ \t]*(?:\w+ )*class \S+(?: < \S+)?)( implements )`),
    correct: () => " : ",
    message: () => FOREIGN_FORMS.implements,
  },
];

const ODD_DECLARATION = /^[ \t]*(?:interface _|(?:enum|interface) \S+ [:<] ).*/gm;

/** Ruby may notice a mistake this many lines after it. */
const LINES_BEFORE = 3;
/** The patterns backtrack, and nobody writes a longer line by hand. */
const MAX_LINE = 400;

/** Near misses on the line of an error, and just before it. */
export function* nearMisses(text: string, errorOffset: number): Generator<Repair> {
  let start = lineStartAt(text, errorOffset);
  for (let count = 0; count <= LINES_BEFORE; count++) {
    const written = text.slice(start, lineEndAt(text, start));
    if (written.length <= MAX_LINE) yield* nearMissesIn(written, start);
    if (start === 0) return;
    start = lineStartAt(text, start - 1);
  }
  // A declaration that was not recognized leaves an `end` too many, which Ruby meets much later.
  const head = [...text.slice(0, start).matchAll(ODD_DECLARATION)].at(-1);
  if (head && head[0].length <= MAX_LINE) yield* nearMissesIn(head[0], head.index);
}

function* nearMissesIn(written: string, offset: number): Generator<Repair> {
  for (const nearMiss of NEAR_MISSES) {
    const match = nearMiss.pattern.exec(written);
    const [, before, mistake] = match ?? [];
    if (!match || before === undefined || mistake === undefined) continue;
    const text = nearMiss.correct(match);
    const span = { start: offset + before.length, end: offset + before.length + mistake.length };
    const corrected = (before + text + written.slice(before.length + mistake.length)).replace(/ #.*/, "").trim();
    yield { problem: misspelling(span, nearMiss.message(corrected, match), text), edits: [{ span, text }] };
  }
}
