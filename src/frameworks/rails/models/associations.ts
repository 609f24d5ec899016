import { isFalse, isSet, type Literal, optionOf, textOf } from "../../../index/literal.js";
import { cached } from "../../../source/maps.js";
import { instance } from "../../../types/construct.js";
import { lambdaSelfFact } from "../../facts.js";
import type { LocatedCall } from "../../framework.js";
import { ANY_CALL, type Declarations, type Name, PREDICATE, rule, WRITER } from "../declarations.js";
import { filledIn } from "./filled.js";
import { lastSetting, type Model, type Models } from "./model.js";
import { alwaysPresent } from "./validations.js";
import { readerSyntax, type ValueType } from "./value-types.js";

export interface Association extends Name {
  readonly call: LocatedCall;
  readonly isCollection: boolean;
}

const COLLECTIONS = new Set(["has_many", "has_and_belongs_to_many"]);
export const ASSOCIATION_MACROS = new Set([...COLLECTIONS, "belongs_to", "has_one", "delegated_type"]);

/** A chain of `through:` that is longer than this is a cycle. */
const MAX_THROUGH = 8;

const associationsByModel = new WeakMap<Model, ReadonlyMap<string, Association>>();

/** By name, inherited ones included. */
export function associationsOf(models: Models, model: Model): ReadonlyMap<string, Association> {
  return cached(associationsByModel, model, () => findAssociations(models, model));
}

function findAssociations({ project }: Models, model: Model): Map<string, Association> {
  const associations = new Map<string, Association>();
  for (const call of model.calls.filter(({ name }) => ASSOCIATION_MACROS.has(name))) {
    const given = project.firstName(call);
    if (given) associations.set(given.name, { ...given, call, isCollection: COLLECTIONS.has(call.name) });
  }
  return associations;
}

/** `has_and_belongs_to_many` also makes an association for its join table, named after both ends. */
export function joinAssociationsOf(models: Models, model: Model): string[] {
  const { project } = models;
  const owners = project.application.inflector.pluralize(model.name.toLowerCase());
  const own = model.ownCalls
    .filter(({ name }) => name === "has_and_belongs_to_many")
    .flatMap((call) => project.firstName(call) ?? [])
    .map(({ name }) => [owners, name].sort().join("_").replaceAll("::", "_"));
  return model.parent ? [...joinAssociationsOf(models, model.parent), ...own] : own;
}

/** `"Person"`, `:Person`, `Person.name` or `Person.to_s`. */
function classNameIn(literal: Literal): string | undefined {
  const isNameOf = literal.kind === "call" && (literal.name === "name" || literal.name === "to_s");
  return isNameOf && literal.receiver.kind === "constant" ? literal.receiver.path : textOf(literal);
}

/** The class of an association's records, if that can be told. */
export function targetOf(
  models: Models,
  model: Model,
  { name, call, isCollection }: Association,
  depth = 0,
): string | undefined {
  const { inflector } = models.project.application;
  const option = (key: string): Literal | undefined => optionOf(call.args, key);
  const isComputed = call.args.some(
    (each) => each.kind === "hash" && each.entries.some(({ key }) => key.kind === "splat"),
  );
  if (call.name === "delegated_type" || isSet(option("polymorphic")) || option("anonymous_class")) return undefined;
  const written = option("class_name") ?? option("source_type");
  if (written) {
    const path = classNameIn(written);
    return path === undefined ? undefined : models.classNamed(path, model.name);
  }
  if (isComputed) return undefined;
  const through = option("through");
  if (!through)
    return models.classNamed(inflector.camelize(isCollection ? inflector.singularize(name) : name), model.name);
  const first = associationsOf(models, model).get(textOf(through) ?? "");
  const middle = first && depth < MAX_THROUGH ? models.get(targetOf(models, model, first, depth + 1) ?? "") : undefined;
  if (!middle) return undefined;
  const candidates = associationsOf(models, middle);
  const names = option("source") ? [textOf(option("source")) ?? ""] : [inflector.singularize(name), name];
  const source = names.map((each) => candidates.get(each)).find(Boolean);
  return source && targetOf(models, middle, source, depth + 1);
}

export function foreignKeyOf({ name, call }: Association): string | undefined {
  const written = optionOf(call.args, "foreign_key");
  return written ? textOf(written) : `${name}_id`;
}

export function belongsTo({ call }: Association): boolean {
  return call.name === "belongs_to" || call.name === "delegated_type";
}

/** `has_one :author, through: :book`, where each of the two steps is a `belongs_to` that is never nil. */
function isReachedThroughRequired(models: Models, model: Model, { name, call }: Association): boolean {
  const required = (from: Model | undefined, step: string | undefined): Association | undefined => {
    const found = from && associationsOf(models, from).get(step ?? "");
    return from && found && belongsTo(found) && nilOf(models, from, found) !== "explicit" ? found : undefined;
  };
  const first = required(model, textOf(optionOf(call.args, "through")));
  const middle = first && models.get(targetOf(models, model, first) ?? "");
  return required(middle, textOf(optionOf(call.args, "source")) ?? name) !== undefined;
}

/** Whether a saved record may lack the other record. */
export function nilOf(models: Models, model: Model, association: Association): ValueType["nil"] {
  const { project } = models;
  const { name, call } = association;
  const [optional, required] = [optionOf(call.args, "optional"), optionOf(call.args, "required")];
  if (isSet(required) || isFalse(optional) || alwaysPresent(project, model.calls).has(name)) return undefined;
  const filled = filledIn(project, model);
  if (!belongsTo(association))
    return filled.has(name) || isReachedThroughRequired(models, model, association) ? "implicit" : "explicit";
  const setting = lastSetting(model.calls, "belongs_to_required_by_default");
  const isOptional = isSet(optional) || isFalse(required);
  if (!isOptional && (setting ? isSet(setting) : project.application.requiresBelongsTo)) return undefined;
  const key = foreignKeyOf(association);
  const column = model.table?.columns.find((each) => each.name === key);
  if (column?.isNullable === false || alwaysPresent(project, model.calls).has(key ?? "")) return "implicit";
  if (filled.has(name) || filled.has(key ?? "")) return "implicit";
  return isOptional || column ? "explicit" : "implicit";
}

export function declareAssociation(into: Declarations, models: Models, model: Model, association: Association): void {
  const { name, place, call } = association;
  const target = targetOf(models, model, association);
  const record = target === undefined ? "untyped" : `::${target}`;
  into.method(`${name}=`, WRITER, place, rule("link"));
  if (target !== undefined && call.args[1]?.kind === "closure") {
    into.facts[lambdaSelfFact(call.name, name)] = instance("ActiveRecord::Relation", [instance(target)]);
  }
  if (association.isCollection) {
    const proxy = `::ActiveRecord::Associations::CollectionProxy[${record}]`;
    const isExtended = call.block !== undefined || optionOf(call.args, "extend") !== undefined || call.isDynamic;
    into.method(name, `() -> ${isExtended ? `(${proxy} & untyped)` : proxy}`, place);
    const ids = `${models.project.application.inflector.singularize(name)}_ids`;
    into.accessor({ name: ids, place }, "instance", "() -> ::Array[untyped]");
    return;
  }
  const reader = readerSyntax({ base: target, nil: nilOf(models, model, association) });
  into.method(name, reader, place);
  into.method(`reload_${name}`, reader, place);
  into.method(`reset_${name}`, "() -> void", place);
  const assigns = /^[a-z_]\w*$/.test(name) ? [`gloss:guard asserts ${name} is not nil`] : [];
  for (const builder of [`build_${name}`, `create_${name}`, `create_${name}!`]) {
    const type = `(?untyped attributes) ?{ (${record}) -> void } -> ${record}`;
    into.method(builder, type, place, [...rule("build"), ...assigns]);
  }
  if (belongsTo(association)) {
    for (const change of ["changed", "previously_changed"]) into.method(`${name}_${change}?`, PREDICATE, place);
  }
  if (call.name === "delegated_type") declareDelegatedType(into, models, model, association);
}

function declareDelegatedType(
  into: Declarations,
  models: Models,
  model: Model,
  { name, place, call }: Association,
): void {
  const { project } = models;
  const { inflector } = project.application;
  const written = optionOf(call.args, "types");
  const types = written && project.namesIn(written, call);
  if (!types) return into.open("instance", "singleton");
  for (const part of ["class", "name"]) into.method(`${name}_${part}`, ANY_CALL, place);
  into.classMethod(`${name}_types`, "() -> ::Array[::String]", place);
  for (const type of types) {
    const singular = inflector.underscore(type.name).replaceAll("/", "_");
    into.classMethod(inflector.pluralize(singular), "() -> ::ActiveRecord::Relation[instance]", type.place);
    into.method(
      singular,
      readerSyntax({ base: models.classNamed(type.name, model.name), nil: "implicit" }),
      type.place,
    );
    into.method(`${singular}?`, PREDICATE, type.place);
    into.method(`${singular}_${textOf(optionOf(call.args, "primary_key")) ?? "id"}`, ANY_CALL, type.place);
  }
}
