import { EXTENDED_MODULES } from "../frameworks/facts.js";
import type { MethodDeclaration } from "../index/file-summary.js";
import { patternsFor, stemOf, tellingPatternsFor } from "../index/mentions.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached } from "../source/maps.js";
import type { Catalog } from "./catalog.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz_";

/** The slips of a name take time by the square of its length. */
const MAX_NAME_LENGTH = 80;

/** Method names from one source. */
interface Names {
  readonly defined: ReadonlySet<string>;
  /** Stems and patterns that methods may be made from. */
  readonly mentioned: ReadonlySet<string>;
}

const NONE: ReadonlySet<string> = new Set();
const SIGNED = new WeakMap<SignatureSet, Names>();

function namesIn(set: SignatureSet): Names {
  const names = SIGNED.get(set) ?? { defined: new Set(set.methodNames?.() ?? declaredIn(set)), mentioned: NONE };
  SIGNED.set(set, names);
  return names;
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

function isDefining({ kind }: MethodDeclaration): boolean {
  return kind !== "undef" && kind !== "remove";
}

/** Every text that becomes `stem` by one dropped, added, replaced or swapped letter. */
export function* slipsFrom(stem: string): Iterable<string> {
  for (let at = 0; at <= stem.length; at++) {
    const [before, rest] = [stem.slice(0, at), stem.slice(at)];
    if (rest.length > 1) yield before + rest.charAt(1) + rest.charAt(0) + rest.slice(2);
    if (rest.length > 0) yield before + rest.slice(1);
    for (const letter of LETTERS) {
      yield before + letter + rest;
      if (rest.length > 0) yield before + letter + rest.slice(1);
    }
  }
}

/** The name of every method that anything in the program defines, on whatever class. */
export class Vocabulary {
  private own: Names | undefined;
  /** The stems and patterns of all the sources. Only a name that none defines needs them. */
  private allStems: ReadonlySet<string> | undefined;
  private patterns: readonly string[] | undefined;
  private readonly slips = new Map<string, string[]>();
  private wordSet: ReadonlySet<string> | undefined;
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly catalog: Catalog) {}

  has(name: string): boolean {
    return cached(this.answers, name, () => {
      const stem = stemOf(name);
      for (const { defined, mentioned } of this.sources()) {
        // A reader that a macro makes mostly has a writer.
        if (defined.has(name) || mentioned.has(stem) || (name.endsWith("=") && defined.has(stem))) return true;
      }
      return this.isMadeByPattern(stem);
    });
  }

  /** Whether anything has this name, with any ending. */
  hasStem(stem: string): boolean {
    return this.stems().has(stem);
  }

  /** Whether some computed definition makes names that begin or end like this. */
  fitsPattern(name: string): boolean {
    return tellingPatternsFor(name).some((pattern) => this.hasStem(pattern));
  }

  /** The names that are one slip away, the project's first. */
  slipsOf(name: string): string[] {
    return cached(this.slips, name, () => this.findSlips(name));
  }

  private findSlips(name: string): string[] {
    const stem = stemOf(name);
    const ending = name.slice(stem.length);
    const near = stem.length > MAX_NAME_LENGTH ? [] : [...slipsFrom(stem)].filter((each) => each !== stem);
    const known = near.filter((each) => this.hasStem(each)).sort();
    const stems = known.length > 0 ? known : this.madeByPatterns(stem, near).sort();
    const names = stems.map((each) => each + ending);
    const defined = [...this.sources()].flatMap((source) => names.filter((each) => source.defined.has(each)));
    return [...new Set([...defined, ...names])];
  }

  /** Whether each part between underscores is a word, or a part of some known name. A slip seldom leaves that so. */
  isMadeOfWords(name: string): boolean {
    if (!this.wordSet) {
      const words = new Set<string>();
      for (const stem of this.stems()) for (const word of stem.split("_")) words.add(word);
      for (const set of this.catalog.sets) for (const word of set.commentWords?.() ?? []) words.add(word);
      this.wordSet = words;
    }
    const words = this.wordSet;
    const isWord = (word: string): boolean =>
      [word, `${word}s`, word.replace(/(s|d|\d+)$/, "")].some((each) => words.has(each));
    return stemOf(name)
      .replace(/^_+|_+$/g, "")
      .split("_")
      .every((word) => word !== "" && isWord(word));
  }

  /** There are hundreds of slips, so only those are tried that fit a pattern which the stem itself nearly fits. */
  private madeByPatterns(stem: string, slips: readonly string[]): string[] {
    this.patterns ??= [...this.stems()].filter((each) => each.startsWith("*_") || each.endsWith("_*"));
    const [prefixes, suffixes]: [string[], string[]] = [[], []];
    for (const pattern of this.patterns) {
      const isSuffix = pattern.startsWith("*");
      const affix = isSuffix ? pattern.slice(1) : pattern.slice(0, -1);
      const end = isSuffix ? stem.slice(-affix.length - 1) : stem.slice(0, affix.length + 1);
      // One slip spoils at most two neighbouring letters, so it leaves one half of the affix whole.
      const half = affix.length >> 1;
      if (end.includes(affix.slice(0, half)) || end.includes(affix.slice(half + 1)))
        (isSuffix ? suffixes : prefixes).push(affix);
    }
    const fits = (slip: string): boolean =>
      prefixes.some((each) => slip.startsWith(each)) || suffixes.some((each) => slip.endsWith(each));
    return slips.filter((each) => fits(each) && this.isMadeByPattern(each));
  }

  private isMadeByPattern(stem: string): boolean {
    for (const [pattern, part] of patternsFor(stem)) if (this.hasStem(pattern) && this.hasStem(part)) return true;
    return false;
  }

  private stems(): ReadonlySet<string> {
    if (this.allStems) return this.allStems;
    const stems = new Set<string>();
    for (const { defined, mentioned } of this.sources()) {
      for (const name of defined) stems.add(stemOf(name));
      for (const stem of mentioned) stems.add(stem);
    }
    return (this.allStems = stems);
  }

  /** The likeliest first, so that the rest are seldom read. */
  private *sources(): Iterable<Names> {
    yield (this.own ??= this.ownNames());
    const { sets } = this.catalog;
    for (const set of sets) if (set.origin !== "builtin") yield namesIn(set);
    yield* this.catalog.sources.methodNames();
    for (const set of sets) if (set.origin === "builtin") yield namesIn(set);
  }

  private ownNames(): Names {
    const [defined, mentioned] = [new Set<string>(), new Set<string>()];
    for (const name of this.catalog.sources.ownExtension) mentioned.add(stemOf(name));
    for (const { file } of this.catalog.slots.values()) {
      for (const name of file.mentions) mentioned.add(name);
      for (const { methods, types } of file.bodies) {
        for (const method of methods) if (isDefining(method)) defined.add(method.name);
        for (const { declaration } of types) {
          for (const member of "members" in declaration ? declaration.members : [])
            if ("name" in member) defined.add(member.name);
        }
      }
    }
    const extended = (this.catalog.added.fact("Object", EXTENDED_MODULES) ?? []) as readonly string[];
    for (const module of [...this.catalog.projectModules(), ...extended]) {
      const added = this.catalog.added.addedModule(module);
      for (const { declaration } of added === undefined ? [] : this.catalog.moduleEntries(added)) {
        for (const member of declaration.members) if (member.kind === "method") defined.add(member.name);
      }
    }
    return { defined, mentioned };
  }
}
