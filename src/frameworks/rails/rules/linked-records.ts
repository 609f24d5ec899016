// What is given to an association must be a record of its model, or Rails raises `AssociationTypeMismatch`.

import { flattened, type Literal } from "../../../index/literal.js";
import { instance, membersOf } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallRule, CallSite } from "../../framework.js";
import { own } from "../models/facts.js";
import { RELATIONS } from "../names.js";
import { isInstanceOf, modelFacts, type Subject, subjectOf } from "./receiver.js";

const SCALARS = ["Integer", "String", "Symbol"];
const LISTS = ["Array", ...RELATIONS];

function isScalar(type: Type): boolean {
  return isInstanceOf(type, SCALARS);
}

function isOtherModel(call: CallSite, type: Type, target: string): boolean {
  const name = type.kind === "instance" && modelFacts(call, type.name) ? type.name : undefined;
  return name !== undefined && !call.inherits(name, target) && !call.inherits(target, name);
}

/** Whether a value, unless it is nil, is surely one that the test picks out. */
function isAlways(value: Type, test: (member: Type) => boolean): boolean {
  const present = membersOf(value).filter(({ kind }) => kind !== "nil");
  return present.length > 0 && present.every(test);
}

/** For the value of a `belongs_to` or `has_one`. Any other attribute passes. */
export function checkLinkedRecord(call: CallSite, subject: Subject, name: string, value: Literal): void {
  const facts = modelFacts(call, subject.name);
  const target = own(facts?.associations, name);
  if (!target || !modelFacts(call, target) || call.hasMethod(instance(subject.name), `build_${name}`) !== true) return;
  const type = call.typeOf(value);
  const isWrong = (member: Type): boolean =>
    isScalar(member) || isInstanceOf(member, LISTS) || member.kind === "tuple" || isOtherModel(call, member, target);
  if (!isAlways(type, isWrong)) return;
  // The application's own way of assigning may take more.
  const isOverridden = (model: string): boolean =>
    [`${name}=`, "assign_attributes", call.name].some((method) => call.isWritten(instance(model), method));
  if ([subject.name, ...call.descendantsOf(subject.name)].some(isOverridden)) return;
  const hint = own(facts?.columns, `${name}_id`) && isAlways(type, isScalar) ? `; did you mean \`${name}_id\`?` : "";
  call.report(value.span, "argument-type", `\`${name}\` must be \`${target}\`, but this is ${call.show(type)}${hint}`);
}

export const LINKED_RECORD_RULES: Readonly<Record<string, CallRule>> = {
  /** `book.author = value`. */
  "rails/link": (call) => {
    const [subject, [value]] = [subjectOf(call), call.args];
    if (subject && value) checkLinkedRecord(call, subject, call.name.slice(0, -1), value);
  },
  /** `author.books << value`. */
  "rails/append": (call) => {
    const target = subjectOf(call)?.name;
    if (target === undefined || !modelFacts(call, target)) return;
    for (const value of flattened(call.args)) {
      const type = call.typeOf(value);
      if (isAlways(type, (member) => isScalar(member) || isOtherModel(call, member, target)))
        call.report(
          value.span,
          "argument-type",
          `this association holds \`${target}\`, but this is ${call.show(type)}`,
        );
    }
  },
};
