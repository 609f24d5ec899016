import { BOT, growable, instance, NIL, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { asMixedContent } from "../relations/contents.js";
import { findMember, isSharedModule } from "../relations/members.js";
import { shapeOf, viewAs } from "../relations/shape.js";
import { softenNil } from "../relations/widen.js";
import { allows } from "../leniency/table.js";
import { softNil } from "../leniency/soft-nil.js";

/** The type of what `*value` spreads. */
export function spreadElement(checker: Checker, type: Type): Type {
  const { environment } = checker;
  return checker.join(
    alternatives(environment, type).map((member) => {
      if (member.kind === "nil") return BOT;
      const [element] = viewAs(environment, member, "Enumerable") ?? [];
      if (element) return element.kind === "bot" ? UNTYPED : element;
      return findMember(environment, member, "to_a") ? UNTYPED : member;
    }),
  );
}

/** The targets of `a, b, *rest, c`. */
export interface Targets {
  readonly before: number;
  readonly after: number;
  /** Whether `strict` reports that an element may be missing. It does not for a block's parameters. */
  readonly mayRunShort: boolean;
}

export interface Parts {
  readonly before: readonly Type[];
  readonly rest: Type;
  readonly after: readonly Type[];
}

/** Whether no value of a type is taken apart over several targets or parameters. */
export function isScalar({ environment }: Checker, type: Type): boolean {
  const members = alternatives(environment, type);
  const isPlain = (member: Type): boolean => {
    const shape = member.kind === "instance" || member.kind === "literal" ? shapeOf(environment, member) : undefined;
    if (!shape || isSharedModule(shape.name) || environment.module(shape.name)?.kind !== "class") return false;
    return [shape, ...environment.descendants(shape.name)].every(
      ({ name }) => !findMember(environment, instance(name), "to_ary"),
    );
  };
  return members.length > 0 && members.every(isPlain);
}

export function destructure(checker: Checker, type: Type, targets: Targets): Parts {
  if (type.kind !== "union" && isScalar(checker, type)) return dealValues(checker, [type], targets, NIL);
  const members = alternatives(checker.environment, type);
  const parts = joinParts(
    checker,
    members.map((member) => partsOf(checker, member, targets)),
    targets,
  );
  const tuples = members.filter((member) => member.kind === "tuple");
  if (tuples.length < 2) return parts;
  // Where a method returns lists of several lengths, its caller knows which one it asked for.
  const lengths = new Set(tuples.filter(({ fresh }) => fresh).map(({ elements }) => elements.length));
  if (lengths.size > 1)
    return { ...parts, before: parts.before.map((part) => asMixedContent(checker.environment, part)) };
  return allows("paired-nil") ? { ...parts, before: parts.before.map(softenNil) } : parts;
}

export function joinParts(checker: Checker, all: readonly Parts[], { before, after }: Targets): Parts {
  const [only, other] = all;
  if (only && !other) return only;
  const column = (length: number, pick: (parts: Parts) => readonly Type[]): Type[] =>
    Array.from({ length }, (_, index) => checker.join(all.map((parts) => pick(parts)[index] ?? BOT)));
  return {
    before: column(before, (parts) => parts.before),
    rest: checker.join(all.map((parts) => parts.rest)),
    after: column(after, (parts) => parts.after),
  };
}

export function uniformParts(element: Type, { before, after }: Targets, each = element): Parts {
  const repeat = (length: number): Type[] => Array.from({ length }, () => each);
  return { before: repeat(before), rest: growable("Array", [element]), after: repeat(after) };
}

/** Deals out a known list of values. */
export function dealValues(checker: Checker, values: readonly Type[], targets: Targets, missing: Type): Parts {
  const restEnd = Math.max(targets.before, values.length - targets.after);
  return {
    before: Array.from({ length: targets.before }, (_, index) => values[index] ?? missing),
    rest: growable("Array", [checker.join(values.slice(targets.before, restEnd))]),
    after: Array.from({ length: targets.after }, (_, index) => values[restEnd + index] ?? missing),
  };
}

function partsOf(checker: Checker, member: Type, targets: Targets): Parts {
  const { environment } = checker;
  if (member.kind === "tuple") return dealValues(checker, member.elements, targets, member.fresh ? UNTYPED : NIL);
  if (member.kind === "untyped" && member.unsure) return uniformParts(member, targets);
  if (member.kind === "nil") return uniformParts(BOT, targets, member);
  const [element] = viewAs(environment, member, "Array") ?? [];
  if (element) {
    const each = element.kind === "bot" ? UNTYPED : asMixedContent(environment, element);
    const missing = targets.mayRunShort ? softNil("long-enough-list") : allows("yielded-list") ? BOT : NIL;
    return uniformParts(element, targets, checker.join([each, missing]));
  }
  const mayBeArray =
    findMember(environment, member, "to_ary") !== undefined ||
    ["variable", "top", "void", "interface"].includes(member.kind) ||
    (member.kind === "instance" && member.name === "Object");
  return mayBeArray ? uniformParts(UNTYPED, targets) : dealValues(checker, [member], targets, UNTYPED);
}
