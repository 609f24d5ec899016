import type { Facts } from "../check/facts.js";
import type { Environment, Scope } from "../resolve/environment.js";
import type { Definition } from "../index/file-summary.js";
import type { NamedBody, ProgramToExport } from "../export/program.js";
import type * as nodes from "../frontend/ruby/nodes.js";
import type { ByteRange, ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { Declaration, Member } from "../signatures/ast.js";
import type { SignatureEntry } from "../signatures/signature-set.js";
import { insertion, type TextEdit } from "../source/edits.js";
import { indentationAt, lineStartAt, newlineOf } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type { Type } from "../types/type.js";

/** A declaration or member of one of the project's `.rbs` files. */
export interface Written<T extends Declaration | Member = Declaration | Member> {
  readonly item: T;
  /** The declaration itself, or that of the module whose member it is. */
  readonly entry: SignatureEntry;
}

/** Edits that write one thing's type into the source. They are made together or not at all. */
export interface Move {
  readonly edits: readonly TextEdit[];
  readonly origin: "signature" | "comment" | "inference" | "sorbet";
  /** Further edits that are meant to change the Ruby, as removing a `sig` block does. */
  readonly rewrites?: readonly TextEdit[];
  /** What `edits` should build to, where that is not the text that they replace. */
  readonly withoutTypes?: readonly TextEdit[];
  /** Edits of whitespace, which may be left out. */
  readonly layout?: readonly TextEdit[];
  /** What the source then says, so that the `.rbs` file need not. */
  readonly takes?: Written;
  /** The `def` that it types from an interface, of which the environment does not tell. */
  readonly types?: Definition;
}

export interface ImportView extends ProgramToExport {
  textOf(path: string): string | undefined;
  factsOf(path: string): Facts | undefined;
}

/** One Ruby file on its way to Gloss. */
export interface Importing {
  readonly program: ImportView;
  readonly environment: Environment;
  readonly file: ParsedFile;
  /** Keys of what other files took already. */
  readonly taken: ReadonlySet<string>;
  /** Keys of the signatures that contradict a comment, and so stay. */
  readonly disputed: ReadonlySet<string>;
  /** What the checker finds in the file as it stands. */
  readonly facts: () => Facts | undefined;
  /** The node of that class that starts at a byte offset. */
  nodeAt<T extends nodes.Node>(offset: number, kind: abstract new (...args: never[]) => T): T | undefined;
  parentOf(node: nodes.Node): nodes.Node | undefined;
}

export function scopeOf({ environment }: Importing, { owner, nesting }: NamedBody): Scope {
  return { nesting, typeParameters: environment.module(owner)?.typeParameters ?? [] };
}

export function keyOfItem(file: string, item: Declaration | Member): string {
  return `${item.span.start} ${file}`;
}

export function after({ file }: Importing, range: ByteRange, text: string): TextEdit {
  return insertion(file.spanOf(range).end, text);
}

/** The type that the checker gave an expression. */
export function checkedTypeOf({ file, facts }: Importing, { location }: nodes.Node): Type | undefined {
  const { start, end } = file.spanOf(location);
  return facts()?.expressions.findLast(({ span }) => span.start === start && span.end === end)?.type;
}

export function sourceOf({ file }: Importing, range: ByteRange): string {
  const { start, end } = file.spanOf(range);
  return file.text.slice(start, end);
}

/** Puts whole lines above the line of an offset, indented as it is. */
export function linesAbove(text: string, offset: number, lines: readonly string[]): TextEdit[] {
  const [indentation, newline] = [indentationAt(text, offset), newlineOf(text)];
  return lines.length > 0
    ? [insertion(lineStartAt(text, offset), lines.map((line) => indentation + line + newline).join(""))]
    : [];
}

/** The span with its indentation and line break, if nothing else shares its lines. */
export function withItsLines(text: string, { start, end }: Span): Span | undefined {
  const lineStart = lineStartAt(text, start);
  const rest = /[ \t\r]*(?:#.*)?(?:\r?\n|$)/y;
  rest.lastIndex = end;
  return text.slice(lineStart, start).trim() === "" && rest.test(text)
    ? { start: lineStart, end: rest.lastIndex }
    : undefined;
}

export function moduleEntries({ program }: Importing, name: string): SignatureEntry[] {
  return program.signatureSets.flatMap((set) => (set.origin === "project" ? set.entries(name) : []));
}

export function writtenMembers(importing: Importing, module: string): Written<Member>[] {
  return moduleEntries(importing, module).flatMap((entry) =>
    "members" in entry.declaration ? entry.declaration.members.map((item) => ({ item, entry })) : [],
  );
}

/** Whether rbs-inline, or a tool like it, made the signature from the source. */
export function isFromComments({ program }: Importing, { entry: { file } }: Written): boolean {
  return /\bsig[\\/]generated[\\/]/.test(file) || hasInlineBanner(program.textOf(file) ?? "");
}

function hasInlineBanner(text: string): boolean {
  return /^# Generated from .* with RBS::Inline/.test(text);
}

export function docLinesOf({ program }: Importing, { item: { doc }, entry }: Written): string[] {
  // rbs-inline's comments are copies of the source's, its type comments included.
  return doc && !hasInlineBanner(program.textOf(entry.file) ?? "")
    ? (program.textOf(entry.file) ?? "")
        .slice(doc.start, doc.end)
        .split("\n")
        .map((line) => line.trim())
    : [];
}

/** Carries a signature's comment to the code at an offset, unless the comment there says the same. */
export function carryDoc(importing: Importing, written: Written, offset: number, own: Span | undefined): TextEdit[] {
  const { text } = importing.file;
  const lines = docLinesOf(importing, written);
  const present = own ? text.slice(own.start, own.end) : "";
  return lines.every((line) => present.includes(line)) ? [] : linesAbove(text, offset, lines);
}
