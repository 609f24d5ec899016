import type { MethodDeclaration } from "../index/file-summary.js";
import { stemOf } from "../index/mentions.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached } from "../source/maps.js";
import type { Catalog } from "./catalog.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz_";

/** A pattern with this much of its own, such as `*_path`, is taken to make names whatever the rest is. */
const TELLING_PATTERN_LENGTH = 4;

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
  for (const name of set.names()) {
    const inventory = set.inventory?.(name);
    if (inventory) yield* [...inventory.instance, ...inventory.singleton];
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
  private patternList: (readonly [prefix: string, suffix: string])[] | undefined;
  private allStems: ReadonlySet<string> | undefined;
  private readonly nearStems = new Map<string, readonly string[]>();
  private wordSet: ReadonlySet<string> | undefined;

  constructor(private readonly catalog: Catalog) {}

  has(name: string): boolean {
    const stem = stemOf(name);
    // A reader that a macro makes mostly has a writer.
    const isIn = ({ defined, mentioned }: Names): boolean =>
      defined.has(name) || mentioned.has(stem) || (name.endsWith("=") && defined.has(stem));
    return this.some(isIn) || this.fillings(stem).some((part) => this.hasStem(part));
  }

  /** Whether anything has this name, with any ending. */
  hasStem(stem: string): boolean {
    return this.some(
      ({ defined, mentioned }) => mentioned.has(stem) || ["", "?", "!", "="].some((end) => defined.has(stem + end)),
    );
  }

  /** Whether some computed definition makes names that begin or end like this. */
  fitsPattern(name: string): boolean {
    const stem = stemOf(name);
    return this.fillings(stem).some((part) => stem.length - part.length >= TELLING_PATTERN_LENGTH);
  }

  /** The names that are one slip away, the project's first. */
  slipsOf(name: string): string[] {
    const stem = stemOf(name);
    const ending = name.slice(stem.length);
    const stems = cached(this.nearStems, stem, () => this.stemsNear(stem));
    const found = new Set<string>();
    const all = [...this.sources()];
    for (const { defined } of all) for (const each of stems) if (defined.has(each + ending)) found.add(each + ending);
    for (const { mentioned } of all) for (const each of stems) if (mentioned.has(each)) found.add(each + ending);
    const made = found.size > 0 ? [] : stems.filter((each) => this.has(each + ending) || this.hasStem(each));
    return [...found, ...made.map((each) => each + ending)];
  }

  /** Whether each part between underscores is a word, or a part of some known name. A slip seldom leaves that so. */
  isMadeOfWords(name: string): boolean {
    if (!this.wordSet) {
      const words = new Set<string>();
      for (const { defined, mentioned } of this.sources()) {
        for (const known of [...defined, ...mentioned]) for (const word of stemOf(known).split("_")) words.add(word);
      }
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

  /** The slips of a stem that any name has or any pattern makes, sorted. There are hundreds, so each gets one look-up. */
  private stemsNear(stem: string): string[] {
    if (!this.allStems) {
      const all = (this.allStems = new Set<string>());
      for (const { defined, mentioned } of this.sources()) {
        for (const name of defined) all.add(stemOf(name));
        for (const name of mentioned) all.add(name);
      }
    }
    const known = this.allStems;
    // One slip spoils at most two neighbouring letters, so it leaves one end of each affix whole.
    const nearlyHas = (affix: string): boolean =>
      stem.includes(affix.slice(0, affix.length >> 1)) || stem.includes(affix.slice((affix.length >> 1) + 1));
    const patterns = this.patterns().filter(
      ([prefix, suffix]) =>
        (stem.startsWith(prefix) && nearlyHas(suffix)) || (stem.endsWith(suffix) && nearlyHas(prefix)),
    );
    const near = new Set<string>();
    for (const each of slipsFrom(stem)) {
      if (known.has(each) || (patterns.length > 0 && this.fillings(each, patterns).some((part) => known.has(part))))
        near.add(each);
    }
    return [...near].sort();
  }

  private patterns(): readonly (readonly [prefix: string, suffix: string])[] {
    return (this.patternList ??= [...this.sources()]
      .flatMap(({ mentioned }) => [...mentioned].filter((each) => each.includes("*")))
      .map((pattern) => [pattern.slice(0, pattern.indexOf("*")), pattern.slice(pattern.indexOf("*") + 1)]));
  }

  /** For each pattern that a stem fits, what stands for the `*`. */
  private fillings(stem: string, patterns = this.patterns()): string[] {
    return patterns
      .filter(
        ([prefix, suffix]) =>
          stem.length > prefix.length + suffix.length && stem.startsWith(prefix) && stem.endsWith(suffix),
      )
      .map(([prefix, suffix]) => stem.slice(prefix.length, stem.length - suffix.length));
  }

  private some(test: (names: Names) => boolean): boolean {
    for (const names of this.sources()) if (test(names)) return true;
    return false;
  }

  /** The likeliest first, so that the rest are seldom read. */
  private *sources(): Iterable<Names> {
    yield (this.own ??= this.ownNames());
    const { sets } = this.catalog;
    for (const set of sets) if (set.origin !== "builtin") yield namesIn(set);
    for (const set of sets) if (set.origin === "builtin") yield namesIn(set);
  }

  private ownNames(): Names {
    const [defined, mentioned] = [new Set<string>(), new Set<string>()];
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
    for (const module of this.catalog.projectModules()) {
      const added = this.catalog.added.addedModule(module);
      for (const { declaration } of added === undefined ? [] : this.catalog.moduleEntries(added)) {
        for (const member of declaration.members) if (member.kind === "method") defined.add(member.name);
      }
    }
    return { defined, mentioned };
  }
}
