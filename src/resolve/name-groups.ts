import { EXTENDED_MODULES } from "../frameworks/facts.js";
import type { MethodDeclaration } from "../index/file-summary.js";
import { stemOf } from "../index/mentions.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached, once } from "../source/maps.js";
import type { Catalog } from "./catalog.js";

/** Method names from one source. */
interface Names {
  readonly defined: ReadonlySet<string>;
  /** Stems and patterns that methods may be made from. */
  readonly mentioned: ReadonlySet<string>;
}

const NONE: ReadonlySet<string> = new Set();
const namesBySet = new WeakMap<SignatureSet, Names>();

/** The method names of some sources. A source is read when a question first reaches it. */
export class NameGroup {
  readonly stems = once((): ReadonlySet<string> => {
    const stems = new Set<string>();
    for (const { defined, mentioned } of this.sources()) {
      for (const name of defined) stems.add(stemOf(name));
      for (const stem of mentioned) stems.add(stem);
    }
    return stems;
  });
  readonly patterns = once(() => [...this.stems()].filter((each) => each.startsWith("*_") || each.endsWith("_*")));
  /** Few words are ever asked about, so a search of this text is quicker than an index of them all. */
  private readonly allWords = once(() => `_${[...this.stems()].join("_")}_`);
  private readonly words = new Map<string, boolean>();

  constructor(readonly sources: () => Iterable<Names>) {}

  has(name: string): boolean {
    const stem = stemOf(name);
    for (const { defined, mentioned } of this.sources()) {
      // A reader that a macro makes mostly has a writer.
      if (defined.has(name) || mentioned.has(stem) || (name.endsWith("=") && defined.has(stem))) return true;
    }
    return false;
  }

  /** Whether some name has this part between underscores. */
  hasWord(word: string): boolean {
    return cached(this.words, word, () => this.allWords().includes(`_${word}_`));
  }
}

/** What the project's source files define and mention. */
export function writtenNames(catalog: Catalog): NameGroup {
  return new NameGroup(
    once(() => {
      const [defined, mentioned] = [new Set<string>(), new Set(catalog.sources.ownExtension.map(stemOf))];
      for (const { file } of catalog.slots.values()) {
        for (const name of file.mentions) mentioned.add(name);
        for (const { methods, types } of file.bodies) {
          for (const method of methods) if (isDefining(method)) defined.add(method.name);
          for (const { declaration } of types) {
            for (const member of "members" in declaration ? declaration.members : [])
              if ("name" in member) defined.add(member.name);
          }
        }
      }
      return [{ defined, mentioned }];
    }),
  );
}

/** What frameworks add to the project's modules. */
export function addedNames(catalog: Catalog): NameGroup {
  return new NameGroup(
    once(() => {
      const extended = (catalog.added.fact("Object", EXTENDED_MODULES) ?? []) as readonly string[];
      const modules = [...catalog.projectModules(), ...extended];
      return [{ defined: new Set(modules.flatMap((module) => catalog.added.methodNames(module))), mentioned: NONE }];
    }),
  );
}

/** What signatures and libraries have. The likeliest come first, so that the rest are seldom read. */
export function libraryNames({ sets, sources }: Catalog): NameGroup {
  return new NameGroup(function* () {
    for (const set of sets) if (set.origin !== "builtin") yield namesIn(set);
    yield* sources.methodNames();
    for (const set of sets) if (set.origin === "builtin") yield namesIn(set);
  });
}

function isDefining({ kind }: MethodDeclaration): boolean {
  return kind !== "undef" && kind !== "remove";
}

function namesIn(set: SignatureSet): Names {
  return cached(namesBySet, set, () => ({ defined: new Set(set.methodNames?.() ?? declaredIn(set)), mentioned: NONE }));
}

function* declaredIn(set: SignatureSet): Iterable<string> {
  yield* set.listedMethods?.() ?? [];
  for (const name of set.names()) {
    for (const { declaration } of set.entries(name)) {
      for (const member of "members" in declaration ? declaration.members : []) {
        if (member.kind !== "mixin" && member.kind !== "variable") yield member.name;
      }
    }
  }
}
