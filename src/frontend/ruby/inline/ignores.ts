import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import type { IgnoreComment } from "../annotations.js";
import type { Directive } from "./directives.js";

/** Steep's diagnostics do not match Gloss's codes one for one, so its comments silence every code. */
export function readSteepIgnores(text: string, directives: readonly Directive[]): IgnoreComment[] {
  const ignores: IgnoreComment[] = [];
  let opening: Directive | undefined;
  for (const directive of directives) {
    const form = /^:(start|end)\b/.exec(directive.text)?.[1];
    if (form === "start") {
      opening ??= directive;
      continue;
    }
    const first = form === "end" ? opening : directive;
    if (form === "end") opening = undefined;
    if (!first) continue;
    const covers = { start: lineStartAt(text, first.span.start), end: lineEndAt(text, directive.span.start) };
    ignores.push({ covers, comment: first.span, codes: [], foreign: true });
  }
  return ignores;
}
