import type { Opening } from "../index/file-summary.js";
import type { Catalog } from "./catalog.js";
import type { MethodTables } from "./method-tables.js";
import { isHidden } from "./names.js";

/** Libraries and debuggers give these methods of their own. */
const EXTENDED_BY_ANY_GEM: ReadonlySet<string> = new Set(["Binding"]);

/** Which modules have parts that Gloss has not read: a library's code, or whatever their signatures leave out. */
export class UnreadParts {
  constructor(
    private readonly catalog: Catalog,
    private readonly tables: MethodTables,
  ) {}

  isPartial(name: string): boolean {
    if (this.catalog.kindOf(name) === "interface") return false;
    return (
      this.isUnlisted(name) ||
      this.isOnlyExtended(name) ||
      this.hasOnlySignatures(name) ||
      this.catalog.untyped.extends(name) ||
      (this.catalog.untyped.any && EXTENDED_BY_ANY_GEM.has(name))
    );
  }

  isBuiltinOnly(name: string): boolean {
    const entries = this.catalog.entries(name);
    return entries.some(({ origin }) => origin === "builtin") && entries.every(({ origin }) => origin !== "library");
  }

  isUnlisted(name: string): boolean {
    return this.isBuiltinOnly(name) && !this.catalog.inventory(name);
  }

  /** A gem's signatures seldom declare all that it has. Where its source is installed, that tells the rest. */
  hasOnlySignatures(name: string): boolean {
    const { catalog } = this;
    const entries = catalog.entries(name);
    if (
      entries.length === 0 ||
      isHidden(name) ||
      catalog.isInLibrarySource(name) ||
      catalog.ownPartsOf(name).length > 0
    )
      return false;
    return (
      entries.every(({ origin, shipsWithRuby }) => origin === "library" && !shipsWithRuby) && !catalog.inventory(name)
    );
  }

  /** json's signatures add to `Date`, and say nothing more of it unless date's are loaded too. */
  private isOnlyExtended(name: string): boolean {
    const entries = this.catalog.entries(name);
    if (entries.length === 0 || !entries.every(({ shipsWithRuby }) => shipsWithRuby)) return false;
    const folders = entries.map(({ file }) => /[\\/]stdlib[\\/]([\w-]+)[\\/]/.exec(file)?.[1]);
    const feature = folders.includes(undefined)
      ? undefined
      : this.catalog.untyped.featureWith("Object", "constants", name);
    return feature !== undefined && !folders.includes(feature.replaceAll("/", "-"));
  }

  isInUntypedLibrary(name: string, opening: Opening): boolean {
    const reach = this.catalog.ownPartsOf(name).length > 0 ? this.catalog.untyped.reachInto(name) : "none";
    if (reach === "none" || opening === "constants") return reach !== "none";
    // If the project's own signatures describe the class, they are taken to be complete.
    if (reach === "constants" || this.catalog.moduleEntries(name).some(({ origin }) => origin === "project"))
      return false;
    if (reach === "anything") return true;
    // A mixin that the project puts in a known library's namespace is its own, and no absent plug-in's.
    const [outer = name] = name.split("::", 1);
    const isOwnMixin =
      this.catalog.kindOf(name) === "module" &&
      this.catalog.isLibrary(outer) &&
      this.catalog.untyped.isOnlyPluggedInto(outer);
    return !isOwnMixin && !this.isPlainlyNew(name) && !this.catalog.isLibrary(name);
  }

  /** Why the libraries' source of a module may be only a part of it. Ruby's own modules are known in full. */
  libraryGapIn(name: string): "native-extension" | "unknown-library" | undefined {
    const { catalog } = this;
    if (catalog.sources.kindOf(name) === undefined || isHidden(name) || catalog.isCore(name)) return undefined;
    const entries = catalog.entries(name);
    if (entries.some(({ origin, shipsWithRuby }) => shipsWithRuby ?? origin === "builtin")) return undefined;
    const gap = catalog.sources.gapIn(name);
    if (gap || entries.length > 0) return gap?.kind;
    // A gem may reopen a class of a library that the program does not load, or that Gloss has not read.
    const [root = name] = name.split("::", 1);
    const isForeign =
      !catalog.sources.ownsNamespace(root) &&
      !catalog.isCore(root) &&
      (this.catalog.untyped.isNamespace(root) || catalog.entries(root).length > 0);
    return isForeign && !this.isPlainlyNew(name) ? "unknown-library" : undefined;
  }

  isPlainlyNew(name: string): boolean {
    return (
      this.catalog.partsOf(name).some(({ body }) => body.superclass) ||
      this.tables.of(name, "instance").has("initialize")
    );
  }
}
