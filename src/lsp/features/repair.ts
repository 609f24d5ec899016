import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { fatalCount } from "../trial-parse.js";
import type { Request } from "../request.js";

/** Stands for the name that is being typed. It is valid as a constant, a method, a type and after a sigil. */
export const PLACEHOLDER = "Gloss__";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "#{": "}", '"': '"' };
const OPENS_BLOCK = /(?:^|=)\s*(?:\w+ def|def|if|unless|while|until|case|for|class|module|begin)\b|\bdo\b/;

/**
 * Asks a question of the file with `span` replaced by `filler`. If the line is half written, so that the file does not
 * parse, its brackets and its block are closed as well.
 */
export function withRepair<Answer>(request: Request, span: Span, filler: string, ask: () => Answer): Answer {
  const { served, project, path, text } = request;
  const lineEnd = lineEndAt(text, span.end);
  const line = text.slice(lineStartAt(text, span.start), span.start) + filler + text.slice(span.end, lineEnd);
  const head = text.slice(0, span.start) + filler;
  const closed = head + text.slice(span.end, lineEnd) + closersFor(line);
  const ending = /^\s*case\b/.test(line) ? "; when nil; end" : "; end";
  const attempts = [head + text.slice(span.end), closed + text.slice(lineEnd)];
  if (OPENS_BLOCK.test(line)) attempts.push(closed + ending + text.slice(lineEnd));

  // The likeliest comes first, since each attempt costs a parse.
  const [plain = "", ...repairs] = new Set(attempts);
  const ordered = closersFor(line) === "" ? [plain, ...repairs] : [...repairs, plain];
  let best = { text: plain, errors: Infinity };
  for (const attempt of ordered) {
    const outcome = served.suppose(new Map([[path, attempt]]), () => {
      const errors = fatalCount(project.parsed(path));
      return errors === 0 || ordered.length === 1 ? { answer: ask() } : errors;
    });
    if (typeof outcome !== "number") return outcome.answer;
    if (outcome < best.errors) best = { text: attempt, errors: outcome };
  }
  return served.suppose(new Map([[path, best.text]]), ask);
}

function closersFor(line: string): string {
  const open: string[] = [];
  for (const [token] of line.matchAll(/\\.|#\{|'[^'"]*'|["#()[\]{}]/g)) {
    const isInString = open.at(-1) === '"';
    if (token === open.at(-1)) open.pop();
    else if (token === "#" && !isInString) return "";
    else if (isInString === (token === "#{") && CLOSERS[token]) open.push(CLOSERS[token]);
  }
  return open.reverse().join("");
}
