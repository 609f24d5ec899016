import type { Span } from "../../source/span.js";

// Types as other languages, or other places in RBS, write them.

interface TypeMistake {
  readonly rule: string;
  correct(written: string): string;
}

const TYPE_MISTAKES: readonly TypeMistake[] = [
  { rule: "Type arguments go in square brackets", correct: withSquareBrackets },
  { rule: "An array's type names its elements", correct: (type) => type.replace(/([\w:]+)\[\]/g, "Array[$1]") },
  { rule: "The `?` of an optional type comes last", correct: (type) => type.replace(/^\?(?=\w)(.*)/, "$1?") },
  { rule: "The type of a proc or lambda starts with `^`", correct: (type) => type.replace(/^(?=\(.*->|->)/, "^") },
  { rule: "A block's parameters go in parentheses", correct: (type) => type.replace(/^([^(]*\S)(?= *->)/, "($1)") },
  { rule: "A block's type has no braces", correct: (type) => type.replace(/^\{ *(.*->.*?) *\}$/, "$1") },
  { rule: "An optional block's type ends in `?`", correct: (type) => type.replace(/^\?\{ *(.*->.*?) *\}$/, "($1)?") },
];

/** The patterns backtrack, and nobody writes a longer type by hand. */
const MAX_LENGTH = 400;

/** The first correction that makes a type of `written`, and the message for it. */
export function correctType(
  written: string,
  isType: (text: string) => boolean,
): { corrected: string; message: string } | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  for (const mistake of TYPE_MISTAKES) {
    const corrected = mistake.correct(written);
    if (corrected !== written && isType(corrected)) {
      return { corrected, message: `${mistake.rule}: write \`${corrected}\`` };
    }
  }
  return undefined;
}

/** `Hash<Symbol, Array(String)>` becomes `Hash[Symbol, Array[String]]`. */
function withSquareBrackets(type: string): string {
  const open: boolean[] = [];
  return type.replace(/->|=>|singleton\(|\w?[<(]|[>)]/g, (token) => {
    if (token === "->" || token === "=>") return token;
    if (token === ">" || token === ")") return open.pop() ? "]" : token;
    open.push(token.length === 2);
    return token.length === 2 ? `${token.charAt(0)}[` : token;
  });
}

const OPERATOR = /\b(keyof|typeof|readonly)[ \t]+(?!(?:end|if|unless|then)\b)[\w@[{]/;
/** Enough to see the blank and the name after a word. */
const LOOK_AHEAD = 12;

/** TypeScript's `keyof T` and the like. The grammar takes the word alone for a type, so the text after the span counts too. */
export function foreignOperator(
  text: string,
  { start, end }: Span,
  isType: boolean,
): "keyof" | "typeof" | "readonly" | undefined {
  // In a valid type, such words are inside a string or name a parameter.
  const from = isType ? Math.max(start, end - "readonly".length) : start;
  const match = OPERATOR.exec(text.slice(from, end + LOOK_AHEAD));
  const word = match && from + match.index < end ? match[1] : undefined;
  return word === "keyof" || word === "typeof" || word === "readonly" ? word : undefined;
}
