import { instance, intersection } from "../../../types/construct.js";
import type { CallRule } from "../../framework.js";

const TIME = instance("ActiveSupport::TimeWithZone");

/** A date moved by hours, minutes or seconds is a time. Only the text of a duration tells which parts it has. */
export const shiftDate: CallRule = (call) => {
  const { receiver, args } = call;
  const [amount] = args;
  if (!amount || receiver.kind !== "instance" || receiver.name !== "Date") return undefined;
  const type = call.typeOf(amount);
  if (type.kind !== "instance" || type.name !== "ActiveSupport::Duration") return undefined;
  const source = call.sourceOf(amount);
  if (/\.(hour|minute|second)s?$/.test(source)) return { result: TIME };
  return /\.(day|week|fortnight|month|year)s?$/.test(source) ? undefined : { result: intersection([receiver, TIME]) };
};
