// The options of macros. Only what Rails raises for is reported: it ignores many a stray key.

import { nearest } from "../../../diagnostics/suggest.js";
import { flattened, optionOf, optionsOf } from "../../../index/literal.js";
import type { CallRule, CallSite } from "../../framework.js";

export function words(text: string): string[] {
  return text.split(/\s+/);
}

/** An application's own version of a macro may take options away, or add some, before it calls Rails'. */
export function isOverridden(call: CallSite): boolean {
  return call.isWritten(call.receiver, call.name);
}

/** Reports the keys that are not `valid`, and that `isWrong` does not excuse. */
export function checkKeys(
  call: CallSite,
  valid: readonly string[],
  isWrong: (key: string) => boolean = () => true,
): void {
  for (const { key } of optionsOf(call.args)) {
    const name = key.kind === "symbol" ? key.value : undefined;
    if (name === undefined || valid.includes(name) || !isWrong(name)) continue;
    call.report(key.span, "keyword", `\`${call.name}\` has no option \`${name}\``, { name, candidates: valid });
  }
}

/** Where gems add keys of their own, a key is wrong only if it is close to one of Rails', or belongs elsewhere. */
export function isMistakenFor(valid: readonly string[], misplaced: readonly string[]): (key: string) => boolean {
  return (key) => misplaced.includes(key) || nearest(key, valid) !== undefined;
}

export function checkChoice(call: CallSite, option: string, choices: readonly string[]): void {
  const given = optionOf(call.args, option);
  for (const literal of given ? flattened([given]) : []) {
    if (literal.kind !== "symbol" || choices.includes(literal.value)) continue;
    const message = `\`${option}:\` of \`${call.name}\` must be one of ${choices.map((each) => `:${each}`).join(", ")}`;
    call.report(literal.span, "argument-type", message, { name: literal.value, candidates: choices });
  }
}

/** `in_batches` and `find_each` have different words for it. */
const BATCH_SIZES = ["of", "batch_size"];

/** For a method whose keywords the rule lists. Applications patch in more, so only a slip of one is wrong. */
export const checkListedKeys: CallRule = (call) =>
  checkKeys(call, call.ruleArguments, isMistakenFor(call.ruleArguments, BATCH_SIZES));
