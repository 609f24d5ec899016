import { membersOf, union } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallSite } from "../../framework.js";

function isText(type: Type): boolean {
  return type.kind === "literal" ? type.literal.base === "String" : type.kind === "instance" && type.name === "String";
}

/** Notes whether an attribute is nil after a call such as `update`, where the value tells. */
export function noteWritten(call: CallSite, attribute: string, value: Type): void {
  const { receiver } = call;
  // On a class or a relation, the same methods write to other objects.
  if (receiver.kind !== "instance" || receiver.args.length > 0) return;
  if (value.kind === "nil") return call.assign(attribute, value);
  const given = membersOf(value);
  if (given.some(({ kind }) => kind === "nil" || kind === "untyped")) return;
  const stored = membersOf(call.read(receiver, attribute)).filter(({ kind }) => kind !== "nil");
  // Rails stores nil for a text that it cannot read as a time or a number.
  const mayBecomeNil = given.some(isText) && !stored.every(isText);
  if (stored.length > 0 && !mayBecomeNil) call.assign(attribute, union(stored));
}
