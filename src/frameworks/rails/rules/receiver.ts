import type { Literal } from "../../../index/literal.js";
import { instance } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallSite } from "../../framework.js";
import { HOST_FACT } from "../hosts.js";
import { MODEL_FACT, type ModelFacts, TABLES_FACT, type TablesFacts } from "../models/facts.js";
import { RECORD } from "../models/model.js";

/** The class whose instances a call is about. */
export interface Subject {
  readonly name: string;
  /** The instances may be of a subclass. */
  readonly mayBeBelow: boolean;
}

function subjectIn(call: CallSite, type: Type | undefined, mayBeBelow: boolean): Subject | undefined {
  if (type?.kind === "variable") return subjectIn(call, type.bound, true);
  if (type?.kind === "singleton") return { name: type.name, mayBeBelow };
  if (type?.kind !== "instance") return undefined;
  // Relations, and Rails' other generic classes, are about their one type argument.
  if (type.args.length > 0) return subjectIn(call, type.args[0], false);
  const host = call.fact(type.name, HOST_FACT);
  return { name: typeof host === "string" ? host : type.name, mayBeBelow };
}

/** For a class, one of its instances, or a relation of it. */
export function subjectOf(call: CallSite, type = call.receiver): Subject | undefined {
  return subjectIn(call, type, call.isOnSelf && type === call.receiver);
}

export function modelFacts(call: CallSite, name: string | null | undefined): ModelFacts | undefined {
  return typeof name === "string" ? (call.fact(name, MODEL_FACT) as ModelFacts | undefined) : undefined;
}

/** Whether the instances have a method, or may have. */
export function answers(call: CallSite, { name, mayBeBelow }: Subject, method: string): boolean {
  if (call.hasMethod(instance(name), method) !== false) return true;
  return mayBeBelow && call.descendantsOf(name).some((each) => call.hasMethod(instance(each), method) !== false);
}

/** `what` names the kind of thing that the class lacks. */
export function reportUnknown(
  call: CallSite,
  { span }: Literal,
  name: string,
  owner: string,
  what: string,
  candidates: Iterable<string>,
): void {
  call.report(span, "unknown-attribute", `\`${owner}\` has no ${what} \`${name}\``, { name, candidates });
}

export function tablesOf(call: CallSite): TablesFacts {
  return (call.fact(RECORD, TABLES_FACT) as TablesFacts | undefined) ?? {};
}

/** Whether a type is exactly one of these classes, or a literal of one. */
export function isInstanceOf(type: Type, classes: readonly string[]): boolean {
  if (type.kind === "literal") return classes.includes(type.literal.base);
  return type.kind === "instance" && classes.includes(type.name);
}
