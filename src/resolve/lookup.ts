import type { Side, TypeSyntax, UseClause } from "../signatures/ast.js";
import { cached } from "../source/maps.js";
import type { Place } from "../source/span.js";
import type { WrittenConstant } from "../index/file-summary.js";
import type { Catalog, Entry, Part } from "./catalog.js";
import { hiddenName, lastSegment, qualify, SHARED_MODULES } from "./names.js";

/** Where a name is written. */
export interface NameScope {
  readonly nesting: readonly string[];
  /** Present in an `.rbs` file, where names are not inherited. */
  readonly uses?: readonly UseClause[];
}

/** A superclass or mixin. Without a `name` it is unknown. */
export interface Link {
  readonly name: string | undefined;
  readonly args: readonly TypeSyntax[];
  /** The declaration that it is written in. */
  readonly from?: Part | Entry;
  /** The constant that names it in source. */
  readonly written?: WrittenConstant;
}

export interface MixinLink extends Link {
  readonly how: "include" | "prepend";
  readonly side: Side;
}

export interface Parents {
  superclass?: Link;
  /** In the order in which they were mixed in. */
  readonly mixins: MixinLink[];
  /** Of an ancestor of every object or module, where it is left out of `mixins`, or no class would be fully known. */
  hasUnknownMixin?: boolean;
}

export interface Search {
  /** Interfaces and type aliases count too. */
  readonly orType?: boolean;
  /** A class is not its own superclass: `class Error < Error` names an outer one. */
  readonly except?: string;
  readonly links?: number;
}

export function scopeOfEntry(entry: Entry): NameScope {
  return { nesting: entry.nesting, uses: entry.inSource ? undefined : entry.uses };
}

export function placeIn(file: string, span: Place["span"] | undefined): Place | undefined {
  return span && { file, span };
}

/** Finds constants as Ruby does, and so each module's superclass and mixins, on which that depends in turn. */
export class ConstantLookup {
  private readonly parents = new Map<string, Parents>();
  /** Full names, by owner and last segment. Most lookups miss in most owners, and that is kept too. */
  private readonly ownConstants = new Map<string, Map<string, string | undefined>>();
  private readonly ownTypes = new Map<string, Map<string, string | undefined>>();

  constructor(private readonly catalog: Catalog) {}

  /** The full name of a bare constant. */
  bare(name: string, scope: NameScope, search: Search = {}): string | undefined {
    for (const owner of scope.nesting) {
      const found = this.own(owner, name, search);
      if (found !== undefined) return found;
    }
    const [innermost] = scope.nesting;
    const inherited = innermost === undefined || scope.uses ? undefined : this.inside(innermost, name, search);
    return inherited ?? this.inside("Object", name, search);
  }

  /** The full name of `owner::name`. */
  inside(owner: string, name: string, search: Search = {}): string | undefined {
    const own = this.own(owner, name, search);
    if (own !== undefined) return own;
    const seen = new Set<string>();
    for (const stack = [owner]; stack.length > 0;) {
      const module = stack.pop() as string;
      if (seen.has(module) || (module === "Object" && owner !== "Object")) continue;
      seen.add(module);
      const found = this.own(module, name, search);
      if (found !== undefined) return found;
      const { superclass, mixins } = this.parentsOf(module);
      if (superclass?.name !== undefined) stack.push(superclass.name);
      for (const mixin of mixins) if (mixin.side === "instance" && mixin.name !== undefined) stack.push(mixin.name);
    }
    return undefined;
  }

  /** The full name of `A`, `A::B` or `::A`. */
  path(path: string, scope: NameScope, search: Search): string | undefined {
    const at = path.lastIndexOf("::");
    if (at === -1) {
      const isImported = scope.uses?.some((use) => !use.wildcard && (use.as ?? lastSegment(use.name)) === path);
      return this.imported(path, scope, search) ?? (isImported ? undefined : this.bare(path, scope, search));
    }
    const owner = at === 0 ? "Object" : this.module(path.slice(0, at), scope, { links: search.links });
    const found = owner === undefined ? undefined : this.inside(owner, path.slice(at + 2), search);
    // RBS reads a path that leads nowhere as one from the root.
    const mayBeAbsolute = found === undefined && (scope.uses || search.orType) && !path.startsWith("::");
    return mayBeAbsolute && scope.nesting.length > 0 ? this.path(`::${path}`, scope, search) : found;
  }

  /** The module that a path names, through any aliases. */
  module(path: string, scope: NameScope, search: Search = {}): string | undefined {
    return this.heldBy(this.path(path, scope, search), search.links);
  }

  heldBy(constant: string | undefined, links = 0): string | undefined {
    return this.catalog.moduleHeldBy(
      constant,
      (path, nesting, links) => this.path(path, { nesting }, { links }),
      links,
    );
  }

  /** While a module's own parents are being looked up, these are the ones found so far, as in Ruby. */
  parentsOf(name: string): Parents {
    let parents = this.parents.get(name);
    if (parents) return parents;
    this.parents.set(name, (parents = { mixins: [] }));
    if (this.catalog.kindOf(name) === "class" && name !== "BasicObject") parents.superclass = this.superclassOf(name);
    for (const entry of this.catalog.moduleEntries(name).toReversed()) this.addDeclaredMixins(name, entry, parents);
    for (const part of this.catalog.partsOf(name)) this.addWrittenMixins(part, parents);
    return parents;
  }

  private own(owner: string, name: string, { orType = false, except }: Search): string | undefined {
    const known = cached(
      orType ? this.ownTypes : this.ownConstants,
      owner,
      () => new Map<string, string | undefined>(),
    );
    const found = cached(known, name, () => this.findOwn(owner, name, orType));
    return found !== undefined && found === except ? this.findOwn(owner, name, orType, except) : found;
  }

  private findOwn(owner: string, name: string, orType: boolean, except?: string): string | undefined {
    const fullName = qualify(owner, name);
    if (fullName !== except && this.catalog.has(fullName, orType)) return fullName;
    // RBS keeps the prefix of a type that is declared inside `class Object`.
    return orType && owner === "Object" && this.catalog.has(`Object::${name}`, true) ? `Object::${name}` : undefined;
  }

  private imported(name: string, { uses = [] }: NameScope, search: Search): string | undefined {
    for (const use of uses) {
      const full = use.name.replace(/^::|::$/g, "");
      const found = use.wildcard ? this.own(full, name, search) : undefined;
      if (found !== undefined) return found;
      if (!use.wildcard && (use.as ?? lastSegment(full)) === name)
        return this.path(`::${full}`, { nesting: [] }, search);
    }
    return undefined;
  }

  private superclassOf(name: string): Link {
    const written: Link[] = [];
    const search = { except: name };
    for (const from of this.catalog.moduleEntries(name)) {
      const { superclass } = from.declaration;
      if (superclass)
        written.push({ name: this.module(superclass.name, scopeOfEntry(from), search), args: superclass.args, from });
    }
    const declared = written.length;
    for (const from of this.catalog.partsOf(name)) {
      const { superclass } = from.body;
      if (superclass === "computed") written.push({ name: undefined, args: [], from });
      else if (superclass)
        written.push({
          name: this.module(superclass.path, from.parent, search),
          args: superclass.args,
          from,
          written: superclass,
        });
    }
    for (const base of ["Struct", "Data"] as const) {
      if (this.catalog.partsOf(hiddenName(name, base)).length > 0) return { name: hiddenName(name, base), args: [] };
    }
    const target = this.catalog.partsOf(name)[0]?.body.target;
    if (target?.kind === "record") return { name: this.catalog.kindOf(target.base) && target.base, args: [] };
    // The source says which class it is; a signature may add type arguments.
    const actual = written[declared] ?? written[0];
    const link = written.find((each) => each.name === actual?.name && each.args.length > 0) ?? actual;
    if (link)
      return link.name !== undefined && this.catalog.kindOf(link.name) === "class"
        ? link
        : { ...link, name: undefined, args: [] };
    // Reopened, after something that we cannot follow made it.
    if (this.catalog.constantSites(name).some(({ constant }) => constant.write)) return { name: undefined, args: [] };
    return { name: name === "Object" ? "BasicObject" : "Object", args: [] };
  }

  private addDeclaredMixins(name: string, from: Entry, { mixins }: Parents): void {
    if (!("members" in from.declaration)) return;
    const scope = { ...scopeOfEntry(from), nesting: [name, ...from.nesting] };
    for (const member of from.declaration.members) {
      if (member.kind !== "mixin") continue;
      const { how, target } = member;
      const found = this.module(target.name, scope, { orType: true, except: how === "extend" ? undefined : name });
      const side = how === "extend" ? "singleton" : "instance";
      addMixin(mixins, { name: found, args: target.args, from, side, how: how === "prepend" ? how : "include" });
    }
  }

  private addWrittenMixins(from: Part, parents: Parents): void {
    for (const { how, side, target, optional, inMethod } of from.body.mixins) {
      const name = typeof target === "number" ? from.slot.parts[target]?.name : this.mixedIn(target, from, side);
      const written = typeof target === "object" ? target : undefined;
      const args = written?.args ?? [];
      if (name === undefined && SHARED_MODULES.has(from.name ?? ""))
        parents.hasUnknownMixin ||= !inMethod && !from.slot.isLibrary;
      else if (name !== undefined || !optional) addMixin(parents.mixins, { name, args, from, side, how, written });
    }
  }

  private mixedIn(target: WrittenConstant | undefined, from: Part, side: Side): string | undefined {
    return (
      target && this.module(target.path, from, { orType: true, except: side === "instance" ? from.name : undefined })
    );
  }
}

/** A module that is mixed in twice keeps its first place, and the last type arguments given. */
function addMixin(mixins: MixinLink[], link: MixinLink): void {
  const index = mixins.findIndex(({ name, side, how }) => name === link.name && side === link.side && how === link.how);
  if (index === -1 || link.name === undefined) mixins.push(link);
  else if (link.args.length > 0) mixins[index] = link;
}
