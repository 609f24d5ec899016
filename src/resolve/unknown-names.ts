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

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: Lookup,
    private readonly openness: Openness,
    private readonly vocabulary: Vocabulary,
  ) {}

  describe(name: string, file: string): UnknownName {
    const { vocabulary } = this;
    const slips = cached(this.slips, name, () => vocabulary.slipsOf(name));
    this.reach ??= new UnreadReach(this.catalog, this.lookup, this.openness);
    const mayBeSupplied =
      this.catalog.added.fact("Object", INVENTS_NAMES) === true ||
      this.reach.includes(file) ||
      this.lacksRuby() ||
      vocabulary.hasStem(name.replace(/[?!=]$/, "")) ||
      vocabulary.fitsPattern(name);
    return { slips, mayBeSupplied, isMadeOfWords: slips.length > 0 && vocabulary.isMadeOfWords(name) };
  }

  /** The standard library's methods are then unknown. */
  private lacksRuby(): boolean {
    return !this.catalog.sets.some(({ shipsWithRuby }) => shipsWithRuby);
  }
}
