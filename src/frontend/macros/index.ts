import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Expansion } from "./expansion.js";
import type { RubyParser } from "./expression.js";
import { Budget, MacroError } from "./limits.js";
import { assemble, describeLoop, type Piece } from "./output.js";
import { Renderer } from "./render.js";
import { scanMacros } from "./tags.js";
import { buildTemplate } from "./template.js";

export type { Expansion } from "./expansion.js";

/** An unclosed macro is searched to the end of the file, so a file of nothing else would take quadratic time. */
const MAX_ERRORS = 20;

/** Expands the `{% %}` macros of a `.gl` file's text, or gives nothing if it has none. */
export function expandMacros(file: string, text: string, parseRuby: RubyParser): Expansion | undefined {
  if (!text.includes("{%")) return undefined;
  const budget = new Budget();
  const pieces: Piece[] = [];
  const diagnostics: Diagnostic[] = [];
  let position = 0;
  const copyUpTo = (end: number): void => {
    if (position < end) pieces.push({ source: { start: position, end } });
  };
  for (const macro of scanMacros(parseRuby, text)) {
    const template = macro.error || budget.isSpent ? undefined : buildTemplate(parseRuby, text, macro);
    const span = template?.span ?? macro;
    copyUpTo(span.start);
    position = span.end;
    const renderer = new Renderer(budget);
    try {
      if (macro.error) throw macro.error;
      renderer.render(template?.parts ?? []);
      for (const piece of renderer.pieces) pieces.push(piece);
    } catch (error) {
      if (!(error instanceof MacroError)) throw error;
      const note = describeLoop(renderer.variables);
      const place = { file, span: error.span ?? { start: span.start, end: span.end } };
      diagnostics.push({ ...place, code: error.code, message: error.message, ...(note && { notes: [note] }) });
      if (diagnostics.length >= MAX_ERRORS) break;
    }
  }
  if (position === 0) return undefined;
  copyUpTo(text.length);
  return assemble(text, pieces, diagnostics);
}
