import { patternsFor, stemOf, tellingPatternsFor } from "../index/mentions.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached } from "../source/maps.js";
import type { Hierarchy } from "./hierarchy.js";
import { type NameGroup, writtenNames } from "./name-groups.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz_";

/** The slips of a name take time by the square of its length. */
const MAX_NAME_LENGTH = 80;

const commentWords = new WeakMap<SignatureSet, ReadonlySet<string>>();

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
  /** The project's first. */
  private readonly groups: readonly NameGroup[];
  /** Those that frameworks add come last, since listing them has every module declared. */
  private readonly cheapestFirst: readonly NameGroup[];
  private readonly sets: readonly SignatureSet[];
  private readonly slips = new Map<string, string[]>();
  private readonly answers = new Map<string, boolean>();

  constructor({ catalog, addedNames, libraryNames }: Hierarchy) {
    const written = writtenNames(catalog);
    this.groups = [written, addedNames, libraryNames];
    this.cheapestFirst = [written, libraryNames, addedNames];
    this.sets = catalog.sets;
  }

  has(name: string): boolean {
    return cached(
      this.answers,
      name,
      () => this.cheapestFirst.some((group) => group.has(name)) || this.isMadeByPattern(stemOf(name)),
    );
  }

  /** Whether anything has this name, with any ending. */
  hasStem(stem: string): boolean {
    for (const group of this.cheapestFirst) if (group.stems().has(stem)) return true;
    return false;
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
    const sources = this.groups.flatMap((group) => [...group.sources()]);
    const defined = sources.flatMap((source) => names.filter((each) => source.defined.has(each)));
    return [...new Set([...defined, ...names])];
  }

  /** Whether each part between underscores is a word, or a part of some known name. A slip seldom leaves that so. */
  isMadeOfWords(name: string): boolean {
    const isWord = (word: string): boolean =>
      [word, `${word}s`, word.replace(/(s|d|\d+)$/, "")].some((each) => this.hasWord(each));
    return stemOf(name)
      .replace(/^_+|_+$/g, "")
      .split("_")
      .every((word) => word !== "" && isWord(word));
  }

  /** There are hundreds of slips, so only those are tried that fit a pattern which the stem itself nearly fits. */
  private madeByPatterns(stem: string, slips: readonly string[]): string[] {
    const [prefixes, suffixes]: [string[], string[]] = [[], []];
    for (const pattern of this.groups.flatMap((group) => group.patterns())) {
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

  private hasWord(word: string): boolean {
    const isInComments = (set: SignatureSet): boolean =>
      cached(commentWords, set, () => new Set(set.commentWords?.())).has(word);
    return this.sets.some(isInComments) || this.cheapestFirst.some((group) => group.hasWord(word));
  }
}
