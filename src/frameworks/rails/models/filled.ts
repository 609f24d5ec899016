// Attributes and associations that may be nil by their declaration, and that the model sees to.

import { isSet, optionOf, textOf } from "../../../index/literal.js";
import { cached } from "../../../source/maps.js";
import type { LocatedCall } from "../../framework.js";
import { FILLED_NOTE } from "../idioms/fills.js";
import type { RailsProject } from "../project.js";
import type { Model } from "./model.js";
import { usuallyPresent } from "./validations.js";

/** The macros that fill a column, and its name where they are given none. */
const FILLING: ReadonlyMap<string, (call: LocatedCall) => string | undefined> = new Map([
  ["has_secure_token", ({ args }) => textOf(args[0]) ?? "token"],
  ["has_secure_password", ({ args }) => `${textOf(args[0]) ?? "password"}_digest`],
  ["acts_as_list", ({ args }) => textOf(optionOf(args, "column")) ?? "position"],
  ["default_value_for", ({ args }) => textOf(args[0])],
  ["friendly_id", () => "slug"],
]);

const TAKES_DEFAULT = /^(attribute|enum|belongs_to|enumerize)$/;

function namesFilledBy(project: RailsProject, call: LocatedCall): string[] {
  const { name, args } = call;
  const given = TAKES_DEFAULT.test(name) ? optionOf(args, "default") : undefined;
  if (given && (isSet(given) || given.kind === "boolean")) return [textOf(args[0]) ?? []].flat();
  return [FILLING.get(name)?.(call) ?? usuallyPresent(project, call)].flat();
}

const filledByModel = new WeakMap<Model, ReadonlySet<string>>();

export function filledIn(project: RailsProject, model: Model): ReadonlySet<string> {
  return cached(filledByModel, model, () => {
    const byMacros = model.calls.flatMap((call) => namesFilledBy(project, call));
    return new Set([...byMacros, ...filledByCallbacks(project, model)]);
  });
}

function filledByCallbacks(project: RailsProject, { name, parent }: Model): string[] {
  return [...(parent ? filledByCallbacks(project, parent) : []), ...project.program.notesOn(name, FILLED_NOTE)];
}
