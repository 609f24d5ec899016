import { checkSize, MacroError } from "../limits.js";
import { classOf, HashValue, inspect, isArray, RangeValue, type Value } from "../value.js";
import type { Arguments } from "./arguments.js";

/** What `each` would yield. */
export function elementsOf(value: Value): readonly Value[] {
  if (isArray(value)) return value;
  if (value instanceof HashValue) return value.pairs;
  if (value instanceof RangeValue) return rangeElements(value);
  throw new MacroError(`A macro can loop over an Array, Range or Hash, but this is ${classOf(value)}`);
}

function rangeElements(range: RangeValue): readonly Value[] {
  const { from, to, excludesEnd } = range;
  if (typeof from === "bigint" && typeof to === "bigint") {
    const length = Math.max(0, Number(to - from) + (excludesEnd ? 0 : 1));
    checkSize(length);
    return Array.from({ length }, (_, index) => from + BigInt(index));
  }
  if (!isCharacter(from) || !isCharacter(to)) {
    throw new MacroError(`A macro can loop over a range of integers or of single letters, but not ${inspect(range)}`);
  }
  const codes = new RangeValue(BigInt(from.charCodeAt(0)), BigInt(to.charCodeAt(0)), excludesEnd);
  return rangeElements(codes).map((code) => String.fromCharCode(Number(code)));
}

function isCharacter(value: Value): value is string {
  return typeof value === "string" && /^[ -~]$/.test(value);
}

/** `items[index]`, `items[start, length]` and `items[range]`; `join` makes a value of a slice. */
export function indexInto<Item extends Value>(
  items: readonly Item[],
  args: Arguments,
  join: (slice: readonly Item[]) => Value,
): Value {
  const position = (index: bigint): number => Number(index) + (index < 0n ? items.length : 0);
  const slice = (start: number, end: number): Value =>
    start < 0 || start > items.length ? null : join(items.slice(start, Math.max(start, end)));
  const index = args.take("an Integer or Range", (value) => typeof value === "bigint" || value instanceof RangeValue);
  if (typeof index === "bigint") {
    if (!args.hasMore) return items[position(index)] ?? null;
    const length = Number(args.integer());
    return length < 0 ? null : slice(position(index), position(index) + length);
  }
  const from = index.from ?? 0n;
  const to = index.to ?? BigInt(items.length);
  if (typeof from !== "bigint" || typeof to !== "bigint") throw new MacroError("An index range must be of integers");
  return slice(position(from), position(to) + (index.excludesEnd ? 0 : 1));
}
