import { isFalse, isSet, type Literal, optionOf, optionsOf, textOf } from "../../../index/literal.js";
import type { LocatedCall } from "../../framework.js";
import { type Declarations, type Name, PREDICATE, RELATION } from "../declarations.js";
import type { RailsProject } from "../project.js";
import type { EnumFacts } from "./facts.js";
import type { Model } from "./model.js";

/** The enums of a model that have neither a column nor a declared attribute. */
export const UNBACKED_FACT = "rails/unbacked";

export interface Enum extends Name {
  readonly call: LocatedCall;
  readonly definition: Literal;
  /** Absent if they are computed. */
  readonly values: readonly Name[] | undefined;
  readonly option: (name: string) => Literal | undefined;
}

const OLD_OPTIONS = /^_(prefix|suffix|scopes|default|instance_methods)$/;

/** The enums of one call: `enum :a, [...]`, `enum :a, x: 0`, or the older `enum a: [...], b: [...], _prefix: true`. */
export function enumsOf(project: RailsProject, call: LocatedCall): Enum[] | undefined {
  const { args } = call;
  const describe = (key: Literal, definition: Literal, option: Enum["option"]): Enum | undefined => {
    const name = textOf(key);
    if (name === undefined) return undefined;
    const values = call.isDynamic ? undefined : project.namesIn(definition, call);
    return { name, place: { file: call.file, span: key.span }, call, definition, values, option };
  };
  const [first, second] = args;
  const enums =
    first?.kind === "hash"
      ? optionsOf(args)
          .filter(({ key }) => !OLD_OPTIONS.test(textOf(key) ?? ""))
          .map(({ key, value }) => describe(key, value, (name) => optionOf(args, `_${name}`)))
      : [first && second && describe(first, second, (name) => optionOf(args.slice(2), name))];
  return enums.every((each) => each !== undefined) ? enums : undefined;
}

export function enumFacts({ values, definition, option }: Enum): EnumFacts | undefined {
  const written = definition.kind === "hash" ? definition.entries.map(({ value }) => value) : undefined;
  const isKnown = written?.every(
    ({ kind }) => !["computed", "constant", "call", "parameter", "template"].includes(kind),
  );
  const isList = definition.kind === "array" || (definition.kind === "call" && definition.receiver.kind === "array");
  const stored = isKnown ? written?.flatMap((value) => textOf(value) ?? []) : isList ? [] : undefined;
  return values && { names: values.map(({ name }) => name), stored, isValidated: isSet(option("validate")) };
}

export function declareEnum(into: Declarations, project: RailsProject, { name, place, values, option }: Enum): void {
  const mapping = project.application.inflector.pluralize(name);
  into.classMethod(mapping, "() -> ::ActiveSupport::HashWithIndifferentAccess", place);
  const [prefix, suffix] = [option("prefix"), option("suffix")].map((affix) =>
    !isSet(affix) ? "" : affix?.kind === "boolean" ? name : textOf(affix),
  );
  if (!values || prefix === undefined || suffix === undefined) {
    into.allow("instance", /[?!]$/);
    return into.open("singleton");
  }
  for (const value of values) {
    for (const label of new Set([value.name, value.name.replace(/[^\w\u0080-\uffff]+/g, "_")])) {
      const method = [prefix, label, suffix].filter(Boolean).join("_");
      if (!isFalse(option("instance_methods"))) {
        into.method(`${method}?`, PREDICATE, value.place);
        into.method(`${method}!`, "() -> true", value.place);
      }
      if (isFalse(option("scopes"))) continue;
      for (const scope of [method, `not_${method}`]) into.classMethod(scope, `() -> ${RELATION}`, value.place);
    }
  }
}

export function unbackedEnums(project: RailsProject, { table, calls, ownCalls }: Model): string[] {
  const declared = calls.filter(({ name }) => /^(alias_)?attribute$/.test(name)).map((call) => project.firstName(call));
  if (!table || declared.includes(undefined)) return [];
  const known = [...table.columns, ...declared].map((each) => each?.name);
  return ownCalls
    .flatMap((call) => (call.name === "enum" && !call.conditional ? (enumsOf(project, call) ?? []) : []))
    .flatMap(({ name }) => (known.includes(name) ? [] : name));
}
