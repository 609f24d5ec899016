import { ForNode } from "../ruby/nodes.js";
import { lineStartAt, nextLineAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { targetNames } from "./evaluate.js";
import { parseExpression, type Expression, type RubyParser } from "./expression.js";
import { countBlanks, offsetsInCode, skipBlanks, skipBlanksBack } from "./lexing.js";
import { limitError, MacroError, MAX_NESTING } from "./limits.js";

export type Tag = Span &
  (
    | { readonly kind: "for"; readonly expression: Expression; readonly loop: ForNode }
    | { readonly kind: "if" | "unless" | "elsif" | "substitution"; readonly expression: Expression }
    | { readonly kind: "else" | "end" }
  );

/** From an opening tag to its `{% end %}`. The tags of a macro without an error are balanced. */
export interface ScannedMacro extends Span {
  readonly tags: readonly Tag[];
  readonly error?: MacroError;
}

/** How other template languages spell a tag. */
const MISSPELLINGS = new Map([
  ["endfor", "end"],
  ["endif", "end"],
  ["endunless", "end"],
  ["elif", "elsif"],
  ["elseif", "elsif"],
]);
const KEYWORDS = ["for", "if", "unless", "elsif", "else", "end", ...MISSPELLINGS.keys()].join("|");
/** `{% end }` is a block that holds the string `% end `. */
const TAG = String.raw`\{%\s*(${KEYWORDS})\b(?! \s*\})`;
/** In a run of braces, as in `"#{{{name}}}"`, the last two open the substitution. */
const TAG_OR_SUBSTITUTION = String.raw`${TAG}|\{\{(?!\{)`;
/** A `%}` or `}}` may stand inside the expression, so this many are tried until what lies before one parses. */
const MAX_CLOSERS_TRIED = 8;

/** The macros of a file, in order. */
export function* scanMacros(parseRuby: RubyParser, text: string): Generator<ScannedMacro> {
  const candidates = Array.from(text.matchAll(new RegExp(TAG, "g")), (match) => match.index);
  let position = 0;
  let next = 0;
  // A macro's body would confuse the lexer, so each search starts after the last macro. It looks twice as far each
  // time that it fails, which keeps a file full of Liquid templates linear.
  for (let count = 1; next < candidates.length;) {
    const tried = candidates.slice(next, next + count).map((offset) => offset - position);
    const [found] = offsetsInCode(parseRuby, text.slice(position, candidates[next + count]), tried, "# ");
    if (found === undefined) {
      if (next + count >= candidates.length) return;
      count *= 2;
      continue;
    }
    const macro = new MacroScanner(parseRuby, text).scan(position + found);
    yield macro;
    position = macro.end;
    while ((candidates[next] ?? Infinity) < position) next++;
    count = 1;
  }
}

interface OpenBlock extends Span {
  readonly keyword: string;
  variables: readonly string[];
  hasElse: boolean;
}

class MacroScanner {
  private readonly tags: Tag[] = [];
  private readonly open: OpenBlock[] = [];
  private error: MacroError | undefined;

  constructor(
    private readonly parseRuby: RubyParser,
    private readonly text: string,
  ) {}

  /** Goes on after an error, to find where the macro ends. */
  scan(start: number): ScannedMacro {
    const pattern = new RegExp(TAG_OR_SUBSTITUTION, "g");
    pattern.lastIndex = start;
    for (let match = pattern.exec(this.text); match; match = pattern.exec(this.text)) {
      const opener = { start: match.index, end: pattern.lastIndex };
      pattern.lastIndex = match[1] === undefined ? this.substitution(opener) : this.tag(match[1], opener);
      if (this.open.length === 0) return { start, end: pattern.lastIndex, tags: this.tags, error: this.error };
    }
    const block = this.open.at(-1);
    if (block) this.fail(`This \`{% ${block.keyword} %}\` has no \`{% end %}\``, block);
    return { start, end: this.endByIndentation(start), tags: [], error: this.error };
  }

  /** Each of these gives the offset after what it read. */
  private substitution(opener: Span): number {
    const { end, expression } = this.expression(opener, opener.end, "}}");
    if (expression) this.tags.push({ kind: "substitution", start: opener.start, end, expression });
    return end;
  }

  private tag(written: string, opener: Span): number {
    const keyword = MISSPELLINGS.get(written) ?? written;
    if (keyword !== written) this.fail(`Write \`${keyword}\` in place of \`${written}\``, opener);
    if (keyword === "for" || keyword === "if" || keyword === "unless") return this.opening(keyword, opener);
    const block = this.open.at(-1);
    if (!block)
      this.fail(
        `This \`{% ${keyword} %}\` belongs to no macro. One starts with \`{% for\`, \`{% if\` or \`{% unless\``,
        opener,
      );
    else if (keyword === "end") this.open.pop();
    else if (block.keyword === "for") this.fail(`\`{% for %}\` has no \`{% ${keyword} %}\` part`, opener);
    else if (block.hasElse) this.fail(`\`{% ${keyword} %}\` cannot follow \`{% else %}\``, opener);
    else block.hasElse = keyword === "else";
    if (keyword === "elsif") return this.condition(keyword, opener);
    const closer = /\s*%\}/y;
    closer.lastIndex = opener.end;
    if (!closer.test(this.text)) this.fail(`Expected \`%}\` after \`${keyword}\``, opener);
    const end = closer.lastIndex || this.endOfBrokenTag(opener, "%}");
    this.tags.push({ kind: keyword === "end" ? "end" : "else", start: opener.start, end });
    return end;
  }

  private opening(keyword: "for" | "if" | "unless", opener: Span): number {
    const block: OpenBlock = { ...opener, keyword, variables: [], hasElse: false };
    if (this.open.length >= MAX_NESTING) this.error ??= limitError("Macros are nested too deeply", MAX_NESTING, opener);
    this.open.push(block);
    if (keyword !== "for") return this.condition(keyword, opener);
    const { end, expression } = this.expression(opener, opener.end - keyword.length, "%}", "\nend");
    if (!expression) return end;
    const loop = expression.node;
    try {
      if (!(loop instanceof ForNode) || loop.statements) throw new MacroError("Expected `{% for NAME in VALUES %}`");
      block.variables = targetNames(loop.index);
      this.tags.push({ kind: "for", start: opener.start, end, expression, loop });
    } catch (error) {
      if (!(error instanceof MacroError)) throw error;
      this.fail(error.message, { start: opener.start, end });
    }
    return end;
  }

  private condition(kind: "if" | "unless" | "elsif", opener: Span): number {
    const { end, expression } = this.expression(opener, opener.end, "%}");
    if (expression) this.tags.push({ kind, start: opener.start, end, expression });
    return end;
  }

  private expression(
    opener: Span,
    from: number,
    closer: string,
    suffix = "",
  ): { end: number; expression?: Expression } {
    const brokenEnd = this.endOfBrokenTag(opener, closer);
    if (this.error) return { end: brokenEnd };
    const locals = this.open.flatMap((block) => block.variables);
    const start = skipBlanks(this.text, from);
    let firstError: MacroError | undefined;
    let at = this.text.indexOf(closer, from);
    for (let tries = 0; at >= 0 && tries < MAX_CLOSERS_TRIED; tries++, at = this.text.indexOf(closer, at + 1)) {
      const span = { start, end: Math.max(start, skipBlanksBack(this.text, at)) };
      const parsed = parseExpression(this.parseRuby, this.text, span, locals, suffix);
      if (!(parsed instanceof MacroError)) return { end: at + closer.length, expression: parsed };
      firstError ??= parsed;
    }
    const isClosed = this.text.endsWith(closer, brokenEnd) || this.isClosedLater(opener, closer);
    if (firstError && isClosed) this.error = firstError;
    else this.fail(`This \`${this.text.slice(opener.start, opener.start + 2)}\` has no \`${closer}\``, opener);
    return { end: brokenEnd };
  }

  /** Whether a closer comes, on some later line, before any other tag opens. */
  private isClosedLater(opener: Span, closer: string): boolean {
    const at = this.text.indexOf(closer, opener.end);
    return at >= 0 && !/\{[{%]/.test(this.text.slice(opener.end, at));
  }

  private endOfBrokenTag(opener: Span, closer: string): number {
    const pattern = closer === "}}" ? /\}\}|(?=\{%)|$/gm : /%\}|(?=\{%)|$/gm;
    pattern.lastIndex = opener.end;
    pattern.test(this.text);
    return pattern.lastIndex;
  }

  /** Where a macro that is never closed was probably meant to end, so that the code after it is still read. */
  private endByIndentation(start: number): number {
    const { text } = this;
    const indentation = countBlanks(text, lineStartAt(text, start));
    let bodyIndentation: number | undefined;
    let line = nextLineAt(text, start);
    for (; line < text.length; line = nextLineAt(text, line)) {
      const content = text.slice(line, nextLineAt(text, line)).trim();
      if (content === "" || content.startsWith("{%")) continue;
      bodyIndentation ??= Math.max(indentation, countBlanks(text, line));
      if (countBlanks(text, line) < Math.min(bodyIndentation, indentation + 1)) break;
    }
    return text[line - 1] === "\n" ? line - 1 : line;
  }

  private fail(message: string, { start, end }: Span): void {
    this.error ??= new MacroError(message, { start, end });
  }
}
