// Whether an attribute is nil once Rails has assigned a value to it.

import { membersOf, union, UNTYPED } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallSite } from "../../framework.js";
import { own } from "../models/facts.js";
import { isInstanceOf, modelFacts } from "./receiver.js";

function isText(type: Type): boolean {
  return isInstanceOf(type, ["String"]);
}

/** What a reader gives after `value` was assigned. `untyped` if it is not known whether that is nil. */
export function storedValue(call: CallSite, record: Type, attribute: string, value: Type): Type {
  const given = membersOf(value);
  if (given.some(({ kind }) => kind === "untyped") || call.isWritten(record, `${attribute}=`)) return UNTYPED;
  const stored = membersOf(call.read(record, attribute)).filter(({ kind }) => kind !== "nil");
  // Rails stores nil for a text that it cannot read as a time or a number.
  if (stored.length === 0 || (given.some(isText) && !stored.every(isText))) return UNTYPED;
  return union([...stored, ...given.filter(({ kind }) => kind === "nil")]);
}

/** A foreign key and its association are nil together. Any other attribute stands alone. */
export function withPartner(call: CallSite, model: string, attribute: string): string[] {
  const facts = modelFacts(call, model);
  const association = attribute.replace(/_id$/, "");
  const isPair = Object.hasOwn(facts?.associations ?? {}, association) && own(facts?.columns, `${association}_id`);
  return isPair ? [association, `${association}_id`] : [attribute];
}

/** For a call such as `update`. On a class or a relation, the same methods assign to other objects. */
export function noteAssigned(call: CallSite, attribute: string, value: Type): void {
  const { receiver } = call;
  if (receiver.kind !== "instance" || receiver.args.length > 0) return;
  for (const name of withPartner(call, receiver.name, attribute)) {
    if (call.hasMethod(receiver, name) === true) call.assign(name, storedValue(call, receiver, name, value));
  }
}
