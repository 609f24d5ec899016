import type { RubyVersion } from "../config/ruby-version.js";
import type { Declaration, ModuleDeclaration } from "../signatures/ast.js";
import { fullNameOf, outerNameOf } from "../signatures/create-set.js";
import type { Inventory, SignatureEntry, SignatureSet } from "../signatures/signature-set.js";
import { cached, pushTo } from "../source/maps.js";
import type { ModuleInfo } from "./environment.js";
import type { ConstantDeclaration, EmbeddedDeclaration, FileSummary, ModuleBody } from "../index/file-summary.js";
import { type ActiveFrameworks, FrameworkAdditions } from "./framework-additions.js";
import { bodiesInEffect } from "./library-parts.js";
import { type LibraryFile, type LibrarySources, NO_SOURCES } from "./library-sources.js";
import { hiddenName, isHidden, lastSegment, ownerOf, qualify } from "./names.js";
import { UntypedLibraries } from "./untyped-libraries.js";

export interface EnvironmentInput {
  /** The project's folder. */
  readonly root?: string;
  readonly files: readonly FileSummary[];
  readonly signatures: readonly SignatureSet[];
  /** Required paths that have neither source nor signatures. */
  readonly untypedLibraries: readonly string[];
  readonly frameworks?: ActiveFrameworks;
  readonly sources?: LibrarySources;
  /** Present if the project sets `ruby_version`. `libraries` is the key of that name. */
  readonly ruby?: {
    readonly version: RubyVersion;
    readonly libraries: readonly string[];
    readonly lockedGems: readonly string[];
  };
}

/** A source file, whose declarations may be swapped for the same ones at other positions. */
export interface Slot {
  file: FileSummary;
  readonly parts: Part[];
  /** It belongs to an installed library, and is never checked. */
  readonly isLibrary?: true;
  /** Ruby ships the signatures of that library. */
  readonly isDescribed?: boolean;
}

/** A module body in its place in the program. */
export class Part {
  /** The module that it adds to, if that is known. */
  name: string | undefined;
  /** Set once the body has been placed. */
  placed = false;
  nesting: readonly string[] = [];

  constructor(
    readonly slot: Slot,
    readonly index: number,
  ) {}

  get body(): ModuleBody {
    return this.slot.file.bodies[this.index] as ModuleBody;
  }

  get path(): string {
    return this.slot.file.path;
  }

  get parent(): Part {
    return this.slot.parts[this.body.parent] as Part;
  }

  /** One of the body's `types`, as if it came from a signature file. */
  embedded(index: number): NamedEntry {
    const { inside, declaration } = this.body.types[index] as EmbeddedDeclaration;
    const isOwn = declaration.name === "";
    const outer = isOwn ? this.parent.nesting : this.nesting;
    const nesting = inside.reduce((around, name) => [fullNameOf(name, around), ...around], outer);
    const name = isOwn ? (this.name ?? "") : fullNameOf(declaration.name, nesting);
    return { name, entry: { declaration, nesting, file: this.path, uses: [], origin: "project", inSource: true } };
  }
}

export interface Entry<D extends Declaration = Declaration> extends SignatureEntry {
  readonly declaration: D;
  readonly origin: SignatureSet["origin"];
  readonly shipsWithRuby?: boolean;
  /** Written in a source file, where names are looked up as Ruby's constants are. */
  readonly inSource?: boolean;
}

export interface NamedEntry {
  readonly name: string;
  readonly entry: Entry;
}

export interface ConstantSite {
  readonly part: Part;
  readonly constant: ConstantDeclaration;
}

type Index = Map<string, { readonly part: Part; readonly index: number }[]>;

/** How far to go in placing a body: `A::B` waits for `A` to be defined, until nothing else can be placed. */
type Effort = "plain" | "resolve" | "invent" | "last";

const PRECEDENCE = { project: 0, builtin: 1, library: 2 } as const;

/** A longer chain of constants that each name the next is a cycle. */
const MAX_ALIAS_LINKS = 16;

/** Everything that is declared, by full name. Only names are worked out ahead of need. */
export class Catalog {
  readonly slots = new Map<string, Slot>();
  /** Namespaces that `class A::B` implies and nothing defines. */
  readonly implied = new Set<string>();
  readonly sets: readonly SignatureSet[];
  readonly untyped: UntypedLibraries;
  readonly added: FrameworkAdditions;
  readonly sources: LibrarySources;
  readonly root: string;
  private readonly setsWithInventory: readonly SignatureSet[];
  private readonly coreSets: readonly SignatureSet[];
  private readonly librarySlots = new Map<LibraryFile, Slot>();
  private readonly allParts = new Map<string, readonly Part[]>();
  private readonly parts = new Map<string, Part[]>();
  private readonly kinds = new Map<string, "class" | "module">();
  private readonly constants: Index = new Map();
  private readonly types: Index = new Map();
  private readonly inventories = new Map<string, Inventory | undefined>();
  private readonly signatureEntries = new Map<string, readonly Entry[]>();
  private readonly setsByOuterName = new Map<string, readonly SignatureSet[]>();
  private visible: readonly string[] | undefined;
  private children: Map<string, string[]> | undefined;

  constructor({ root = "", files, signatures, untypedLibraries, frameworks, sources = NO_SOURCES }: EnvironmentInput) {
    this.root = root;
    this.sources = sources;
    this.added = new FrameworkAdditions(frameworks);
    this.untyped = new UntypedLibraries(
      untypedLibraries,
      files,
      signatures.find((set) => set.features)?.features,
      sources,
    );
    this.sets = [...signatures, this.added.signatures].sort((a, b) => PRECEDENCE[a.origin] - PRECEDENCE[b.origin]);
    this.setsWithInventory = this.sets.filter((set) => set.inventory);
    this.coreSets = this.sets.filter((set) => set.features);
    const all: Part[] = [];
    for (const file of files) {
      const slot: Slot = { file, parts: [] };
      this.slots.set(file.path, slot);
      for (let index = 0; index < file.bodies.length; index++) slot.parts.push(new Part(slot, index));
      for (const part of slot.parts) all.push(part);
    }
    let pending = this.placeAll(all, "plain");
    for (let before = Infinity; pending.length > 0 && pending.length < before;) {
      before = pending.length;
      pending = this.placeAll(pending, "resolve");
    }
    this.placeAll(this.placeAll(pending, "invent"), "last");
    for (const part of all) {
      if (part.name !== undefined) pushTo(this.parts, part.name, part);
      this.indexConstants(part, true);
    }
  }

  /** Only for a file of the project. */
  slotOf(path: string): Slot {
    const slot = this.slots.get(path);
    if (!slot) throw new RangeError(`${path} is not part of this environment`);
    return slot;
  }

  /** The libraries' first, as they are loaded before the project. */
  partsOf(name: string): readonly Part[] {
    return (
      this.allParts.get(name) ??
      cached(this.allParts, name, () => [
        ...this.libraryPartsIn(name).filter((part) => part.name === name),
        ...this.ownPartsOf(name),
      ])
    );
  }

  ownPartsOf(name: string): readonly Part[] {
    return this.parts.get(name) ?? [];
  }

  /** A namespace that only `class A::B` shows to exist, in the project or in a library. */
  isImplied(name: string): boolean {
    if (this.implied.has(name)) return true;
    return (
      this.sources.kindOf(name) === "implied" &&
      !this.kinds.has(name) &&
      !this.constants.has(name) &&
      this.entries(name).length === 0
    );
  }

  /** Whether some library's source defines the module. */
  isInLibrarySource(name: string): boolean {
    const kind = this.sources.kindOf(name);
    return kind === "class" || kind === "module";
  }

  isCore(name: string): boolean {
    return this.coreSets.some((set) => set.inventory?.(name));
  }

  /** The full name of each constant that a source file assigns. */
  constantNames(): Iterable<string> {
    return this.constants.keys();
  }

  /** Project signatures first, then the built-in ones, then libraries'. */
  entries(name: string): readonly Entry[] {
    let entries = this.signatureEntries.get(name);
    if (!entries) this.signatureEntries.set(name, (entries = this.findEntries(name)));
    const written = this.types.get(name)?.map(({ part, index }) => part.embedded(index).entry);
    return written ? [...written, ...entries] : entries;
  }

  forgetEntries(name: string): void {
    this.signatureEntries.delete(name);
  }

  moduleEntries(name: string): readonly Entry<ModuleDeclaration>[] {
    return this.entries(name).filter((entry): entry is Entry<ModuleDeclaration> => "members" in entry.declaration);
  }

  constantSites(name: string): readonly ConstantSite[] {
    const sites = this.constants.get(name) ?? [];
    if (sites.length === 0 && this.sources.kindOf(name) === "value") {
      const last = lastSegment(name);
      return this.libraryPartsIn(name).flatMap((part) =>
        part.body.constants
          .filter((constant) =>
            constant.name === last ? part.name === ownerOf(name) : constant.name.endsWith(`::${last}`),
          )
          .map((constant) => ({ part, constant })),
      );
    }
    return sites.map(({ part, index }) => ({ part, constant: part.body.constants[index] as ConstantDeclaration }));
  }

  inventory(name: string): Inventory | undefined {
    return cached(this.inventories, name, () => {
      const found = this.setsWithInventory.flatMap((set) => set.inventory?.(name) ?? []);
      const all = (part: keyof Inventory): string[] => found.flatMap((each) => each[part]);
      return found.length > 1
        ? {
            instance: all("instance"),
            singleton: all("singleton"),
            constants: all("constants"),
            understated: all("understated"),
          }
        : found[0];
    });
  }

  kindOf(name: string): ModuleInfo["kind"] | undefined {
    return (
      this.kinds.get(name) ??
      this.moduleEntries(name)[0]?.declaration.kind ??
      this.libraryKindOf(name) ??
      (this.isImplied(name) ? "module" : undefined)
    );
  }

  isLibrary(name: string): boolean {
    return this.isInLibrarySource(name) || this.entries(name).some(({ origin }) => origin !== "project");
  }

  /** Whether the name is a constant, or with `orType` also an interface or type alias. */
  has(name: string, orType: boolean): boolean {
    if (this.kinds.has(name) || this.constants.has(name) || this.implied.has(name)) return true;
    if (this.sources.kindOf(name)) return true;
    const entries = this.entries(name);
    if (entries.some(({ declaration: { kind } }) => orType || (kind !== "interface" && kind !== "typeAlias")))
      return true;
    const [owner, last] = [ownerOf(name), lastSegment(name)];
    return this.inventory(owner)?.constants.includes(last) === true || this.untyped.loads(owner, "constants", last);
  }

  /** Whether one of `childNames` is a constant. It decodes no library's signature to tell. */
  isConstant(owner: string, child: string): boolean {
    const name = qualify(owner, child);
    return /^\p{Lu}/u.test(child) && (!this.types.has(name) || this.has(name, false));
  }

  /** The modules that source files or the project's signatures add to. */
  projectModules(): Set<string> {
    const declared = this.sets.flatMap((set) => (set.origin === "project" ? [...set.names()] : []));
    return new Set([...this.parts.keys(), ...declared.filter((name) => this.kindOf(name))]);
  }

  /** The `projectModules` that Ruby code can name. */
  visibleModules(): readonly string[] {
    return (this.visible ??= [...this.projectModules()].filter((name) => !isHidden(name)));
  }

  /** The last segment of everything declared directly in a module, types included. */
  childNames(owner: string): string[] {
    if (!this.children) {
      this.children = new Map();
      const lists = [this.kinds.keys(), this.constants.keys(), this.types.keys(), this.implied, this.sources.names()];
      for (const name of new Set([...lists, ...this.sets.map((set) => set.names())].flatMap((list) => [...list]))) {
        if (!isHidden(name) && !name.startsWith("$")) pushTo(this.children, ownerOf(name), lastSegment(name));
      }
    }
    return [...new Set([...(this.children.get(owner) ?? []), ...(this.inventory(owner)?.constants ?? [])])];
  }

  /** The module that a constant holds. `find` gives the full name of a path written in some nesting. */
  moduleHeldBy(
    constant: string | undefined,
    find: (path: string, nesting: readonly string[], links: number) => string | undefined,
    links: number,
  ): string | undefined {
    if (constant === undefined || links > MAX_ALIAS_LINKS) return undefined;
    if (this.kindOf(constant)) return constant;
    const [entry] = this.entries(constant);
    const [site, ...others] = this.constantSites(constant).filter((each) => each.constant.write);
    const alias =
      entry?.declaration.kind === "moduleAlias"
        ? { path: entry.declaration.original, nesting: entry.nesting }
        : site && others.every((other) => other.constant.aliasOf === site.constant.aliasOf)
          ? { path: site.constant.aliasOf, nesting: site.part.nesting }
          : undefined;
    if (alias?.path === undefined) return undefined;
    return this.moduleHeldBy(find(alias.path, alias.nesting, links + 1), find, links + 1);
  }

  /** A constant that the project assigns hides a library's module of that name. */
  private libraryKindOf(name: string): "class" | "module" | undefined {
    const kind = this.sources.kindOf(name);
    return (kind === "class" || kind === "module") && !this.constants.has(name) ? kind : undefined;
  }

  /** Every part of the libraries' files that mention a name. */
  private libraryPartsIn(name: string): Part[] {
    return this.sources
      .filesOf(name)
      .flatMap((file) => cached(this.librarySlots, file, () => this.librarySlotOf(file)).parts);
  }

  private librarySlotOf(file: LibraryFile): Slot {
    const hasSignatures = (name: string): boolean => this.entries(name).length > 0;
    const bodies = bodiesInEffect(file, { isCore: (name) => this.isCore(name), hasSignatures });
    const slot: Slot = { file: { ...file.summary, bodies }, parts: [], isLibrary: true, isDescribed: file.isDescribed };
    for (const [index, { name, nesting }] of file.placements.entries()) {
      slot.parts.push(Object.assign(new Part(slot, index), { name, nesting, placed: true }));
    }
    return slot;
  }

  private findEntries(name: string): readonly Entry[] {
    const entries: Entry[] = [];
    for (const set of this.setsUnder(outerNameOf(name))) {
      if (!set.has(name)) continue;
      const { origin, shipsWithRuby } = set;
      for (const { declaration, nesting, file, uses } of set.entries(name)) {
        entries.push({ declaration, nesting, file, uses, origin, shipsWithRuby });
      }
    }
    return entries;
  }

  private setsUnder(outerName: string): readonly SignatureSet[] {
    return cached(this.setsByOuterName, outerName, () => this.sets.filter((set) => set.hasUnder?.(outerName) ?? true));
  }

  private placeAll(parts: readonly Part[], effort: Effort): Part[] {
    return parts.filter((part) => {
      part.placed = this.place(part, effort);
      if (part.placed) this.indexConstants(part, false);
      return !part.placed;
    });
  }

  private place(part: Part, effort: Effort): boolean {
    const { target } = part.body;
    if (target.kind !== "top" && !part.parent.placed) return false;
    const outer = part.parent.nesting;
    part.nesting = outer;
    switch (target.kind) {
      case "top":
        part.name = "Object";
        return true;
      case "unknown":
        return true;
      case "hook":
      case "record": {
        const of = part.slot.parts[target.of];
        if (of?.name === undefined) return of?.placed ?? true;
        part.name = hiddenName(of.name, target.kind === "hook" ? target.event : target.base);
        this.kinds.set(part.name, target.kind === "hook" ? "module" : "class");
        return true;
      }
      case "reference":
        if (effort !== "last") return false;
        part.name = this.findModule(target.path, outer);
        return true;
      default: {
        const name = this.nameDefinedBy(target.path, outer, effort);
        if (name === undefined) return false;
        const isAlias = this.entries(name)[0]?.declaration.kind === "moduleAlias";
        part.name = (isAlias ? this.findModule(`::${name}`, []) : undefined) ?? name;
        if (!this.kinds.has(part.name)) this.kinds.set(part.name, target.kind);
        this.implied.delete(part.name);
        if (target.lexical) part.nesting = [part.name, ...outer];
        return true;
      }
    }
  }

  private nameDefinedBy(path: string, nesting: readonly string[], effort: Effort): string | undefined {
    const at = path.lastIndexOf("::");
    if (at <= 0) return at === 0 ? path.slice(2) : qualify(nesting[0], path);
    if (effort === "plain") return undefined;
    const prefix = path.slice(0, at);
    let owner = this.findModule(prefix, nesting);
    if (owner === undefined) {
      if (effort === "resolve") return undefined;
      owner = this.find(prefix, nesting) ?? this.nameDefinedBy(prefix, prefix.includes("::") ? nesting : [], effort);
      if (owner !== undefined) this.implied.add(owner);
    }
    return qualify(owner, path.slice(at + 2));
  }

  private findModule(path: string, nesting: readonly string[], links = 0): string | undefined {
    return this.moduleHeldBy(this.find(path, nesting, links), (...args) => this.find(...args), links);
  }

  /** Lookup without ancestors, which are not known yet. */
  private find(path: string, nesting: readonly string[], links = 0): string | undefined {
    const at = path.lastIndexOf("::");
    const owners =
      at > 0 ? [this.findModule(path.slice(0, at), nesting, links)] : [...(at === 0 ? [] : nesting), "Object"];
    const names = owners.flatMap((owner) => (owner === undefined ? [] : qualify(owner, lastSegment(path))));
    return names.find((name) => this.has(name, false));
  }

  /** Those written as `A::B = value` wait until every module has been placed. */
  private indexConstants(part: Part, qualified: boolean): void {
    const { constants, types } = part.body;
    constants.forEach(({ name }, index) => {
      if (name.includes("::") !== qualified) return;
      const fullName = this.nameDefinedBy(
        name,
        part.name === undefined ? part.nesting : [part.name, ...part.nesting],
        "resolve",
      );
      if (fullName !== undefined) pushTo(this.constants, fullName, { part, index });
    });
    if (!qualified) types.forEach((_, index) => pushTo(this.types, part.embedded(index).name, { part, index }));
  }
}
