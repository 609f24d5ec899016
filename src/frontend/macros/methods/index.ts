import { MacroError, type Budget } from "../limits.js";
import {
  classOf,
  compare,
  equals,
  HashValue,
  inspect,
  isArray,
  isNumeric,
  isTruthy,
  RangeValue,
  SymbolValue,
  toText,
  weigh,
  type Value,
} from "../value.js";
import { Arguments, type Block, type Methods } from "./arguments.js";
import { ARRAY_METHODS, ENUMERABLE_METHODS, HASH_METHODS, RANGE_METHODS } from "./collection.js";
import { INTEGER_METHODS, NUMERIC_METHODS } from "./numeric.js";
import { elementsOf } from "./sequence.js";
import { CASE_METHODS, STRING_METHODS, TEXT_METHODS } from "./string.js";

const OBJECT_METHODS: Methods<Value> = {
  "==": (value, args) => equals(value, args.value()),
  "!=": (value, args) => !equals(value, args.value()),
  "!": (value) => !isTruthy(value),
  "<=>": (value, args) => BigInt(compare(value, args.value())),
  "nil?": (value) => value === null,
  to_s: toText,
  inspect,
  freeze: (value) => value,
};

const COMPARABLE_METHODS: Methods<Value> = {
  "<": (value, args) => compare(value, args.value()) < 0,
  "<=": (value, args) => compare(value, args.value()) <= 0,
  ">": (value, args) => compare(value, args.value()) > 0,
  ">=": (value, args) => compare(value, args.value()) >= 0,
};

function send<Receiver>(
  methods: Methods<Receiver>,
  receiver: Receiver,
  name: string,
  args: Arguments,
): Value | undefined {
  return Object.hasOwn(methods, name) ? methods[name]?.(receiver, args) : undefined;
}

/** Each way to answer a call on this value, most specific first. */
function* answers(receiver: Value, name: string, args: Arguments, budget: Budget): Generator<Value | undefined> {
  if (typeof receiver === "bigint") yield send(INTEGER_METHODS, receiver, name, args);
  if (isNumeric(receiver)) yield send(NUMERIC_METHODS, receiver, name, args);
  if (typeof receiver === "string") yield send(STRING_METHODS, receiver, name, args);
  if (receiver instanceof SymbolValue) {
    yield send(TEXT_METHODS, receiver.name, name, args);
    const changed = send(CASE_METHODS, receiver.name, name, args);
    if (typeof changed === "string") yield new SymbolValue(changed);
  }
  yield isArray(receiver) ? send(ARRAY_METHODS, receiver, name, args) : send(COMPARABLE_METHODS, receiver, name, args);
  if (receiver instanceof HashValue) yield send(HASH_METHODS, receiver, name, args);
  if (receiver instanceof RangeValue) yield send(RANGE_METHODS, receiver, name, args);
  yield send(OBJECT_METHODS, receiver, name, args);
  const isEnumerable = isArray(receiver) || receiver instanceof HashValue || receiver instanceof RangeValue;
  if (isEnumerable && Object.hasOwn(ENUMERABLE_METHODS, name)) {
    const elements = elementsOf(receiver);
    budget.work(elements.length);
    yield send(ENUMERABLE_METHODS, elements, name, args);
  }
}

/** What `each_with_index` gave, which in Ruby is an Enumerator that yields two values. */
const INDEXED = new WeakSet<readonly Value[]>();

/** Where Ruby yields two values rather than a pair, a block with one parameter gets only the first. */
function blockFor(receiver: Value, name: string, block: Block): Block {
  const yieldsTwo =
    receiver instanceof HashValue
      ? /^(?:select|reject|to_h)$/.test(name)
      : isArray(receiver) && INDEXED.has(receiver) && /^(?:map|flat_map|count|to_h|any\?|all\?|none\?)$/.test(name);
  if (!yieldsTwo || block.takesOne === false) return block;
  if (block.takesOne === undefined)
    throw new MacroError(`\`${name}\` yields two values here, so it needs a block in braces`);
  return (pair) => block(isArray(pair) ? (pair[0] ?? null) : pair);
}

export function callMethod(
  budget: Budget,
  receiver: Value,
  name: string,
  values: readonly Value[] = [],
  block?: Block,
): Value {
  budget.work(values.reduce<number>((weight, value) => weight + weigh(value), weigh(receiver)));
  const args = new Arguments(name, values, block && blockFor(receiver, name, block));
  for (const result of answers(receiver, name, args, budget)) {
    if (result === undefined) continue;
    args.finish();
    if (name === "each_with_index" && isArray(result)) INDEXED.add(result);
    budget.work(weigh(result));
    return result;
  }
  throw new MacroError(`Macros cannot call \`${name}\` on ${classOf(receiver)}`);
}
