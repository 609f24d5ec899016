import type { Declared, MethodInfo } from "../resolve/environment.js";
import type { Note } from "../diagnostics/diagnostic.js";
import { nearest } from "../diagnostics/suggest.js";
import type { ByteRange } from "../frontend/ruby/parsed-file.js";
import { insertion } from "../source/edits.js";
import { indentationAt } from "../source/lines.js";
import type { Checker, Details } from "./checker.js";

/** A longer list would bury the message. */
const MAX_LISTED = 8;

export function listOf(items: readonly string[], conjunction = "and"): string {
  const shown =
    items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), `${items.length - MAX_LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1) ?? ""}` : (shown[0] ?? "");
}

export function methodLabel({ owner, side, name }: Pick<MethodInfo, "owner" | "side" | "name">): string {
  if (owner === "Object" || owner === "Kernel") return `\`${name}\``;
  // The members of a Struct or Data live in a hidden module beneath it.
  return `\`${owner.replace(/::\(.*$/, "")}${side === "singleton" ? "." : "#"}${name}\``;
}

export function declaredHere(what: string, { place }: Declared): Note[] {
  return place ? [{ message: `${what} is declared here`, place }] : [];
}

export interface Suggestion extends Details {
  /** Ends the message. */
  readonly clause: string;
}

export function suggestSpelling(
  checker: Checker,
  range: ByteRange,
  name: string,
  candidates: Iterable<string>,
): Suggestion {
  const text = nearest(name, candidates);
  if (text === undefined) return { clause: "" };
  const span = checker.file.spanOf(range);
  // The `=` of a writer stands apart from its name.
  const isWriter = /\w=$/.test(name) && text.endsWith("=");
  const [wrong, right] = isWriter ? [name.slice(0, -1), text.slice(0, -1)] : [name, text];
  const at = checker.file.text.slice(span.start, span.end).indexOf(wrong);
  const edit = { span: { start: span.start + at, end: span.start + at + wrong.length }, text: right };
  return {
    clause: `; did you mean \`${text}\`?`,
    fixes: at < 0 ? [] : [{ title: `Change to \`${text}\``, edits: [edit] }],
  };
}

/** A fix that adds whole lines before a word, such as the `end` that closes a construct, indented as that word is. */
export function insertBefore(checker: Checker, word: ByteRange, title: string, lines: readonly string[]): Details {
  const { text } = checker.file;
  const { start } = checker.file.spanOf(word);
  const indentation = indentationAt(text, start);
  const newline = (text.includes("\r\n") ? "\r\n" : "\n") + indentation;
  const startsLine = text.slice(0, start - indentation.length).endsWith("\n");
  const inserted = (startsLine ? "" : newline) + lines.map((line) => line + newline).join("");
  const edit = insertion(start, inserted.replace(/^[ \t]+(?=\r?\n)/gm, ""));
  return { fixes: [{ title, edits: [edit] }] };
}
