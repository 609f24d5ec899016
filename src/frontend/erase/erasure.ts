import { matchAt } from "../../source/match-at.js";
import { type Annotations, emptyAnnotations, type ModuleAnnotation } from "../ruby/annotations.js";
import { lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import { type Edit, emptySpan } from "./edits.js";
import type { PositionMap } from "./position-map.js";
import type { SyntaxProblem } from "./problem.js";

/** After these tokens Ruby reads on in the next line. */
const CONTINUATION = /[ \t]*(?:[,(<]|[-+*/%|&^<>]*=)/y;
const STATEMENT_GAP = /[ \t]*(?:;[ \t]*)?/y;

/** Sums up whatever, anywhere in a text, has a say in how one of its forms is erased. */
export type TextSurvey = (text: string) => string;

/** What erasing one text has found so far. All offsets, the keys of `annotations` too, are in that text. */
export class Erasure {
  readonly edits: Edit[] = [];
  readonly problems: SyntaxProblem[] = [];
  /** Annotations that belong to nothing. After an error in the Ruby around them they are not worth a message. */
  readonly strays: SyntaxProblem[] = [];
  readonly annotations: Annotations = emptyAnnotations();
  /** The last name of each class and module that the text declares with type parameters. */
  readonly genericNames = new Set<string>();
  /** Whether it has a declaration that Ruby would read as something else. */
  usesKeywords = false;
  /** The edits hold for a later version of the text only if each of these gives the same for it. */
  readonly surveys = new Set<TextSurvey>();
  /** The starts of annotations and type parameters that have been dealt with. */
  private readonly claimed = new Set<number>();

  constructor(
    readonly text: string,
    /** To the user's file, which the spans of types point into. */
    readonly origin: PositionMap,
  ) {}

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  textOf(node: SyntaxNode): string {
    return this.text.slice(node.startIndex, node.endIndex);
  }

  report(where: Span, message: string): void {
    this.problems.push({ span: where, message });
  }

  replace(span: Span, text: string, origin?: Span): void {
    this.edits.push({ span, text, ...(origin && { origin }) });
  }

  insert(offset: number, text: string, origin: Span): void {
    this.replace(emptySpan(offset), text, origin);
  }

  isClaimed(node: SyntaxNode): boolean {
    return this.claimed.has(node.startIndex);
  }

  /** Removes an annotation or a list in brackets, with the blanks before it. */
  remove(node: SyntaxNode, end: number = node.endIndex): void {
    this.claimed.add(node.startIndex);
    this.removeSpan({ start: this.blanksBefore(node.startIndex), end }, node);
  }

  /** Its line breaks, and the comments of its node, move to where Ruby allows them. */
  removeSpan(span: Span, node?: SyntaxNode): void {
    this.replace(span, "");
    if (!this.slice(span).includes("\n")) return;
    const continuation = matchAt(CONTINUATION, this.text, span.end)?.[0];
    const at = span.end + (continuation?.length ?? 0);
    const kept = this.linesOf(node, span);
    if (continuation === undefined) this.insert(at, kept, span);
    else this.replace({ start: at, end: this.blanksAfter(at) }, kept + this.indentAt(span.end), span);
  }

  /** Removes a whole statement, and leaves its comments and its lines, empty. */
  removeStatement(node: SyntaxNode): void {
    const { startIndex, endIndex } = node;
    const end = endIndex + (matchAt(STATEMENT_GAP, this.text, endIndex)?.[0].length ?? 0);
    const endsLine = /^[\r\n]?$/.test(this.text.charAt(end));
    const span = { start: endsLine ? this.blanksBefore(startIndex) : startIndex, end };
    this.replace(span, this.linesOf(node, span), spanOfNode(node));
  }

  /** Removes a keyword and the blanks after it. */
  removeKeyword(keyword: SyntaxNode): number {
    const end = this.blanksAfter(keyword.endIndex);
    this.replace({ start: keyword.startIndex, end }, "");
    return end;
  }

  moduleAt(offset: number): ModuleAnnotation {
    const annotation = this.annotations.modules.get(offset) ?? { abstract: false, enum: false, typeParameters: [] };
    this.annotations.modules.set(offset, annotation);
    return annotation;
  }

  blanksBefore(offset: number): number {
    let start = offset;
    while (isBlank(this.text[start - 1])) start--;
    return start;
  }

  blanksAfter(offset: number): number {
    let end = offset;
    while (isBlank(this.text[end])) end++;
    return end;
  }

  private indentAt(offset: number): string {
    const start = lineStartAt(this.text, offset);
    return this.text.slice(start, this.blanksAfter(start));
  }

  /** The line breaks of a span, and the comments of the node in it. */
  private linesOf(node: SyntaxNode | undefined, span: Span): string {
    if (!this.slice(span).includes("\n")) return "";
    const breaks = (start: number, end: number): string => this.text.slice(start, end).match(/\r?\n/g)?.join("") ?? "";
    let kept = "";
    let position = span.start;
    for (const comment of node?.descendantsOfType("comment") ?? []) {
      const start = this.blanksBefore(comment.startIndex);
      if (start < position || comment.endIndex > span.end) continue;
      const before = breaks(position, start);
      kept += before && before + this.indentAt(start);
      kept += this.text.slice(before ? comment.startIndex : start, comment.endIndex);
      position = comment.endIndex;
    }
    return kept + breaks(position, span.end);
  }
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}
