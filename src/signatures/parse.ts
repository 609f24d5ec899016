import type { SignatureFile, TypeParameterSyntax, TypeSyntax } from "./ast.js";
import { Cursor, ParseFailure, type ParseOptions, type SignatureError } from "./cursor.js";
import { restoreGlossForms } from "./gloss-annotations.js";
import { type BlockTypeSyntax, readBlockType } from "./read-block-type.js";
import { type Body, DeclarationReader } from "./read-declaration.js";
import { readType, readTypeList, readTypeParameters } from "./read-type.js";

export type { BlockTypeSyntax, ParseOptions, SignatureError };

export type Parsed<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: SignatureError };

export interface ParsedSignatureFile extends SignatureFile {
  /** One for each broken declaration or member. All the others are there. */
  readonly errors: readonly SignatureError[];
}

/** Runs `read`, which must use up the text. */
export function parseWith<T>(read: (cursor: Cursor) => T, text: string, options: ParseOptions = {}): Parsed<T> {
  const cursor = new Cursor(text, options);
  try {
    const value = read(cursor);
    if (!cursor.atEnd) cursor.expected("the end of the type");
    return { ok: true, value };
  } catch (failure) {
    if (failure instanceof ParseFailure) return { ok: false, error: failure.error };
    throw failure;
  }
}

export function parseType(text: string, options?: ParseOptions): Parsed<TypeSyntax> {
  return parseWith(readType, text, options);
}

/** `[T, U < V]`, with its brackets. */
export function parseTypeParameters(text: string, options?: ParseOptions): Parsed<TypeParameterSyntax[]> {
  return parseWith(readTypeParameters, text, options);
}

/** `[A, B]`, with its brackets. */
export function parseTypeArguments(text: string, options?: ParseOptions): Parsed<TypeSyntax[]> {
  return parseWith(readTypeList, text, options);
}

/** The type of a `&block` parameter: `(A) -> B`, `((A) -> B)?`, or any type. */
export function parseBlockType(text: string, options?: ParseOptions): Parsed<BlockTypeSyntax> {
  return parseWith(readBlockType, text, options);
}

/** The text of an `.rbs` file, without a BOM. */
export function parseSignatureFile(text: string): ParsedSignatureFile {
  const reader = new DeclarationReader(new Cursor(text, {}));
  const uses = reader.readUses();
  return { uses, declarations: restoreGlossForms(reader.readBody("file").declarations, text), errors: reader.errors };
}

/** The inside of a class or module. */
export function parseMembers(text: string, options: ParseOptions): Body & Pick<ParsedSignatureFile, "errors"> {
  const reader = new DeclarationReader(new Cursor(text, options));
  const body = reader.readBody("module");
  if (!reader.cursor.atEnd) reader.attempt((cursor) => cursor.expected("a member"));
  return { ...body, errors: reader.errors };
}
