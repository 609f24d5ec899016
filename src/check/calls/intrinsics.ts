import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import {
  BOT,
  growable,
  IMPLICIT_NIL,
  instance,
  intersection,
  membersOf,
  STRING,
  UNTYPED,
} from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { destructure } from "../expressions/destructuring.js";
import { allows } from "../leniency/table.js";
import { alternatives } from "../relations/alternatives.js";
import { asMixedContent } from "../relations/contents.js";
import { caseTest, filterType, IS_NIL, TRUTHY } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { classOf, inherits, shapeOf, viewAs } from "../relations/shape.js";
import { mapMembers, withFrozen, withoutImplicitNil } from "../relations/widen.js";
import type { Argument, Call } from "./arguments.js";
import { traitsOn } from "./traits.js";

// Core methods whose results depend on more than a signature can say.

export type QuietCall = (receiver: Type, name: string, args: readonly Argument[]) => Type;

/** Deeper nesting than this is of a recursive type. */
const MAX_FLATTENING = 8;

/** `result` is what the signature of a library method gave. */
export function sharpen(checker: Checker, member: Type, call: Call, result: Type, callQuietly: QuietCall): Type {
  const { environment } = checker;
  const { name, block } = call;
  const { positional } = call.args;
  const [first] = positional;
  const present = (type: Type): Type => filterType(environment, type, IS_NIL.failed);
  const withContents = (change: (held: Type) => Type): Type => {
    if (result.kind !== "instance" || result.args.length === 0) return result;
    const at = result.name === "Hash" ? 1 : 0;
    return { ...result, args: result.args.with(at, change(result.args[at] ?? UNTYPED)) };
  };
  const element = (): Type => viewAs(environment, member, "Enumerable")?.[0] ?? UNTYPED;
  switch (name) {
    case "class":
      return member.kind === "singleton" ? result : classOf(environment, member);
    case "singleton_class":
      return instance("Class");
    case "freeze":
      return withFrozen(member, true);
    case "dup":
    case "+@":
      return member.kind === "tuple" || member.kind === "record" ? withFrozen(member, false) : result;
    case "new":
      return sharpenNew(call, result);
    case "each":
    case "each_with_index":
    case "step":
      return block && isEndlessRange(call.receiverNode) ? BOT : result;
    case "cycle":
      // Without a count it returns only if there is nothing to go round.
      return block && !first && result.kind === "nil" ? IMPLICIT_NIL : result;
    case "compact":
      return withContents(present);
    case "compact!":
      return mapMembers(result, (each) =>
        each.kind === "instance" ? { ...each, args: each.args.with(-1, present(each.args.at(-1) ?? UNTYPED)) } : each,
      );
    case "merge":
    case "|":
    case "+":
    case "&":
      return ofSameSubclass(checker, member, result);
    case "-":
    case "difference": {
      const removed = first?.node instanceof ruby.ArrayNode ? first.node.elements : [];
      return removed.some((each) => each instanceof ruby.NilNode)
        ? withContents(present)
        : ofSameSubclass(checker, member, result);
    }
    case "tap":
      return block?.kind === "symbol" && traitsOn(environment, member, block.name).includes("removes-nil")
        ? withContents(present)
        : result;
    case "select":
    case "filter":
      return block?.kind === "symbol" && block.name === "itself"
        ? withContents((held) => filterType(environment, held, TRUTHY.passed))
        : result;
    case "reject":
      return block?.kind === "symbol" && block.name === "nil?" ? withContents(present) : result;
    case "flatten": {
      const depth = first
        ? first.type.kind === "literal"
          ? Number(first.type.literal.value)
          : undefined
        : MAX_FLATTENING;
      if (depth === undefined || depth < 0 || !viewAs(environment, member, "Array")) return result;
      return withContents(() => flattened(checker, element(), Math.min(depth, MAX_FLATTENING)));
    }
    case "grep":
    case "grep_v": {
      const test = first && !block && first.type.kind !== "untyped" ? caseTest(environment, first.type) : undefined;
      return test
        ? withContents((held) => filterType(environment, held, name === "grep" ? test.passed : test.failed))
        : result;
    }
    case "to_h": {
      if (block || result.kind !== "instance" || viewAs(environment, member, "Hash") || element().kind === "untyped")
        return result;
      return growable("Hash", destructure(checker, element(), { before: 2, after: 0, mayRunShort: false }).before);
    }
    case "scan":
      return first?.node instanceof ruby.RegularExpressionNode &&
        !block &&
        !/\((?!\?[^<']|\?<[=!])/.test(first.node.unescaped.value.replace(/\\./gs, ""))
        ? withContents(() => STRING)
        : result;
    case "dig":
      return positional.some((argument) => argument.splat) ? result : dug(checker, member, positional, callQuietly);
    case "inject":
    case "reduce":
      return block ? result : folded(checker, element(), positional, result, callQuietly);
  }
  if (member.kind === "instance" && member.defaulted && name === "[]") return withoutImplicitNil(result);
  const isUndeclared =
    member.kind === "instance" ? member.growable : "fresh" in member && member.kind !== "literal" && member.fresh;
  const picks =
    isUndeclared &&
    result.kind === "union" &&
    traitsOn(environment, member, name).includes("picks") &&
    !(call.receiverNode instanceof ruby.CallNode && call.receiverNode.block);
  return picks ? asMixedContent(environment, result) : result;
}

/** `map.with_index { }` maps by a block that `map` itself never saw. */
export function mappedWithIndex(
  checker: Checker,
  { name, receiverNode }: Call,
  result: Type,
  mapped: Type,
): Type | undefined {
  const isIndexed =
    (name === "with_index" || name === "each_with_index") && result.kind === "instance" && result.name === "Array";
  if (!isIndexed || !(receiverNode instanceof ruby.CallNode) || mapped.kind === "bot") return undefined;
  switch (receiverNode.name) {
    case "map":
    case "collect":
      return growable("Array", [mapped]);
    case "filter_map":
      return growable("Array", [filterType(checker.environment, mapped, TRUTHY.passed)]);
    case "flat_map":
      return growable("Array", [flattened(checker, mapped, 1)]);
    default:
      return undefined;
  }
}

/** On a subclass of Hash or Set, `merge`, `|`, `+`, `&` and `-` give an instance of that subclass. */
function ofSameSubclass({ environment }: Checker, member: Type, result: Type): Type {
  const base =
    result.kind === "instance" && (result.name === "Hash" || result.name === "Set") ? result.name : undefined;
  const shape = base && shapeOf(environment, member);
  const isSubclass = shape && shape.name !== base && environment.module(shape.name)?.origin === "project";
  return isSubclass && inherits(environment, shape.name, base) ? withFrozen(member, false) : result;
}

function sharpenNew({ args, block }: Call, made: Type): Type {
  if (made.kind !== "instance") return made;
  if (made.name === "Object" && allows("bare-object")) return intersection([made, UNTYPED]);
  const [fallback] = args.positional;
  const hasDefault = block !== undefined || (fallback !== undefined && fallback.type.kind !== "nil");
  return made.name === "Hash" && hasDefault ? { ...made, defaulted: true } : made;
}

/** The type arguments of the Array that a value's own `to_ary` gives. */
function convertedToList(checker: Checker, value: Type): readonly Type[] | undefined {
  const { environment } = checker;
  const converts = value.kind !== "tuple" && typeof findMember(environment, value, "to_ary") === "object";
  return converts ? (viewAs(environment, checker.readerType(value, "to_ary"), "Array") ?? [UNTYPED]) : undefined;
}

/** `flat_map` also takes apart what only converts to an Array, which its signature cannot say. */
export function flatMapped(checker: Checker, { name }: Call, result: Type, mapped: Type): Type | undefined {
  if ((name !== "flat_map" && name !== "collect_concat") || result.kind !== "instance") return undefined;
  const { environment } = checker;
  const converts = (member: Type): boolean =>
    !viewAs(environment, member, "Array") && convertedToList(checker, member) !== undefined;
  if (result.args.length === 0 || !alternatives(environment, mapped).some(converts)) return undefined;
  return { ...result, args: result.args.with(0, flattened(checker, mapped, 1)) };
}

function flattened(checker: Checker, type: Type, depth: number): Type {
  const { environment } = checker;
  const members = alternatives(environment, type).map((member) => {
    const [inner] = (depth > 0 && (viewAs(environment, member, "Array") ?? convertedToList(checker, member))) || [];
    if (inner) return depth === 1 && inner.kind === "alias" ? UNTYPED : flattened(checker, inner, depth - 1);
    return depth > 0 && findMember(environment, member, "to_ary") ? UNTYPED : member;
  });
  return checker.join(members);
}

function dug(checker: Checker, start: Type, keys: readonly Argument[], callQuietly: QuietCall): Type {
  const { environment } = checker;
  return keys.reduce((holder, key) => {
    const present = filterType(environment, holder, IS_NIL.failed);
    const isDiggable = (member: Type): boolean => ["Array", "Hash"].some((name) => viewAs(environment, member, name));
    if (!alternatives(environment, present).every(isDiggable)) return UNTYPED;
    const nils = membersOf(holder).filter(({ kind }) => kind === "nil");
    return checker.join([present.kind === "bot" ? BOT : callQuietly(present, "[]", [key]), ...nils]);
  }, start);
}

/** `inject(:+)`, where the signature gave up. */
function folded(
  checker: Checker,
  element: Type,
  args: readonly Argument[],
  result: Type,
  callQuietly: QuietCall,
): Type {
  const operator = args.at(-1);
  if (result.kind !== "untyped" || operator?.type.kind !== "literal" || element.kind === "bot") return result;
  const initial = args.length > 1 ? (args[0]?.type ?? UNTYPED) : undefined;
  const step = callQuietly(initial ?? element, String(operator.type.literal.value), [
    { range: operator.range, type: element },
  ]);
  return checker.join([step, initial ?? element, ...(initial ? [] : [IMPLICIT_NIL])]);
}

/** `(1..)` or `(1..Float::INFINITY)`, whose iteration only a jump ends. */
function isEndlessRange(node: ruby.Node | null | undefined): boolean {
  const inner = node && unwrapped(node);
  if (!(inner instanceof ruby.RangeNode)) return false;
  return inner.right === null || (inner.right instanceof ruby.ConstantPathNode && inner.right.name === "INFINITY");
}
