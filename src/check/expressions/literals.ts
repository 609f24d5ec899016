import * as ruby from "../../frontend/ruby/nodes.js";
import type { LiteralValue } from "../../signatures/ast.js";
import { growable, instance, INTEGER, STRING, UNTYPED } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import type { RecordField, RecordType, Type } from "../../types/type.js";
import { isUnshared } from "../calls/exact-collections.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { spreadElement } from "./destructuring.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { widenLiterals, withFrozen, withinSizeLimit } from "../relations/widen.js";

/** A longer literal is a list or table, and its positions and keys are not followed one by one. */
const MAX_TUPLE_LENGTH = 40;
export const MAX_RECORD_FIELDS = 80;
/** No one writes a longer string as a type. */
const MAX_LITERAL_LENGTH = 80;

export function freshLiteral(literal: LiteralValue): Type {
  return { kind: "literal", literal, fresh: true };
}

export function stringType({ file }: Checker, node: ruby.StringNode): Type {
  const { value } = node.unescaped;
  const type = value.length > MAX_LITERAL_LENGTH ? STRING : freshLiteral({ base: "String", value });
  return withFrozen(type, file.frozenStringLiteral === true);
}

export function integerType({ value }: ruby.IntegerNode): Type {
  return Number.isSafeInteger(value) ? freshLiteral({ base: "Integer", value }) : INTEGER;
}

export function rangeType(checker: Checker, node: ruby.RangeNode): Type {
  const [left, right] = [checker.typeOf(node.left), checker.typeOf(node.right)];
  // `1..Float::INFINITY` counts in Integers.
  const isEndless = node.right instanceof ruby.ConstantPathNode && node.right.name === "INFINITY";
  const ends = checker.join(isEndless ? [left] : [left, right]);
  const element = widenLiterals(filterType(checker.environment, ends, IS_NIL.failed));
  return instance("Range", [element.kind === "bot" ? UNTYPED : element]);
}

export function arrayOf(checker: Checker, nodes: readonly ruby.Node[]): Type {
  const elements = nodes.map((node) =>
    node instanceof ruby.SplatNode
      ? spreadElement(checker, node.expression ? checker.typeOf(node.expression) : UNTYPED)
      : checker.typeOf(node),
  );
  const isList = nodes.length > MAX_TUPLE_LENGTH || nodes.some((node) => node instanceof ruby.SplatNode);
  return withinSizeLimit(
    isList ? growable("Array", [checker.join(elements)]) : { kind: "tuple", elements, fresh: true },
  );
}

/** One entry of a hash literal or keyword list, with a `**` spread into its entries. */
export interface Entry {
  readonly key: Type;
  readonly value: Type;
  readonly node: ruby.Node;
  /** It comes from a `**`, and may not be there. */
  readonly uncertain: boolean;
}

export function entriesOf(checker: Checker, nodes: readonly ruby.Node[]): Entry[] {
  const entries: Entry[] = [];
  for (const node of nodes) {
    if (!(node instanceof ruby.AssocNode)) entries.push(...spreadEntries(checker, node));
    else entries.push({ key: checker.typeOf(node.key), value: checker.typeOf(node.value), node, uncertain: false });
  }
  return entries;
}

function spreadEntries(checker: Checker, node: ruby.Node): Entry[] {
  const spread = node instanceof ruby.AssocSplatNode && node.value ? checker.typeOf(node.value) : UNTYPED;
  const [only, other] = alternatives(checker.environment, spread);
  // A hash literal that is held in a variable may have gained keys since.
  const isExact = (record: RecordType): boolean =>
    !record.fresh || record.frozen === true || (node instanceof ruby.AssocSplatNode && isUnshared(checker, node.value));
  if (only?.kind === "record" && !other && isExact(only)) {
    return only.fields.map(({ key, type, optional }) => ({
      key: freshLiteral(key),
      value: type,
      node,
      uncertain: optional,
    }));
  }
  const [key = UNTYPED, value = UNTYPED] = (only && !other && viewAs(checker.environment, only, "Hash")) || [];
  return [{ key: key.kind === "bot" ? UNTYPED : widenLiterals(key), value, node, uncertain: true }];
}

export function hashOf(checker: Checker, entries: readonly Entry[]): Type {
  const fields = new Map<string, RecordField>();
  const isRecord =
    entries.length <= MAX_RECORD_FIELDS &&
    entries.every(({ key, value, uncertain }) => {
      if (key.kind === "literal")
        fields.set(literalKey(key.literal), { key: key.literal, type: value, optional: uncertain });
      return key.kind === "literal";
    });
  if (isRecord) return withinSizeLimit({ kind: "record", fields: [...fields.values()], fresh: true });
  const columns = [entries.map((entry) => entry.key), entries.map((entry) => entry.value)];
  return withinSizeLimit(
    growable(
      "Hash",
      columns.map((column) => checker.join(column)),
    ),
  );
}
