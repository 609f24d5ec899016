import { limitError, MacroError, MAX_INTEGER_BITS } from "../limits.js";
import { RangeValue, type Value } from "../value.js";
import type { Arguments, Methods } from "./arguments.js";
import { elementsOf } from "./sequence.js";

type Numeric = bigint | number;

const DIVISION_BY_ZERO = "Division by zero in a macro";

function arithmetic(
  onIntegers: (left: bigint, right: bigint) => Value,
  onFloats: (left: number, right: number) => number,
): (left: Numeric, args: Arguments) => Value {
  return (left, args) => {
    const right = args.numeric();
    return typeof left === "bigint" && typeof right === "bigint"
      ? onIntegers(left, right)
      : onFloats(Number(left), Number(right));
  };
}

/** Ruby's remainder takes the sign of the divisor. */
function modulo(left: bigint, right: bigint): bigint {
  if (right === 0n) throw new MacroError(DIVISION_BY_ZERO);
  return ((left % right) + right) % right;
}

function floatModulo(left: number, right: number): number {
  if (right === 0) throw new MacroError(DIVISION_BY_ZERO);
  const rest = left % right;
  return rest * right < 0 ? rest + right : rest;
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) throw new MacroError("A negative power of an Integer is a Rational, which macros do not have");
  if (exponent > MAX_INTEGER_BITS) throw limitError("This power is too high for a macro", MAX_INTEGER_BITS);
  return base ** exponent;
}

function shiftLeft(value: bigint, places: bigint): bigint {
  return places < 0n ? value >> -places : value * power(2n, places);
}

function rounding(round: (value: number) => number): (value: Numeric) => bigint {
  return (value) => {
    if (typeof value === "bigint") return value;
    if (!Number.isFinite(value)) throw new MacroError(`${value} has no Integer value`);
    return BigInt(round(value));
  };
}

export const NUMERIC_METHODS: Methods<Numeric> = {
  "+": arithmetic(
    (left, right) => left + right,
    (left, right) => left + right,
  ),
  "-": arithmetic(
    (left, right) => left - right,
    (left, right) => left - right,
  ),
  "*": arithmetic(
    (left, right) => left * right,
    (left, right) => left * right,
  ),
  "/": arithmetic(
    (left, right) => (left - modulo(left, right)) / right,
    (left, right) => left / right,
  ),
  "%": arithmetic(modulo, floatModulo),
  "-@": (value) => -value,
  abs: (value) => (typeof value === "number" ? Math.abs(value) : value < 0n ? -value : value),
  "zero?": (value) => Number(value) === 0,
  "positive?": (value) => value > 0,
  "negative?": (value) => value < 0,
  to_f: Number,
  to_i: rounding(Math.trunc),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  round: rounding((value) => Math.sign(value) * Math.round(Math.abs(value))),
};

const MAX_RADIX = 36;

export const INTEGER_METHODS: Methods<bigint> = {
  "**": (value, args) => power(value, args.integer()),
  "<<": (value, args) => shiftLeft(value, args.integer()),
  ">>": (value, args) => shiftLeft(value, -args.integer()),
  "&": (value, args) => value & args.integer(),
  "|": (value, args) => value | args.integer(),
  "^": (value, args) => value ^ args.integer(),
  "even?": (value) => value % 2n === 0n,
  "odd?": (value) => value % 2n !== 0n,
  succ: (value) => value + 1n,
  pred: (value) => value - 1n,
  times: (value) => elementsOf(new RangeValue(0n, value, true)),
  upto: (value, args) => elementsOf(new RangeValue(value, args.integer(), false)),
  downto: (value, args) => elementsOf(new RangeValue(args.integer(), value, false)).toReversed(),
  chr: (value) => {
    if (value >= 0x20n && value < 0x7fn) return String.fromCharCode(Number(value));
    throw new MacroError(`\`chr\` takes only codes of printable ASCII in a macro, not ${value}`);
  },
  to_s: (value, args) => {
    const radix = args.hasMore ? args.count(2) : 10;
    if (radix > MAX_RADIX) throw new MacroError(`${radix} is not a radix`);
    return value.toString(radix);
  },
};
