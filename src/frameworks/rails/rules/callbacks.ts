// Macros whose symbols name methods.

import { flattened, isFalse, type Literal, optionOf, positionalOf, textOf } from "../../../index/literal.js";
import { instance } from "../../../types/construct.js";
import type { CallRule, CallSite } from "../../framework.js";
import { answers, subjectOf } from "./receiver.js";

function checkMethods(call: CallSite, names: readonly (Literal | undefined)[], takesStrings = false): void {
  const owner = subjectOf(call);
  if (!owner) return;
  // A base class may name a method that its subclasses define.
  const subject = { ...owner, mayBeBelow: true };
  for (const literal of flattened(names.filter((each) => each !== undefined))) {
    const name = literal.kind === "symbol" || takesStrings ? textOf(literal) : undefined;
    if (name === undefined) continue;
    const self = instance(subject.name);
    const isMissing = !answers(call, subject, name);
    if (!isMissing && call.hasMethod(self, name) !== "open") continue;
    const message = `\`${subject.name}\` has no method \`${name}\` for \`${call.name}\` to call`;
    const isBelow = (): boolean =>
      call.descendantsOf(subject.name).some((each) => call.hasMethod(instance(each), name) === true);
    const spelling = { name, candidates: call.methodNames(self) };
    if (isMissing) call.report(literal.span, "no-method", message, spelling);
    else if (!isBelow()) call.reportSlip(literal.span, "unlikely-method", message, spelling);
  }
}

function optionsNamed({ args }: CallSite, ...names: string[]): (Literal | undefined)[] {
  return names.map((name) => optionOf(args, name));
}

export const CALLBACK_RULES: Readonly<Record<string, CallRule>> = {
  "rails/callback": (call) => {
    const names = isFalse(optionOf(call.args, "raise")) ? [] : positionalOf(call.args);
    checkMethods(call, [...names, ...optionsNamed(call, "if", "unless")]);
  },
  "rails/handler": (call) => checkMethods(call, optionsNamed(call, "with", "by", "if", "unless")),
  "rails/layout": (call) => checkMethods(call, call.args.slice(0, 1)),
  "rails/validates": (call) => {
    const subject = subjectOf(call);
    const readsItsOwnWay = subject && call.isWritten(instance(subject.name), "read_attribute_for_validation");
    if (!readsItsOwnWay) checkMethods(call, positionalOf(call.args), true);
    checkMethods(call, optionsNamed(call, "if", "unless"));
  },
};
