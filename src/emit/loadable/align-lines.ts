import {
  BlockNode,
  CallNode,
  ClassNode,
  DefNode,
  LambdaNode,
  LocalVariableReadNode,
  ModuleNode,
  SingletonClassNode,
  StatementsNode,
  type Location,
  type Node,
} from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { FROZEN_PRAGMA } from "../header.js";
import type { LineMap } from "../line-map.js";
import { rubyString } from "./ruby-string.js";

/** A line that starts with one of these ends the statement before it. */
const CLAUSE = /^(?:end|else|elsif|when|in|rescue|ensure)\b(?!:)/;
/** A branch of `? :` and the body of an endless method are statements too, but no semicolon may come before them. */
const AWAITS_VALUE = /\s[?:=]/;
/** These would mean something else inside `eval`. */
const TIED_TO_PLACE =
  /^(?:LocalVariable\w*(?:Write|Target)|ItLocalVariableRead|Return|Next|Break|Redo|Retry|Yield)Node/;
const LITERAL = /(?:String|Symbol|RegularExpression|MatchLastLine)Node\d*$/;

/**
 * Puts each line of code that macros wrote on the line of its template, which is `map`'s source line for it.
 * Ruby cannot go back to an earlier line, except in `eval`. So a loop's first pass stays in place, and each later
 * statement becomes a one-line `eval` with the template's line. Inside a method, later passes share one line.
 */
export function alignLines(file: ParsedFile, map: LineMap, frozenLiterals: boolean): string {
  const aligner = new Aligner(file, map, frozenLiterals || file.frozenStringLiteral === true);
  return `${aligner.align(0, aligner.lines.count - 1, 1)}\n`;
}

class Aligner {
  readonly lines: Lines;
  /** Lines, from 0, that begin inside a literal or a block comment. */
  private readonly continued = new Set<number>();
  /** Nothing can join these lines. */
  private readonly heredocEnds = new Set<number>();
  private readonly statementStarts = new Set<number>();
  /** From the first line of each statement that `eval` can run to its last. */
  private readonly evaluable = new Map<number, number>();
  /** Where each line's comment starts. */
  private readonly comments = new Map<number, number>();

  constructor(
    private readonly file: ParsedFile,
    private readonly map: LineMap,
    private readonly frozenLiterals: boolean,
  ) {
    this.lines = new Lines(file.text);
    for (const span of file.comments.map((comment) => file.spanOf(comment))) {
      if (file.text[span.start] === "#") this.comments.set(this.lines.lineOf(span.start), span.start);
      else this.keepTogether(this.lines.lineOf(span.start) - 1, this.lines.lineOf(span.end - 1) + 1);
    }
    walk(file.program, (node) => this.survey(node));
    walk(file.program, (node) => {
      if (node instanceof StatementsNode) for (const statement of node.body) this.noteIfEvaluable(statement);
      return !(node instanceof DefNode);
    });
  }

  /** Lines `first` to `last`, for a text that starts on line `number` of the source. */
  align(first: number, last: number, number: number): string {
    let text = "";
    let current = number;
    /** The comment at the end of `text`, which must go if more code joins its line. */
    let comment = "";
    let endsHeredoc = false;
    for (let line = first; line <= last; line++) {
      const [code, trailing] = this.split(line);
      const wanted = this.sourceLine(line);
      if (line > first && this.continued.has(line)) {
        text += `${comment}\n${code}`;
        current++;
      } else if (wanted > current || line === first) {
        if (line > first && code.trim() + trailing.trim() === "") continue;
        // Unlike an empty line, a comment may stand before a line that starts with a dot.
        const gap = line > first && text.endsWith("\\") ? 1 : Math.max(0, wanted - current);
        text += comment + (gap > 0 ? `${"\n#".repeat(gap - 1)}\n` : "") + code;
        current += gap;
      } else {
        if (code.trim() === "") continue;
        const end = this.evaluable.get(line);
        if (text.endsWith("\\")) text = text.slice(0, -1);
        if (endsHeredoc) [text, current] = [`${text}\n`, current + 1];
        text +=
          (AWAITS_VALUE.test(text.trimEnd().slice(-2)) ? " " : this.separatorBefore(line, code)) +
          (end === undefined ? code.trimStart() : this.evaluation(line, end));
        line = end ?? line;
        if (end !== undefined) {
          [comment, endsHeredoc] = ["", false];
          continue;
        }
      }
      [comment, endsHeredoc] = [trailing, this.heredocEnds.has(line)];
    }
    return text + comment;
  }

  private evaluation(first: number, last: number): string {
    const number = this.sourceLine(first);
    const code = `${this.frozenLiterals ? FROZEN_PRAGMA : ""}\n${this.align(first, last, number)}\n`;
    return `::Kernel.eval(${rubyString(code)}, ::Kernel.binding, __FILE__, ${number - 1})`;
  }

  private separatorBefore(line: number, code: string): string {
    const start = this.lines.startOf(line) + code.search(/\S/);
    return this.statementStarts.has(start) || CLAUSE.test(code.trimStart()) ? "; " : " ";
  }

  private split(line: number): [code: string, comment: string] {
    const text = this.lines.textOf(line);
    const at = (this.comments.get(line) ?? Infinity) - this.lines.startOf(line);
    return [text.slice(0, at), text.slice(at)];
  }

  private sourceLine(line: number): number {
    const run = this.map.findLast(({ output }) => output <= line + 1);
    return run ? run.source + line + 1 - run.output : line + 1;
  }

  private survey(node: Node): void {
    if (node instanceof StatementsNode) {
      for (const statement of node.body) this.statementStarts.add(this.file.spanOf(statement.location).start);
    }
    const { start, end } = this.extentOf(node);
    const isWordList = this.file.text[start] === "%";
    if (isWordList || LITERAL.test(node.constructor.name)) {
      this.keepTogether(this.lines.lineOf(start), this.lines.lineOf(end - 1));
      if (this.file.text.startsWith("<<", start)) this.heredocEnds.add(this.lines.lineOf(end - 1));
    }
  }

  private keepTogether(first: number, last: number): void {
    for (let line = first + 1; line <= last; line++) this.continued.add(line);
  }

  /** With the body of a heredoc, which lies outside its node. */
  private extentOf(node: Node): Span {
    const span = this.file.spanOf(node.location);
    const closing = "closingLoc" in node ? (node.closingLoc as Location | null) : null;
    return closing ? { start: span.start, end: Math.max(span.end, this.file.spanOf(closing).end) } : span;
  }

  private noteIfEvaluable(statement: Node): void {
    // A bare `private` would end with the `eval`.
    if (statement instanceof CallNode && !statement.arguments_ && !statement.block && !statement.receiver) return;
    const { start, end } = this.file.spanOf(statement.location);
    const [first, ownLast] = [this.lines.lineOf(start), this.lines.lineOf(end - 1)];
    const before = this.file.text.slice(this.lines.startOf(first), start);
    const after = this.split(ownLast)[0].slice(end - this.lines.startOf(ownLast));
    if (before.trim() + after.trim() !== "" || isTiedToPlace(statement)) return;
    let last = ownLast;
    walk(statement, (node) => void (last = Math.max(last, this.lines.lineOf(this.extentOf(node).end - 1))));
    this.evaluable.set(first, last);
  }
}

function isTiedToPlace(statement: Node): boolean {
  let tied = false;
  walk(statement, (node) => {
    tied ||=
      TIED_TO_PLACE.test(node.constructor.name) || (node instanceof LocalVariableReadNode && /^_\d$/.test(node.name));
    return ![DefNode, ClassNode, ModuleNode, SingletonClassNode, BlockNode, LambdaNode].some(
      (kind) => node instanceof kind,
    );
  });
  return tied;
}
