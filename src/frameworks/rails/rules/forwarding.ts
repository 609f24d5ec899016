// Calls that reach another method, and are checked against that one.

import { optionOf, optionsOf, positionalOf, textOf } from "../../../index/literal.js";
import { IMPLICIT_NIL, instance, membersOf, union, UNTYPED } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallRefinement, CallRule, CallSite } from "../../framework.js";
import { FIXTURES_FACT } from "../fixtures.js";
import { RECALL_FACT, ROUTE_FACT } from "../routes/helpers.js";
import { CONTROLLER, URL_HELPERS, VIEW } from "../names.js";
import { checkKeys, isMistakenFor, isOverridden, words } from "./options.js";
import { answers, subjectOf } from "./receiver.js";

/** A subclass may take other arguments, so a call on `self` is left alone. */
function toInstance(call: CallSite, name: string, skipped = 0): Type | undefined {
  const subject = subjectOf(call);
  if (!subject || (subject.mayBeBelow && call.descendantsOf(subject.name).length > 0)) return undefined;
  return call.isWritten(instance(subject.name), name) ? call.forward(instance(subject.name), name, skipped) : undefined;
}

/** `try` is for values that may lack the method, so only a method that is there is checked. */
function attempt(call: CallSite): CallRefinement | undefined {
  if (call.hasBareBlock && call.args.length === 0) return { blockSelf: call.receiver };
  const name = textOf(call.args[0]);
  if (name === undefined || call.hasBlock) return undefined;
  const isThere = call.hasMethod(call.receiver, name) === true && call.isPublic(call.receiver, name);
  return isThere || call.name === "try!" ? { result: call.forward(call.receiver, name, 1) } : undefined;
}

/** The one type other than nil that a reader gives. */
function targetOf(call: CallSite, receiver: Type, reader: string): Type | undefined {
  if (call.hasMethod(receiver, reader) !== true) return undefined;
  const [only, other] = membersOf(call.read(receiver, reader)).filter(({ kind }) => kind !== "nil");
  return other || only?.kind === "untyped" ? undefined : only;
}

/** A call of a method that `delegate` made. */
function delegated(call: CallSite): CallRefinement | undefined {
  const [reader = "", name = "", allowsNil] = call.ruleArguments;
  const target = targetOf(call, call.receiver, reader);
  if (!target || call.hasMethod(target, name) !== true || call.hasBlock) return undefined;
  const result = call.forward(target, name);
  return { result: allowsNil === "true" && result.kind !== "untyped" ? union([result, IMPLICIT_NIL]) : result };
}

const DELEGATE_KEYS = words("to prefix allow_nil private");

/** The call of `delegate` itself. */
function checkDelegation(call: CallSite): void {
  const subject = subjectOf(call);
  const to = optionOf(call.args, "to");
  if (to && !isOverridden(call)) checkKeys(call, DELEGATE_KEYS, isMistakenFor(DELEGATE_KEYS, []));
  const reader = textOf(to);
  if (!subject || !to || reader === undefined || !/^[a-z_]\w*$/.test(reader) || !call.isClass(subject.name)) return;
  const self = instance(subject.name);
  if (!answers(call, { ...subject, mayBeBelow: true }, reader)) {
    const message = `\`${subject.name}\` has no method \`${reader}\` to delegate to`;
    return call.report(to.span, "no-method", message, { name: reader, candidates: call.methodNames(self) });
  }
  const target = call.descendantsOf(subject.name).length > 0 ? undefined : targetOf(call, self, reader);
  for (const literal of target?.kind === "instance" ? positionalOf(call.args) : []) {
    const name = textOf(literal);
    if (
      name === undefined ||
      target?.kind !== "instance" ||
      answers(call, { name: target.name, mayBeBelow: true }, name)
    )
      continue;
    if (call.hasMethod(target, name) !== false) continue;
    const message = `${call.show(target)} has no method \`${name}\``;
    call.report(literal.span, "no-method", message, { name, candidates: call.methodNames(target) });
  }
}

function withoutNil({ result }: CallSite): CallRefinement | undefined {
  const last = result.kind === "instance" ? result.args.at(-1) : undefined;
  if (result.kind !== "instance" || !last) return undefined;
  const kept = membersOf(last).filter(({ kind }) => kind !== "nil");
  return { result: { ...result, args: result.args.with(-1, kept.length > 0 ? union(kept) : UNTYPED) } };
}

/** The segments that a helper may take from the current request. Nothing if it may take any. */
function recalled(call: CallSite): readonly string[] | undefined {
  const subject = subjectOf(call);
  if (!subject || subject.name === VIEW || call.receiver.kind !== "instance") return undefined;
  const self = instance(subject.name);
  if (call.isWritten(self, "default_url_options") || call.isWritten(self, "url_options")) return undefined;
  if (call.inherits(subject.name, "ActionDispatch::IntegrationTest")) return undefined;
  if (!call.inherits(subject.name, CONTROLLER)) return [];
  const isOnlyOne = call.descendantsOf(subject.name).length === 0;
  return isOnlyOne ? (call.fact(subject.name, RECALL_FACT) as string[] | undefined) : undefined;
}

function checkRoute(call: CallSite): void {
  const required = call.fact(URL_HELPERS, ROUTE_FACT + call.name.replace(/_(path|url)$/, "")) as string[] | undefined;
  const keys = optionsOf(call.args).map(({ key }) => textOf(key));
  const given = positionalOf(call.args);
  const last = given.at(-1);
  const isPlain = (type: Type): boolean =>
    type.kind === "literal" || (type.kind === "instance" && !/Hash|Parameters/.test(type.name));
  const mayHoldMore =
    given.some(({ kind }) => kind === "splat") || (last && call.args.at(-1) === last && !isPlain(call.typeOf(last)));
  if (!required?.length || keys.includes(undefined) || mayHoldMore) return;
  const unnamed = required.filter((segment) => !keys.includes(segment));
  const known = unnamed.length > given.length ? recalled(call) : undefined;
  const missing = known ? unnamed.filter((segment) => !known.includes(segment)) : [];
  if (missing.length <= given.length) return;
  const names = missing.slice(given.length).map((segment) => `\`${segment}\``);
  call.report(call.span, "argument-count", `\`${call.name}\` needs a value for ${names.join(" and ")}`);
}

function checkFixture(call: CallSite): void {
  const labels = call.fact("ActiveSupport::TestCase", FIXTURES_FACT + call.name) as string[] | undefined;
  for (const literal of labels ? call.args : []) {
    const name = textOf(literal);
    if (name === undefined || labels?.includes(name)) continue;
    call.report(literal.span, "unknown-attribute", `\`${call.name}\` has no fixture \`${name}\``, {
      name,
      candidates: labels ?? [],
    });
  }
}

export const FORWARDING_RULES: Readonly<Record<string, CallRule>> = {
  "rails/perform": (call) => {
    const result = toInstance(call, "perform", Number(call.ruleArguments[0] ?? 0));
    return call.name === "perform_now" ? { result } : undefined;
  },
  "rails/mail": (call) => void toInstance(call, call.name),
  "rails/current": (call) => ({ result: toInstance(call, call.name) }),
  "rails/delegate": delegated,
  "rails/delegation": checkDelegation,
  "rails/try": attempt,
  "rails/compact": withoutNil,
  "rails/route": checkRoute,
  "rails/fixture": checkFixture,
};
