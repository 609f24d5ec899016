// The macros that declare associations. Each list is the union over the versions of Rails.

import { optionOf, positionalOf, textOf } from "../../../index/literal.js";
import type { CallRule } from "../../framework.js";
import { own } from "../models/facts.js";
import { LINK_FACT, type BrokenLink } from "../models/links.js";
import { checkMethods } from "./callbacks.js";
import { checkChoice, checkKeys, isMistakenFor, isOverridden, words } from "./options.js";
import { checkAssociations } from "./queries.js";
import { subjectOf } from "./receiver.js";

const SHARED = `class_name anonymous_class primary_key foreign_key foreign_type dependent validate autosave inverse_of
  strict_loading query_constraints deprecated ensuring_owner_was`;
const OWNING = `${SHARED} as through source source_type disable_joins`;
const CALLBACKS = "before_add after_add before_remove after_remove";
const CLEANING = "destroy destroy_async nullify restrict_with_error restrict_with_exception";

/** `has_and_belongs_to_many` ignores the keys that it does not know. */
const MACROS: Readonly<Record<string, { readonly keys: string[]; readonly dependent: string[] }>> = {
  belongs_to: {
    keys: words(`${SHARED} required touch polymorphic counter_cache optional default`),
    dependent: words("destroy destroy_async delete"),
  },
  has_one: { keys: words(`${OWNING} required touch`), dependent: words(`${CLEANING} delete`) },
  has_many: {
    keys: words(`${OWNING} ${CALLBACKS} extend counter_cache join_table index_errors default_order`),
    dependent: words(`${CLEANING} delete_all`),
  },
};

/** The keys of the other macros, of migrations, and of Rails 3. */
const MISPLACED = [
  ...Object.values(MACROS).flatMap(({ keys }) => keys),
  ...words("class model null index conditions order uniq include select limit readonly"),
];

const NESTED = words("allow_destroy reject_if limit update_only");

const checkAssociation: CallRule = (call) => {
  if (isOverridden(call)) return;
  const macro = own(MACROS, call.name);
  if (macro) {
    checkKeys(call, macro.keys, isMistakenFor(macro.keys, MISPLACED));
    checkChoice(call, "dependent", macro.dependent);
  }
  checkMethods(
    call,
    words(CALLBACKS).map((name) => optionOf(call.args, name)),
  );
  const [first] = call.args;
  const model = subjectOf(call)?.name;
  const link = model && (call.fact(model, `${LINK_FACT}${textOf(first)}`) as BrokenLink | undefined);
  if (!link || !first) return;
  const written = optionOf(call.args, link.option);
  const spelling = textOf(written) === link.name ? link : undefined;
  call.report((written ?? first).span, link.code, link.message, spelling);
};

const checkNested: CallRule = (call) => {
  checkAssociations(call, subjectOf(call)?.name, positionalOf(call.args));
  if (isOverridden(call)) return;
  checkKeys(call, NESTED, isMistakenFor(NESTED, ["dependent"]));
  const test = optionOf(call.args, "reject_if");
  checkMethods(call, [textOf(test) === "all_blank" ? undefined : test, optionOf(call.args, "limit")]);
};

export const ASSOCIATION_RULES: Readonly<Record<string, CallRule>> = {
  "rails/association": checkAssociation,
  "rails/nested": checkNested,
};
