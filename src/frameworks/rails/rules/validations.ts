// `validates` and its like.

import {
  flattened,
  hasPlainKeys,
  type Literal,
  optionOf,
  optionsOf,
  positionalOf,
  textOf,
} from "../../../index/literal.js";
import { instance } from "../../../types/construct.js";
import type { CallRule, CallSite } from "../../framework.js";
import { own } from "../models/facts.js";
import {
  hasNoValidator,
  MERGED_FACT,
  SHARED_OPTIONS,
  UNVALIDATED_FACT,
  VALIDATOR,
  VALIDATORS_FACT,
} from "../models/validations.js";
import { checkConditions, checkMethods } from "./callbacks.js";
import { checkKeys, isMistakenFor, isOverridden, words } from "./options.js";
import { answers, modelFacts, reportUnknown, subjectOf } from "./receiver.js";

const KEYS = [
  ...SHARED_OPTIONS,
  ...words(`absence acceptance associated comparison confirmation exclusion format inclusion length numericality
    presence uniqueness`),
];

/** These belong inside a validator's own options, or to a migration. */
const MISPLACED = words("message scope case_sensitive in within with minimum maximum null optional");

/** Each of these validators raises unless it is given one of its options. */
const NEEDED: Readonly<Record<string, string[]>> = {
  length: words("minimum maximum is in within allow_blank"),
  format: words("with without"),
  inclusion: words("in within"),
  exclusion: words("in within"),
};

const BOUNDS = words("greater_than greater_than_or_equal_to equal_to less_than less_than_or_equal_to other_than");

/** The options whose symbol names a method of the record. */
const READ_FROM_RECORD: Readonly<Record<string, string[]>> = {
  comparison: BOUNDS,
  numericality: BOUNDS,
  length: words("minimum maximum is"),
  inclusion: words("in within"),
  exclusion: words("in within"),
};

/** A whole literal, without interpolation, that starts with `^` or ends with `$`. */
const ANCHORED_TO_LINES = /^\/(\^[^/#]*|[^/#]*[^/#\\]\$)\/[a-z]*$/;

function checkAnchors(call: CallSite, options: Literal): void {
  const pattern = optionOf([options], "with") ?? optionOf([options], "without");
  if (!pattern || !hasPlainKeys([options]) || optionOf([options], "multiline")) return;
  if (ANCHORED_TO_LINES.test(call.sourceOf(pattern)))
    call.report(
      pattern.span,
      "argument-type",
      "`format:` refuses `^` and `$`; use `\\A` and `\\z`, or `multiline: true`",
    );
}

function checkValidator(call: CallSite, kind: string, options: Literal): void {
  const needed = own(NEEDED, kind);
  if (
    needed &&
    hasPlainKeys([options]) &&
    !needed.some((key) => optionOf([options], key) ?? optionOf(call.args, key))
  ) {
    const keys = needed.filter((key) => !SHARED_OPTIONS.includes(key)).map((key) => `\`${key}:\``);
    call.report(options.span, "keyword", `\`${kind}:\` needs one of ${keys.join(", ")}`);
  }
  const readers = own(READ_FROM_RECORD, kind) ?? [];
  // A list holds values, and not the names of methods.
  checkMethods(
    call,
    readers.map((key) => optionOf([options], key)).filter((each) => each?.kind === "symbol"),
  );
  if (kind === "format") checkAnchors(call, options);
  if (kind === "uniqueness") checkScope(call, optionOf([options], "scope"));
}

function checkScope(call: CallSite, scope: Literal | undefined): void {
  const subject = subjectOf(call);
  const facts = modelFacts(call, subject?.name);
  if (!scope || !subject || !facts?.columns) return;
  for (const literal of flattened([scope])) {
    const name = textOf(literal);
    if (name === undefined || own(facts.columns, name) || answers(call, subject, name)) continue;
    const candidates = Object.keys({ ...facts.columns, ...facts.associations });
    reportUnknown(call, literal, name, subject.name, "column or association", candidates);
  }
}

function checkValidators(call: CallSite, owner: string): void {
  const isMistaken = isMistakenFor(KEYS, MISPLACED);
  const isWritten = (key: string): boolean =>
    ((call.fact(VALIDATOR, VALIDATORS_FACT) ?? []) as string[]).includes(key.replaceAll("_", ""));
  checkKeys(call, KEYS, (key) => isMistaken(key) && !isWritten(key));
  const [first] = call.args;
  const isListed = (fact: string): boolean =>
    ((call.fact(owner, fact) ?? []) as string[]).includes(textOf(first) ?? "");
  for (const { key, value } of optionsOf(call.args)) {
    const kind = textOf(key) ?? "";
    if (value.kind === "hash" && !isListed(MERGED_FACT) && !isWritten(kind)) checkValidator(call, kind, value);
    checkConditions(call, [value]);
  }
  // `with_options` may give the validators, which only the declaration sees.
  if (hasNoValidator(call.args) && isListed(UNVALIDATED_FACT))
    call.report(call.span, "keyword", `\`${call.name}\` needs a validator, such as \`presence: true\``);
}

const validates: CallRule = (call) => {
  const subject = subjectOf(call);
  if (!subject) return;
  if (!call.isWritten(instance(subject.name), "read_attribute_for_validation"))
    checkMethods(call, positionalOf(call.args), true);
  checkConditions(call, call.args);
  if (call.name === "validates_uniqueness_of") checkScope(call, optionOf(call.args, "scope"));
  const hasOwnKeys = (): boolean => isOverridden(call) || call.isWritten(call.receiver, "_validates_default_keys");
  if (/^validates!?$/.test(call.name) && !hasOwnKeys()) checkValidators(call, subject.name);
};

export const VALIDATION_RULES: Readonly<Record<string, CallRule>> = { "rails/validates": validates };
