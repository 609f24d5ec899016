import { digestOf } from "../../source/digest.js";
import { pushTo } from "../../source/maps.js";
import { indexSignatures, outerNameOf } from "../create-set.js";
import { completeOutline, parseOutline } from "../outline.js";
import type { SignatureEntry, SignatureSet } from "../signature-set.js";
import { methodsListedIn, readInventories } from "./inventory.js";

export interface SignatureText {
  /** An absolute path. */
  readonly file: string;
  readonly text: string;
}

/** One top-level declaration, still unparsed. */
interface Section extends SignatureText {
  readonly start: number;
  readonly end: number;
}

/** In these files a declaration starts in the first column, and only a top-level one does. */
const DECLARATION = /^(?!end\b)(?:%a\{.*?\} )?(?:(?:class|module|interface|type) )?(\$[^:]+|\w+)/gm;

function sectionsByOuterName(texts: readonly SignatureText[]): Map<string, Section[]> {
  const sections = new Map<string, Section[]>();
  for (const { file, text } of texts) {
    const matches = [...text.matchAll(DECLARATION)];
    matches.forEach(({ index: start, 1: name = "" }, position) => {
      const end = matches[position + 1]?.index ?? text.length;
      pushTo(sections, name, { file, text, start, end });
    });
  }
  return sections;
}

/**
 * Every command pays for loading this set, so a class or a method is parsed only once something asks about it.
 * The host passes Node's hash as `digest`, which is several milliseconds quicker in a new process.
 */
export function createBuiltinSet(texts: readonly SignatureText[], inventory: string, digest = digestOf): SignatureSet {
  const sections = sectionsByOuterName(texts);
  const indexes = new Map<string, ReadonlyMap<string, SignatureEntry[]>>();

  const indexOf = (name: string): ReadonlyMap<string, SignatureEntry[]> | undefined => {
    const outer = outerNameOf(name);
    const parts = sections.get(outer);
    if (parts && !indexes.has(outer)) {
      const sources = parts.map(({ file, text, start, end }) => ({
        file,
        signatures: parseOutline(text, { start, end }),
      }));
      for (const { signatures } of sources) completeOutline(signatures.declarations);
      indexes.set(outer, indexSignatures(sources));
    }
    return indexes.get(outer);
  };

  return {
    origin: "builtin",
    fingerprint: digest(inventory, ...texts.flatMap(({ file, text }) => [file, text])),
    has: (name) => sections.has(name) || (indexOf(name)?.has(name) ?? false),
    hasUnder: (outer) => sections.has(outer),
    entries: (name) => indexOf(name)?.get(name) ?? [],
    names: () => [...sections.keys()].flatMap((outer) => [...(indexOf(outer)?.keys() ?? [])]),
    inventory: readInventories(inventory),
    listedMethods: () => methodsListedIn(inventory),
  };
}
