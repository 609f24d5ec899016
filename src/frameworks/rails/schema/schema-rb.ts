import * as ruby from "../../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../../frontend/ruby/parts.js";
import { walk } from "../../../frontend/ruby/walk.js";
import { flattened, isFalse, isSet, type Literal, optionOf, positionalOf, textOf } from "../../../index/literal.js";
import { readLiteral } from "../../../index/read-literal.js";
import type { Place } from "../../../source/span.js";
import type { InputFile } from "../../framework.js";
import { type Column, decimalType, type Table } from "./table.js";

const NOT_COLUMNS = /^(index|foreign_key|\w+_constraint)$/;

function columnOf(name: string, declared: string, args: readonly Literal[], place: Place): Column {
  const number = (option: string): number | undefined => {
    const value = optionOf(args, option);
    return value?.kind === "integer" ? value.value : undefined;
  };
  const type = declared === "virtual" ? (textOf(optionOf(args, "type")) ?? declared) : declared;
  return {
    name,
    type: type === "decimal" || type === "numeric" ? decimalType(number("precision"), number("scale")) : type,
    isArray: isSet(optionOf(args, "array")),
    isNullable: !isFalse(optionOf(args, "null")) && type !== "primary_key",
    hasDefault: (optionOf(args, "default")?.kind ?? "nil") !== "nil",
    place,
  };
}

/** The columns that one line of a `create_table` block makes. */
function columnsOf(method: string, args: readonly Literal[], line: Place): Column[] {
  if (NOT_COLUMNS.test(method)) return [];
  if (method === "timestamps") {
    const isNullable = isSet(optionOf(args, "null"));
    return ["created_at", "updated_at"].map((name) => ({ ...columnOf(name, "datetime", args, line), isNullable }));
  }
  const names = method === "column" ? args.slice(0, 1) : positionalOf(args);
  return names.flatMap((literal) => {
    const name = textOf(literal);
    const place = { file: line.file, span: literal.span };
    if (name === undefined) return [];
    if (method !== "references" && method !== "belongs_to") {
      return columnOf(name, method === "column" ? (textOf(args[1]) ?? "unknown") : method, args, place);
    }
    const id = columnOf(`${name}_id`, textOf(optionOf(args, "type")) ?? "bigint", args, place);
    return isSet(optionOf(args, "polymorphic")) ? [id, columnOf(`${name}_type`, "string", args, place)] : [id];
  });
}

function tableOf(name: string, args: readonly Literal[], place: Place): Table {
  const id = optionOf(args, "id");
  const key = optionOf(args, "primary_key");
  const primaryKey = key ? flattened([key]).flatMap((each) => textOf(each) ?? []) : isFalse(id) ? [] : ["id"];
  const [only] = primaryKey;
  if (isFalse(id) || key?.kind === "array" || only === undefined) return { name, columns: [], primaryKey, place };
  const type = textOf(id?.kind === "hash" ? optionOf([id], "type") : id) ?? "bigint";
  return {
    name,
    columns: [{ name: only, type, isArray: false, isNullable: false, hasDefault: false, place }],
    primaryKey,
    place,
  };
}

export function readSchemaRb(input: InputFile): Table[] {
  const file = input.parse();
  const literals = (call: ruby.CallNode): Literal[] => argumentNodes(call).map((node) => readLiteral(file, node));
  const tables: Table[] = [];
  // A half-read table would make its model reject columns that it has.
  if (file.diagnostics.some(({ code }) => code === "syntax")) return tables;
  walk(file.program, (node) => {
    if (!(node instanceof ruby.CallNode) || (node.name !== "create_table" && node.name !== "add_column")) return;
    const args = literals(node);
    const [first] = args;
    const name = textOf(first)?.replace(/^public\./, "");
    if (!first || name === undefined) return;
    const place = { file: input.path, span: first.span };
    if (node.name === "add_column") {
      tables.find((table) => table.name === name)?.columns.push(...columnsOf("column", args.slice(1), place));
      return;
    }
    const table = tableOf(name, args, place);
    const body = node.block instanceof ruby.BlockNode ? node.block.body : null;
    for (const line of body instanceof ruby.StatementsNode ? body.body : []) {
      if (line instanceof ruby.CallNode) table.columns.push(...columnsOf(line.name, literals(line), place));
    }
    tables.push(table);
  });
  return tables;
}
