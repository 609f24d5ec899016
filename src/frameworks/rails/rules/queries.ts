// Calls whose keys are columns or associations, and the types of what they read.

import { flattened, type Literal, optionOf, optionsOf, textOf } from "../../../index/literal.js";
import { instance, UNTYPED } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";
import type { CallRefinement, CallRule, CallSite } from "../../framework.js";
import { type ModelFacts, own } from "../models/facts.js";
import { RECORD } from "../models/model.js";
import { SQL_NAMES_FACT } from "../models/sql-names.js";
import { type ValueType, valueType } from "../models/value-types.js";
import { RELATIONS } from "../names.js";
import { WIDENS_QUERY } from "../query-filters.js";
import { checkEnumValue, isList, oneOrMany } from "./attributes.js";
import { filteredRecords, unmarked } from "./present-attributes.js";
import { answers, modelFacts, reportUnknown, subjectOf, tablesOf } from "./receiver.js";
import { checkBinds, checkSqlColumns } from "./sql-fragments.js";
import { noteAssigned } from "./assigned-values.js";

/** Methods of a relation that bring in no other table, and no name of their own. */
const KEEPS_TO_ONE_TABLE = /^(all|where|not|rewhere|order|reorder|limit|offset|distinct|unscoped|none|lock|preload)$/;

/** The names that `count`, `sum` and the like give their results in a grouped query. */
const CALCULATED = /^(count|sum|average|minimum|maximum)_/;

/** These take `touch:` among their columns. */
const TAKES_TOUCH = /^update_(columns|counters)$/;

/** With single-table inheritance, the records of a class include those of its subclasses. */
function familyOf(call: CallSite, model: string): ModelFacts[] {
  return [model, ...call.descendantsOf(model)].flatMap((name) => modelFacts(call, name) ?? []);
}

function checkConditions(call: CallSite, model: string | null | undefined, conditions: Literal | undefined): void {
  const facts = modelFacts(call, model);
  if (!model || !facts || conditions?.kind !== "hash") return;
  const { columns, associations } = facts;
  for (const { key, value } of conditions.entries) {
    const name = textOf(key);
    if (name === undefined || name.includes(".")) continue;
    if (own(columns, name)) checkEnumValue(call, facts, name, value);
    else if (value.kind === "hash") checkJoined(call, facts, name, value);
    else if (columns && !Object.hasOwn(associations, name) && !mayBeCondition(call, model, name, value)) {
      reportUnknown(call, key, name, model, "column or association", Object.keys({ ...columns, ...associations }));
    }
  }
}

function mayBeCondition(call: CallSite, model: string, name: string, value: Literal): boolean {
  if (modelFacts(call, model)?.otherKeys.includes(name)) return true;
  // A computed value may be a hash, for the columns of another table.
  if (value.kind !== "symbol" && value.kind !== "string" && own(tablesOf(call), name)) return true;
  const isAssociation = ({ associations, columns }: ModelFacts): boolean =>
    Object.hasOwn(associations, name) || Boolean(own(columns, name));
  if (subjectOf(call)?.mayBeBelow && familyOf(call, model).some(isAssociation)) return true;
  return (
    modelFacts(call, model)?.hasMoreAssociations === true &&
    answers(call, { name: model, mayBeBelow: false }, name) &&
    Boolean(own(modelFacts(call, model)?.columns, `${name}_id`))
  );
}

/** `where(authors: { name: "" })` names a table or an association. Any other name may be an alias in SQL. */
function checkJoined(call: CallSite, facts: ModelFacts, name: string, conditions: Literal): void {
  const target = own(facts.associations, name);
  const columns = own(tablesOf(call), name);
  if (target !== undefined || !columns || conditions.kind !== "hash") return checkConditions(call, target, conditions);
  for (const { key, value } of conditions.entries) {
    const column = textOf(key);
    // Rails may find the table's model among the joins, and then takes its associations too.
    if (column === undefined || value.kind === "hash" || columns.includes(column) || columns.includes(`${column}_id`))
      continue;
    if (value.kind === "computed" || value.kind === "call") {
      call.reportSlip(key.span, "unknown-attribute", `the table \`${name}\` has no column \`${column}\``, {
        name: column,
        candidates: columns,
      });
    } else {
      call.report(key.span, "unknown-attribute", `the table \`${name}\` has no column \`${column}\``, {
        name: column,
        candidates: columns,
      });
    }
  }
}

/** The type of a column that `order`, `pluck` and the like name. They also take a column of a joined table. */
function columnNamed(call: CallSite, literal: Literal): ValueType | undefined {
  const subject = subjectOf(call);
  const facts = modelFacts(call, subject?.name);
  const name = textOf(literal);
  if (!subject || !facts?.columns || name === undefined) return undefined;
  const column = own(facts.columns, name);
  if (column || literal.kind !== "symbol" || !/^\w+$/.test(name) || name === "all") return column;
  if (facts.otherKeys.includes(name) || (call.fact(RECORD, SQL_NAMES_FACT) as string[] | undefined)?.includes(name))
    return undefined;
  const isAlone =
    !facts.hasDefaultScope && !subject.mayBeBelow && call.chain?.every((each) => KEEPS_TO_ONE_TABLE.test(each));
  const spelling = { name, candidates: Object.keys(facts.columns) };
  const message = `\`${subject.name}\` has no column \`${name}\``;
  if (isAlone || !Object.values(tablesOf(call)).some((columns) => columns.includes(name))) {
    call.report(literal.span, "unknown-attribute", message, spelling);
  }
  return undefined;
}

export function checkAssociations(call: CallSite, model: string | null | undefined, names: readonly Literal[]): void {
  const facts = modelFacts(call, model);
  if (!model || !facts) return;
  const check = (key: Literal, nested?: Literal): void => {
    const name = key.kind === "symbol" ? key.value : undefined;
    if (name === undefined) return;
    if (Object.hasOwn(facts.associations, name))
      return checkAssociations(call, facts.associations[name], nested ? [nested] : []);
    const family = familyOf(call, model);
    if (family.some(({ associations }) => Object.hasOwn(associations, name))) return;
    const report = family.some(({ hasMoreAssociations }) => hasMoreAssociations) ? "reportSlip" : "report";
    const spelling = { name, candidates: Object.keys(facts.associations) };
    call[report](key.span, "unknown-attribute", `\`${model}\` has no association \`${name}\``, spelling);
  };
  for (const literal of flattened(names)) {
    if (literal.kind === "hash") for (const { key, value } of literal.entries) check(key, value);
    else check(literal);
  }
}

function pluck(call: CallSite): CallRefinement | undefined {
  checkSqlColumns(call);
  const facts = modelFacts(call, subjectOf(call)?.name);
  const columns =
    call.name === "ids"
      ? [own(facts?.columns, facts?.primaryKey ?? "")]
      : call.args.map((each) => columnNamed(call, each));
  if (columns.length === 0 || call.args.some((each) => each.kind !== "symbol" && !/^\w+$/.test(textOf(each) ?? "")))
    return undefined;
  // `where.not` has most often just left out the rows without a value.
  const isFiltered = call.chain?.includes("not");
  const types = columns.map((column) =>
    valueType(isFiltered && column?.nil ? { ...column, nil: "implicit" } : (column ?? {})),
  );
  const row: Type = types.length === 1 ? (types[0] ?? UNTYPED) : { kind: "tuple", elements: types };
  if (call.name !== "pick") return { result: instance("Array", [row]) };
  return columns.length === 1
    ? { result: valueType({ ...columns[0], nil: columns[0]?.nil ?? "implicit" }) }
    : undefined;
}

function calculate(call: CallSite): CallRefinement | undefined {
  const column = call.args[0] && !call.hasBlock ? columnNamed(call, call.args[0]) : undefined;
  if (typeof column?.base !== "string" || column.isArray || call.name === "average") return undefined;
  if (call.name === "sum" && column.base === "bool") return undefined;
  return { result: valueType({ base: column.base, nil: call.name === "sum" ? undefined : "implicit" }) };
}

/** One id gives a record, and a list of them gives a list. A value of unknown type is taken for one id. */
function find(call: CallSite): CallRefinement | undefined {
  const [first, second] = call.args;
  // FriendlyId's `find` takes this.
  if (optionOf(call.args, "allow_nil")) return { result: UNTYPED };
  if (!first || call.hasBlock) return undefined;
  if (first.kind === "hash" && first.entries.every(({ key }) => key.kind === "symbol"))
    call.report(
      first.span,
      "argument-type",
      "`find` takes ids; to search by other columns, use `find_by` or `find_by!`",
    );
  const facts = modelFacts(call, subjectOf(call)?.name);
  const isMany = second !== undefined || isList(call.typeOf(first));
  // With a composite key, a list may be one id.
  const isInDoubt = isMany
    ? facts?.columns && facts.primaryKey === undefined
    : first.kind === "splat" || /ids\b/.test(call.sourceOf(first));
  if (isInDoubt) return { result: UNTYPED };
  return isMany ? { result: instance("Array", [call.result]) } : oneOrMany(call, first);
}

export const QUERY_RULES: Readonly<Record<string, CallRule>> = {
  "rails/where": (call) => {
    checkConditions(call, subjectOf(call)?.name, call.args[0]);
    checkBinds(call);
    if (call.name !== "exists?") checkSqlColumns(call, 1);
    return filteredRecords(call);
  },
  "rails/binds": checkBinds,
  /** `or` and `and`. */
  "rails/combine": (call) => {
    const [other] = call.args;
    if (other?.kind === "hash" || other?.kind === "string")
      call.report(
        other.span,
        "argument-type",
        `\`${call.name}\` takes a relation; put these conditions in a \`where\``,
      );
    return WIDENS_QUERY.test(call.name) ? unmarked(call) : undefined;
  },
  "rails/scope": (call) => {
    const [, body] = call.args;
    const type = body && body.kind !== "closure" ? call.typeOf(body) : undefined;
    if (body && type?.kind === "instance" && RELATIONS.includes(type.name))
      call.report(body.span, "argument-type", "the body of a scope must be a lambda, such as `-> { ... }`");
  },
  "rails/associations": (call) => {
    checkAssociations(call, subjectOf(call)?.name, call.args);
    return filteredRecords(call);
  },
  "rails/order": (call) => {
    checkSqlColumns(call);
    for (const literal of flattened(call.args)) {
      for (const { key, value } of literal.kind === "hash" ? literal.entries : [{ key: literal, value: undefined }]) {
        if (value?.kind !== "hash" && !CALCULATED.test(textOf(key) ?? "")) columnNamed(call, key);
        const direction = textOf(value);
        if (value && direction !== undefined && !/^(asc|desc)$/i.test(direction))
          call.report(
            value.span,
            "argument-type",
            `the direction must be \`asc\` or \`desc\`, but this is \`${direction}\``,
          );
      }
    }
  },
  /** A calculation also groups by the records of an association. */
  "rails/group": (call) => {
    checkSqlColumns(call);
    const associations = modelFacts(call, subjectOf(call)?.name)?.associations ?? {};
    for (const literal of flattened(call.args))
      if (!Object.hasOwn(associations, textOf(literal) ?? "")) columnNamed(call, literal);
  },
  "rails/column": (call) => void (call.args[0] && columnNamed(call, call.args[0])),
  /** `insert_all` and the like. */
  "rails/rows": (call) => {
    const subject = subjectOf(call);
    const facts = modelFacts(call, subject?.name);
    if (!subject || !facts?.columns) return;
    for (const { key } of flattened(call.args.slice(0, 1)).flatMap((row) => optionsOf([row]))) {
      const name = textOf(key);
      if (name !== undefined && !own(facts.columns, name))
        reportUnknown(call, key, name, subject.name, "column", Object.keys(facts.columns));
    }
  },
  "rails/select": (call) => {
    const columns = flattened(call.args).map((each) => columnNamed(call, each));
    const model = subjectOf(call);
    const isPlain = model && !model.mayBeBelow && columns.length > 0 && !columns.includes(undefined);
    return isPlain ? { result: instance("ActiveRecord::Relation", [instance(model.name)]) } : undefined;
  },
  /** Calls that write columns directly. */
  "rails/columns": (call) => {
    const subject = subjectOf(call);
    const facts = modelFacts(call, subject?.name);
    // On a class, `update_counters` takes the id first.
    const first = call.name === "update_counters" ? call.args.at(-1) : call.args[0];
    if (!subject || !facts?.columns || !first) return;
    const entries =
      first.kind === "hash"
        ? first.entries
        : call.name === "update_all"
          ? []
          : [{ key: first, value: call.name.endsWith("_counter") ? undefined : call.args[1] }];
    for (const { key, value } of entries) {
      const name = textOf(key);
      if (name === undefined || (name === "touch" && TAKES_TOUCH.test(call.name))) continue;
      if (!own(facts.columns, name)) reportUnknown(call, key, name, subject.name, "column", Object.keys(facts.columns));
      else if (value) checkEnumValue(call, facts, name, value);
      if (value && /^update_columns?$/.test(call.name)) noteAssigned(call, name, call.typeOf(value));
    }
  },
  "rails/touch": (call) => {
    const subject = subjectOf(call);
    const columns = modelFacts(call, subject?.name)?.columns;
    if (!subject || !columns) return;
    for (const literal of call.args) {
      const name = textOf(literal);
      if (name === undefined) continue;
      const column = own(columns, name);
      if (column) noteAssigned(call, name, valueType({ ...column, nil: undefined }));
      else reportUnknown(call, literal, name, subject.name, "column", Object.keys(columns));
    }
  },
  "rails/pluck": pluck,
  "rails/calculate": calculate,
  "rails/find": find,
};
