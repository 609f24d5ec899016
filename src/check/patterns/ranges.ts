import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import { BOT, literal, union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { caseTest, type Test } from "../relations/filters.js";

/** An Integer in a range as short as this is one of its values, which may be those of an enum. */
const MAX_LISTED_VALUES = 8;

function integerOf(member: Type): number | undefined {
  const value = member.kind === "enumMember" ? member.value : member;
  // A number that a variable merely began with may have changed since.
  if (value.kind !== "literal" || (value === member && value.fresh)) return undefined;
  return value.literal.base === "Integer" ? value.literal.value : undefined;
}

/** `pattern === value` for a pattern that has been walked. A range of plain integers decides for each known number. */
export function patternTest(checker: Checker, pattern: ruby.Node): Test {
  const test = caseTest(checker.environment, checker.typeSeen(pattern));
  const range = unwrapped(pattern);
  if (!(range instanceof ruby.RangeNode)) return test;
  const end = (node: ruby.Node | null, open: number): number | undefined =>
    node === null ? open : node instanceof ruby.IntegerNode ? node.value : undefined;
  const [low, high] = [end(range.left, -Infinity), end(range.right, Infinity)];
  if (low === undefined || high === undefined) return test;
  const count = high - low + (range.isExcludeEnd() ? 0 : 1);
  const covers = (member: Type): boolean | undefined => {
    const value = integerOf(member);
    return value === undefined ? undefined : low <= value && (range.isExcludeEnd() ? value < high : value <= high);
  };
  return {
    passed: (member) => {
      if (member.kind !== "instance" || member.name !== "Integer" || !(count > 0 && count <= MAX_LISTED_VALUES))
        return covers(member) === false ? BOT : test.passed(member);
      const values = Array.from({ length: count }, (_, index) => literal({ base: "Integer", value: low + index }));
      return union(values.map((value) => ({ ...value, fresh: true, compared: true })));
    },
    failed: (member) => (covers(member) === true ? BOT : member),
  };
}
