import { checkSize, limitError, MacroError, MAX_INTEGER_BITS, MAX_NESTING } from "./limits.js";

export class SymbolValue {
  constructor(readonly name: string) {}
}

export class RangeValue {
  constructor(
    readonly from: Value,
    readonly to: Value,
    readonly excludesEnd: boolean,
  ) {}
}

export type Pair = readonly [Value, Value];

export class HashValue {
  private readonly byKey: ReadonlyMap<string, Pair>;
  readonly pairs: readonly Pair[];

  constructor(pairs: readonly Pair[]) {
    const byKey = new Map<string, Pair>();
    for (const [key, value] of pairs) {
      const text = hashKey(key);
      byKey.set(text, [byKey.get(text)?.[0] ?? key, value]);
    }
    this.byKey = byKey;
    this.pairs = [...this.byKey.values()];
  }

  get(key: Value): Value | undefined {
    return this.byKey.get(hashKey(key))?.[1];
  }
}

/** A Ruby value: `bigint` is an Integer and `number` a Float. None is ever changed. */
export type Value = null | boolean | bigint | number | string | SymbolValue | RangeValue | HashValue | readonly Value[];

export function isArray(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

export function isNumeric(value: Value): value is bigint | number {
  return typeof value === "bigint" || typeof value === "number";
}

export function isTruthy(value: Value): boolean {
  return value !== null && value !== false;
}

export function classOf(value: Value): string {
  if (value === null) return "NilClass";
  if (typeof value === "boolean") return value ? "TrueClass" : "FalseClass";
  if (typeof value === "bigint") return "Integer";
  if (typeof value === "number") return "Float";
  if (typeof value === "string") return "String";
  if (value instanceof SymbolValue) return "Symbol";
  if (value instanceof RangeValue) return "Range";
  return value instanceof HashValue ? "Hash" : "Array";
}

const INTEGER_BOUND = 1n << BigInt(MAX_INTEGER_BITS);

/** The number of characters and elements in a value. Refuses one that is past the limits. */
export function weigh(value: Value, depth = 0): number {
  if (depth > MAX_NESTING) throw limitError("This macro value is nested too deeply", MAX_NESTING);
  if (typeof value === "bigint" && (value >= INTEGER_BOUND || value <= -INTEGER_BOUND)) {
    throw limitError("This macro integer has too many bits", MAX_INTEGER_BITS);
  }
  if (value instanceof SymbolValue) return weigh(value.name);
  if (value instanceof HashValue) return weigh(value.pairs, depth);
  if (value instanceof RangeValue) return weigh([value.from, value.to], depth);
  let weight = typeof value === "string" ? Math.max(value.length, 1) : 1;
  for (const element of isArray(value) ? value : []) checkSize((weight += weigh(element, depth + 1)));
  checkSize(weight);
  return weight;
}

/** The same for two values that are one key of a Hash. */
export function hashKey(value: Value): string {
  if (value instanceof HashValue) return `{${value.pairs.map(hashKey).sort().join()}}`;
  return isArray(value) ? `[${value.map(hashKey).join()}]` : inspect(value === 0 ? 0 : value);
}

export function equals(left: Value, right: Value): boolean {
  if (isNumeric(left) && isNumeric(right)) return left <= right && left >= right;
  if (left instanceof SymbolValue && right instanceof SymbolValue) return left.name === right.name;
  if (isArray(left) && isArray(right)) {
    return left.length === right.length && left.every((element, index) => equals(element, right[index] ?? null));
  }
  if (left instanceof HashValue && right instanceof HashValue) {
    const isShared = ([key, value]: Pair): boolean => {
      const other = right.get(key);
      return other !== undefined && equals(value, other);
    };
    return left.pairs.length === right.pairs.length && left.pairs.every(isShared);
  }
  if (left instanceof RangeValue && right instanceof RangeValue) {
    return equals([left.from, left.to, left.excludesEnd], [right.from, right.to, right.excludesEnd]);
  }
  return left === right;
}

/** Ruby orders strings by their bytes in UTF-8, which is the order of these and not of JavaScript's units. */
function codePoints(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/** Ruby's `<=>`, with an error where that gives nil. */
export function compare(left: Value, right: Value): number {
  if (Number.isNaN(left) || Number.isNaN(right)) throw new MacroError("Cannot compare with NaN");
  if (isNumeric(left) && isNumeric(right)) return left < right ? -1 : Number(left > right);
  if (typeof left === "string" && typeof right === "string") return compare(codePoints(left), codePoints(right));
  if (left instanceof SymbolValue && right instanceof SymbolValue) return compare(left.name, right.name);
  if (!isArray(left) || !isArray(right)) throw new MacroError(`Cannot compare ${classOf(left)} with ${classOf(right)}`);
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compare(left[index] ?? null, right[index] ?? null);
    if (order !== 0) return order;
  }
  return Math.sign(left.length - right.length);
}

export function toText(value: Value): string {
  if (value === null) return "";
  if (typeof value === "string") return value;
  if (value instanceof RangeValue) return printRange(value, toText);
  return value instanceof SymbolValue ? value.name : inspect(value);
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const LABEL = new RegExp(`^${NAME}[?!]?$`, "u");
const BARE_SYMBOL = new RegExp(
  String.raw`^(?:${NAME}[?!=]?|(?:@@?|\$)${NAME}|\[\]=?|[+\-]@?|\*\*?|[/%&|^~!]|<=>|===?|[=!]~|!=|<[<=]?|>[>=]?)$`,
  "u",
);
const ESCAPES = new Map([..."\x07\b\t\n\v\f\r\x1b"].map((character, index) => [character, "abtnvfre".charAt(index)]));

/** As Ruby 3.4 prints it, which every supported Ruby reads back. */
export function inspect(value: Value): string {
  if (value === null) return "nil";
  if (typeof value === "number") return printFloat(value);
  if (typeof value === "string") return `"${value.replace(/["\\\p{Cc}\u2028\u2029]|#(?=[{$@])/gu, escapeCharacter)}"`;
  if (typeof value !== "object") return String(value);
  if (value instanceof SymbolValue) return `:${BARE_SYMBOL.test(value.name) ? value.name : inspect(value.name)}`;
  if (value instanceof RangeValue)
    return printRange(value, (bound) => (bound === null && value.from !== value.to ? "" : inspect(bound)));
  if (value instanceof HashValue) return `{${value.pairs.map(printPair).join(", ")}}`;
  return `[${value.map(inspect).join(", ")}]`;
}

function escapeCharacter(character: string): string {
  if ('"\\#'.includes(character)) return `\\${character}`;
  const code = character.charCodeAt(0).toString(16).toUpperCase();
  return `\\${ESCAPES.get(character) ?? `u${code.padStart(4, "0")}`}`;
}

function printPair([key, value]: Pair): string {
  if (!(key instanceof SymbolValue)) return `${inspect(key)} => ${inspect(value)}`;
  return `${LABEL.test(key.name) ? key.name : inspect(key.name)}: ${inspect(value)}`;
}

function printRange({ from, to, excludesEnd }: RangeValue, print: (bound: Value) => string): string {
  return `${print(from)}${excludesEnd ? "..." : ".."}${print(to)}`;
}

function printFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const magnitude = Math.abs(value);
  const isPlain = magnitude === 0 || (magnitude >= 1e-4 && (magnitude < 1e15 || !Number.isInteger(value)));
  const [digits = "", exponent] = (isPlain ? String(value) : value.toExponential()).split("e");
  const mantissa = `${Object.is(value, -0) ? "-" : ""}${digits}${digits.includes(".") ? "" : ".0"}`;
  return exponent === undefined ? mantissa : `${mantissa}e${exponent.charAt(0)}${exponent.slice(1).padStart(2, "0")}`;
}
