// Records that a query has picked, or that were made with a value, are marked as having it.

import { type Literal, optionsOf, textOf } from "../../../index/literal.js";
import { membersOf } from "../../../types/construct.js";
import { withoutPresentReaders, withPresentReaders } from "../../../types/present-readers.js";
import type { Type } from "../../../types/type.js";
import type { CallRefinement, CallRule, CallSite } from "../../framework.js";
import { RELATIONS } from "../names.js";
import { presentInQuery, WIDENS_QUERY } from "../query-filters.js";
import { storedValue, withPartner } from "./assigned-values.js";
import { modelFacts, subjectOf } from "./receiver.js";

function hasValue(type: Type): boolean {
  const parts =
    type.kind === "tuple" ? type.elements : type.kind === "instance" && type.name === "Array" ? type.args : [];
  return membersOf(type).every(({ kind }) => kind !== "nil" && kind !== "untyped") && parts.every(hasValue);
}

/** Gives the call's result with these marks added. Only readers that may be nil are marked. */
function marked(call: CallSite, result: Type, names: readonly string[]): CallRefinement | undefined {
  const isRelation = result.kind === "instance" && RELATIONS.includes(result.name);
  const [record] = membersOf((isRelation && result.args[0]) || result);
  const mayBeNil = (reader: string): boolean =>
    record !== undefined &&
    call.hasMethod(record, reader) === true &&
    membersOf(call.read(withoutPresentReaders(record), reader)).some((each) => each.kind === "nil" && !each.implicit);
  const isModel = record?.kind === "instance" && names.length > 0 && modelFacts(call, record.name);
  const readers = isModel ? names.flatMap((name) => withPartner(call, record.name, name)).filter(mayBeNil) : [];
  if (readers.length === 0) return result === call.result ? undefined : { result };
  const mark = (type: Type): Type => withPresentReaders(type, readers);
  return { result: isRelation ? { ...result, args: result.args.map(mark) } : mark(result) };
}

/** For a call that may make a record, or that may undo the conditions before it. */
export function unmarked(call: CallSite): CallRefinement | undefined {
  return marked(call, withoutPresentReaders(call.result), []);
}

export function filteredRecords(call: CallSite): CallRefinement | undefined {
  const isUndoing = WIDENS_QUERY.test(call.name) || call.name.startsWith("find_or_");
  const names = presentInQuery(call.name, call.args, (value) => hasValue(call.typeOf(value)));
  return marked(call, isUndoing ? withoutPresentReaders(call.result) : call.result, names);
}

export function madeRecord(call: CallSite, attributes: Literal | undefined): CallRefinement | undefined {
  const record = withoutPresentReaders(call.result);
  const names = optionsOf(attributes ? [attributes] : []).flatMap(({ key, value }) => {
    const name = textOf(key);
    const isReadable = name !== undefined && record.kind === "instance" && call.hasMethod(record, name) === true;
    return isReadable && hasValue(storedValue(call, record, name, call.typeOf(value))) ? name : [];
  });
  return marked(call, record, names);
}

export const PRESENT_ATTRIBUTE_RULES: Readonly<Record<string, CallRule>> = {
  /** A scope. The rule's arguments are the names that its query makes sure of. */
  "rails/filters": (call) => marked(call, call.result, call.ruleArguments),
  /** The conditions of another model leave this one's alone, as in `joins(:author).merge(Author.living)`. */
  "rails/merge": (call) => {
    const other = call.args[0] && subjectOf(call, call.typeOf(call.args[0]))?.name;
    return other === undefined || other === subjectOf(call)?.name ? unmarked(call) : undefined;
  },
  "rails/widens": (call) => (call.hasBlock ? undefined : unmarked(call)),
};
