// Records that a query has picked, or that were made with a value, are marked as having it.

import { type Literal, optionsOf, textOf } from "../../../index/literal.js";
import { membersOf } from "../../../types/construct.js";
import { withoutPresentReaders, withPresentReaders } from "../../../types/present-readers.js";
import type { Type } from "../../../types/type.js";
import type { CallRefinement, CallRule, CallSite } from "../../framework.js";
import { RELATIONS } from "../names.js";
import { presentAfter } from "../query-filters.js";
import { modelFacts } from "./receiver.js";

function hasValue(type: Type): boolean {
  const parts =
    type.kind === "tuple" ? type.elements : type.kind === "instance" && type.name === "Array" ? type.args : [];
  return membersOf(type).every(({ kind }) => kind !== "nil" && kind !== "untyped") && parts.every(hasValue);
}

/** Only readers that may be nil are marked. A foreign key and its association go together. */
function resultWith(call: CallSite, names: readonly string[]): CallRefinement | undefined {
  const { result } = call;
  const isRelation = result.kind === "instance" && RELATIONS.includes(result.name);
  const [record] = membersOf((isRelation && result.args[0]) || result);
  if (names.length === 0 || record?.kind !== "instance" || !modelFacts(call, record.name)) return undefined;
  const mayBeNil = (reader: string): boolean =>
    call.hasMethod(record, reader) === true &&
    membersOf(call.read(record, reader)).some((each) => each.kind === "nil" && !each.implicit);
  const readers = names
    .flatMap((name) => [name, name.endsWith("_id") ? name.slice(0, -3) : `${name}_id`])
    .filter(mayBeNil);
  if (readers.length === 0) return undefined;
  const mark = (type: Type): Type => withPresentReaders(type, readers);
  return { result: isRelation ? { ...result, args: result.args.map(mark) } : mark(result) };
}

export function filteredRecords(call: CallSite): CallRefinement | undefined {
  return resultWith(
    call,
    presentAfter(call.name, call.args, (value) => hasValue(call.typeOf(value))),
  );
}

export function madeRecord(call: CallSite, attributes: Literal): CallRefinement | undefined {
  const given = optionsOf([attributes]).filter(({ value }) => hasValue(call.typeOf(value)));
  return resultWith(
    call,
    given.flatMap(({ key }) => textOf(key) ?? []),
  );
}

export const PRESENT_ATTRIBUTE_RULES: Readonly<Record<string, CallRule>> = {
  /** A scope. The rule's arguments are the names that its query makes sure of. */
  "rails/filters": (call) => resultWith(call, call.ruleArguments),
  "rails/widens": ({ result, hasBlock }) => {
    const plain = withoutPresentReaders(result);
    return hasBlock || plain === result ? undefined : { result: plain };
  },
};
