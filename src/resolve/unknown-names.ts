import { INVENTS_NAMES } from "../frameworks/facts.js";
import { cached } from "../source/maps.js";
import type { Catalog } from "./catalog.js";
import type { UnknownName } from "./environment.js";
import type { Lookup } from "./lookup.js";
import type { Openness } from "./openness.js";
import { UnreadReach } from "./unread-reach.js";
import type { Vocabulary } from "./vocabulary.js";

/** Judges method names that nothing defines, by how much of the program Gloss has not read. */
export class UnknownNames {
  private readonly slips = new Map<string, readonly string[]>();
  private reach: UnreadReach | undefined;
  private isIncomplete: boolean | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: Lookup,
    private readonly openness: Openness,
    private readonly vocabulary: Vocabulary,
  ) {}

  describe(name: string, file: string): UnknownName {
    const { vocabulary } = this;
    const slips = cached(this.slips, name, () => vocabulary.slipsOf(name));
    this.reach ??= new UnreadReach(
      [...this.catalog.slots.values()].map((slot) => slot.file),
      this.catalog.untyped.unread,
      (each) => this.hasUnknownSuperclass(each.path),
    );
    const mayBeSupplied =
      this.catalog.added.fact("Object", INVENTS_NAMES) === true ||
      this.reach.includes(file) ||
      (this.isIncomplete ??= this.lacksRuby() || this.buildsOnInventedNames()) ||
      vocabulary.hasStem(name.replace(/[?!=]$/, "")) ||
      vocabulary.fitsPattern(name);
    return { slips, mayBeSupplied, isMadeOfWords: slips.length > 0 && vocabulary.isMadeOfWords(name) };
  }

  /** The standard library's methods are then unknown. */
  private lacksRuby(): boolean {
    return !this.catalog.sets.some(({ shipsWithRuby }) => shipsWithRuby);
  }

  /** An application's files seldom require its framework, but their classes inherit from it. */
  private hasUnknownSuperclass(path: string): boolean {
    return (this.catalog.slots.get(path)?.parts ?? []).some(
      ({ body: { superclass }, parent }) =>
        typeof superclass === "object" && this.lookup.path(superclass.path, parent, {}) === undefined,
    );
  }

  /** A library then makes methods from what is not code, such as a database's columns or an application's routes. */
  private buildsOnInventedNames(): boolean {
    const { catalog, openness } = this;
    const inherits = (name: string): boolean => {
      const cause = openness.causeOf({ name, side: "instance" });
      return cause?.kind === "method-missing" && catalog.isInLibrarySource(cause.module);
    };
    const hasSources = [...catalog.sources.methodNames()].length > 0;
    return catalog.sources.autoloadsProject || (hasSources && [...catalog.projectModules()].some(inherits));
  }
}
