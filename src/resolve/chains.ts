import type { Side } from "../signatures/ast.js";
import { cached, pushTo } from "../source/maps.js";
import { NOWHERE } from "../source/span.js";
import { UNTYPED } from "../types/construct.js";
import { bind, substitute } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import type { Ancestor } from "./environment.js";
import type { HookEvent } from "../index/file-summary.js";
import { type Catalog, Part } from "./catalog.js";
import type { ConstantLookup, Link, MixinLink } from "./lookup.js";
import { hiddenName, isHidden, ownerOf, qualify, SHARED_MODULES } from "./names.js";
import { type TypeResolver, variableOf } from "./types.js";

export interface Chain {
  readonly ancestors: readonly Ancestor[];
  /** The index of the first ancestor that an unknown one comes before. */
  readonly gap: number | undefined;
}

export type ModuleSide = Pick<Ancestor, "name" | "side">;

/** Stands for an unknown ancestor while a chain is put together. */
const GAP: Ancestor = { name: "", side: "instance", args: [] };

/** Keeps the recursion within the stack. Real classes have under 10 levels. */
export const MAX_INHERITANCE_DEPTH = 200;

export function keyOfSide({ name, side }: ModuleSide): string {
  return side === "instance" ? name : `${name}.`;
}

/** Ruby's method lookup order. */
export class Chains {
  private readonly lists = new Map<string, readonly Ancestor[]>();
  /** For each list, the superclass's, which is how it ends. */
  private readonly tails = new Map<readonly Ancestor[], readonly Ancestor[]>();
  private readonly chains: Record<Side, Map<string, Chain>> = { instance: new Map(), singleton: new Map() };
  private readonly hiddenGaps = new Set<string>();
  private readonly building = new Set<string>();
  private readonly descendantLists = new Map<string, readonly ModuleSide[]>();
  private heirs: Map<string, string[]> | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly types: TypeResolver,
    /** Frameworks work out what they add from chains that lack it. */
    private readonly withAdded = true,
  ) {}

  of(name: string, side: Side): Chain {
    let chain = this.chains[side].get(name);
    if (chain) return chain;
    const list = this.list(name, side);
    const gap = list.indexOf(GAP);
    chain = gap === -1 ? { ancestors: list, gap: undefined } : { ancestors: list.filter((each) => each !== GAP), gap };
    this.chains[side].set(name, chain);
    return chain;
  }

  /** Makes a search for an ancestor that passes a test. A subclass takes over the answer for its superclass. */
  searchFor(test: (ancestor: Ancestor) => boolean): (module: ModuleSide) => boolean {
    const answers = new Map<readonly Ancestor[], boolean>();
    const search = (list: readonly Ancestor[]): boolean =>
      cached(answers, list, () => {
        const tail = this.tails.get(list);
        const own = tail ? list.slice(0, list.length - tail.length) : list;
        return own.some((each) => each !== GAP && test(each)) || (tail !== undefined && search(tail));
      });
    return ({ name, side }) => search(this.list(name, side));
  }

  /** The link at which a class's line of superclasses is lost, if it is. */
  unknownSuperclassOf(name: string): Link | undefined {
    let link: Link | undefined = { name, args: [] };
    for (let depth = 0; link?.name !== undefined && depth <= MAX_INHERITANCE_DEPTH; depth++) {
      if (!this.catalog.kindOf(link.name)) return link;
      link = this.lookup.parentsOf(link.name).superclass;
    }
    return link;
  }

  /** Whether something unknown is mixed into one of the modules that every object or class has. */
  hasHiddenGap(module: ModuleSide): boolean {
    this.list(module.name, module.side);
    return this.hiddenGaps.has(keyOfSide(module)) || this.lookup.parentsOf(module.name).hasUnknownMixin === true;
  }

  /** The project's modules, hidden ones too, that have this side of a module among their ancestors. */
  descendants(ancestor: ModuleSide): readonly ModuleSide[] {
    const isAncestor = ({ name, side }: ModuleSide): boolean => name === ancestor.name && side === ancestor.side;
    return cached(this.descendantLists, keyOfSide(ancestor), () => {
      const heirs = (this.heirs ??= this.indexHeirs());
      const candidates = new Set([ancestor.name]);
      for (const name of candidates) for (const heir of heirs.get(name) ?? []) candidates.add(heir);
      const inherits = this.searchFor(isAncestor);
      return [...candidates]
        .filter((name) => !this.catalog.isLibrary(name) || this.catalog.ownPartsOf(name).length > 0)
        .sort()
        .flatMap((name) => [{ name, side: "instance" } as const, { name, side: "singleton" } as const])
        .filter((each) => !isAncestor(each) && inherits(each));
    });
  }

  /** From each module to those that take something directly from it. */
  private indexHeirs(): Map<string, string[]> {
    const heirs = new Map<string, string[]>();
    const modules = this.catalog.projectModules();
    for (const name of modules) {
      const { superclass, mixins } = this.lookup.parentsOf(name);
      for (const link of superclass ? [superclass, ...mixins] : mixins) {
        if (link.name === undefined) continue;
        pushTo(heirs, link.name, name);
        modules.add(link.name);
      }
      if (isHidden(name)) pushTo(heirs, name, ownerOf(name));
    }
    return heirs;
  }

  private list(name: string, side: Side): readonly Ancestor[] {
    const key = keyOfSide({ name, side });
    if (this.building.has(key) || this.building.size > MAX_INHERITANCE_DEPTH) return [GAP];
    return cached(this.lists, key, () => {
      if (!this.catalog.kindOf(name)) return [GAP];
      this.building.add(key);
      const inherited = this.inherited(name, side);
      const added = this.withAdded ? this.catalog.added.addedModule(name) : undefined;
      const own = this.ownSegment(name, side, inherited).concat(added ? { name: added, side, args: [] } : []);
      // An unknown ancestor here would make every class's chain incomplete.
      const hidesGap = SHARED_MODULES.has(name) && own.includes(GAP);
      if (hidesGap) this.hiddenGaps.add(key);
      const list = (hidesGap ? own.filter((each) => each !== GAP) : own).concat(inherited);
      this.tails.set(list, inherited);
      this.building.delete(key);
      return list;
    });
  }

  private inherited(name: string, side: Side): readonly Ancestor[] {
    const kind = this.catalog.kindOf(name);
    const { superclass } = this.lookup.parentsOf(name);
    if (!superclass) return side === "instance" ? [] : this.list(kind === "class" ? "Class" : "Module", "instance");
    const list = side === "instance" ? this.through(name, superclass) : this.list(superclass.name ?? "", side);
    const isCutShort = list.at(-1) === GAP && name !== "Object" && name !== "BasicObject";
    return isCutShort ? [...list, ...this.list("Object", side)] : list;
  }

  /** The module with its mixins. Ruby leaves out a mixin that the superclass has already. */
  private ownSegment(name: string, side: Side, inherited: readonly Ancestor[], withHooks = true): Ancestor[] {
    const mixins = this.lookup.parentsOf(name).mixins.filter((mixin) => mixin.side === side);
    const gather = (how: MixinLink["how"], present: Set<string>, extra: (readonly Ancestor[])[]): Ancestor[] => {
      const lists = mixins.filter((mixin) => mixin.how === how).map((mixin) => this.through(name, mixin));
      let result: Ancestor[] = [];
      for (const list of [...lists, ...extra]) {
        const added = list.filter((each) => each === GAP || !present.has(keyOfSide(each)));
        for (const each of added) present.add(keyOfSide(each));
        result = [...added, ...result];
      }
      return result;
    };
    const self = { name, side, args: side === "instance" ? this.types.typeParametersOf(name).map(variableOf) : [] };
    if (mixins.length === 0 && (!withHooks || this.lookup.parentsOf(name).mixins.length === 0)) return [self];
    const present = new Set([keyOfSide(self)]);
    const prepended = gather("prepend", present, []);
    for (const each of inherited) present.add(keyOfSide(each));
    return [...prepended, self, ...gather("include", present, withHooks ? this.fromHooks(name, side) : [])];
  }

  /** What a module gains from the `included` and `extended` hooks of its mixins. */
  private fromHooks(name: string, side: Side): (readonly Ancestor[])[] {
    const lists: (readonly Ancestor[])[] = [];
    const seen = new Set<string>();
    const pending: { readonly module: string | undefined; readonly event: HookEvent }[] = [];
    const addMixinsOf = (module: string): void => {
      for (const mixin of this.lookup.parentsOf(module).mixins) {
        pending.push({ module: mixin.name, event: mixin.side === "instance" ? "included" : "extended" });
      }
    };
    addMixinsOf(name);
    for (const { module, event } of pending) {
      if (module === undefined) continue;
      const hook = hiddenName(module, event);
      if (seen.has(hook)) continue;
      seen.add(hook);
      for (const mixin of this.lookup.parentsOf(module).mixins) {
        if (mixin.side === "instance") pending.push({ module: mixin.name, event });
      }
      // Signatures cannot show a hook, so we go by the name that such modules always have.
      const classMethods = qualify(module, "ClassMethods");
      if (
        side === "singleton" &&
        event === "included" &&
        this.catalog.isLibrary(module) &&
        this.catalog.isLibrary(classMethods)
      ) {
        lists.push(this.list(classMethods, "instance"));
      }
      if (this.catalog.partsOf(hook).length === 0) continue;
      addMixinsOf(hook);
      lists.push(this.ownSegment(hook, side, [], false));
    }
    return lists;
  }

  /** The instance chain of a superclass or mixin, in terms of the type parameters of `heir`. */
  private through(heir: string, link: Link): readonly Ancestor[] {
    if (link.name === undefined) return [GAP];
    const list = this.list(link.name, "instance");
    const parameters = this.types.typeParametersOf(link.name);
    if (parameters.length === 0) return list;
    const bindings = bind(parameters, this.argumentsOf(heir, link.name, link));
    return list.map((each) =>
      each.args.length === 0 ? each : { ...each, args: each.args.map((arg) => substitute(arg, bindings)) },
    );
  }

  private argumentsOf(heir: string, name: string, { args, from }: Link): readonly Type[] {
    if (args.length === 0 && from instanceof Part && from.body.redeclaresParameters)
      return this.redeclaredArguments(heir, name, from);
    if (from) return this.types.argumentsFor(name, args, this.types.scopeIn(heir, from));
    // A record's hidden superclass has the type parameters of its class.
    return isHidden(name) ? this.types.typeParametersOf(heir).map(variableOf) : [UNTYPED];
  }

  private redeclaredArguments(heir: string, ancestor: string, from: Part): Type[] {
    const scope = this.types.scopeIn(heir, from);
    const isOwn = (name: string): boolean => {
      const meaning = this.types.meaningOf(name, scope);
      return meaning?.kind === "variable" || (meaning?.kind === "alias" && ownerOf(meaning.name) === heir);
    };
    const parameters = this.types.typeParametersOf(ancestor);
    return parameters.map((parameter) => {
      // Sorbet calls the element of each of Ruby's collections `Elem`, where RBS has several names.
      const name = [parameter.name, ...(parameters.length === 1 && this.catalog.isCore(ancestor) ? ["Elem"] : [])].find(
        isOwn,
      );
      return name === undefined ? UNTYPED : this.types.type({ kind: "named", name, args: [], span: NOWHERE }, scope);
    });
  }
}
