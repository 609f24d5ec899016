import type { Span } from "../source/span.js";

/** Far beyond any written type, and shallow enough for every later phase to recurse over. */
export const MAX_SIGNATURE_NESTING = 100;

export interface SignatureError {
  readonly code: "syntax" | "limit";
  readonly message: string;
  readonly span: Span;
}

export interface ParseOptions {
  /** The part of the text to read; all of it by default. */
  readonly start?: number;
  readonly end?: number;
  /** Also accept Gloss's spellings: `{A, B}`, `Any` and `NilClass`. */
  readonly gloss?: boolean;
  /** Turns a range of the text into the span to record, for text that was cut out of a file or expanded. */
  readonly spanOf?: (start: number, end: number) => Span;
}

/** Unwinds the parser to the nearest place that can recover. It never leaves this folder. */
export class ParseFailure extends Error {
  constructor(readonly error: SignatureError) {
    super(error.message);
  }
}

const SPACE = 32;
const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const HASH = 35;
const COMMENT_LINE = /#[^\n]*/y;
/** Bounded, to spare the matcher's stack. */
const COMMENT_LINES = /#[^\n]*(?:\n[ \t]*#[^\n]*){0,500}/y;
const WORD = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;
const FOUND = /[\w\u0080-\uffff]{1,40}|[^]/y;

/** A position in RBS text. Between calls it rests on the first character of a token, past space and comments. */
export class Cursor {
  readonly text: string;
  readonly gloss: boolean;
  position: number;
  /** Where the last consumed token ends. */
  previousEnd: number;
  private readonly spanOf: ParseOptions["spanOf"];
  private depth = 0;
  private commentStart = -1;
  private commentEnd = -1;

  constructor(text: string, { start = 0, end, gloss = false, spanOf }: ParseOptions) {
    this.text = end === undefined ? text : text.slice(0, end);
    this.gloss = gloss;
    this.spanOf = spanOf;
    this.position = start;
    this.previousEnd = start;
    this.skipTrivia(true);
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** The next character, or the empty string at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  at(token: string): boolean {
    return this.text.startsWith(token, this.position);
  }

  /** What a sticky pattern matches here, without consuming it. */
  look(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.text.slice(this.position, pattern.lastIndex) : undefined;
  }

  word(): string | undefined {
    return this.look(WORD);
  }

  advance(length: number): void {
    this.position += length;
    this.previousEnd = this.position;
    this.skipTrivia(false);
  }

  take(pattern: RegExp): string | undefined {
    const token = this.look(pattern);
    if (token !== undefined) this.advance(token.length);
    return token;
  }

  accept(token: string): boolean {
    if (!this.text.startsWith(token, this.position)) return false;
    this.advance(token.length);
    return true;
  }

  acceptWord(word: string): boolean {
    return this.at(word) && this.word() === word && this.accept(word);
  }

  expect(token: string, purpose: string): void {
    if (!this.accept(token)) this.expected(`\`${token}\` ${purpose}`);
  }

  /** Continues from the start of a line. */
  restartAt(position: number): void {
    this.position = position;
    this.previousEnd = position;
    this.skipTrivia(true);
  }

  /** Whether a line break stands between the last token and the next. */
  get onNewLine(): boolean {
    return this.text.slice(this.previousEnd, this.position).includes("\n");
  }

  /** The comment lines directly above the next token. */
  comment(): Span | undefined {
    return this.commentStart < 0 ? undefined : this.span(this.commentStart, this.commentEnd);
  }

  span(start: number, end: number = this.previousEnd): Span {
    return this.spanOf ? this.spanOf(start, end) : { start, end };
  }

  get nesting(): number {
    return this.depth;
  }

  enter(): void {
    if (++this.depth <= MAX_SIGNATURE_NESTING) return;
    const message = `This is nested more than ${MAX_SIGNATURE_NESTING} levels deep`;
    throw new ParseFailure({ code: "limit", message, span: this.nextSpan() });
  }

  leave(nesting: number = this.depth - 1): void {
    this.depth = nesting;
  }

  expected(what: string): never {
    const found = this.look(FOUND);
    return this.fail(`Expected ${what}, found ${found === undefined ? "nothing more" : `\`${found}\``}`);
  }

  fail(message: string): never {
    throw new ParseFailure({ code: "syntax", message, span: this.nextSpan() });
  }

  private nextSpan(): Span {
    const found = this.look(FOUND);
    return found === undefined ? this.span(this.previousEnd) : this.span(this.position, this.position + found.length);
  }

  private skipTrivia(atLineStart: boolean): void {
    const { text } = this;
    let position = this.position;
    let breaks = atLineStart ? 1 : 0;
    let commentStart = -1;
    for (;;) {
      const code = text.charCodeAt(position);
      if (code === SPACE || code === TAB || code === RETURN) {
        position++;
      } else if (code === NEWLINE) {
        if (++breaks > 1) commentStart = -1;
        position++;
      } else if (code === HASH) {
        if (commentStart < 0 && breaks > 0) commentStart = position;
        const lines = breaks > 0 ? COMMENT_LINES : COMMENT_LINE;
        lines.lastIndex = position;
        lines.test(text);
        position = lines.lastIndex;
        this.commentEnd = text.charCodeAt(position - 1) === RETURN ? position - 1 : position;
        breaks = 0;
      } else {
        break;
      }
    }
    this.position = position;
    this.commentStart = commentStart;
  }
}
