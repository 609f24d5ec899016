import type {
  BaseTypeName,
  BlockSyntax,
  FunctionSyntax,
  LiteralValue,
  MethodTypeSyntax,
  NamedTypeSyntax,
  ParameterSyntax,
  RecordFieldSyntax,
  TypeParameterSyntax,
  TypeSyntax,
} from "./ast.js";
import type { Cursor } from "./cursor.js";
import { readAnnotations, readLiteral } from "./literals.js";

const TYPE_NAME = /(?:::)?(?:[A-Z\u0080-\uffff][\w\u0080-\uffff]*::)*[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;
/** `name:`, but not the start of `Name::Other`. */
const LABEL = /(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[?!]?|`[^`]+`):(?!:[A-Za-z_])/y;
const SPACED_LABEL = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[?!]?[ \t]+:(?=\s)/y;
const PARAMETER_NAME = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*!?|`[^`]+`/y;
const TYPE_VARIABLE = /[A-Z]\w*/y;
const ANY_ARGUMENTS = /\?\s*\)/y;
const OPTIONAL_BLOCK = /\?\s*\{/y;

const BASE_TYPES: ReadonlyMap<string, BaseTypeName> = new Map([
  ...(["untyped", "top", "bot", "void", "nil", "bool", "self", "instance", "class"] as const).map(
    (name) => [name, name] as const,
  ),
  ["__todo__", "untyped"],
]);
const GLOSS_BASE_TYPES: ReadonlyMap<string, BaseTypeName> = new Map([
  ["Any", "untyped"],
  ["NilClass", "nil"],
]);
/** Words that start a member, so that a missing type is reported and does not swallow the next line. */
const RESERVED: ReadonlySet<string> = new Set(
  "alias attr_accessor attr_reader attr_writer def end extend include interface module prepend private public type".split(
    " ",
  ),
);

export function unquoteName(name: string): string {
  return name.length > 2 && name.startsWith("`") ? name.slice(1, -1) : name;
}

/** Items up to a closing token, which may follow a last comma. */
function readList<T>(cursor: Cursor, close: string, readItem: (cursor: Cursor) => T): T[] {
  const items: T[] = [];
  while (!cursor.accept(close)) {
    items.push(readItem(cursor));
    if (!cursor.accept(",") && !cursor.at(close)) cursor.expected(`\`,\` or \`${close}\``);
  }
  return items;
}

export function readTypeList(cursor: Cursor): TypeSyntax[] {
  cursor.expect("[", "before the type arguments");
  if (cursor.at("]")) cursor.expected("a type");
  return readList(cursor, "]", readType);
}

export function readTypeName(cursor: Cursor, what: string): string {
  const name = cursor.look(TYPE_NAME);
  if (name === undefined || RESERVED.has(name)) cursor.expected(what);
  cursor.advance(name.length);
  return name;
}

export function readNamedType(cursor: Cursor, what: string): NamedTypeSyntax {
  const start = cursor.position;
  const name = readTypeName(cursor, what);
  const args = cursor.peek() === "[" ? readTypeList(cursor) : [];
  return { kind: "named", name, args, span: cursor.span(start) };
}

export function readType(cursor: Cursor): TypeSyntax {
  const start = cursor.position;
  const first = readIntersection(cursor);
  if (cursor.peek() !== "|") return first;
  const members = [first];
  while (cursor.accept("|")) members.push(readIntersection(cursor));
  return { kind: "union", members, span: cursor.span(start) };
}

function readIntersection(cursor: Cursor): TypeSyntax {
  const start = cursor.position;
  const first = readOptional(cursor);
  if (cursor.peek() !== "&") return first;
  const members = [first];
  while (cursor.accept("&")) members.push(readOptional(cursor));
  return { kind: "intersection", members, span: cursor.span(start) };
}

function readOptional(cursor: Cursor): TypeSyntax {
  const start = cursor.position;
  cursor.enter();
  const type = readSimple(cursor);
  cursor.leave();
  return cursor.accept("?") ? { kind: "optional", type, span: cursor.span(start) } : type;
}

function readSimple(cursor: Cursor): TypeSyntax {
  const start = cursor.position;
  const name = cursor.look(TYPE_NAME);
  if (name !== undefined && name !== "true" && name !== "false") return readWordType(cursor, name);
  if (cursor.accept("(")) {
    const type = readType(cursor);
    cursor.expect(")", "to close the type");
    return type;
  }
  if (cursor.accept("[")) {
    return { kind: "tuple", elements: readList(cursor, "]", readType), frozen: false, span: cursor.span(start) };
  }
  if (cursor.accept("^")) return { kind: "proc", function: readFunction(cursor), span: cursor.span(start) };
  if (cursor.accept("{")) {
    if (cursor.gloss && !startsField(cursor)) {
      return { kind: "tuple", elements: readList(cursor, "}", readType), frozen: true, span: cursor.span(start) };
    }
    return { kind: "record", fields: readList(cursor, "}", readField), span: cursor.span(start) };
  }
  return { kind: "literal", literal: readLiteral(cursor) ?? cursor.expected("a type"), span: cursor.span(start) };
}

function readWordType(cursor: Cursor, word: string): TypeSyntax {
  const start = cursor.position;
  const base = BASE_TYPES.get(word) ?? (cursor.gloss ? GLOSS_BASE_TYPES.get(word) : undefined);
  if (base !== undefined) {
    cursor.advance(word.length);
    return { kind: "base", name: base, span: cursor.span(start) };
  }
  if (word !== "singleton") return readNamedType(cursor, "a type");
  cursor.advance(word.length);
  cursor.expect("(", "after `singleton`");
  const name = readTypeName(cursor, "a class or module name");
  cursor.expect(")", "after the name");
  // RBS 4 allows type arguments here. Nothing depends on them.
  if (cursor.text[cursor.previousEnd] === "[") readTypeList(cursor);
  return { kind: "singleton", name, span: cursor.span(start) };
}

function startsField(cursor: Cursor): boolean {
  if (cursor.at("}") || cursor.at("?") || (cursor.look(LABEL) ?? cursor.look(SPACED_LABEL)) !== undefined) return true;
  const { position, previousEnd } = cursor;
  const isKey = readLiteral(cursor) !== undefined && cursor.at("=>");
  cursor.position = position;
  cursor.previousEnd = previousEnd;
  return isKey;
}

function readLabel(cursor: Cursor): string | undefined {
  const label = cursor.take(LABEL) ?? (cursor.gloss ? cursor.take(SPACED_LABEL) : undefined);
  return label === undefined ? undefined : unquoteName(label.slice(0, -1).trimEnd());
}

function readField(cursor: Cursor): RecordFieldSyntax {
  const optional = cursor.accept("?");
  const label = readLabel(cursor);
  if (label !== undefined) return { key: { base: "Symbol", value: label }, type: readType(cursor), optional };
  const key: LiteralValue = readLiteral(cursor) ?? cursor.expected("a record key such as `name:`");
  cursor.expect("=>", "after the key");
  return { key, type: readType(cursor), optional };
}

function readParameter(cursor: Cursor): ParameterSyntax {
  const prefix = cursor.peek();
  const isKeywordRest = prefix === "*" && cursor.peek(1) === "*";
  if (prefix === "?" || prefix === "*") cursor.advance(isKeywordRest ? 2 : 1);
  if (isKeywordRest && cursor.gloss && cursor.accept("**"))
    return { kind: "keywordRest", wholeRecord: true, type: readType(cursor), name: cursor.take(PARAMETER_NAME) };
  const label = prefix === "*" ? undefined : readLabel(cursor);
  const type = readType(cursor);
  const name = cursor.take(PARAMETER_NAME);
  if (label !== undefined) return { kind: prefix === "?" ? "optionalKeyword" : "keyword", name: label, type };
  const kind = isKeywordRest ? "keywordRest" : prefix === "*" ? "rest" : prefix === "?" ? "optional" : "required";
  return name === undefined ? { kind, type } : { kind, name: unquoteName(name), type };
}

/** A last `...` takes any further arguments, keywords and block. */
function readParameterOrDots(cursor: Cursor): ParameterSyntax | ParameterSyntax[] {
  const start = cursor.position;
  if (!cursor.accept("...")) return readParameter(cursor);
  const type: TypeSyntax = { kind: "base", name: "untyped", span: cursor.span(start) };
  if (!cursor.at(")")) cursor.expected("`)` after `...`");
  return [
    { kind: "rest", type },
    { kind: "keywordRest", type },
  ];
}

function readSelfBinding(cursor: Cursor): TypeSyntax | undefined {
  if (!cursor.accept("[")) return undefined;
  if (!cursor.acceptWord("self")) cursor.expected("`self:`");
  cursor.expect(":", "after `self`");
  const type = readType(cursor);
  cursor.expect("]", "after the type of `self`");
  return type;
}

/** `{ (A) -> B }` or `?{ (A) -> B }`, if one stands here. */
function readBlock(cursor: Cursor): BlockSyntax | undefined {
  const required = cursor.accept("{");
  if (!required && cursor.take(OPTIONAL_BLOCK) === undefined) return undefined;
  cursor.enter();
  const block = { required, function: readFunction(cursor) };
  cursor.leave();
  cursor.expect("}", "to close the block (a union return type needs parentheses)");
  return block;
}

/** RBS ends a return type before `|`; where nothing can follow, `readReturn` may read further. */
export function readFunction(
  cursor: Cursor,
  readReturn: (cursor: Cursor) => TypeSyntax = readOptional,
): FunctionSyntax {
  const hasParameters = cursor.accept("(");
  const anyArguments = hasParameters && cursor.take(ANY_ARGUMENTS) !== undefined;
  const written = hasParameters && !anyArguments ? readList(cursor, ")", readParameterOrDots) : [];
  const parameters = written.flat();
  const selfType = readSelfBinding(cursor);
  const [dots] = written.find((each) => Array.isArray(each)) ?? [];
  const block = dots
    ? { required: false, function: { parameters: [], anyArguments: true, returns: dots.type } }
    : readBlock(cursor);
  cursor.expect("->", "and a return type");
  const returns = readReturn(cursor);
  if (!selfType && !block) return { parameters, anyArguments, returns };
  return { parameters, anyArguments, ...(block && { block }), ...(selfType && { selfType }), returns };
}

export function readTypeParameter(cursor: Cursor): TypeParameterSyntax {
  const unchecked = cursor.acceptWord("unchecked");
  const variance = cursor.acceptWord("out") ? "covariant" : cursor.acceptWord("in") ? "contravariant" : "invariant";
  const name = cursor.take(TYPE_VARIABLE) ?? cursor.expected("a type variable such as `T`");
  // The two bounds come in either order.
  let lowerBound = cursor.accept(">") ? readType(cursor) : undefined;
  const bound = cursor.accept("<") ? readType(cursor) : undefined;
  lowerBound ??= cursor.accept(">") ? readType(cursor) : undefined;
  const fallback = cursor.accept("=") ? readType(cursor) : undefined;
  return {
    name,
    variance,
    unchecked,
    ...(bound && { bound }),
    ...(lowerBound && { lowerBound }),
    ...(fallback && { default: fallback }),
  };
}

/** `[T, out U < V]`, or nothing. */
export function readTypeParameters(cursor: Cursor): TypeParameterSyntax[] {
  if (!cursor.accept("[")) return [];
  if (cursor.at("]")) cursor.expected("a type variable such as `T`");
  return readList(cursor, "]", readTypeParameter);
}

export function readMethodType(cursor: Cursor): MethodTypeSyntax {
  const annotations = readAnnotations(cursor);
  const start = cursor.position;
  const typeParameters = readTypeParameters(cursor);
  return { typeParameters, function: readFunction(cursor), annotations, span: cursor.span(start) };
}
