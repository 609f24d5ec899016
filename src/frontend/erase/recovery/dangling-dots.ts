import { lineStartAt } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import type { Repair } from "./repair.js";

const DOT_AT_END = /(?<!\.)&?\.(?=[ \t]*(?:#.*)?$)/;

/** The `.` or `&.` that ends the last line of code before an offset. */
export function dotBefore(text: string, offset: number): Span | undefined {
  const end = text.slice(0, offset).trimEnd().length;
  const start = lineStartAt(text, end);
  const dot = DOT_AT_END.exec(text.slice(start, end));
  return dot ? { start: start + dot.index, end: start + dot.index + dot[0].length } : undefined;
}

export function withoutDot(text: string, span: Span): Repair {
  const message = `Expected a name after \`${text.slice(span.start, span.end)}\``;
  return { problem: { span, message }, edits: [{ span, text: "" }] };
}

/** Ruby looks for a method's name on the next line, and fails there. The mistake is at the dot. */
export function danglingDots(text: string, errorOffset: number): Repair[] {
  const dot = dotBefore(text, lineStartAt(text, errorOffset));
  return dot ? [withoutDot(text, dot)] : [];
}
