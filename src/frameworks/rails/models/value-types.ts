import { BOOL, IMPLICIT_NIL, instance, literal, NIL, union, UNTYPED } from "../../../types/construct.js";
import type { Type } from "../../../types/type.js";

/** The type of an attribute. It is JSON data, and can be written as RBS or as a type. */
export interface ValueType {
  /** A class, `bool`, or an enum's names. Absent if it is not known. */
  readonly base?: string | readonly string[];
  readonly isArray?: boolean;
  /** `implicit` where nil is possible but rarely meant, which only `strict` asks to be handled. */
  readonly nil?: "explicit" | "implicit";
}

const CLASSES: Readonly<Record<string, string>> = {
  String: "string immutable_string text citext uuid binary blob enum xml macaddr ltree tsvector",
  Integer: "integer bigint smallint serial bigserial primary_key big_integer unsigned_integer unsigned_bigint",
  Float: "float",
  BigDecimal: "decimal money",
  bool: "boolean",
  Date: "date",
  "ActiveSupport::TimeWithZone": "datetime timestamp timestamptz time",
  IPAddr: "inet cidr",
};

const CLASS_BY_TYPE: ReadonlyMap<string, string> = new Map(
  Object.entries(CLASSES).flatMap(([name, types]) => types.split(" ").map((type) => [type, name] as const)),
);

/** The class that Rails casts to, for a type as a migration or `attribute` names it. */
export function classOfType(type: string | undefined): string | undefined {
  return CLASS_BY_TYPE.get(type ?? "");
}

function valueSyntax({ base, isArray, nil }: ValueType): string {
  const name = typeof base === "string" ? (base === "bool" ? base : `::${base}`) : undefined;
  const element = typeof base === "object" ? `(${base.map((each) => JSON.stringify(each)).join(" | ")})` : name;
  if (isArray) return `::Array[${element ?? "untyped"}]${nil === "explicit" ? "?" : ""}`;
  return element === undefined ? "untyped" : element + (nil === "explicit" ? "?" : "");
}

/** The method type of a reader. */
export function readerSyntax(type: ValueType): string {
  return `${type.nil === "implicit" ? "%a{implicitly-returns-nil} " : ""}() -> ${valueSyntax(type)}`;
}

export function valueType({ base, isArray, nil }: ValueType): Type {
  if (base === undefined && !isArray) return UNTYPED;
  const element =
    typeof base === "object"
      ? union(base.map((value) => literal({ base: "String", value })))
      : base === "bool"
        ? BOOL
        : base === undefined
          ? UNTYPED
          : instance(base);
  const value = isArray ? instance("Array", [element]) : element;
  return nil ? union([value, nil === "explicit" ? NIL : IMPLICIT_NIL]) : value;
}
