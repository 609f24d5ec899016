// The call of `enum` itself.

import { textOf } from "../../../index/literal.js";
import type { CallRule } from "../../framework.js";
import { UNBACKED_FACT } from "../models/enums.js";
import { RECORD } from "../models/model.js";
import { VERSION_FACT } from "../version.js";
import { isOverridden } from "./options.js";
import { modelFacts, reportUnknown, subjectOf } from "./receiver.js";

/** The first versions of Rails that raise for each mistake. */
const NEEDS_ATTRIBUTE = 7.2;
const NEEDS_NAME_FIRST = 8;

export const checkEnumeration: CallRule = (call) => {
  const [first] = call.args;
  const model = subjectOf(call)?.name;
  const version = (call.fact(RECORD, VERSION_FACT) ?? 0) as number;
  if (!first || model === undefined || isOverridden(call)) return;
  if (first.kind === "hash" && version >= NEEDS_NAME_FIRST)
    return call.report(first.span, "argument-type", "since Rails 8, the name comes first, as in `enum :state, [...]`");
  const unbacked = version >= NEEDS_ATTRIBUTE ? ((call.fact(model, UNBACKED_FACT) ?? []) as string[]) : [];
  for (const key of first.kind === "hash" ? first.entries.map((entry) => entry.key) : [first]) {
    const name = textOf(key);
    if (name !== undefined && unbacked.includes(name))
      reportUnknown(call, key, name, model, "column", Object.keys(modelFacts(call, model)?.columns ?? {}));
  }
};
