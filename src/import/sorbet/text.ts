import type { Node } from "../../frontend/ruby/nodes.js";
import type { Scope } from "../../resolve/environment.js";
import { TOP_SCOPE } from "../../resolve/environment.js";
import type { TypeSyntax } from "../../signatures/ast.js";
import { printTypeSyntax } from "../../signatures/print.js";
import type { TextEdit } from "../../source/edits.js";
import { indentationAt, lineStartAt, newlineOf, nextLineAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { type Importing, withItsLines } from "../move.js";
import { Speller } from "../respell.js";

export function spanOf({ file }: Importing, { location }: Node): Span {
  return file.spanOf(location);
}

export function commentsIn({ file }: Importing, { start, end }: Span): Span[] {
  return file.comments.map((each) => file.spanOf(each)).filter((each) => start <= each.start && each.start < end);
}

/** Takes out a statement that has its lines to itself. Its comments stay, each on a line of its own. */
export function removal(importing: Importing, statement: Node): TextEdit | undefined {
  const { text } = importing.file;
  const own = spanOf(importing, statement);
  const lines = withItsLines(text, own);
  if (!lines) {
    const [separator] = /^\s*;[ \t]*/.exec(text.slice(own.end, nextLineAt(text, own.end))) ?? [];
    return separator === undefined ? undefined : { span: { ...own, end: own.end + separator.length }, text: "" };
  }
  const kept = commentsIn(importing, lines).map(
    ({ start, end }) => indentationAt(text, own.start) + text.slice(start, end).trimEnd() + newlineOf(text),
  );
  return { span: lines, text: kept.join("") };
}

/** Takes out the blank line that a run of removed lines would leave at the start of a body, or after another blank. */
export function blankAfter(text: string, { start, end }: Span): TextEdit[] {
  const above = text.slice(lineStartAt(text, Math.max(0, start - 1)), start);
  const next = { start: end, end: nextLineAt(text, end) };
  const isSpare = /^\s*((class|module)\s.*)?\s*$/.test(above) && text.slice(next.start, next.end).trim() === "";
  return isSpare && start === lineStartAt(text, start) ? [{ span: next, text: "" }] : [];
}

export function scopeAround(importing: Importing, node: Node): Scope {
  const { environment, file } = importing;
  for (let outer = importing.parentOf(node); outer; outer = importing.parentOf(outer)) {
    const info = "locals" in outer && environment.bodyAt({ file: file.path, offset: outer.location.startOffset });
    if (info) return info.scope;
  }
  return TOP_SCOPE;
}

/** `T::Array` is read as `::Array`, which is written without its colons wherever that means the same. */
export function spellerIn({ environment }: Importing, scope: Scope): Speller {
  return new Speller(environment, scope, undefined, [], true);
}

export function spelled(importing: Importing, node: Node, type: TypeSyntax): string {
  return printTypeSyntax(spellerIn(importing, scopeAround(importing, node)).type(type));
}
