import type { Span } from "../source/span.js";
import type { AttributeMember, Member, MethodMember, MethodTypeSyntax, Side, TypeSyntax, Visibility } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { readMethodType, readNamedType, readType, unquoteName } from "./read-type.js";

const METHOD_NAME =
  /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[?!=]?|`[^ :`][^`]*`|\[\]=?|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?|[-+]@?|\*\*?|[|&/%~`^]/y;
const SINGLETON = /self\s*\./y;
const BOTH_SIDES = /self\?\s*\./y;
const VARIABLE = /@@?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;

/** What stands above a member or declaration. */
export interface MemberPrefix {
  doc?: Span;
  annotations?: readonly string[];
}

export type Overloads = Pick<MethodMember, "overloads" | "extendsOverloads">;
export type OverloadsReader = (context: MemberContext, name: Span) => Overloads;

export interface MemberContext {
  readonly cursor: Cursor;
  readonly readOverloads: OverloadsReader;
  /** Runs `read`; if that fails, reports it, skips to the next member and answers `undefined`. */
  attempt<T>(read: (cursor: Cursor) => T): T | undefined;
}

/** A broken type becomes `untyped`, so that what it describes still exists. */
export function readTypeOrUntyped(context: MemberContext, span: Span): TypeSyntax {
  return context.attempt(readType) ?? { kind: "base", name: "untyped", span };
}

function readSide(cursor: Cursor): Side {
  return cursor.take(SINGLETON) === undefined ? "instance" : "singleton";
}

function readName(cursor: Cursor): { name: string; span: Span } {
  const start = cursor.position;
  const name = cursor.take(METHOD_NAME) ?? cursor.expected("a method name");
  return { name: unquoteName(name), span: cursor.span(start) };
}

function readOverloads(cursor: Cursor): Overloads {
  const overloads: MethodTypeSyntax[] = [];
  cursor.expect(":", "after the method's name");
  do {
    if (cursor.accept("...")) return { overloads, extendsOverloads: true };
    overloads.push(readMethodType(cursor));
  } while (cursor.accept("|"));
  return { overloads, extendsOverloads: false };
}

function unknownOverload(span: Span): MethodTypeSyntax {
  const anything = { parameters: [], anyArguments: true, returns: { kind: "base", name: "untyped", span } } as const;
  const block = { required: false, function: anything };
  return { typeParameters: [], function: { ...anything, block }, annotations: [], span };
}

/** A method with broken types accepts anything, so that it still exists. */
export function readOverloadsOrUnknown(context: MemberContext, name: Span): Overloads {
  return context.attempt(readOverloads) ?? { overloads: [unknownOverload(name)], extendsOverloads: false };
}

export interface Visibilities {
  /** `private def`. */
  readonly modifier?: Visibility;
  /** A `private` line above, which holds for the instance side only. */
  readonly section: Visibility;
}

function visibilityOf(side: Side | "both", { modifier, section }: Visibilities): Visibility {
  return modifier ?? (side === "instance" ? section : "public");
}

function readMethod(context: MemberContext, preamble: MemberPrefix, visibilities: Visibilities): Member {
  const { cursor } = context;
  const side = cursor.take(BOTH_SIDES) === undefined ? readSide(cursor) : "both";
  const { name, span } = readName(cursor);
  const visibility = visibilityOf(side, visibilities);
  return { kind: "method", name, span, side, visibility, ...context.readOverloads(context, span), ...preamble };
}

function readAttribute(
  context: MemberContext,
  access: AttributeMember["access"],
  preamble: MemberPrefix,
  visibilities: Visibilities,
): Member {
  const { cursor } = context;
  const side = readSide(cursor);
  const { name, span } = readName(cursor);
  let variable: string | undefined = `@${name}`;
  if (cursor.accept("(")) {
    variable = cursor.take(VARIABLE);
    cursor.expect(")", "after the attribute's variable");
  }
  cursor.expect(":", "after the attribute's name");
  const type = readTypeOrUntyped(context, span);
  const visibility = visibilityOf(side, visibilities);
  return { kind: "attribute", name, span, access, side, visibility, type, ...(variable && { variable }), ...preamble };
}

function readAlias(cursor: Cursor, preamble: MemberPrefix): Member {
  const side = readSide(cursor);
  const { name, span } = readName(cursor);
  if (side === "singleton" && readSide(cursor) !== side) cursor.expected("`self.` before both names");
  return { kind: "alias", name, span, original: readName(cursor).name, side, ...preamble };
}

function readVariable(context: MemberContext, preamble: MemberPrefix): Member {
  const { cursor } = context;
  const side = readSide(cursor);
  const start = cursor.position;
  const name = cursor.take(VARIABLE) ?? cursor.expected("a variable's name");
  const span = cursor.span(start);
  cursor.expect(":", "after the variable's name");
  return { kind: "variable", name, span, side, type: readTypeOrUntyped(context, span), ...preamble };
}

/** The member that starts here, or `undefined` if something else does. */
export function readMember(
  context: MemberContext,
  preamble: MemberPrefix,
  visibilities: Visibilities,
): Member | undefined {
  const { cursor } = context;
  const word = cursor.word();
  switch (word) {
    case "def":
      cursor.advance(word.length);
      return readMethod(context, preamble, visibilities);
    case "attr_reader":
    case "attr_writer":
    case "attr_accessor": {
      cursor.advance(word.length);
      const access = word === "attr_reader" ? "reader" : word === "attr_writer" ? "writer" : "accessor";
      return readAttribute(context, access, preamble, visibilities);
    }
    case "include":
    case "extend":
    case "prepend": {
      cursor.advance(word.length);
      const target = readNamedType(cursor, "a module or interface name");
      return { kind: "mixin", how: word, target, span: target.span, ...preamble };
    }
    case "alias":
      cursor.advance(word.length);
      return readAlias(cursor, preamble);
    default:
      return word === "self" || cursor.peek() === "@" ? readVariable(context, preamble) : undefined;
  }
}
