import type { Place } from "../../../source/span.js";

export interface Column {
  readonly name: string;
  /** As a migration names it: `string`, `datetime`, or any other word for a type that Gloss does not know. */
  readonly type: string;
  readonly isArray: boolean;
  readonly isNullable: boolean;
  /** The database gives it a value other than null. */
  readonly hasDefault: boolean;
  readonly place: Place;
}

export interface Table {
  readonly name: string;
  readonly columns: Column[];
  /** Empty if it has none. */
  primaryKey: readonly string[];
  readonly place: Place;
}

/** A decimal with a precision and no scale holds whole numbers, and Rails reads it as an Integer. */
export function decimalType(precision: number | undefined, scale: number | undefined): string {
  return precision !== undefined && !scale ? "integer" : "decimal";
}
