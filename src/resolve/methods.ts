import type { Side, Visibility } from "../signatures/ast.js";
import { annotated } from "../signatures/gloss-annotations.js";
import { cached } from "../source/maps.js";
import { UNTYPED } from "../types/construct.js";
import type { Ancestor, CallShape, FoundMethod, MethodInfo } from "./environment.js";
import type { Catalog } from "./catalog.js";
import type { Chains, ModuleSide } from "./chains.js";
import { constructorOverloads } from "./constructors.js";
import { ANY_CALL, type Definitions, unknownMethod } from "./definitions.js";
import type { FoundMethods } from "./found-methods.js";
import { fitsLibraryPattern, isAttachable } from "./library-parts.js";
import type { MethodTables, Sources } from "./method-tables.js";
import { SHARED_MODULES } from "./names.js";
import type { Openness } from "./openness.js";
import { OwnMethods, withTypeArguments } from "./own-methods.js";
import type { TypeResolver } from "./types.js";
import type { Variables } from "./variables.js";

export interface MethodContext {
  readonly catalog: Catalog;
  readonly chains: Chains;
  readonly tables: MethodTables;
  readonly openness: Openness;
  readonly types: TypeResolver;
  readonly definitions: Definitions;
  readonly variables: Variables;
  readonly found: FoundMethods;
}

/** Ruby 4.0 gave these classes their own version of Enumerable's method, for which Gloss has the better signature. */
const FASTER_COPIES: ReadonlySet<string> = new Set(["Array#find", "Array#detect"]);

/** For a method that something unknown may override: its own overloads are tried first, but no call is wrong. */
function loosened({ method, ancestor }: FoundMethod): FoundMethod {
  // Code that uses the result of one of Ruby's methods that gives only nil means the override.
  const known = method.overloads.map((each) =>
    each.returns.kind === "nil" && method.origin === "library" ? { ...each, returns: UNTYPED } : each,
  );
  const overloads = known.includes(ANY_CALL) ? known : [...known, ANY_CALL];
  const visibility = method.name === "initialize" ? method.visibility : "public";
  return { ancestor, method: { ...method, overloads, visibility, abstract: false } };
}

/** Finds methods along a chain of ancestors. */
export class Methods {
  readonly own: OwnMethods;
  /** By chain, the tables of as many of its ancestors as a search has passed. */
  private readonly tablesAlong = new Map<readonly Ancestor[], ReadonlyMap<string, Sources>[]>();
  /** By chain, its first ancestor that libraries attach methods to. */
  private readonly takingAttached = new Map<readonly Ancestor[], Ancestor | undefined>();

  constructor(private readonly context: MethodContext) {
    const { tables, types, definitions, variables } = context;
    this.own = new OwnMethods(tables, types, definitions, variables, (...args) => this.find(...args));
  }

  find(name: string, side: Side, method: string, after?: ModuleSide): FoundMethod | undefined {
    if (after) return this.search({ name, side }, method, after);
    return this.context.found.get(name, side, method, () => this.search({ name, side }, method));
  }

  ownNames(name: string, side: Side): string[] {
    const table = this.context.tables.of(name, side);
    const isChange = (kind: string): boolean => kind === "visibility" || kind === "undef" || kind === "remove";
    return [...table].flatMap(([method, { written }]) => {
      const own = written.some(({ declaration }) => isChange(declaration.kind))
        ? this.own.get(name, side, method)?.kind
        : "method";
      return own === "method" || own === "constructor" ? [method] : [];
    });
  }

  readerNames(name: string): string[] {
    return [...this.context.tables.of(name, "instance")].flatMap(([method, { written }]) =>
      written.some(({ declaration: { kind } }) => kind === "reader" || kind === "alias") ? method : [],
    );
  }

  abstractNames(name: string, side: Side): string[] {
    // Most modules have none, and that shows without resolving their methods.
    const isMarked = ({ written, signed }: Sources): boolean =>
      written.some(({ declaration }) => declaration.kind === "def" && declaration.abstract) ||
      signed.some(({ member }) => annotated(member, "abstract") !== undefined);
    if (![...this.context.tables.of(name, side).values()].some(isMarked)) return [];
    return this.ownNames(name, side).filter((method) => this.find(name, side, method)?.method.abstract);
  }

  /** The members of the `Data` or `Struct` that a class is. */
  recordOf(name: string): { readonly base: "Struct" | "Data"; readonly members?: readonly string[] } | undefined {
    for (const ancestor of this.context.chains.of(name, "instance").ancestors) {
      const target = this.context.catalog.partsOf(ancestor.name)[0]?.body.target;
      if (target?.kind === "record") return target;
    }
    return undefined;
  }

  private search(receiver: ModuleSide, name: string, after?: ModuleSide): FoundMethod | undefined {
    const { ancestors, gap = Infinity } = this.context.chains.of(receiver.name, receiver.side);
    const start = after ? ancestors.findIndex((each) => each.name === after.name && each.side === after.side) + 1 : 0;
    const isNew = name === "new" && receiver.side === "singleton";
    const tables = cached(this.tablesAlong, ancestors, () => []);
    let visibility: Visibility | undefined;
    for (let index = start; index < ancestors.length; index++) {
      const ancestor = ancestors[index] as Ancestor;
      if (!(tables[index] ??= this.context.tables.of(ancestor.name, ancestor.side)).has(name)) continue;
      const own = this.own.get(ancestor.name, ancestor.side, name);
      if (own?.kind === "undefined") return undefined;
      if (own?.kind === "visibility") visibility ??= own.visibility;
      if (!own || own.kind === "visibility") continue;
      if (own.method.unverified && FASTER_COPIES.has(`${ancestor.name}#${name}`)) continue;
      if (isNew && this.defersToInitialize(receiver.name, own.method)) break;
      const method =
        own.kind === "constructor" ? this.constructorOf(receiver.name, own.method) : this.withActualShapes(own.method);
      const found = { ancestor, method: visibility ? { ...method, visibility } : method };
      const isInDoubt =
        index >= gap ||
        (SHARED_MODULES.has(ancestor.name) && this.context.openness.isDynamic(receiver)) ||
        (method.fromSource === true && this.context.openness.mayBeOverridden(receiver, ancestor));
      if (isInDoubt) return loosened(found);
      if (method.fromSource) return this.behindPrepended(receiver, found, ancestors.slice(start, index + 1));
      return method.origin === "library" ? this.unlessListed(found, ancestors.slice(start, index)) : found;
    }
    const [first] = ancestors;
    if (isNew) {
      if (!first || !visibility || visibility === "public") return undefined;
      const method = { ...unknownMethod(name, receiver.name, "singleton"), visibility };
      return { ancestor: first, method: this.constructorOf(receiver.name, method) };
    }
    return this.listed(name, ancestors.slice(start)) ?? this.attached(receiver, name, ancestors);
  }

  /** A gem that wraps a method with a signature leaves what that takes and gives as it was, and may take more. */
  private behindPrepended(receiver: ModuleSide, found: FoundMethod, passed: readonly Ancestor[]): FoundMethod {
    const { name, overloads } = found.method;
    const isSigned = ({ name: owner, side }: Ancestor): boolean =>
      (this.context.tables.of(owner, side).get(name)?.signed.length ?? 0) > 0;
    const { ancestors } = this.context.chains.of(receiver.name, receiver.side);
    const isCore = this.context.catalog.isCore(receiver.name) && name !== "new";
    const ancestor = isCore ? ancestors.slice(ancestors.indexOf(found.ancestor) + 1).find(isSigned) : undefined;
    const own = ancestor && this.own.get(ancestor.name, ancestor.side, name);
    if (!ancestor || own?.kind !== "method") return this.unlessListed(found, passed.slice(0, -1));
    const { visibility } = found.method;
    return { ancestor, method: { ...own.method, visibility, overloads: [...own.method.overloads, ...overloads] } };
  }

  /** Libraries attach methods to their classes, and to the top level, in ways that cannot be followed. */
  private attached(receiver: ModuleSide, name: string, ancestors: readonly Ancestor[]): FoundMethod | undefined {
    const { openness } = this.context;
    const isMain = receiver.name === "Object" && receiver.side === "instance";
    const ancestor = isMain
      ? ancestors[0]
      : cached(this.takingAttached, ancestors, () => ancestors.find((each) => openness.takesAttached(each.name)));
    const { sources } = this.context.catalog;
    const isPatterned = (): boolean =>
      fitsLibraryPattern(sources, name) && ancestors.some((each) => openness.makesPatternedNames(each));
    if (!ancestor || !(isAttachable(sources, name) || isPatterned())) return undefined;
    return { ancestor, method: { ...unknownMethod(name, ancestor.name, ancestor.side), fromSource: true } };
  }

  private withActualShapes(method: MethodInfo): MethodInfo {
    if (!method.unverified) return method;
    const name = `${method.side === "instance" ? "#" : "."}${method.name},`;
    const notes =
      this.context.catalog.inventory(method.owner)?.understated.filter((each) => each.startsWith(name)) ?? [];
    const actualShapes = notes.map((note): CallShape => {
      const [, least, most, keywords] = note.split(",");
      return {
        least: Number(least),
        most: most === "*" ? Infinity : Number(most),
        anyKeywords: keywords !== undefined,
      };
    });
    return notes.length > 0 ? { ...method, actualShapes } : method;
  }

  /** A library's `new` says nothing of a subclass that has its own `initialize`. */
  private defersToInitialize(className: string, method: MethodInfo): boolean {
    if (method.origin === "project") return false;
    return method.owner === "Class" || this.find(className, "instance", "initialize")?.method.origin === "project";
  }

  private constructorOf(name: string, method: MethodInfo): MethodInfo {
    const { types } = this.context;
    const found = this.find(name, "instance", "initialize");
    if (!found) return method;
    const initializers = withTypeArguments(
      found.method.overloads,
      types.typeParametersOf(found.ancestor.name),
      found.ancestor.args,
    );
    const record = this.recordOf(name);
    const dataMembers = record?.base === "Data" && found.method.definition ? record.members : undefined;
    const made = { name, typeParameters: types.typeParametersOf(name), dataMembers };
    const { origin, place = method.place } = found.method;
    return { ...method, origin, place, overloads: constructorOverloads(initializers, made) };
  }

  /** A method that Ruby or a well-known gem defines, and that no signature declares. */
  private listed(name: string, ancestors: readonly Ancestor[]): FoundMethod | undefined {
    const ancestor = ancestors.find((each) => this.context.openness.lists(each, name));
    return ancestor && { ancestor, method: unknownMethod(name, ancestor.name, ancestor.side) };
  }

  /** A nearer ancestor may override a method without a signature that says so. */
  private unlessListed(found: FoundMethod, nearer: readonly Ancestor[]): FoundMethod {
    const { name, visibility } = found.method;
    const listed = name === "new" ? undefined : this.listed(name, nearer);
    if (!listed) return found;
    return visibility === "private" && name !== "initialize" ? listed : loosened(found);
  }
}
