import type { Require } from "../index/file-summary.js";
import { cached } from "../source/maps.js";
import { type Catalog, Part } from "./catalog.js";
import type { UnknownName } from "./environment.js";
import type { Link, Lookup, NameScope } from "./lookup.js";
import type { Openness } from "./openness.js";
import type { Vocabulary } from "./vocabulary.js";

function nestingOf({ from }: Link): NameScope {
  return from instanceof Part ? from.parent : { nesting: [] };
}

/** Judges method names that nothing defines, by how much of the program Gloss has not read. */
export class UnknownNames {
  private readonly slips = new Map<string, readonly string[]>();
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
    const mayBeSupplied =
      (this.isIncomplete ??=
        this.lacksRuby() || this.needsUnreadLibrary() || this.buildsOnUnknownClass() || this.buildsOnInventedNames()) ||
      this.loadsUnreadCode(file) ||
      vocabulary.hasStem(name.replace(/[?!=]$/, "")) ||
      vocabulary.fitsPattern(name);
    return { slips, mayBeSupplied, isMadeOfWords: slips.length > 0 && vocabulary.isMadeOfWords(name) };
  }

  /** The standard library's methods are then unknown. */
  private lacksRuby(): boolean {
    return !this.catalog.sets.some(({ shipsWithRuby }) => shipsWithRuby);
  }

  /** A library that is only tried under a `rescue` counts for the files that try it. */
  private needsUnreadLibrary(): boolean {
    const requires = [...this.catalog.slots.values()].flatMap(({ file }) => file.requires);
    const isOptional = (path: string): boolean => {
      const asking: Require[] = requires.filter((each) => each.path === path);
      return asking.length > 0 && asking.every(({ guarded }) => guarded);
    };
    return [...this.catalog.untyped.unread].some((path) => !isOptional(path));
  }

  /** An application's files seldom require its framework, but their classes inherit from it. */
  private buildsOnUnknownClass(): boolean {
    return [...this.catalog.projectModules()].some((name) => {
      const { superclass } = this.lookup.parentsOf(name);
      return (
        superclass?.written !== undefined &&
        superclass.name === undefined &&
        this.lookup.path(superclass.written.path, nestingOf(superclass), {}) === undefined
      );
    });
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

  private loadsUnreadCode(path: string): boolean {
    const file = this.catalog.slots.get(path)?.file;
    if (!file) return true;
    return file.hasComputedRequire || file.requires.some((each) => this.catalog.untyped.unread.has(each.path));
  }
}
