import type { LiteralValue } from "../signatures/ast.js";
import { variableBehind } from "./construct.js";
import type { Parameter, RecordField, Signature, Type, TypeParameter } from "./type.js";

export interface PrintOptions {
  /** Show the nil of `a[i]` and the like, which only `strict` cares about. */
  readonly implicitNil?: boolean;
}

const PLAIN_SYMBOL = /^[\p{L}_][\p{L}\p{N}_]*[?!]?$/u;

export function printLiteral({ base, value }: LiteralValue): string {
  if (base === "String") return JSON.stringify(value);
  if (base === "Symbol") return `:${PLAIN_SYMBOL.test(value) ? value : JSON.stringify(value)}`;
  return String(value);
}

export function printType(type: Type, options: PrintOptions = {}): string {
  const list = (types: readonly Type[]): string => types.map((each) => printType(each, options)).join(", ");
  switch (type.kind) {
    case "instance":
    case "interface":
    case "alias": {
      if (variableBehind(type)) return `singleton(${list(type.args)})`;
      const isEmpty = type.kind === "instance" && type.growable === true;
      const args = type.args.map((arg): Type => (isEmpty && arg.kind === "bot" ? { kind: "untyped" } : arg));
      return args.length > 0 ? `${type.name}[${list(args)}]` : type.name;
    }
    case "singleton":
      return `singleton(${type.name})`;
    case "literal":
      return printLiteral(type.literal);
    case "enumMember":
      return `${type.enumName}::${type.name}`;
    case "union":
      return printUnion(type.members, options);
    case "intersection":
      return type.members.map((member) => printOperand(member, options)).join(" & ");
    case "tuple":
      return type.frozen ? `{${list(type.elements)}}` : `[${list(type.elements) || " "}]`;
    case "record":
      return `{ ${type.fields.map((field) => printField(field, options)).join(", ")} }`;
    case "proc":
      return `^${printSignature(type.signature, options)}`;
    case "variable":
      return type.name;
    case "instanceOfSelf":
      return "instance";
    case "classOfSelf":
      return "class";
    default:
      return type.kind;
  }
}

/** Parenthesised where it would otherwise run into what follows. */
function printOperand(type: Type, options: PrintOptions): string {
  const text = printType(type, options);
  const isLoose =
    type.kind === "proc" ||
    type.kind === "intersection" ||
    (type.kind === "union" && /[^?]$/.test(text) && text.includes(" | "));
  return isLoose ? `(${text})` : text;
}

function printUnion(members: readonly Type[], options: PrintOptions): string {
  const isNilable = members.some((member) => member.kind === "nil" && (!member.implicit || options.implicitNil));
  const others = members.filter((member) => member.kind !== "nil");
  let texts = [
    ...new Set(others.map((member) => (others.length > 1 || isNilable ? printOperand : printType)(member, options))),
  ];
  if (texts.includes("true") && texts.includes("false")) {
    texts = texts.filter((text) => text !== "false").map((text) => (text === "true" ? "bool" : text));
  }
  const [only] = texts;
  if (!isNilable) return texts.join(" | ");
  // `:a?` would read as a symbol.
  return texts.length === 1 && only !== undefined && !only.startsWith(":") ? `${only}?` : [...texts, "nil"].join(" | ");
}

function printField({ key, type, optional }: RecordField, options: PrintOptions): string {
  const label = key.base === "Symbol" && PLAIN_SYMBOL.test(key.value) ? `${key.value}:` : `${printLiteral(key)} =>`;
  return `${optional ? "?" : ""}${label} ${printType(type, options)}`;
}

export function printParameter({ kind, name, type, wholeRecord }: Parameter, options: PrintOptions = {}): string {
  const text = printType(type, options);
  if (kind === "keyword" || kind === "optionalKeyword") return `${kind === "keyword" ? "" : "?"}${name ?? ""}: ${text}`;
  const prefix = { required: "", optional: "?", rest: "*", keywordRest: wholeRecord ? "** **" : "**" }[kind];
  return name !== undefined && /^\w+$/.test(name) ? `${prefix}${text} ${name}` : `${prefix}${text}`;
}

export function printTypeParameters(parameters: readonly TypeParameter[], options: PrintOptions = {}): string {
  const texts = parameters.map(({ name, bound, lowerBound }) =>
    [name, bound && `< ${printType(bound, options)}`, lowerBound && `> ${printType(lowerBound, options)}`]
      .filter(Boolean)
      .join(" "),
  );
  return texts.length > 0 ? `[${texts.join(", ")}]` : "";
}

/** In RBS's method type syntax. */
export function printSignature(signature: Signature, options: PrintOptions = {}): string {
  const { typeParameters, parameters, anyArguments, block, selfType, returns } = signature;
  return [
    printTypeParameters(typeParameters, options),
    `(${anyArguments ? "?" : parameters.map((parameter) => printParameter(parameter, options)).join(", ")})`,
    selfType ? `[self: ${printType(selfType, options)}]` : "",
    block ? `${block.required ? "" : "?"}{ ${printSignature(block.signature, options)} }` : "",
    `-> ${printOperand(returns, options)}`,
  ]
    .filter((part) => part !== "")
    .join(" ");
}
