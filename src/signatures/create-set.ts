import { pushTo } from "../source/maps.js";
import type { Declaration, SignatureFile } from "./ast.js";
import type { SignatureEntry, SignatureSet } from "./signature-set.js";

export interface SignatureSource {
  /** An absolute path. */
  readonly file: string;
  readonly signatures: SignatureFile;
}

/** RBS appends a declared name to its enclosing module, without looking it up. */
export function fullNameOf(name: string, nesting: readonly string[]): string {
  if (name.startsWith("::")) return name.slice(2);
  return nesting[0] === undefined || name.startsWith("$") ? name : `${nesting[0]}::${name}`;
}

/** Every declaration of the files, nested ones included, by full name. */
export function indexSignatures(sources: Iterable<SignatureSource>): Map<string, SignatureEntry[]> {
  const index = new Map<string, SignatureEntry[]>();
  for (const { file, signatures } of sources) {
    const add = (declarations: readonly Declaration[], nesting: readonly string[]): void => {
      for (const declaration of declarations) {
        const name = fullNameOf(declaration.name, nesting);
        pushTo(index, name, { declaration, nesting, file, uses: signatures.uses });
        if ("declarations" in declaration) add(declaration.declarations, [name, ...nesting]);
      }
    };
    add(signatures.declarations, []);
  }
  return index;
}

export function createSignatureSet(origin: SignatureSet["origin"], sources: Iterable<SignatureSource>): SignatureSet {
  const index = indexSignatures(sources);
  return {
    origin,
    has: (name) => index.has(name),
    entries: (name) => index.get(name) ?? [],
    names: () => index.keys(),
  };
}

/** The first segment of a full name. */
export function outerNameOf(fullName: string): string {
  const end = fullName.indexOf("::");
  return end < 0 ? fullName : fullName.slice(0, end);
}
