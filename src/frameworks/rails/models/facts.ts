import type { ValueType } from "./value-types.js";

export const MODEL_FACT = "rails/model";
/** On `ActiveRecord::Base`: the columns of each table. */
export const TABLES_FACT = "rails/tables";

export interface EnumFacts {
  readonly names: readonly string[];
  /** The strings that are stored, which Rails takes as well. Absent if they are not known. */
  readonly stored?: readonly string[];
  /** With `validate:`, any value may be assigned. */
  readonly isValidated: boolean;
}

/** What the rules for a model's keys need. */
export interface ModelFacts {
  /** With their aliases. Absent if the table is not known. */
  readonly columns?: Readonly<Record<string, ValueType>>;
  readonly primaryKey?: string;
  /** Each with its model, if that is known. */
  readonly associations: Readonly<Record<string, string | null>>;
  /** A computed name or an unknown macro may add associations. */
  readonly hasMoreAssociations: boolean;
  /** Names that a gem may let queries use as if they were columns. */
  readonly otherKeys: readonly string[];
  readonly enums: Readonly<Record<string, EnumFacts>>;
  readonly hasDefaultScope: boolean;
}

export type TablesFacts = Readonly<Record<string, readonly string[]>>;

/** A key of JSON data, which may be any word that a user wrote. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
