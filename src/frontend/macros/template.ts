import type { ForNode } from "../ruby/nodes.js";
import { lineStartAt, nextLineAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import type { Expression, RubyParser } from "./expression.js";
import { endsLine, countBlanks, offsetsInCode, skipBlanks, skipBlanksBack, startsLine } from "./lexing.js";
import type { ScannedMacro, Tag } from "./tags.js";

export interface Body {
  readonly parts: readonly Part[];
  /** The indentation and newline around a block that fills one line. Each copy of its body gets a line of its own. */
  readonly line?: { readonly indentation: Span; readonly newline: Span };
}

export interface Branch extends Body {
  readonly condition?: { readonly expression: Expression; readonly negated: boolean };
}

export type Part =
  | { readonly kind: "text"; readonly span: Span }
  | { readonly kind: "substitution"; readonly span: Span; readonly expression: Expression }
  | { readonly kind: "for"; readonly expression: Expression; readonly loop: ForNode; readonly body: Body }
  | { readonly kind: "if"; readonly branches: readonly Branch[] };

/** A macro with its layout settled: lines that hold only tags are gone, and bodies are dedented to their tags. */
export interface Template {
  /** The text that it replaces. */
  readonly span: Span;
  readonly parts: readonly Part[];
}

export function buildTemplate(parseRuby: RubyParser, text: string, macro: ScannedMacro): Template {
  return new TemplateBuilder(text, macro, classifyLines(parseRuby, text, macro)).build();
}

/** For each line that starts inside a literal: whether its indentation is part of the literal's value. */
function classifyLines(parseRuby: RubyParser, text: string, macro: ScannedMacro): ReadonlyMap<number, boolean> {
  let code = "";
  for (const tag of macro.tags) {
    const filler = tag.kind === "substitution" ? "x" : " ";
    code += text.slice(macro.start + code.length, tag.start) + filler.repeat(tag.end - tag.start);
  }
  const starts = Array.from(code.matchAll(/\n/g), (match) => match.index + 1);
  const inCode = new Set(offsetsInCode(parseRuby, code, starts, "#\n"));
  const lines = new Map<number, boolean>();
  let opening = 0;
  let literal: number[] = [];
  for (const start of [...starts, -1]) {
    if (start >= 0 && !inCode.has(start)) {
      literal.push(start);
      continue;
    }
    const opener = code.slice(opening, nextLineAt(code, opening));
    const margin = countBlanks(code, opening);
    const canMove =
      /<<~|%[wi]/i.test(opener) &&
      !/<<[^~\s]/.test(opener) &&
      literal.every((line) => countBlanks(code, line) >= margin || endsLine(code, line));
    for (const line of literal) lines.set(macro.start + line, !canMove);
    [opening, literal] = [start, []];
  }
  return lines;
}

class TemplateBuilder {
  private next = 0;
  private position: number;
  /** What each tag takes out of the text: itself, or its share of a line that holds only tags. */
  private readonly extents = new Map<Tag, Span>();

  constructor(
    private readonly text: string,
    private readonly macro: ScannedMacro,
    private readonly literalLines: ReadonlyMap<number, boolean>,
  ) {
    this.findTagLines();
    this.position = startsLine(text, macro.start) ? skipBlanksBack(text, macro.start) : macro.start;
  }

  build(): Template {
    const start = this.position;
    const parts = this.parts(0);
    return { span: { start, end: this.position }, parts };
  }

  private findTagLines(): void {
    const { text } = this;
    let run: Tag[] = [];
    for (const tag of this.macro.tags) {
      if (tag.kind === "substitution") continue;
      if (skipBlanksBack(text, tag.start) !== run.at(-1)?.end) run = [];
      run.push(tag);
      if (!endsLine(text, tag.end) || !startsLine(text, (run[0] ?? tag).start)) continue;
      for (const each of run) {
        const end = each === tag ? nextLineAt(text, each.end) : each.end;
        this.extents.set(each, { start: skipBlanksBack(text, each.start), end });
      }
    }
  }

  /** Up to the tag that ends this body, which it leaves unread. */
  private parts(dedent: number): Part[] {
    const parts: Part[] = [];
    for (let tag = this.macro.tags[this.next]; tag; tag = this.macro.tags[this.next]) {
      const line = this.lineFilledBy(tag, dedent);
      const textEnd = line ? skipBlanksBack(this.text, tag.start) : (this.extents.get(tag) ?? tag).start;
      this.addText(parts, textEnd, dedent);
      if (tag.kind === "else" || tag.kind === "elsif" || tag.kind === "end") break;
      if (tag.kind === "substitution") {
        parts.push({ kind: "substitution", span: { start: tag.start, end: tag.end }, expression: tag.expression });
      } else if (tag.kind === "for") {
        parts.push({ kind: "for", expression: tag.expression, loop: tag.loop, body: this.body(tag, dedent, line) });
      } else {
        parts.push({ kind: "if", branches: this.branches(dedent, line) });
      }
      this.pass();
      if (line) this.position = line.newline.end;
    }
    return parts;
  }

  private branches(dedent: number, line: Body["line"]): Branch[] {
    const branches: Branch[] = [];
    for (let tag = this.macro.tags[this.next]; tag && tag.kind !== "end"; tag = this.macro.tags[this.next]) {
      const condition =
        "expression" in tag ? { expression: tag.expression, negated: tag.kind === "unless" } : undefined;
      branches.push({ condition, ...this.body(tag, dedent, line) });
    }
    return branches;
  }

  private body(tag: Tag, dedent: number, line: Body["line"]): Body {
    const { text } = this;
    this.pass();
    if (line) {
      this.position = skipBlanks(text, this.position);
      const parts = this.parts(dedent);
      const last = parts.at(-1);
      if (last?.kind !== "text") return { parts, line };
      const span = { start: last.span.start, end: Math.max(last.span.start, skipBlanksBack(text, last.span.end)) };
      return { parts: parts.with(-1, { kind: "text", span }), line };
    }
    if (text[this.position - 1] !== "\n") return { parts: this.parts(dedent) };
    let first = this.position;
    while (first < this.macro.end && endsLine(text, first)) first = nextLineAt(text, first);
    const extra = countBlanks(text, first) - countBlanks(text, lineStartAt(text, tag.start));
    return { parts: this.parts(dedent + Math.max(0, extra)) };
  }

  private pass(): void {
    const tag = this.macro.tags[this.next++];
    if (tag) this.position = (this.extents.get(tag) ?? tag).end;
  }

  /** If the block that `opener` (the next tag) begins is all there is on its line, and that line is code. */
  private lineFilledBy(opener: Tag, dedent: number): Body["line"] {
    const { text } = this;
    if (!opensBlock(opener) || this.extents.has(opener) || !startsLine(text, opener.start)) return undefined;
    const start = skipBlanksBack(text, opener.start);
    const end = nextLineAt(text, opener.end);
    let depth = 0;
    for (let index = this.next; !this.literalLines.has(start); index++) {
      const tag = this.macro.tags[index];
      if (!tag || tag.end > end) break;
      depth += Number(opensBlock(tag)) - Number(tag.kind === "end");
      if (depth > 0) continue;
      if (!endsLine(text, tag.end)) break;
      return {
        indentation: { start: Math.min(start + dedent, opener.start), end: opener.start },
        newline: { start: skipBlanks(text, tag.end), end },
      };
    }
    return undefined;
  }

  private addText(parts: Part[], end: number, dedent: number): void {
    const { text } = this;
    for (let start = this.position; start < end;) {
      const isMovable = text[start - 1] === "\n" && this.literalLines.get(start) !== true;
      const from = Math.min(end, start + (isMovable ? Math.min(dedent, countBlanks(text, start)) : 0));
      const newline = text.slice(start, end).indexOf("\n");
      start = newline < 0 ? end : start + newline + 1;
      if (from < start) parts.push({ kind: "text", span: { start: from, end: start } });
    }
  }
}

function opensBlock({ kind }: Tag): boolean {
  return kind === "for" || kind === "if" || kind === "unless";
}
