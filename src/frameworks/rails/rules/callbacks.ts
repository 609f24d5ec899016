// Macros whose symbols name methods.

import { flattened, isFalse, type Literal, optionOf, positionalOf, textOf } from "../../../index/literal.js";
import { instance } from "../../../types/construct.js";
import type { CallRule, CallSite } from "../../framework.js";
import { checkChoice, checkKeys, isOverridden, words } from "./options.js";
import { answers, subjectOf } from "./receiver.js";

export function checkMethods(call: CallSite, names: readonly (Literal | undefined)[], takesStrings = false): void {
  const owner = names.some(Boolean) ? subjectOf(call) : undefined;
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

function conditionsIn(args: readonly Literal[]): (Literal | undefined)[] {
  return [optionOf(args, "if"), optionOf(args, "unless")];
}

/** Checks the `if:` and `unless:` among some arguments. */
export function checkConditions(call: CallSite, args: readonly Literal[]): void {
  const conditions = conditionsIn(args).filter((each) => each !== undefined);
  checkMethods(call, conditions);
  for (const literal of isOverridden(call) ? [] : flattened(conditions)) {
    if (literal.kind === "string" && literal.value.trim() !== "")
      call.report(literal.span, "argument-type", "a condition must be a symbol or a lambda, and not a string");
  }
}

const MODEL_CALLBACK = /^(before|around|after)_(save|create|update|destroy|initialize|find|touch)$/;

/** Filters, and the other callbacks, ignore the keys that they do not know. */
function checkOptions(call: CallSite): void {
  const { name, args } = call;
  if (name === "validate" && positionalOf(args).every(({ kind }) => kind === "symbol"))
    checkKeys(call, words("if unless on except_on prepend"));
  else if (MODEL_CALLBACK.test(name)) checkKeys(call, words("if unless prepend"));
  else if (/^(before|after)_(commit|rollback)$/.test(name)) checkChoice(call, "on", words("create update destroy"));
}

export const CALLBACK_RULES: Readonly<Record<string, CallRule>> = {
  "rails/callback": (call) => {
    const names = isFalse(optionOf(call.args, "raise")) ? [] : positionalOf(call.args);
    checkMethods(call, names);
    checkConditions(call, call.args);
    if (!isOverridden(call)) checkOptions(call);
  },
  "rails/handler": (call) =>
    checkMethods(call, [optionOf(call.args, "with"), optionOf(call.args, "by"), ...conditionsIn(call.args)]),
  "rails/layout": (call) => checkMethods(call, call.args.slice(0, 1)),
  /** Calls such as `slice`, which read each name that they are given. */
  "rails/readers": (call) => checkMethods(call, call.args, true),
};
