import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Declaration, Member, MethodMember, MethodTypeSyntax } from "../../signatures/ast.js";
import type { SignatureEntry, SignatureSet } from "../../signatures/signature-set.js";

// An encoded index is one line of JSON, the header, and then pieces of JSON that the header and each other point to.
// A program uses few of a library's names and few of their methods, so both are decoded on first use.

export interface LibraryIndex extends Omit<SignatureSet, "origin"> {
  readonly problems: readonly Diagnostic[];
}

interface Header {
  readonly problems: readonly Diagnostic[];
  readonly names: readonly string[];
  /** The piece of each name. */
  readonly offsets: readonly number[];
}

/** Stands in a stored method for its overloads. */
interface StoredMethod {
  readonly overloadsAt: number;
}

const NEWLINE = 10;

export function encodeIndex(index: LibraryIndex): Buffer {
  const pieces: string[] = [];
  let size = 0;
  const store = (value: unknown): number => {
    const piece = JSON.stringify(value);
    const offset = size;
    pieces.push(piece);
    size += Buffer.byteLength(piece) + 1;
    return offset;
  };
  const storeMember = (member: Member): unknown =>
    member.kind === "method" ? { ...member, overloads: undefined, overloadsAt: store(member.overloads) } : member;
  const flatten = (declaration: Declaration): unknown =>
    "members" in declaration
      ? { ...declaration, members: declaration.members.map(storeMember), declarations: [] }
      : declaration;
  const names = [...index.names()];
  const offsets = names.map((name) =>
    store(index.entries(name).map((entry) => ({ ...entry, declaration: flatten(entry.declaration) }))),
  );
  const header: Header = { problems: index.problems, names, offsets };
  return Buffer.from(`${JSON.stringify(header)}\n${pieces.join("\n")}\n`);
}

export function decodeIndex(bytes: Buffer): LibraryIndex {
  const readLine = (start: number): unknown => JSON.parse(bytes.toString("utf8", start, bytes.indexOf(NEWLINE, start)));
  const { problems, names, offsets } = readLine(0) as Header;
  const base = bytes.indexOf(NEWLINE) + 1;
  const positions = new Map<string, number>();
  names.forEach((name, index) => positions.set(name, base + (offsets[index] ?? 0)));

  const lazyOverloads = {
    enumerable: true,
    configurable: true,
    get(this: MethodMember & StoredMethod): readonly MethodTypeSyntax[] {
      const value = readLine(base + this.overloadsAt) as MethodTypeSyntax[];
      Object.defineProperty(this, "overloads", { value });
      return value;
    },
  };
  const decoded = new Map<string, readonly SignatureEntry[]>();
  const decode = (position: number): readonly SignatureEntry[] => {
    const entries = readLine(position) as SignatureEntry[];
    for (const { declaration } of entries) {
      for (const member of "members" in declaration ? declaration.members : []) {
        if (member.kind === "method") Object.defineProperty(member, "overloads", lazyOverloads);
      }
    }
    return entries;
  };
  return {
    problems,
    has: (name) => positions.has(name),
    names: () => names,
    entries(name: string): readonly SignatureEntry[] {
      const position = positions.get(name);
      if (position === undefined) return [];
      const entries = decoded.get(name) ?? decode(position);
      decoded.set(name, entries);
      return entries;
    },
  };
}
