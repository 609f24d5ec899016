// Calls whose keys are attributes to assign.

import { flattened, type Literal, optionOf, textOf } from "../../../index/literal.js";
import { instance, intersection, membersOf } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallRefinement, CallRule, CallSite } from "../../framework.js";
import { type ModelFacts, own } from "../models/facts.js";
import { noteAssigned } from "./assigned-values.js";
import { checkLinkedRecord } from "./linked-records.js";
import { madeRecord, unmarked } from "./present-attributes.js";
import { answers, modelFacts, reportUnknown, type Subject, subjectOf } from "./receiver.js";

/** A list stands for any of its values, as in a condition. */
export function checkEnumValue(call: CallSite, facts: ModelFacts | undefined, attribute: string, value: Literal): void {
  const known = own(facts?.enums, attribute);
  if (!known) return;
  for (const literal of flattened([value])) {
    const name = textOf(literal);
    if (!name || known.names.includes(name) || known.stored?.includes(name)) continue;
    if (literal.kind === "string" && (known.stored === undefined || /^\d+$/.test(name))) continue;
    const message = `\`${name}\` is not a value of the enum \`${attribute}\``;
    call.report(literal.span, "unknown-attribute", message, { name, candidates: known.names });
  }
}

function checkAssigned(call: CallSite, facts: ModelFacts | undefined, attribute: string, value: Literal): void {
  if (!own(facts?.enums, attribute)?.isValidated) checkEnumValue(call, facts, attribute, value);
}

const ASSIGNS_TO_RECEIVER = /^(update!?|update_attribute|assign_attributes|attributes=)$/;

function checkAssignments(call: CallSite, subject: Subject | undefined, attributes: Literal | undefined): void {
  if (!subject || !attributes) return;
  for (const hash of flattened([attributes])) {
    if (hash.kind !== "hash") continue;
    // With single-table inheritance, `type:` chooses the class.
    const actual = optionOf([hash], "type") ? { ...subject, mayBeBelow: true } : subject;
    for (const { key, value } of hash.entries) {
      const name = textOf(key);
      // `"born_on(1i)"` is one part of a date.
      if (name === undefined || name.includes("(")) continue;
      if (answers(call, actual, `${name}=`)) {
        checkAssigned(call, modelFacts(call, subject.name), name, value);
        checkLinkedRecord(call, actual, name, value);
        if (hash === attributes && ASSIGNS_TO_RECEIVER.test(call.name)) noteAssigned(call, name, call.typeOf(value));
      } else {
        const writers = call.methodNames(instance(subject.name)).filter((each) => /\w=$/.test(each));
        reportUnknown(
          call,
          key,
          name,
          subject.name,
          "attribute",
          writers.map((each) => each.slice(0, -1)),
        );
      }
    }
  }
}

export function isList(type: Type): boolean {
  return membersOf(type).some((each) => each.kind === "tuple" || (each.kind === "instance" && each.name === "Array"));
}

/** The text of a value that is often a list: a call that gives one, or a name in the plural. */
const LISTING = /\.(split|\w*map|collect|select|reject|pluck|uniq|compact\w*|flatten|sort|to_a|grep)\b|[^su]s["'\])]*$/;
/** These are plural, and hold the attributes of one record. */
const ATTRIBUTES = /(param(eter)?s|attr(ibute)?s|opt(ion)?s|args|defaults|fields|details|values|props|settings)\W*$/i;

/** A call that gives a record for one value and a list for a list, where the value is of unknown type. */
export function oneOrMany(call: CallSite, argument: Literal): CallRefinement | undefined {
  const isUnknown = membersOf(call.typeOf(argument)).some(({ kind }) => kind === "untyped");
  if (argument.kind === "hash" || call.result.kind !== "instance" || !isUnknown) return undefined;
  const source = call.sourceOf(argument);
  const mayBeList = LISTING.test(source) && (call.name === "find" || !ATTRIBUTES.test(source));
  return mayBeList ? { result: intersection([call.result, instance("Array", [call.result])]) } : undefined;
}

export const ATTRIBUTE_RULES: Readonly<Record<string, CallRule>> = {
  "rails/assign": (call) => {
    checkAssignments(call, subjectOf(call), call.args.at(-1));
    return call.name.includes("_or_") ? unmarked(call) : undefined;
  },
  /** `update_attribute(:name, value)`. */
  "rails/assign-one": (call) => {
    const [key, value = { kind: "computed", span: call.span } as const] = call.args;
    if (key) checkAssignments(call, subjectOf(call), { kind: "hash", entries: [{ key, value }], span: key.span });
  },
  /** `write_attribute(:name, value)`. */
  "rails/write": (call) => {
    const [key] = call.args;
    const [name, subject] = [textOf(key), subjectOf(call)];
    const columns = modelFacts(call, subject?.name)?.columns;
    if (key && name !== undefined && subject && columns && !own(columns, name) && !answers(call, subject, name))
      reportUnknown(call, key, name, subject.name, "attribute", Object.keys(columns));
  },
  /** `build_author(name: "")`, whose keys are those of the record that it makes. */
  "rails/build": (call) => checkAssignments(call, subjectOf(call, call.result), call.args[0]),
  /** A list of hashes makes a list of records. */
  "rails/create": (call) => {
    const [attributes] = call.args;
    checkAssignments(call, subjectOf(call), attributes);
    if (!attributes || attributes.kind === "hash") return madeRecord(call, attributes);
    return isList(call.typeOf(attributes)) ? { result: instance("Array", [call.result]) } : oneOrMany(call, attributes);
  },
  "rails/enum": (call) => {
    const [value] = call.args;
    if (value) checkAssigned(call, modelFacts(call, subjectOf(call)?.name), call.name.slice(0, -1), value);
  },
};
