import { flattened, isSet, type Literal, optionOf, optionsOf, positionalOf, textOf } from "../../../index/literal.js";
import { cached } from "../../../source/maps.js";
import type { LocatedCall } from "../../framework.js";
import type { Declarations } from "../declarations.js";
import type { RailsProject } from "../project.js";

export const VALIDATOR = "ActiveModel::Validator";
/** On that class: the keys of the application's own validators, without their underscores. */
export const VALIDATORS_FACT = "rails/validators";
/** The attributes that a class gives to `validates` with no validator. */
export const UNVALIDATED_FACT = "rails/unvalidated";
/** The attributes for which `with_options` may give a validator more options than are written beside them. */
export const MERGED_FACT = "rails/merged";

const EXCUSES = ["if", "unless", "allow_nil", "allow_blank"];
const CONDITIONS = [...EXCUSES, "on", "except_on"];
/** The keys of `validates` that name no validator. */
export const SHARED_OPTIONS: readonly string[] = [...CONDITIONS, "strict"];

export function hasNoValidator(args: readonly Literal[]): boolean {
  return optionsOf(args).every(({ key }) => SHARED_OPTIONS.includes(textOf(key) ?? ""));
}

function isUnconditional(args: readonly Literal[]): boolean {
  return !CONDITIONS.some((option) => isSet(optionOf(args, option)));
}

/** Whether a validator fails on nil. `options` is the value of its key in `validates`. */
function rejectsNil(kind: string | undefined, options: Literal): boolean {
  if (!isSet(options) || !isUnconditional([options])) return false;
  const option = (...names: string[]): Literal | undefined =>
    names.map((name) => optionOf([options], name)).find(Boolean);
  if (kind === "length") {
    const least = option("minimum", "is");
    return least?.kind === "integer" && least.value > 0;
  }
  if (kind !== "inclusion") return kind === "presence" || kind === "numericality" || kind === "comparison";
  const list = option("in", "within") ?? options;
  return (
    list.kind === "array" &&
    flattened([list]).every((each) => each.kind === "boolean" || each.kind === "integer" || textOf(each))
  );
}

const presentByCalls = new WeakMap<readonly LocatedCall[], ReadonlySet<string>>();

/** The attributes and associations that a validation never lets be nil. */
export function alwaysPresent(project: RailsProject, calls: readonly LocatedCall[]): ReadonlySet<string> {
  return cached(presentByCalls, calls, () => findPresent(project, calls));
}

function findPresent(project: RailsProject, calls: readonly LocatedCall[]): Set<string> {
  const validatesPresence = ({ name, args, conditional, span }: LocatedCall): boolean => {
    if (conditional || !name.startsWith("validates") || !isUnconditional(args)) return false;
    const entries = optionsOf(args);
    const kind = /^validates_(\w+)_of$/.exec(name)?.[1];
    if (kind !== undefined) return rejectsNil(kind, { kind: "hash", entries, span });
    return /^validates!?$/.test(name) && entries.some(({ key, value }) => rejectsNil(textOf(key), value));
  };
  return new Set(
    calls.filter(validatesPresence).flatMap((call) => project.namesGiven(call)?.map(({ name }) => name) ?? []),
  );
}

/** Whether a validator fails on nil unless its pattern, list or range is an unusual one. */
function mostlyRejectsNil(kind: string | undefined, options: Literal): boolean {
  if (!isSet(options) || EXCUSES.some((option) => isSet(optionOf([options], option)))) return false;
  const option = (...names: string[]): Literal | undefined =>
    options.kind === "hash" ? names.map((name) => optionOf([options], name)).find(Boolean) : options;
  if (kind === "format") return option("with") !== undefined;
  if (kind === "length") return option("in", "within", "minimum", "is") !== undefined;
  if (kind === "inclusion") return !flattened([option("in", "within") ?? options]).some((each) => each.kind === "nil");
  return kind === "presence" || kind === "numericality" || kind === "comparison";
}

/** The names that one validation is likely to keep from being nil. Every record has passed one that is `on: :create`. */
export function usuallyPresent(project: RailsProject, call: LocatedCall): string[] {
  const { name, args, span } = call;
  if (!name.startsWith("validates") || EXCUSES.some((option) => isSet(optionOf(args, option)))) return [];
  const entries = optionsOf(args);
  const applies = (options: readonly Literal[]): boolean => {
    const on = optionOf(options, "on");
    return !on || flattened([on]).some((each) => textOf(each) === "create");
  };
  const kind = /^validates_(\w+)_of$/.exec(name)?.[1];
  const rejects =
    kind === undefined
      ? entries.some(({ key, value }) => applies([value]) && mostlyRejectsNil(textOf(key), value))
      : mostlyRejectsNil(kind, { kind: "hash", entries, span });
  return rejects && applies(args) ? (project.namesGiven(call)?.map((each) => each.name) ?? []) : [];
}

export function declareValidations(into: Declarations, project: RailsProject, module: string): void {
  const isBare = ({ name, args }: LocatedCall): boolean =>
    name === "validates" && positionalOf(args).every((each) => textOf(each)) && hasNoValidator(args);
  const isMerged = ({ name, args }: LocatedCall): boolean => {
    const keys = optionsOf(args).map(({ key }) => textOf(key));
    return name === "validates" && (keys.includes(undefined) || new Set(keys).size < keys.length);
  };
  for (const [fact, applies] of [
    [UNVALIDATED_FACT, isBare],
    [MERGED_FACT, isMerged],
  ] as const) {
    const names = project.callsOn(module).flatMap((call) => (applies(call) ? (textOf(call.args[0]) ?? []) : []));
    if (names.length > 0) into.facts[fact] = names;
  }
}

export function declareValidators(into: Declarations, { program }: RailsProject): void {
  const keys = program.modules().flatMap((name) => /(\w+)Validator$/.exec(name)?.[1]?.toLowerCase() ?? []);
  into.facts[VALIDATORS_FACT] = keys.sort();
}
