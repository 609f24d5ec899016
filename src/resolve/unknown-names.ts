import { INVENTS_NAMES } from "../frameworks/facts.js";
import type { Catalog } from "./catalog.js";
import type { ConstantLookup } from "./lookup.js";
import type { Openness } from "./openness.js";
import { UnreadReach } from "./unread-reach.js";
import type { Vocabulary } from "./vocabulary.js";

/** Judges method names that nothing defines, by how much of the program Gloss has not read. */
export class UnknownNames {
  private reach: UnreadReach | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly openness: Openness,
    private readonly vocabulary: Vocabulary,
  ) {}

  mayBeSupplied(name: string, file: string): boolean {
    const { vocabulary } = this;
    this.reach ??= new UnreadReach(this.catalog, this.lookup, this.openness);
    return (
      this.catalog.added.fact("Object", INVENTS_NAMES) === true ||
      this.reach.includes(file) ||
      this.lacksRuby() ||
      vocabulary.hasStem(name.replace(/[?!=]$/, "")) ||
      vocabulary.fitsPattern(name)
    );
  }

  /** The standard library's methods are then unknown. */
  private lacksRuby(): boolean {
    return !this.catalog.sets.some(({ shipsWithRuby }) => shipsWithRuby);
  }
}
