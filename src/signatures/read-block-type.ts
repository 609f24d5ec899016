import type { BlockSyntax, TypeSyntax } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { readFunction, readType } from "./read-type.js";

/** A block parameter's type: a function, or some other type such as `Proc` or an alias. */
export type BlockTypeSyntax =
  | { readonly block: BlockSyntax; readonly blockType?: undefined }
  | { readonly block?: undefined; readonly blockType: TypeSyntax };

const AFTER_PARAMETERS = /^\s*(?:->|\[\s*self\b|\??\s*\{)/;
const OR_NIL = /\?|\|\s*nil\b/y;

/** Tells `(A) -> B` from the parenthesised type `(A)`. */
function startsFunction(text: string, start: number): boolean {
  if (text.startsWith("->", start)) return true;
  if (text[start] !== "(") return false;
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/[()]|"(?:[^"\\]|\\.)*"|'[^']*'/g)) {
    if (token === "(") depth++;
    else if (token === ")" && --depth === 0) return AFTER_PARAMETERS.test(text.slice(start + index + 1));
  }
  return true;
}

function asBlock(type: TypeSyntax): BlockTypeSyntax {
  if (type.kind === "proc") return { block: { required: true, function: type.function } };
  if (type.kind === "optional" && type.type.kind === "proc") {
    return { block: { required: false, function: type.type.function } };
  }
  return { blockType: type };
}

/** `(A) -> B`, `((A) -> B)?`, or any type. */
export function readBlockType(cursor: Cursor): BlockTypeSyntax {
  if (startsFunction(cursor.text, cursor.position)) {
    return { block: { required: true, function: readFunction(cursor, readType) } };
  }
  const opening = cursor.look(/\(\s*/y);
  if (opening === undefined || !startsFunction(cursor.text, cursor.position + opening.length)) {
    return asBlock(readType(cursor));
  }
  cursor.advance(opening.length);
  const inner = readFunction(cursor, readType);
  cursor.expect(")", "to close the block's type");
  return { block: { required: cursor.take(OR_NIL) === undefined, function: inner } };
}
