// Strong parameters. Those under a key that is named like a model are taken to be that model's attributes.

import { flattened, type Literal, optionsOf, textOf } from "../../../index/literal.js";
import { instance } from "../../../types/construct.js";
import type { CallRule, CallSite } from "../../framework.js";
import { answers, modelFacts } from "./receiver.js";

const PARAMETERS = instance("ActionController::Parameters");

function modelUnder(call: CallSite, key: Literal | undefined): string | undefined {
  const name = textOf(key)?.replace(/(?:^|_)([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return modelFacts(call, name) && name;
}

/** A form may send more than attributes, so only a plain misspelling is reported. */
function checkPermitted(call: CallSite, model: string | undefined, filters: readonly Literal[]): void {
  if (model === undefined) return;
  const keys = flattened(filters).flatMap((each) => (each.kind === "hash" ? each.entries.map(({ key }) => key) : each));
  for (const key of keys) {
    const name = textOf(key);
    if (name === undefined || answers(call, { name: model, mayBeBelow: true }, `${name}=`)) continue;
    const candidates = call.methodNames(instance(model)).flatMap((each) => /^(\w+)=$/.exec(each)?.[1] ?? []);
    call.reportSlip(key.span, "unlikely-attribute", `\`${model}\` has no attribute \`${name}\``, { name, candidates });
  }
}

export const PARAMETER_RULES: Readonly<Record<string, CallRule>> = {
  /** What is under the key may be a string or a list, but only parameters have `permit`. */
  "rails/require": ({ followedBy }) => (followedBy === "permit" ? { result: PARAMETERS } : undefined),
  "rails/permit": (call) => checkPermitted(call, modelUnder(call, call.argumentsBefore("require")?.[0]), call.args),
  /** `expect(book: [:title])` gives parameters. Other forms give scalars or lists. */
  "rails/expect": (call) => {
    const entries = optionsOf(call.args);
    for (const { key, value } of entries) checkPermitted(call, modelUnder(call, key), [value]);
    const [entry, other] = call.args.length === 1 ? entries : [];
    const [first] = entry?.value.kind === "array" && !other ? entry.value.elements : [];
    return first?.kind === "symbol" ? { result: PARAMETERS } : undefined;
  },
};
