import { isSet, optionOf, textOf } from "../../../index/literal.js";
import type { LocatedCall } from "../../framework.js";
import { type Declarations, type Name, PREDICATE, READER, rule, WRITER } from "../declarations.js";
import { associationsOf, belongsTo, foreignKeyOf, nilOf } from "./associations.js";
import { enumsOf } from "./enums.js";
import { filledIn } from "./filled.js";
import { lastSetting, type Model, type Models } from "./model.js";
import { alwaysPresent } from "./validations.js";
import { classOfType, readerSyntax, type ValueType } from "./value-types.js";

export interface Attribute extends Name {
  readonly type: ValueType;
  readonly isColumn: boolean;
  readonly isEnum?: boolean;
  /** The attribute that it is another name for. */
  readonly original?: string;
  /** The optional `belongs_to` whose key it holds. */
  readonly leadsTo?: string;
}

/** Rails fills these in, although older migrations leave them nullable. */
const TIMESTAMPS = /^(created|updated)_(at|on)$/;

/** Macros that give a column a coder of the application's own. */
const RECODING = new Set(["serialize", "store", "mount_uploader", "mount_uploaders", "enumerize", "translates"]);

/** The type that `attribute :name, :type` gives. */
export function declaredType({ args }: LocatedCall): ValueType {
  const base = classOfType(textOf(args[1]));
  return { base, isArray: isSet(optionOf(args, "array")), nil: "implicit" };
}

function columnsOf(models: Models, model: Model): Map<string, Attribute> {
  const { project } = models;
  const present = new Set(alwaysPresent(project, model.calls));
  const filled = filledIn(project, model);
  const optional = new Map<string, string>();
  for (const association of associationsOf(models, model).values()) {
    const key = belongsTo(association) ? (foreignKeyOf(association) ?? "") : undefined;
    if (key === undefined) continue;
    if (!nilOf(models, model, association)) present.add(key).add(`${association.name}_type`);
    // A scope may leave the record out.
    else if (association.call.args[1]?.kind !== "closure" && !optional.has(key)) optional.set(key, association.name);
  }
  const ignoring = model.calls.findLast(({ name }) => name === "ignored_columns=");
  const ignored = (ignoring && project.namesGiven(ignoring)) ?? [];
  const columns = new Map<string, Attribute>();
  for (const { name, place, type, isArray, isNullable, hasDefault } of model.table?.columns ?? []) {
    const isRequired = !isNullable || present.has(name) || model.table?.primaryKey.includes(name);
    const isSeldomNil = hasDefault || TIMESTAMPS.test(name) || filled.has(name);
    const nil = isRequired ? undefined : isSeldomNil ? "implicit" : "explicit";
    const leadsTo = optional.get(name);
    columns.set(name, { name, place, isColumn: true, type: { base: classOfType(type), isArray, nil }, leadsTo });
  }
  for (const { name } of ignored) columns.delete(name);
  return columns;
}

/** The single column that `id` reads. */
export function primaryKeyOf(model: Model): string | undefined {
  const written = lastSetting(model.calls, "primary_key");
  const [only, other] = model.table?.primaryKey ?? [];
  return written ? textOf(written) : other === undefined ? only : undefined;
}

/** Its columns, as its macros change and add to them. */
export function attributesOf(models: Models, model: Model): Map<string, Attribute> {
  const { project } = models;
  const attributes = columnsOf(models, model);
  const retype = (given: Name, type: ValueType, isEnum?: boolean): void => {
    const column = attributes.get(given.name);
    const nil = column ? column.type.nil : type.nil;
    attributes.set(given.name, { isColumn: false, ...given, ...column, type: { ...type, nil }, isEnum });
  };
  for (const call of model.calls) {
    const given = project.firstName(call);
    if (call.name === "enum") {
      for (const { name, place, values } of enumsOf(project, call) ?? []) {
        retype(
          { name, place },
          { base: values?.length ? values.map((each) => each.name) : "String", nil: "implicit" },
          true,
        );
      }
    } else if (RECODING.has(call.name)) {
      const names = call.name === "translates" ? project.namesGiven(call) : given && [given];
      for (const each of names ?? []) retype(each, {});
    } else if (call.name === "attribute" && given) {
      const isTyped = call.args[1] !== undefined && call.args[1].kind !== "hash";
      if (isTyped || !attributes.has(given.name)) retype(given, declaredType(call));
    }
  }
  for (const call of model.calls.filter(({ name }) => name === "alias_attribute")) {
    const [alias, original] = project.namesGiven(call) ?? [];
    const known = attributes.get(original?.name ?? "");
    if (alias) attributes.set(alias.name, { isColumn: false, type: {}, ...known, ...alias, original: original?.name });
  }
  return attributes;
}

const CHANGE = "%a{implicitly-returns-nil} () -> [untyped, untyped]";
const CHANGED = "(?from: untyped, ?to: untyped) -> bool";

/** The methods of one attribute. `isTaken` tells which names a superclass has defined, which Rails leaves alone. */
export function declareAttribute(
  into: Declarations,
  { name, place, type, isEnum, leadsTo }: Attribute,
  isTaken: (name: string) => boolean = () => false,
): void {
  const earlier = readerSyntax({ ...type, nil: type.nil ?? "implicit" });
  const add = (method: string, signature: string, annotations?: readonly string[]): void => {
    if (!isTaken(method)) into.method(method, signature, place, annotations);
  };
  const shows = (...readers: (string | undefined)[]): string[] =>
    readers.flatMap((each) => (/^[a-z_]\w*$/.test(each ?? "") ? `gloss:guard true: ${each} is not nil` : []));
  add(name, readerSyntax(type), shows(leadsTo));
  add(`${name}=`, WRITER, isEnum ? rule("enum") : undefined);
  add(`${name}?`, PREDICATE, shows(name, leadsTo));
  for (const method of [`${name}_changed?`, `${name}_previously_changed?`]) add(method, CHANGED);
  for (const method of [`saved_change_to_${name}?`, `will_save_change_to_${name}?`]) add(method, CHANGED);
  for (const end of ["was", "previously_was", "before_last_save", "in_database"]) add(`${name}_${end}`, earlier);
  for (const end of ["change", "previous_change", "change_to_be_saved"]) {
    add(`${name}_${end}`, CHANGE);
  }
  add(`saved_change_to_${name}`, CHANGE);
  for (const end of ["before_type_cast", "for_database", "will_change!"]) add(`${name}_${end}`, READER);
  add(`${name}_came_from_user?`, PREDICATE);
  for (const method of [`restore_${name}!`, `clear_${name}_change`]) add(method, READER);
}
