import type { Span } from "../source/span.js";
import type { Declaration, Member, ModuleDeclaration, NamedTypeSyntax, UseClause, Visibility } from "./ast.js";
import { type Cursor, ParseFailure, type SignatureError } from "./cursor.js";
import { readAnnotations } from "./literals.js";
import {
  type MemberContext,
  type MemberPrefix,
  type OverloadsReader,
  readMember,
  readOverloadsOrUnknown,
  readTypeOrUntyped,
} from "./read-member.js";
import { readNamedType, readTypeName, readTypeParameters } from "./read-type.js";

const GLOBAL = /\$(?:[\w\u0080-\uffff]+|-\w|[~*$?!@\\/;,.=:<>"&'`+])/y;
const CONSTANT = /(?:::)?[A-Z][\w\u0080-\uffff]*(?:::[A-Z][\w\u0080-\uffff]*)*/y;
const WILDCARD = /(?:::)?(?:[A-Z]\w*::)*\*/y;
/** How the line of a member or declaration starts. */
export const MEMBER_START = String.raw`(?:def|end|class|module|interface|type|alias|include|extend|prepend|private|public|attr_\w+)(?![\w:?!])|(?:self\.)?[@$]\S+\s*:|(?:::)?[A-Z][\w:]*[ \t]*:\s`;
/** A line on which reading can go on after an error. */
const RESTART = new RegExp(String.raw`^[ \t]*(?:#|%a|${MEMBER_START})`, "gm");

export interface Body {
  readonly members: Member[];
  readonly declarations: Declaration[];
}

/** Reads declarations and members, and goes on past those that are broken. */
export class DeclarationReader implements MemberContext {
  readonly errors: SignatureError[] = [];
  /** If present, it is given the whole range of each declaration and member, with its comment. */
  extents?: Map<Declaration | Member, Span>;

  constructor(
    readonly cursor: Cursor,
    readonly readOverloads: OverloadsReader = readOverloadsOrUnknown,
  ) {}

  attempt<T>(read: (cursor: Cursor) => T, earliestRestart: number = 0): T | undefined {
    const { cursor } = this;
    const { nesting } = cursor;
    try {
      return read(cursor);
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      this.errors.push(failure.error);
      cursor.leave(nesting);
      // The token that was refused may itself start the next member.
      RESTART.lastIndex = Math.max(cursor.previousEnd, earliestRestart);
      cursor.restartAt(RESTART.exec(cursor.text)?.index ?? cursor.text.length);
      return undefined;
    }
  }

  readUses(): UseClause[] {
    const uses: UseClause[] = [];
    while (this.cursor.acceptWord("use")) {
      this.attempt((cursor) => {
        do uses.push(readUse(cursor));
        while (cursor.accept(","));
      });
    }
    return uses;
  }

  /** Up to an `end`, which is left unread, or the end of the text. A file's top level has neither members nor `end`. */
  readBody(place: "file" | "module"): Body {
    const { cursor } = this;
    const body: Body = { members: [], declarations: [] };
    let section: Visibility = "public";
    const readItem = (): void => {
      const start = cursor.position;
      const preamble = readPreamble(cursor);
      const add = <T extends Declaration | Member>(list: T[], item: T): void => {
        list.push(item);
        this.extents?.set(item, cursor.span(Math.min(start, item.doc?.start ?? start)));
      };
      if (place === "module") {
        const modifier = cursor.acceptWord("private") ? "private" : cursor.acceptWord("public") ? "public" : undefined;
        if (modifier && (cursor.onNewLine || cursor.atEnd)) {
          section = modifier;
          return;
        }
        const member = readMember(this, preamble, { modifier, section });
        if (member) return add(body.members, member);
      }
      add(body.declarations, this.readDeclaration(preamble, place === "file" ? "a declaration" : "a member or `end`"));
    };
    while (!cursor.atEnd && (place === "file" || !cursor.at("end") || cursor.word() !== "end")) {
      this.attempt(readItem, cursor.position + 1);
    }
    return body;
  }

  private readDeclaration(preamble: MemberPrefix, expected: string): Declaration {
    const { cursor } = this;
    const word = cursor.word();
    if (word === "class" || word === "module" || word === "interface") return this.readModule(word, preamble);
    if (word === "type") {
      cursor.advance(word.length);
      const { name, span } = readDeclaredName(cursor, "the alias's name");
      const typeParameters = readTypeParameters(cursor);
      cursor.expect("=", "after the alias's name");
      return { kind: "typeAlias", name, span, typeParameters, type: readTypeOrUntyped(this, span), ...preamble };
    }
    const start = cursor.position;
    const name = cursor.take(CONSTANT) ?? cursor.take(GLOBAL) ?? cursor.expected(expected);
    const span = cursor.span(start);
    cursor.expect(":", `after \`${name}\``);
    const kind = name.startsWith("$") ? "global" : "constant";
    return { kind, name, span, type: readTypeOrUntyped(this, span), ...preamble };
  }

  private readModule(kind: ModuleDeclaration["kind"], preamble: MemberPrefix): Declaration {
    const { cursor } = this;
    cursor.enter();
    cursor.advance(kind.length);
    const { name, span } = readDeclaredName(cursor, `the name of the ${kind}`);
    if (kind !== "interface" && cursor.accept("=")) {
      cursor.leave();
      return {
        kind: "moduleAlias",
        keyword: kind,
        name,
        span,
        original: readTypeName(cursor, `a ${kind} name`),
        ...preamble,
      };
    }
    const header = this.attempt(() => readHeader(cursor, kind)) ?? { typeParameters: [], selfTypes: [] };
    const { members, declarations } = this.readBody("module");
    cursor.leave();
    if (!cursor.acceptWord("end")) {
      this.errors.push({ code: "syntax", message: `\`${kind} ${name}\` has no \`end\``, span });
    }
    return { kind, name, span, ...header, members, declarations, ...preamble };
  }
}

function readPreamble(cursor: Cursor): MemberPrefix {
  const preamble: MemberPrefix = {};
  const above = cursor.comment();
  if (cursor.peek() === "%") preamble.annotations = readAnnotations(cursor);
  const doc = above ?? cursor.comment();
  if (doc) preamble.doc = doc;
  return preamble;
}

function readDeclaredName(cursor: Cursor, what: string): { name: string; span: Span } {
  const start = cursor.position;
  return { name: readTypeName(cursor, what), span: cursor.span(start) };
}

function readHeader(
  cursor: Cursor,
  kind: ModuleDeclaration["kind"],
): Pick<ModuleDeclaration, "typeParameters" | "superclass" | "selfTypes"> {
  const typeParameters = readTypeParameters(cursor);
  if (kind === "class" && cursor.accept("<")) {
    return { typeParameters, superclass: readNamedType(cursor, "the superclass"), selfTypes: [] };
  }
  const selfTypes: NamedTypeSyntax[] = [];
  if (kind === "module" && !cursor.at("::") && cursor.accept(":")) {
    do selfTypes.push(readNamedType(cursor, "a self type"));
    while (cursor.accept(","));
  }
  return { typeParameters, selfTypes };
}

export function readUse(cursor: Cursor): UseClause {
  const namespace = cursor.take(WILDCARD);
  if (namespace !== undefined) return { name: namespace.replace(/(?:::)?\*$/, ""), wildcard: true };
  const name = readTypeName(cursor, "a type name");
  return cursor.acceptWord("as")
    ? { name, as: readTypeName(cursor, "a name"), wildcard: false }
    : { name, wildcard: false };
}
