import { type Directive, findDirectives } from "../frontend/ruby/inline/directives.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { TextEdit } from "../source/edits.js";
import { lineStartAt, nextLineAt } from "../source/lines.js";
import { countAtMost } from "../source/sorted.js";
import type { Span } from "../source/span.js";

const DESCRIPTION = /^(?:\s*([*&]*\w*):)?.*?\s--\s+(?=\S)/s;

/** The comments of a file that hold types. */
export class TypeComments {
  private readonly spans: readonly Span[];
  private readonly starts: readonly number[];
  private readonly directives: readonly Directive[];

  constructor(private readonly file: ParsedFile) {
    this.directives = findDirectives(file);
    this.spans = this.directives.map(({ span, text, options }) => ({
      start: span.start,
      end: options.spanOf?.(0, text.replace(/\r$/, "").length).end ?? span.end,
    }));
    this.starts = this.spans.map(({ start }) => start);
  }

  holding({ start }: Span): Span | undefined {
    const comment = this.spans[countAtMost(this.starts, start) - 1];
    return comment && start <= comment.end ? comment : undefined;
  }

  /** The `# @rbs generic` lines above the line of an offset. */
  genericsAbove(offset: number): Directive[] {
    const lineOf = (at: number): number => lineStartAt(this.file.text, at);
    return this.directives.filter(
      ({ marker, text, precedes }) =>
        marker === "@rbs" &&
        /^\s*generic\s/.test(text) &&
        precedes !== undefined &&
        lineOf(this.file.spanOf({ startOffset: precedes, length: 0 }).start) === lineOf(offset),
    );
  }

  /** Takes out the comments that these types were written in. What follows `--` in one stays as a plain comment. */
  remove(types: readonly { readonly span: Span }[]): TextEdit[] {
    const { text } = this.file;
    return [...new Set(types.flatMap(({ span }) => this.holding(span) ?? []))].map(({ start, end }) => {
      const body = text.slice(start, end).replace(/^#(?::|\s*@rbs)/, "");
      const described = DESCRIPTION.exec(body);
      if (described) {
        const label = described[1] ? `${described[1]}: ` : "";
        return { span: { start, end }, text: `# ${label}${body.slice(described[0].length)}` };
      }
      const lineStart = lineStartAt(text, start);
      const code = text.slice(lineStart, start).trimEnd();
      const lineEnd = nextLineAt(text, end);
      return {
        span: code === "" ? { start: lineStart, end: lineEnd } : { start: lineStart + code.length, end },
        text: "",
      };
    });
  }
}
