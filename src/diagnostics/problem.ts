import { Lines } from "../source/lines.js";
import type { Place, Span } from "../source/span.js";
import type { Code } from "./codes.js";
import type { Note, Severity } from "./diagnostic.js";

/** Codes for what the commands find. No setting changes their severity. */
export type CommandCode = "config" | "output-conflict" | "stale-output";

/** Anything that Gloss reports about a file: a diagnostic, or a problem with the configuration or an output. */
export interface Problem {
  readonly file: string;
  /** Absent when the problem is with the file as a whole. */
  readonly span?: Span;
  readonly severity: Severity;
  readonly code: Code | CommandCode;
  readonly message: string;
  readonly notes?: readonly Note[];
}

/** Lines and columns count from 1, columns in UTF-16 units as editors do. The end is exclusive. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function hasErrors(problems: readonly Pick<Problem, "severity">[]): boolean {
  return problems.some((problem) => problem.severity === "error");
}

/** Turns places into lines and columns, indexing each file once. */
export class Locator {
  private readonly indexed = new Map<string, Lines>();

  constructor(
    private readonly textOf: (file: string) => string | undefined,
    private readonly nameOf: (file: string) => string,
  ) {}

  locate({ file, span }: Pick<Problem, "file" | "span">): Location {
    const lines = span ? this.linesOf(file) : new Lines("");
    const start = lines.positionOf(span?.start ?? 0);
    const end = lines.positionOf(span?.end ?? 0);
    return {
      file: this.nameOf(file),
      line: start.line + 1,
      column: start.column + 1,
      endLine: end.line + 1,
      endColumn: end.column + 1,
    };
  }

  /** The text of the line on which a place starts. */
  lineAt({ file, span }: Place): string {
    const lines = this.linesOf(file);
    return lines.textOf(lines.lineOf(span.start));
  }

  private linesOf(file: string): Lines {
    const lines = this.indexed.get(file) ?? new Lines(this.textOf(file) ?? "");
    this.indexed.set(file, lines);
    return lines;
  }
}
