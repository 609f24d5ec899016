import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { emptyAnnotations } from "../ruby/annotations.js";
import { readIgnoreComment } from "../ruby/comments.js";
import type { ByteRange, ParsedFile } from "../ruby/parsed-file.js";
import type { Prism } from "../ruby/prism.js";
import type { Span } from "../source/span.js";
import { ByteOffsets } from "../source/utf8.js";

export interface ParseOptions {
  readonly language: "gloss" | "ruby";
  readonly namedTuples?: boolean;
  /** Whether a superclass or mixin, named as written and declared in another file, takes type arguments. */
  readonly isGeneric?: (name: string) => boolean;
}

export class SourceParser {
  constructor(private readonly prism: Prism) {}

  parse(path: string, text: string, options: ParseOptions): ParsedFile {
    const result = this.prism.parse(text);
    const offsets = new ByteOffsets(text);
    const spanOf = ({ startOffset, length }: ByteRange): Span => ({
      start: offsets.toUnits(startOffset),
      end: offsets.toUnits(startOffset + length),
    });
    const annotations = emptyAnnotations();
    annotations.ignores.push(...result.comments.flatMap((c) => readIgnoreComment(text, spanOf(c.location)) ?? []));
    const diagnostics = result.errors
      .slice(0, 1)
      .map((e): Diagnostic => ({ file: path, span: spanOf(e.location), code: "syntax", message: e.message }));
    const pragma = result.magicComments.find((c) => /^frozen.string.literal$/i.test(c.startLocation.slice()));
    return {
      path,
      language: options.language,
      text,
      ruby: text,
      program: result.value,
      annotations,
      diagnostics,
      frozenStringLiteral: pragma && pragma.endLocation.slice() === "true",
      comments: result.comments.map((c) => c.location),
      genericQuestions: new Map(),
      spanOf,
      byteOffsetOf: (offset) => offsets.toBytes(offset),
      expansionNoteAt: () => undefined,
    };
  }
}
