// Which columns and associations a step of a query leaves no record without.

import { flattened, type Literal, optionsOf, textOf } from "../../index/literal.js";

/** One comparison or test of a column, which no NULL passes. */
const SQL_TEST = /^\s*(?:\w+\.)?(\w+)\s*(?:IS NOT NULL|(?:[<>]=?|!?=|<>)\s*[^\s()]+)\s*$/i;

/** After one of these, earlier conditions may no longer hold. */
export const WIDENS_QUERY = /^(or|merge|rewhere|invert_where|unscope|unscoped|except|only)$/;

function isEmptyList(value: Literal): boolean {
  return value.kind === "array" && value.elements.length === 0;
}

/** `method` is `not` for `where.not`. `isPresent` tells whether a condition's value is surely not nil. */
export function presentInQuery(
  method: string,
  args: readonly Literal[],
  isPresent: (value: Literal) => boolean,
): string[] {
  if (method === "joins" || method === "associated")
    return flattened(args).flatMap((each) => (each.kind === "symbol" ? each.value : []));
  const [first] = args;
  const entries = optionsOf(args.slice(0, 1)).filter(({ value }) => value.kind !== "hash" && !isEmptyList(value));
  // NULL is neither equal nor unequal to anything. Several conditions are negated together, and so promise nothing.
  if (method === "not") return optionsOf(args).length === 1 ? entries.flatMap(({ key }) => textOf(key) ?? []) : [];
  if (method !== "where" && !method.startsWith("find_")) return [];
  const tested = first?.kind === "string" ? SQL_TEST.exec(first.value)?.[1] : undefined;
  return tested ? [tested] : entries.flatMap(({ key, value }) => (isPresent(value) && textOf(key)) || []);
}
