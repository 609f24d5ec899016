import { ATTRIBUTES_WITHOUT_VARIABLES } from "../../facts.js";
import type { LocatedCall } from "../../framework.js";
import { type Declarations, READER } from "../declarations.js";
import {
  ASSOCIATION_MACROS,
  associationsOf,
  declareAssociation,
  joinAssociationsOf,
  targetOf,
} from "./associations.js";
import { type Attribute, attributesOf, declareAttribute, primaryKeyOf } from "./attributes.js";
import { declareEnum, enumFacts, enumsOf, UNBACKED_FACT, unbackedEnums } from "./enums.js";
import { type EnumFacts, MODEL_FACT, type ModelFacts, own } from "./facts.js";
import { LINK_FACT, Links } from "./links.js";
import { impliedAssociations, RECORD_MACROS } from "./macros.js";
import type { Model, Models } from "./model.js";
import { readerSyntax } from "./value-types.js";

/** What is known of the macros that belong to neither Rails nor the project. */
export interface ForeignMacros {
  mayAddAssociations(model: string, call: LocatedCall): boolean;
  /** The names that the call may let queries use as if they were columns. */
  keysAddedBy(model: string, call: LocatedCall): string[];
}

export function declareModel(into: Declarations, models: Models, model: Model, foreign: ForeignMacros): void {
  const { project } = models;
  const hasMoreAssociations = ({ name, calls }: Model): boolean =>
    project.program.isIncomplete(name) ||
    calls.some((call) => hasComputedName(models, call) || foreign.mayAddAssociations(name, call));
  const links = new Links(models, hasMoreAssociations);
  const attributes = attributesOf(models, model);
  declareAttributes(into, models, model, attributes);
  for (const association of associationsOf(models, model).values()) {
    if (!model.ownCalls.includes(association.call)) continue;
    declareAssociation(into, models, model, association);
    const broken = links.brokenIn(model, association);
    if (broken) into.facts[LINK_FACT + association.name] = broken;
  }
  for (const call of model.ownCalls) {
    own(RECORD_MACROS, call.name)?.(into, call, project);
    const enums = call.name === "enum" ? enumsOf(project, call) : [];
    for (const each of enums ?? []) declareEnum(into, project, each);
    if (!enums) into.open("instance", "singleton");
    if (hasComputedName(models, call, ["attribute", "alias_attribute"])) into.open("instance");
  }
  if (!model.isAbstract && !model.table) {
    // Any name may be a column's.
    into.open("instance");
    into.allow("singleton", /^find_by_/);
  }
  const hasMore = hasMoreAssociations(model);
  // A macro that may add associations may as well add attributes.
  if (!hasMore) into.facts[UNBACKED_FACT] = unbackedEnums(project, model);
  const otherKeys = model.calls.flatMap((call) => foreign.keysAddedBy(model.name, call));
  into.facts[MODEL_FACT] = { ...factsOf(models, model, attributes, hasMore), otherKeys };
  into.facts[ATTRIBUTES_WITHOUT_VARIABLES] = [...attributes.keys(), ...associationsOf(models, model).keys()];
  allowSqlNames(into, models, model);
}

function allowSqlNames(into: Declarations, { project, sqlNames }: Models, { name }: Model): void {
  const names = sqlNames.of(name);
  if (names.size > 0)
    into.allow("instance", (method) => names.has(method) && !project.program.findMethod(name, "instance", method));
}

function hasComputedName({ project }: Models, call: LocatedCall, others: readonly string[] = []): boolean {
  return (ASSOCIATION_MACROS.has(call.name) || others.includes(call.name)) && !project.firstName(call);
}

function declareAttributes(
  into: Declarations,
  models: Models,
  model: Model,
  attributes: ReadonlyMap<string, Attribute>,
): void {
  const { parent } = model;
  const inherited = parent ? attributesOf(models, parent) : new Map<string, Attribute>();
  const { program } = models.project;
  // A method of every object, such as a top-level `def` in a Rake file, does not count.
  const isTaken = (name: string): boolean => {
    const found = parent && program.findMethod(parent.name, "instance", name);
    return found?.written !== undefined && !program.ancestorsOf("Object").includes(found.owner);
  };
  const key = attributes.get(primaryKeyOf(model) ?? "");
  for (const attribute of attributes.values()) {
    const { name, place, type, isColumn } = attribute;
    const before = inherited.get(name);
    if (before && readerSyntax(before.type) === readerSyntax(type) && before.isColumn === isColumn) continue;
    // `id` is the primary key, whatever the table calls that.
    declareAttribute(
      into,
      name === "id" && key?.name !== name ? { ...attribute, type: key?.type ?? {} } : attribute,
      isTaken,
    );
    if (attribute === key && !attributes.has("id") && !isTaken("id")) into.method("id", readerSyntax(type), place);
    if (name === "id") into.method("id_value", READER, place);
    if (!isColumn) continue;
    into.classMethod(`find_by_${name}`, "(untyped value) -> instance?", place);
    into.classMethod(`find_by_${name}!`, "(untyped value) -> instance", place);
  }
  const composed = composedIn(models, model);
  into.allow("singleton", (method) => {
    const names = /^find_by_(\w+)!?$/.exec(method)?.[1]?.split("_and_") ?? [];
    const isDeclared = names.length < 2 && !names.some((name) => composed.includes(name));
    return !isDeclared && names.every((name) => attributes.has(name) || composed.includes(name));
  });
}

function composedIn({ project }: Models, { calls }: Model): string[] {
  return calls.flatMap((call) => (call.name === "composed_of" ? (project.firstName(call)?.name ?? []) : []));
}

function factsOf(
  models: Models,
  model: Model,
  attributes: ReadonlyMap<string, Attribute>,
  hasMoreAssociations: boolean,
): Omit<ModelFacts, "otherKeys"> {
  const { project } = models;
  const { calls } = model;
  const enums = new Map<string, EnumFacts>();
  for (const each of calls.flatMap((call) => (call.name === "enum" ? (enumsOf(project, call) ?? []) : []))) {
    const facts = enumFacts(each);
    if (facts) enums.set(each.name, facts);
  }
  for (const { name, original } of attributes.values()) {
    const facts = enums.get(original ?? "");
    if (facts) enums.set(name, facts);
  }
  const columns = [...attributes.values()].filter(({ isColumn }) => isColumn);
  return {
    columns: model.table && Object.fromEntries(columns.map(({ name, type }) => [name, type])),
    primaryKey: primaryKeyOf(model),
    associations: Object.fromEntries([
      ...[
        ...calls.flatMap(impliedAssociations),
        ...composedIn(models, model),
        ...joinAssociationsOf(models, model),
      ].map((name) => [name, null] as const),
      ...[...associationsOf(models, model).values()].map(
        (each) => [each.name, targetOf(models, model, each) ?? null] as const,
      ),
    ]),
    hasMoreAssociations,
    enums: Object.fromEntries(enums),
    hasDefaultScope: calls.some(({ name }) => name === "default_scope"),
  };
}
