import type { Span } from "../source/span.js";
import type { Declaration, MethodMember, MethodTypeSyntax, SignatureFile } from "./ast.js";
import { fullNameOf } from "./create-set.js";
import { Cursor } from "./cursor.js";
import { DeclarationReader, MEMBER_START } from "./read-declaration.js";
import { readOverloadsOrUnknown } from "./read-member.js";

// Short cuts for the signatures that ship with Ruby or Gloss. They are megabytes, of which a program uses little, and
// they are known to be valid and to have one member on a line.

const DECLARATION_LINE =
  /^[ \t]*(?:(end)[ \t]*(?:#|\r?$)|(class|module|interface|type)[ \t]+([\w:]+)([ \t]*=)?|((?:::)?[A-Z]\w*(?:::\w+)*|\$(?:\w+|-\w|\S))[ \t]*:(?!:\w))/gm;
/** The rest of the line, and each later line of code that does not start a member. */
const METHOD_TYPES = new RegExp(
  String.raw`.*(?:\r?\n(?:[ \t]*(?:#.*)?\r?\n)*(?![ \t]*(?:#|\r?\n|(?:%a\{[^}]*\}\s*)*(?:${MEMBER_START}))).+)*`,
  "y",
);
const EXTENDS_OVERLOADS = /\.\.\.\s*(?:#.*)?$/;

interface DeferredMethod extends MethodMember {
  readonly deferred: { readonly start: number; readonly text: string };
}

/** The full names that a file declares. */
export function scanNames(text: string): string[] {
  const names: string[] = [];
  const nesting: string[] = [];
  for (const match of text.matchAll(DECLARATION_LINE)) {
    if (match[1] !== undefined) {
      nesting.shift();
      continue;
    }
    const name = fullNameOf(match[3] ?? match[5] ?? "", nesting);
    names.push(name);
    if (match[2] !== undefined && match[2] !== "type" && match[4] === undefined) nesting.unshift(name);
  }
  return names;
}

/** Plain data in which each method's types are still text. `completeOutline` makes it fit for use. */
export function parseOutline(text: string, part?: Span): SignatureFile {
  const reader = new DeclarationReader(new Cursor(text, part ?? {}), ({ cursor }) => {
    const deferred = { start: cursor.position, text: cursor.take(METHOD_TYPES) ?? "" };
    return { overloads: [], extendsOverloads: EXTENDS_OVERLOADS.test(deferred.text), deferred };
  });
  return { uses: reader.readUses(), declarations: reader.readBody("file").declarations };
}

const LAZY_OVERLOADS: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: DeferredMethod): readonly MethodTypeSyntax[] {
    const { start, text } = this.deferred;
    const cursor = new Cursor(text, { spanOf: (from, to) => ({ start: start + from, end: start + to }) });
    const { overloads } = readOverloadsOrUnknown(new DeclarationReader(cursor), this.span);
    Object.defineProperty(this, "overloads", { value: overloads });
    return overloads;
  },
};

/** Lets each method of an outline parse its types on first use. */
export function completeOutline(declarations: readonly Declaration[]): void {
  for (const declaration of declarations) {
    if (!("members" in declaration)) continue;
    for (const member of declaration.members) {
      if ("deferred" in member) Object.defineProperty(member, "overloads", LAZY_OVERLOADS);
    }
    completeOutline(declaration.declarations);
  }
}
