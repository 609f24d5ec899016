import type { Span } from "../source/span.js";
import type { FileSummary } from "./file-summary.js";

/**
 * Where each span of a file's class-level calls and constants has moved to, by the span's own object. The two versions
 * must differ in no more than their positions, methods and variables.
 */
export function movedSpans(before: FileSummary, after: FileSummary): ReadonlyMap<Span, Span> {
  const moves = new Map<Span, Span>();
  const pair = (old: unknown, now: unknown): void => {
    if (!isObject(old) || !isObject(now)) return;
    for (const key in old) {
      if (key === "span") moves.set(old[key] as Span, now[key] as Span);
      else pair(old[key], now[key]);
    }
  };
  const partsOf = ({ bodies }: FileSummary): unknown => bodies.map(({ calls, constants }) => [calls, constants]);
  pair(partsOf(before), partsOf(after));
  return moves;
}

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}
