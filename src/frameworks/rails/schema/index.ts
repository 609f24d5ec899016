import { cached } from "../../../source/maps.js";
import type { InputFile } from "../../framework.js";
import { readSchemaRb } from "./schema-rb.js";
import { readStructureSql } from "./structure-sql.js";
import type { Table } from "./table.js";

/** The tables of every database, by name. */
export type Schema = ReadonlyMap<string, Table>;

const tablesByFile = new WeakMap<InputFile, readonly Table[]>();

export function isSchemaFile({ name }: InputFile): boolean {
  return /^db\/.*(schema\.rb|structure\.sql)$/.test(name);
}

export function readSchema(inputs: readonly InputFile[]): Schema {
  const schema = new Map<string, Table>();
  for (const file of inputs.filter(isSchemaFile)) {
    const read = file.name.endsWith(".sql") ? readStructureSql : readSchemaRb;
    for (const table of cached(tablesByFile, file, () => read(file))) {
      const other = schema.get(table.name);
      schema.set(table.name, other ? merged(other, table) : table);
    }
  }
  return schema;
}

/** Two databases may each have a table of one name, and a model of that name may use either. */
function merged(first: Table, second: Table): Table {
  const columns = new Map(first.columns.map((column) => [column.name, column]));
  for (const column of second.columns) {
    const other = columns.get(column.name) ?? column;
    const isSame = other.type === column.type && other.isArray === column.isArray;
    columns.set(column.name, isSame ? other : { ...other, type: "unknown", isArray: false });
  }
  return { ...first, columns: [...columns.values()] };
}
