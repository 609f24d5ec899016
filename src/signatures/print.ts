import { printLiteral } from "../types/print.js";
import {
  type Declaration,
  type FunctionSyntax,
  isKeyword,
  type Member,
  type MethodTypeSyntax,
  type NamedTypeSyntax,
  type ParameterSyntax,
  type RecordFieldSyntax,
  type TypeParameterSyntax,
  type TypeSyntax,
} from "./ast.js";

// Syntax back to text, the inverse of parsing.

const PLAIN_NAME = /^[A-Za-z_]\w*[?!]?$/;
const PLAIN_METHOD = /^(?:[A-Za-z_]\w*[?!=]?|\[\]=?|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?|[-+]@?|\*\*?|[|&/%~`^])$/;
const VARIANCES = { invariant: "", covariant: "out ", contravariant: "in " } as const;
const PARAMETER_PREFIXES = {
  required: "",
  optional: "?",
  rest: "*",
  keyword: "",
  optionalKeyword: "?",
  keywordRest: "**",
} as const;

function quoted(name: string, plain: RegExp): string {
  return plain.test(name) ? name : `\`${name}\``;
}

function bracketed(texts: readonly string[]): string {
  return texts.length > 0 ? `[${texts.join(", ")}]` : "";
}

export function printTypeArguments(args: readonly TypeSyntax[]): string {
  return bracketed(args.map(printTypeSyntax));
}

export function printTypeSyntax(type: TypeSyntax): string {
  switch (type.kind) {
    case "named":
      return type.name + printTypeArguments(type.args);
    case "base":
      return type.name;
    case "singleton":
      return `singleton(${type.name})`;
    case "literal":
      return printLiteral(type.literal);
    case "optional": {
      // `:a?` would read as one symbol.
      const isLoose =
        type.type.kind === "optional" || (type.type.kind === "literal" && type.type.literal.base === "Symbol");
      return `${isLoose ? `(${printTypeSyntax(type.type)})` : printOperand(type.type)}?`;
    }
    case "union":
      return type.members.map(printOperand).join(" | ");
    case "intersection":
      return type.members.map(printOperand).join(" & ");
    case "tuple": {
      const elements = type.elements.map(printTypeSyntax).join(", ");
      return type.frozen ? `{${elements}}` : `[${elements || " "}]`;
    }
    case "record":
      return `{ ${type.fields.map(printField).join(", ")} }`;
    case "proc":
      return `^${printFunction(type.function)}`;
  }
}

function printOperand(type: TypeSyntax): string {
  const isLoose = type.kind === "union" || type.kind === "intersection" || type.kind === "proc";
  return isLoose ? `(${printTypeSyntax(type)})` : printTypeSyntax(type);
}

function printField({ key, type, optional }: RecordFieldSyntax): string {
  const label = key.base === "Symbol" && PLAIN_NAME.test(key.value) ? `${key.value}:` : `${printLiteral(key)} =>`;
  // `?:a` is fine, but `?` before a string reads as Ruby's character literal.
  return `${optional ? (key.base === "Symbol" ? "?" : "? ") : ""}${label} ${printTypeSyntax(type)}`;
}

function printParameter({ kind, name, type, wholeRecord }: ParameterSyntax): string {
  const [prefix, text] = [wholeRecord ? "** **" : PARAMETER_PREFIXES[kind], printTypeSyntax(type)];
  if (name === undefined) return prefix + text;
  return isKeyword({ kind })
    ? `${prefix}${quoted(name, PLAIN_NAME)}: ${text}`
    : `${prefix}${text} ${quoted(name, /^[A-Za-z_]\w*$/)}`;
}

export function printFunction({ parameters, anyArguments, selfType, block, returns }: FunctionSyntax): string {
  return [
    `(${anyArguments ? "?" : parameters.map(printParameter).join(", ")})`,
    ...(selfType ? [`[self: ${printTypeSyntax(selfType)}]`] : []),
    ...(block ? [`${block.required ? "" : "?"}{ ${printFunction(block.function)} }`] : []),
    `-> ${printOperand(returns)}`,
  ].join(" ");
}

export function printTypeParameterList(parameters: readonly TypeParameterSyntax[]): string {
  const print = (parameter: TypeParameterSyntax): string =>
    `${parameter.unchecked ? "unchecked " : ""}${VARIANCES[parameter.variance]}${parameter.name}` +
    (parameter.bound ? ` < ${printTypeSyntax(parameter.bound)}` : "") +
    (parameter.lowerBound ? ` > ${printTypeSyntax(parameter.lowerBound)}` : "") +
    (parameter.default ? ` = ${printTypeSyntax(parameter.default)}` : "");
  return bracketed(parameters.map(print));
}

function printAnnotation(text: string): string {
  const [open, close] = ["{}", "()", "[]", "<>"].find((pair) => !text.includes(pair.charAt(1))) ?? "||";
  return `%a${open ?? ""}${text}${close ?? ""}`;
}

export function printMethodType(type: MethodTypeSyntax): string {
  const parts = [...type.annotations.map(printAnnotation), printTypeParameterList(type.typeParameters)];
  return [...parts.filter((part) => part !== ""), printFunction(type.function)].join(" ");
}

function memberLines(member: Member): string[] {
  if (member.kind === "mixin") return [`${member.how} ${printTypeSyntax(member.target)}`];
  const side = { instance: "", singleton: "self.", both: "self?." }[member.side];
  if (member.kind === "variable") return [`${side}${member.name}: ${printTypeSyntax(member.type)}`];
  const name = side + quoted(member.name, PLAIN_METHOD);
  if (member.kind === "alias") return [`alias ${name} ${side}${quoted(member.original, PLAIN_METHOD)}`];
  // RBS has no `protected`. Public is the reading that refuses no correct call.
  const visibility = member.visibility === "private" && member.side !== "both" ? "private " : "";
  if (member.kind === "attribute") {
    const variable = member.variable === `@${member.name}` ? "" : ` (${member.variable ?? ""})`;
    return [`${visibility}attr_${member.access} ${name}${variable}: ${printTypeSyntax(member.type)}`];
  }
  const head = `${visibility}def ${name}`;
  const types = [...member.overloads.map(printMethodType), ...(member.extendsOverloads ? ["..."] : [])];
  return types.map((type, index) => (index === 0 ? `${head}: ${type}` : `${" ".repeat(head.length)}| ${type}`));
}

/** Gives the comment lines that go above a declaration or member. */
export type Comments = (item: Declaration | Member) => readonly string[];

function declarationLines(declaration: Declaration, comments: Comments): string[] {
  const { name } = declaration;
  switch (declaration.kind) {
    case "constant":
    case "global":
      return [`${name}: ${printTypeSyntax(declaration.type)}`];
    case "typeAlias":
      return [
        `type ${name}${printTypeParameterList(declaration.typeParameters)} = ${printTypeSyntax(declaration.type)}`,
      ];
    case "moduleAlias":
      return [`${declaration.keyword} ${name} = ${declaration.original}`];
    default: {
      const { kind, typeParameters, superclass, selfTypes, members, declarations } = declaration;
      const parents: readonly NamedTypeSyntax[] = superclass ? [superclass] : selfTypes;
      const tail = parents.length > 0 ? ` ${superclass ? "<" : ":"} ${parents.map(printTypeSyntax).join(", ")}` : "";
      const items = [...declarations, ...members].sort((a, b) => a.span.start - b.span.start);
      const body = printItems(items, comments).map((line) => line && `  ${line}`);
      return [`${kind} ${name}${printTypeParameterList(typeParameters)}${tail}`, ...body, "end"];
    }
  }
}

const MEMBER_KINDS: ReadonlySet<string> = new Set(["method", "attribute", "variable", "mixin", "alias"]);

function isMember(item: Declaration | Member): item is Member {
  return MEMBER_KINDS.has(item.kind);
}

/** As lines. One-line items of a kind stand together, and a blank line sets off all others. */
export function printItems(items: readonly (Declaration | Member)[], comments: Comments = () => []): string[] {
  let previous: { kind: string; isShort: boolean } | undefined;
  return items.flatMap((item) => {
    const lines = [
      ...comments(item),
      ...(item.annotations ?? []).map(printAnnotation),
      ...(isMember(item) ? memberLines(item) : declarationLines(item, comments)),
    ];
    const isShort = lines.length === 1;
    const isApart = previous && !(previous.isShort && isShort && previous.kind === item.kind);
    previous = { kind: item.kind, isShort };
    return isApart ? ["", ...lines] : lines;
  });
}
