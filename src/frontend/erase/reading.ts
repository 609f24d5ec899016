import type { ProgramNode } from "../ruby/nodes.js";
import type { ByteRange } from "../ruby/parsed-file.js";
import type { ParseError, ParseResult, Prism } from "../ruby/prism.js";
import { endOf } from "../ruby/walk.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";
import { EditedText } from "./edits.js";
import type { Erasure } from "./erasure.js";

/** An erasure's edits applied, and the Ruby that they leave parsed. */
export class Reading {
  readonly ruby: string;
  readonly result: ParseResult;
  private readonly edited: EditedText;
  private readonly offsets: ByteOffsets;

  constructor(
    readonly erasure: Erasure,
    prism: Prism,
  ) {
    this.edited = new EditedText(erasure.text, erasure.edits);
    this.ruby = this.edited.text;
    this.offsets = new ByteOffsets(this.ruby);
    this.result = prism.parse(this.ruby);
  }

  get program(): ProgramNode {
    return this.result.value as ProgramNode;
  }

  get errors(): readonly ParseError[] {
    return this.result.errors;
  }

  get isFlawless(): boolean {
    return this.errors.length + this.erasure.problems.length + this.erasure.strays.length === 0;
  }

  /** Into `ruby`, in UTF-16 units. */
  rubySpanOf(range: ByteRange): Span {
    return { start: this.offsets.toUnits(range.startOffset), end: this.offsets.toUnits(endOf(range)) };
  }

  /** Into the erasure's text. */
  spanOf(range: ByteRange): Span {
    return this.sourceSpanOf(this.rubySpanOf(range));
  }

  /** From `ruby` into the erasure's text. */
  sourceSpanOf(span: Span): Span {
    return this.edited.toSource(span);
  }

  /** What a span of the erasure's text became. */
  rubyOf({ start, end }: Span): string {
    return this.ruby.slice(this.edited.fromSource(start), this.edited.fromSource(end));
  }

  /** From the erasure's text. */
  byteOffsetOf(offset: number): number {
    return this.offsets.toBytes(this.edited.fromSource(offset));
  }
}
