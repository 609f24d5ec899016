import { checkSize, MacroError } from "../limits.js";
import {
  compare,
  equals,
  hashKey,
  HashValue,
  inspect,
  isArray,
  isNumeric,
  isTruthy,
  toText,
  type Pair,
  type RangeValue,
  type Value,
} from "../value.js";
import type { Arguments, Methods } from "./arguments.js";
import { elementsOf, indexInto } from "./sequence.js";

type Items = readonly Value[];

function test(args: Arguments): (item: Value) => boolean {
  const block = args.block();
  return (item) => isTruthy(block(item));
}

function verdicts(items: Items, args: Arguments): boolean[] {
  return items.map(args.optionalBlock()).map(isTruthy);
}

function sortBy(items: Items, key: (item: Value) => Value): Items {
  const keyed = items.map((item): Pair => [key(item), item]);
  return keyed.sort(([left], [right]) => compare(left, right)).map(([, item]) => item);
}

function unique(items: Items): Items {
  return new HashValue(items.map((item) => [item, null])).pairs.map(([item]) => item);
}

function among(items: Items): (item: Value) => boolean {
  const keys = new Set(items.map(hashKey));
  return (item) => keys.has(hashKey(item));
}

function flatten(items: Items): Items {
  return items.flatMap((item) => (isArray(item) ? flatten(item) : [item]));
}

function join(items: Items, separator: string): string {
  checkSize(items.length * separator.length);
  let size = 0;
  const parts = items.map((item) => {
    const part = isArray(item) ? join(item, separator) : toText(item);
    checkSize((size += part.length));
    return part;
  });
  return parts.join(separator);
}

/** Ruby adds integers exactly until it meets a float, and then keeps count of the rounding errors (Kahan-Babuska). */
function sum(items: Items): bigint | number {
  let total: bigint | number = 0n;
  let error = 0;
  for (const item of items) {
    if (!isNumeric(item)) throw new MacroError(`\`sum\` needs numbers, but got ${inspect(item)}`);
    if (typeof total === "bigint" && typeof item === "bigint") {
      total += item;
      continue;
    }
    const [left, right]: [number, number] = [Number(total), Number(item)];
    const rounded: number = left + right;
    total = rounded;
    if (Number.isFinite(left) && Number.isFinite(right))
      error += Math.abs(left) >= Math.abs(right) ? left - rounded + right : right - rounded + left;
  }
  return typeof total === "bigint" ? total : total + error;
}

/** Of equal items, such as `1` and `1.0`, Ruby gives the first. */
function extreme(items: Items, sign: number): Value {
  return items.length === 0 ? null : items.reduce((best, item) => (compare(item, best) * sign > 0 ? item : best));
}

function toPair(item: Value): Pair {
  if (!isArray(item) || item.length !== 2) throw new MacroError(`\`to_h\` needs pairs, but got ${inspect(item)}`);
  return [item[0] ?? null, item[1] ?? null];
}

/** For Array, Range and Hash. What Ruby gives as an Enumerator is an Array here. */
export const ENUMERABLE_METHODS: Methods<Items> = {
  to_a: (items) => [...items],
  to_h: (items, args) => new HashValue(items.map(args.optionalBlock()).map(toPair)),
  size: (items) => BigInt(items.length),
  count: (items, args) => BigInt((args.hasBlock ? items.filter(test(args)) : items).length),
  first: (items, args) => (args.hasMore ? items.slice(0, args.count()) : (items[0] ?? null)),
  take: (items, args) => items.slice(0, args.count()),
  drop: (items, args) => items.slice(args.count()),
  map: (items, args) => items.map(args.block()),
  flat_map: (items, args) => items.flatMap(args.block()),
  select: (items, args) => items.filter(test(args)),
  reject: (items, args) => {
    const isRejected = test(args);
    return items.filter((item) => !isRejected(item));
  },
  find: (items, args) => items.find(test(args)) ?? null,
  "any?": (items, args) => verdicts(items, args).includes(true),
  "all?": (items, args) => !verdicts(items, args).includes(false),
  "none?": (items, args) => !verdicts(items, args).includes(true),
  sort: (items) => items.toSorted(compare),
  sort_by: (items, args) => sortBy(items, args.block()),
  min: (items) => extreme(items, -1),
  max: (items) => extreme(items, 1),
  sum: (items, args) => sum(items.map(args.optionalBlock())),
  uniq: unique,
  each_with_index: (items) => items.map((item, index) => [item, BigInt(index)]),
  zip: (items, args) => {
    const others = args.array();
    return items.map((item, index) => [item, others[index] ?? null]);
  },
};

export const ARRAY_METHODS: Methods<Items> = {
  "[]": (items, args) => indexInto(items, args, (slice) => slice),
  "+": (items, args) => [...items, ...args.array()],
  "-": (items, args) => {
    const isRemoved = among(args.array());
    return items.filter((item) => !isRemoved(item));
  },
  "&": (items, args) => unique(items.filter(among(args.array()))),
  "|": (items, args) => unique([...items, ...args.array()]),
  length: (items) => BigInt(items.length),
  "empty?": (items) => items.length === 0,
  "include?": (items, args) => items.some(equals.bind(null, args.value())),
  index: (items, args) => {
    const index = items.findIndex(equals.bind(null, args.value()));
    return index < 0 ? null : BigInt(index);
  },
  last: (items, args) =>
    args.hasMore ? items.slice(Math.max(0, items.length - args.count())) : (items.at(-1) ?? null),
  reverse: (items) => items.toReversed(),
  compact: (items) => items.filter((item) => item !== null),
  flatten,
  join: (items, args) => join(items, args.hasMore ? args.string() : ""),
  product: (items, args) => {
    const others = args.array();
    checkSize(items.length * others.length);
    return items.flatMap((item) => others.map((other) => [item, other]));
  },
};

function filterHash(hash: HashValue, args: Arguments, keep: boolean): HashValue {
  const passes = test(args);
  return new HashValue(hash.pairs.filter((pair) => passes(pair) === keep));
}

export const HASH_METHODS: Methods<HashValue> = {
  "[]": (hash, args) => hash.get(args.value()) ?? null,
  fetch: (hash, args) => {
    const key = args.value();
    const fallback = args.hasMore ? args.value() : undefined;
    const value = hash.get(key);
    if (value !== undefined) return value;
    if (fallback === undefined) throw new MacroError(`The hash has no key ${inspect(key)}`);
    return fallback;
  },
  "key?": (hash, args) => hash.get(args.value()) !== undefined,
  "include?": (hash, args) => hash.get(args.value()) !== undefined,
  keys: (hash) => hash.pairs.map(([key]) => key),
  values: (hash) => hash.pairs.map(([, value]) => value),
  length: (hash) => BigInt(hash.pairs.length),
  "empty?": (hash) => hash.pairs.length === 0,
  invert: (hash) => new HashValue(hash.pairs.map(([key, value]) => [value, key])),
  merge: (hash, args) =>
    new HashValue([...hash.pairs, ...args.take("a Hash", (value) => value instanceof HashValue).pairs]),
  select: (hash, args) => filterHash(hash, args, true),
  reject: (hash, args) => filterHash(hash, args, false),
};

function covers({ from, to, excludesEnd }: RangeValue, value: Value): boolean {
  return (from === null || compare(from, value) <= 0) && (to === null || compare(value, to) < (excludesEnd ? 0 : 1));
}

function bound(value: Value): Value {
  if (value === null) throw new MacroError("This range is open at that end");
  return value;
}

export const RANGE_METHODS: Methods<RangeValue> = {
  begin: (range) => range.from,
  end: (range) => range.to,
  first: (range, args) => (args.hasMore ? elementsOf(range).slice(0, args.count()) : bound(range.from)),
  last: (range) => bound(range.to),
  size: (range) => (typeof range.from === "string" ? null : BigInt(elementsOf(range).length)),
  "cover?": (range, args) => covers(range, args.value()),
  "include?": (range, args) =>
    typeof range.from === "string"
      ? elementsOf(range).some(equals.bind(null, args.value()))
      : covers(range, args.value()),
  step: (range, args) => {
    const step = args.count(1);
    return elementsOf(range).filter((_, index) => index % step === 0);
  },
};
