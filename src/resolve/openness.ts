import { plainlyMeant } from "../diagnostics/suggest.js";
import { EXTENDED_MODULES } from "../frameworks/facts.js";
import type { Side } from "../signatures/ast.js";
import { cached } from "../source/maps.js";
import type { Ancestor, OpenCause } from "./environment.js";
import type { Opening } from "../index/file-summary.js";
import { type Catalog, Part } from "./catalog.js";
import { type Chains, keyOfSide, type ModuleSide } from "./chains.js";
import { type ConstantLookup, type Link, placeIn } from "./lookup.js";
import { computesMethodsOf, isAttachable } from "./library-parts.js";
import type { MethodTables } from "./method-tables.js";
import { hiddenName, isAdded, isHidden, ownerOf, ROOT_MODULES, SHARED_MODULES } from "./names.js";
import { UnreadParts } from "./unread-parts.js";
import type { UntypedLibraries } from "./untyped-libraries.js";
import { moduleAnnotation } from "./exported.js";

/** These rely on `method_missing`, which not all of their signatures declare. */
const FORWARDERS: ReadonlySet<string> = new Set(["Delegator", "OpenStruct"]);

/** Each file under `rubygems/` adds constants that no signature shows, and so does each build of the interpreter. */
const PARTLY_DECLARED = /^(Gem$|RubyVM\b)/;

/** What a library mixes into these is inherited far beyond its own users. */
const WIDELY_INHERITED =
  "Class Array Hash String Symbol Integer Float Range Time NilClass TrueClass FalseClass StandardError IO".split(" ");

/** Those that leave most unknown come first. */
const CAUSE_ORDER: readonly OpenCause["kind"][] = [
  "unknown-ancestor",
  "unknown-library",
  "partial-signatures",
  "method-missing",
  "native-extension",
  "computed-definition",
  "class-body-call",
  "forwarding",
];

function ownerOfHidden(name: string): string {
  return isHidden(name) ? ownerOf(name) : name;
}

/** Which modules may have methods, constants or variables that no one declared. */
export class Openness {
  private readonly openedByCalls = new Map<string, boolean>();
  private readonly ownDynamic = new Map<string, boolean>();
  private readonly constants = new Map<string, boolean>();

  private readonly untyped: UntypedLibraries;
  readonly unread: UnreadParts;
  /** By ancestor, whether it `lists` any method. Few do, and each search that fails asks all of a chain. */
  private readonly listing = new Map<ModuleSide, boolean>();
  private readonly takingAttached = new Map<string, boolean>();
  private mixedIntoCore: ReadonlySet<string> | undefined;
  private widelyMixed: ReadonlySet<string> | undefined;
  private shared: ReadonlySet<string> | undefined;
  private readonly inherits: Record<"partial" | "dynamic" | "anyName" | "bodyCalls", (module: ModuleSide) => boolean>;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly chains: Chains,
    private readonly tables: MethodTables,
  ) {
    this.untyped = catalog.untyped;
    this.unread = new UnreadParts(catalog, tables);
    const makesCalls = ({ body }: Part): boolean => body.calledNames.length + body.singletonCalledNames.length > 0;
    this.inherits = {
      partial: chains.searchFor(
        (each) => (ROOT_MODULES.has(each.name) || !this.isShared(each)) && this.unread.isPartial(each.name),
      ),
      dynamic: chains.searchFor((each) => this.mayGainMethods(each)),
      anyName: chains.searchFor((each) => this.mayGainMethods(each) && !this.ownNamePatterns(each)),
      bodyCalls: chains.searchFor(({ name }) => catalog.partsOf(name).some(makesCalls)),
    };
  }

  isOpen(module: ModuleSide): boolean {
    const { gap } = this.chains.of(module.name, module.side);
    return gap !== undefined || this.isDynamic(module) || this.inherits.partial(module);
  }

  /** Code that we cannot follow adds methods to it, or answers for them. */
  isDynamic(module: ModuleSide): boolean {
    return this.inherits.dynamic(module) || this.isOpenedByCalls(module);
  }

  /** The patterns that all its undeclared methods fit, if it has such methods and there are such patterns. */
  namePatternsOf(module: ModuleSide): string[] | undefined {
    const { ancestors, gap } = this.chains.of(module.name, module.side);
    if (gap !== undefined || !this.inherits.dynamic(module) || this.inherits.anyName(module)) return undefined;
    if (this.inherits.partial(module) || this.isOpenedByCalls(module)) return undefined;
    return ancestors.flatMap((each) => this.ownNamePatterns(each) ?? []);
  }

  private mayGainMethods(module: ModuleSide): boolean {
    return (
      this.defines(module, "method_missing", "BasicObject") ||
      (!this.isShared(module) && !this.isLibrarysWideMixin(module) && this.addsMethods(module))
    );
  }

  /** Nothing unless the project's own partly written names are all that opens this one module. */
  private ownNamePatterns(module: ModuleSide): string[] | undefined {
    const { name, side } = module;
    if (this.catalog.isLibrary(ownerOfHidden(name)) || this.isOpenedFromOutside(name, side)) return undefined;
    if (this.defines(module, "method_missing", "BasicObject")) return undefined;
    const lists = this.catalog
      .partsOf(name)
      .map(({ body }) => (body.openings.includes(side) ? body.namePatterns?.[side] : []));
    return lists.includes(undefined) ? undefined : lists.flatMap((list) => list ?? []);
  }

  /** A mixin of every object, an unknown hook or a call in a class body may give it methods. */
  private isOpenedByCalls(module: ModuleSide): boolean {
    return cached(this.openedByCalls, keyOfSide(module), () => {
      const { name, side } = module;
      const isRoot = ROOT_MODULES.has(name);
      if (isRoot && this.chains.of(name, side).ancestors.some((each) => this.opensRoot(each) && this.addsMethods(each)))
        return true;
      // An unknown mixin's hook may extend the class.
      if (side === "singleton" && this.chains.of(name, "instance").gap !== undefined) return true;
      if (!this.inherits.bodyCalls({ name, side: "instance" })) return false;
      return this.chains
        .of(name, "instance")
        .ancestors.some(
          (each) =>
            (isRoot ? this.opensRoot(each) : !this.isShared(each)) &&
            this.definingCall(name, each.name, side) !== undefined,
        );
    });
  }

  /** Whether code that cannot be followed may define, nearer to the receiver, a method that this ancestor has. */
  mayBeOverridden(receiver: ModuleSide, ancestor: Ancestor): boolean {
    return (
      this.catalog.sources.gapIn(receiver.name) !== undefined ||
      (ancestor.name !== receiver.name && this.isDynamic(receiver))
    );
  }

  /** A library's own modules do, and those of core that it adds computed methods to. What every class has does not. */
  takesAttached(name: string): boolean {
    return this.takingAttached.get(name) ?? cached(this.takingAttached, name, () => this.findTakesAttached(name));
  }

  private findTakesAttached(name: string): boolean {
    const { catalog } = this;
    if (catalog.isCore(name))
      return !SHARED_MODULES.has(name) && catalog.sources.filesOf(name).some((file) => computesMethodsOf(name, file));
    const isRubys = catalog.entries(name).some(({ shipsWithRuby }) => shipsWithRuby);
    if (!catalog.isInLibrarySource(name) || isRubys) return false;
    this.mixedIntoCore ??= new Set(
      WIDELY_INHERITED.flatMap((each) => this.chains.of(each, "instance").ancestors.map((ancestor) => ancestor.name)),
    );
    return !this.mixedIntoCore.has(name);
  }

  causeOf(module: ModuleSide): OpenCause | undefined {
    if (!this.isOpen(module)) return undefined;
    const isRoot = ROOT_MODULES.has(module.name);
    const isOwn = (each: Ancestor): boolean =>
      (isRoot ? this.opensRoot(each) : !this.isShared(each)) && !this.isLibrarysWideMixin(each);
    const { ancestors } = this.chains.of(module.name, module.side);
    const classes = this.chains.of(module.name, "instance").ancestors.filter(isOwn);
    const causes: OpenCause[] = [
      ...classes.flatMap(({ name }) => this.unknownParents(name, "instance", isRoot)),
      ...ancestors.filter(isOwn).flatMap(({ name, side }) => this.unknownParents(name, side, isRoot)),
      ...ancestors.flatMap((each) => this.missingHandler(each)),
      ...ancestors.filter(isOwn).flatMap((each) => this.ownCauses(each)),
      ...classes.flatMap(({ name }) => {
        const called = this.definingCall(module.name, name, module.side);
        return called === undefined
          ? []
          : { kind: "class-body-call" as const, module: name, name: called, place: this.placeOf(name) };
      }),
    ];
    const first = CAUSE_ORDER.map((kind) => causes.find((each) => each.kind === kind)).find(Boolean);
    const cause = first ?? { kind: "unknown-ancestor", module: module.name, place: this.placeOf(module.name) };
    return { ...cause, module: ownerOfHidden(cause.module) };
  }

  hasOpenConstants(name: string): boolean {
    return cached(this.constants, name, () => {
      if (name === "Object" && this.catalog.sources.autoloadsProject) return true;
      if (PARTLY_DECLARED.test(name) || (this.untyped.any && (name === "Object" || this.catalog.isLibrary(name))))
        return true;
      const { ancestors, gap } = this.chains.of(name, "instance");
      const inherited = ancestors.filter((each) => name === "Object" || !ROOT_MODULES.has(each.name));
      const mayAdd = ({ name }: Ancestor): boolean =>
        this.isOpened(name, "constants") || this.unread.isUnlisted(name) || this.unread.hasOnlySignatures(name);
      if (gap !== undefined || inherited.some(mayAdd)) return true;
      return this.chains.of(name, "singleton").ancestors.some((each) => this.defines(each, "const_missing", "Module"));
    });
  }

  /** Whether code that we cannot follow sets this module's variables. */
  isOpened(name: string, opening: Opening): boolean {
    return (
      this.isOpenedFromOutside(name, opening) ||
      this.catalog.partsOf(name).some((part) => part.body.openings.includes(opening))
    );
  }

  private isOpenedFromOutside(name: string, opening: Opening): boolean {
    const { added } = this.catalog;
    if (added.isOpen(name, opening) || moduleAnnotation(this.catalog, name, "open")?.includes(opening)) return true;
    if ((this.catalog.isImplied(name) && !added.isNamespace(name)) || this.unread.isInUntypedLibrary(name, opening))
      return true;
    return this.unread.libraryGapIn(name) !== undefined;
  }

  /** Whether the method is known to exist here, though perhaps only by name. */
  lists(module: ModuleSide, method: string): boolean {
    if (!(this.listing.get(module) ?? this.findListing(module))) return false;
    const { name, side } = module;
    if (this.untyped.mayAdd(name, side, method) || this.catalog.added.mayHave(name, side, method)) return true;
    return this.catalog.inventory(name)?.[side].includes(method) ?? false;
  }

  private findListing(module: ModuleSide): boolean {
    const { catalog } = this;
    const { name, side } = module;
    const listsAny =
      catalog.inventory(name) !== undefined || this.untyped.mayAddTo(name, side) || catalog.added.mayHaveAny(name);
    this.listing.set(module, listsAny);
    return listsAny;
  }

  private placeOf(name: string, test: (part: Part) => boolean = () => true): OpenCause["place"] {
    const part = this.catalog.partsOf(name).find((each) => each.body.span && test(each));
    return part && placeIn(part.path, part.body.span);
  }

  private unknownParents(module: string, side: Side, isRoot: boolean): OpenCause[] {
    const { superclass, mixins, hasUnknownMixin } = this.lookup.parentsOf(module);
    if (isRoot && hasUnknownMixin) return [{ kind: "unknown-ancestor", module }];
    const links: Link[] = [...(superclass ? [superclass] : []), ...mixins.filter((each) => each.side === side)];
    return links
      .filter(({ name }) => name === undefined)
      .map(({ from, written }) => {
        const place = from instanceof Part ? placeIn(from.path, written?.span ?? from.body.span) : undefined;
        return { kind: "unknown-ancestor", module, name: written?.path, place };
      });
  }

  private missingHandler(module: ModuleSide): OpenCause[] {
    if (!this.defines(module, "method_missing", "BasicObject")) return [];
    const [written] = this.tables.of(module.name, module.side).get("method_missing")?.written ?? [];
    const forwards =
      module.name === "Delegator" || (written?.declaration.kind === "def" && written.declaration.forwards === true);
    const place = written && placeIn(written.part.path, written.declaration.span);
    return [{ kind: forwards ? "forwarding" : "method-missing", module: module.name, place }];
  }

  private ownCauses({ name: module, side }: ModuleSide): OpenCause[] {
    const computes = ({ body }: Part): boolean => body.openings.includes(side);
    const isUnread =
      this.catalog.isImplied(module) || this.unread.isInUntypedLibrary(module, side) || this.untyped.extends(module);
    // An extension whose names could not be read is taken to leave alone the classes that are plainly written in Ruby.
    const isNative =
      this.untyped.isNative(module) &&
      (this.catalog.sources.ownExtension.length > 0 || this.unread.isPlainlyNew(module));
    if (isUnread)
      return [{ kind: isNative ? "native-extension" : "unknown-library", module, place: this.placeOf(module) }];
    const gap = this.unread.libraryGapIn(module);
    if (gap) return [{ kind: gap, module, place: this.placeOf(module) }];
    if (this.unread.isPartial(module)) return [{ kind: "partial-signatures", module }];
    if (side === "instance" && FORWARDERS.has(module))
      return [{ kind: module === "Delegator" ? "forwarding" : "method-missing", module }];
    if (!this.catalog.partsOf(module).some(computes)) return [];
    return [{ kind: "computed-definition", module, place: this.placeOf(module, computes) }];
  }

  /** What is mixed into every object is for calling without a receiver, and must not leave every class unchecked. */
  private isShared({ name }: ModuleSide): boolean {
    this.shared ??= new Set(this.chains.of("Object", "instance").ancestors.map((each) => each.name));
    return this.shared.has(name);
  }

  /** What a library mixes into every object by itself is left to `isAttachable`. */
  private opensRoot({ name }: Ancestor): boolean {
    const { catalog } = this;
    if (catalog.sources.kindOf(ownerOfHidden(name)) === undefined || catalog.ownPartsOf(name).length > 0) return true;
    const isProjects = ({ from }: Link): boolean => from instanceof Part && !from.slot.isLibrary;
    const brings = (mixin: Link): boolean =>
      mixin.name !== undefined &&
      this.chains.of(mixin.name, "instance").ancestors.some((each) => each.name === ownerOfHidden(name));
    return [...ROOT_MODULES].some((root) => this.lookup.parentsOf(root).mixins.filter(isProjects).some(brings));
  }

  /** What a library mixes into `Class`, or into a framework's base class, must not open all the classes below. */
  private isLibrarysWideMixin(module: ModuleSide): boolean {
    const { catalog } = this;
    if (!catalog.isInLibrarySource(ownerOfHidden(module.name)) || catalog.ownPartsOf(module.name).length > 0)
      return false;
    this.widelyMixed ??= new Set(
      [
        ...this.chains.of("Class", "instance").ancestors,
        ...((catalog.added.fact("Object", EXTENDED_MODULES) ?? []) as readonly string[]).flatMap((base) => [
          ...this.chains.of(base, "instance").ancestors,
          ...this.chains.of(base, "singleton").ancestors,
        ]),
      ].map(keyOfSide),
    );
    return this.widelyMixed.has(keyOfSide(module)) && !catalog.added.isOpen(module.name, module.side);
  }

  /** Such a mixin that computes the names of methods, and so may make any that fit a library's pattern. */
  makesPatternedNames(module: ModuleSide): boolean {
    return this.isLibrarysWideMixin(module) && !this.isShared(module) && this.addsMethods(module);
  }

  private addsMethods(module: ModuleSide): boolean {
    return cached(this.ownDynamic, keyOfSide(module), () => {
      const { name, side } = module;
      if (side === "instance" && FORWARDERS.has(name)) return true;
      return this.isOpened(name, side) || (SHARED_MODULES.has(name) && this.chains.hasHiddenGap(module));
    });
  }

  /** Whether a module defines a hook, other than as the `usual` owner whose version only raises. */
  private defines({ name, side }: ModuleSide, hook: string, usual: string): boolean {
    const sources = this.tables.of(name, side).get(hook);
    const defining =
      sources?.written.filter(({ declaration: { kind } }) => kind !== "visibility" && kind !== "undef") ?? [];
    if (defining.some(({ part }) => !part.slot.isLibrary)) return true;
    // A library's hook for every object or class must not leave them all unchecked.
    if (defining.length > 0) return !SHARED_MODULES.has(name) && !this.isLibrarysWideMixin({ name, side });
    return name !== usual && (sources?.signed.length ?? 0) > 0;
  }

  /** A method that the body of `caller`, an ancestor of `heir`, calls and that may define methods on that side. */
  private definingCall(heir: string, caller: string, side: Side): string | undefined {
    const receiver = isHidden(caller) ? heir : caller;
    for (const { body } of this.catalog.partsOf(caller)) {
      const onSingleton = side === "singleton" ? body.singletonCalledNames : [];
      const found =
        onSingleton.find((called) => this.mayDefine("Class", "instance", called, side)) ??
        body.calledNames.find(
          (called) =>
            !this.catalog.added.explains(receiver, called, side) && this.mayDefine(receiver, "singleton", called, side),
        );
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private mayDefine(receiver: string, receiverSide: Side, called: string, side: Side): boolean {
    const { ancestors } = this.chains.of(receiver, receiverSide);
    const owner = ancestors.find((each) => this.tables.of(each.name, each.side).has(called));
    if (!owner) {
      if (ancestors.some((each) => this.catalog.inventory(each.name)?.[each.side].includes(called))) return false;
      // With nothing untyped loaded, or a known name close by, the call is a mistake, which an open singleton side would hide.
      if (side === "instance" || !(this.untyped.any || isAttachable(this.catalog.sources, called)))
        return side === "instance";
      const known = ancestors.flatMap((each) => [...this.tables.of(each.name, each.side).keys()]);
      return plainlyMeant(called, known) === undefined;
    }
    const written = this.tables.of(owner.name, owner.side).get(called)?.written ?? [];
    // Ruby's own methods that define others are all idioms that we follow.
    if (written.length === 0)
      return !SHARED_MODULES.has(owner.name) && !this.catalog.inventory(owner.name) && !isAdded(owner.name);
    // A library's own ways of defining methods are too many to follow.
    if (written.some(({ part }) => part.slot.isLibrary))
      return !ancestors.some((each) => this.tables.isRubysOwn(each, called));
    if (written.some(({ declaration }) => declaration.kind === "def" && declaration.passesSelf)) return true;
    return SHARED_MODULES.has(owner.name) && this.catalog.ownPartsOf(hiddenName(owner.name, "extended")).length > 0;
  }
}
