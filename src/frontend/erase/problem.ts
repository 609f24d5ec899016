import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/span.js";
import type { PositionMap } from "./position-map.js";

/** A diagnostic in a text that may still have to be mapped to the user's file. */
export interface SyntaxProblem {
  readonly span: Span;
  readonly message: string;
  readonly code?: "syntax" | "limit";
  readonly fix?: Fix;
  /** The text that it concerns was left as it is, so Prism will complain of it too. */
  readonly isUnerased?: boolean;
  /** A type that is never closed, and took code with it. No other error after it can be trusted. */
  readonly isRunaway?: boolean;
}

/** A problem that replacing its span with `text` mends. */
export function misspelling(span: Span, message: string, text: string): SyntaxProblem {
  return {
    span,
    message,
    fix: { title: text === "" ? "Remove it" : `Write \`${text.trim()}\``, edits: [{ span, text }] },
  };
}

export function moveProblem(problem: SyntaxProblem, move: PositionMap["toSource"]): SyntaxProblem {
  const { fix } = problem;
  const edits = fix?.edits.map(({ span, text }) => ({ span: move(span), text })) ?? [];
  return { ...problem, span: move(problem.span), ...(fix && { fix: { title: fix.title, edits } }) };
}
