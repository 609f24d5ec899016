import type { Side, Visibility } from "../signatures/ast.js";
import { readTraits } from "../signatures/traits.js";
import { annotated } from "../signatures/gloss-annotations.js";
import { UNTYPED } from "../types/construct.js";
import { bind, mapSignature } from "../types/substitute.js";
import type { Signature, Type, TypeParameter } from "../types/type.js";
import type { MethodInfo } from "./environment.js";
import type { Attribute, Definition, Delegation, MethodAlias } from "../index/file-summary.js";
import type { ModuleSide } from "./chains.js";
import { ANY_CALL, type Definitions, hasWrittenTypes, returning, unknownMethod, writtenMethod } from "./definitions.js";
import { evidentType } from "./evident-types.js";
import { placeIn } from "./lookup.js";
import {
  type Defining,
  finalMethodOf,
  type MethodFinder,
  type MethodTables,
  type Signed,
  type Sources,
  type Written,
} from "./method-tables.js";
import { isAdded, lastSegment, ownerOf } from "./names.js";
import { type TypeResolver, withDeprecation, withImplicitNil } from "./types.js";
import type { Variables } from "./variables.js";

/** What one module's table holds under a name. */
export type Own =
  | { readonly kind: "method"; readonly method: MethodInfo }
  /** It takes what `initialize` takes, which depends on the class that it is called on. */
  | { readonly kind: "constructor"; readonly method: MethodInfo }
  | { readonly kind: "visibility"; readonly visibility: Visibility }
  | { readonly kind: "undefined" };

const OPENNESS: readonly Visibility[] = ["public", "protected", "private"];

export function withTypeArguments(
  overloads: readonly Signature[],
  parameters: readonly TypeParameter[],
  args: readonly Type[],
  self?: Type,
): readonly Signature[] {
  if (parameters.length === 0 && !self) return overloads;
  const bindings = bind(parameters, args);
  const replace = (type: Type): Type | undefined => {
    if (type.kind === "variable") return bindings.get(type.name);
    if (type.kind === "self" || type.kind === "instanceOfSelf") return self;
    return type.kind === "classOfSelf" && self ? UNTYPED : undefined;
  };
  return overloads.map((each) => mapSignature(each, replace));
}

/** Any of them may be the one that runs, so a call needs to suit only one. */
function either(methods: readonly MethodInfo[]): MethodInfo | undefined {
  const [first, second] = methods;
  if (!first || !second) return first;
  const overloads = methods.flatMap((method) => method.overloads);
  const isInferred = methods.some((method) => method.inferFrom ?? method.fromSource);
  return {
    ...first,
    visibility: OPENNESS.find((each) => methods.some(({ visibility }) => visibility === each)) ?? "public",
    overloads: isInferred ? overloads.map((each) => ({ ...each, returns: UNTYPED })) : overloads,
    inferFrom: undefined,
    traits: first.traits.filter((trait) => trait !== "tests" && trait !== "asserts"),
    needsBlock: undefined,
    forwarding: undefined,
    blockRelay: undefined,
    assigns: [...new Set(methods.flatMap((method) => method.assigns))],
    capturesBlock: methods.some((method) => method.capturesBlock),
    rebindsBlock: methods.some((method) => method.rebindsBlock),
    attribute: methods.every((method) => method.attribute),
    abstract: methods.every((method) => method.abstract),
  };
}

/** Whether a signature takes nothing from another method, which might be one that an edit moves. */
function isSelfContained({ entry, member }: Signed): boolean {
  if (member.kind === "alias") return false;
  return member.kind !== "method" || !member.extendsOverloads || entry.origin === "builtin";
}

/** Works out one module's own methods from its source and signatures. */
export class OwnMethods {
  private readonly resolved = new Map<Sources, Own | undefined>();
  private readonly following = new Set<object>();

  constructor(
    private readonly tables: MethodTables,
    private readonly types: TypeResolver,
    private readonly definitions: Definitions,
    private readonly variables: Variables,
    private readonly find: MethodFinder,
  ) {}

  get(owner: string, side: Side, name: string): Own | undefined {
    const sources = this.tables.of(owner, side).get(name);
    if (!sources) return undefined;
    if (sources.resolved) return { kind: "method", method: sources.resolved };
    if (this.resolved.has(sources)) return this.resolved.get(sources);
    const own = this.resolve({ name: owner, side }, name, sources);
    if (own?.kind === "method" && sources.written.length === 0 && sources.signed.every(isSelfContained))
      sources.resolved = own.method;
    else this.resolved.set(sources, own);
    return own;
  }

  /** The method as the project's own signatures declare it. */
  projectSignature(owner: ModuleSide, name: string): MethodInfo | undefined {
    const sources = this.tables.of(owner.name, owner.side).get(name);
    const isSigned =
      sources?.signed[0]?.entry.origin === "project" || (sources && this.fromInterface(owner, name, sources));
    const own = isSigned ? this.get(owner.name, owner.side, name) : undefined;
    return own?.kind === "method" ? own.method : undefined;
  }

  /** In RBS, to include an interface is to declare its methods. So is a comment that says `override` or `...`. */
  private fromInterface(owner: ModuleSide, name: string, { written }: Sources): MethodInfo | undefined {
    const last = finalMethodOf(written).definitions.at(-1);
    if (last?.declaration.kind === "def" && last.declaration.inheritsTypes) {
      const own = this.definitions.method({ ...last, declaration: last.declaration });
      const inherited = this.overridden(owner, name)?.overloads;
      const overloads = [...(last.declaration.overloads.length > 0 ? own.overloads : []), ...(inherited ?? [])];
      return inherited && { ...own, overloads, inferFrom: undefined };
    }
    const isBare = ({ declaration }: Written): boolean =>
      declaration.kind === "def" && declaration.overloads.length === 0 && !hasWrittenTypes(declaration);
    if (written.length === 0 || !written.every(isBare) || !this.tables.includesInterface(owner.name)) return undefined;
    const method = this.overridden(owner, name);
    return method && lastSegment(method.owner).startsWith("_")
      ? { ...method, owner: owner.name, side: owner.side }
      : undefined;
  }

  /** The project's source and signatures come first. A library's signatures give types to what its source defines. */
  private resolve(owner: ModuleSide, name: string, sources: Sources): Own | undefined {
    const { written, signed } = sources;
    if (!written.some(({ part }) => part.slot.isLibrary)) return this.resolveFrom(owner, name, sources);
    const own = written.filter(({ part }) => !part.slot.isLibrary);
    const isReplaced = finalMethodOf(own).definitions.some(({ declaration }) => !declaration.conditional);
    if (!isReplaced && signed.length === 0) return this.resolveFrom(owner, name, sources);
    const found = this.resolveFrom(owner, name, { written: own, signed });
    const isRubys = signed.some(({ entry }) => entry.shipsWithRuby) || this.tables.isRubysOwn(owner, name);
    if (isReplaced || found?.kind !== "method" || !isRubys) return found;
    // A gem that redefines one of Ruby's own methods mostly makes it take more.
    const redefined = finalMethodOf(written).definitions.filter(
      ({ part, declaration }) => part.slot.isLibrary && !part.slot.isDescribed && !declaration.conditional,
    );
    const added = redefined.flatMap((each) => this.fromSource(owner, each).overloads);
    return { kind: "method", method: { ...found.method, overloads: [...found.method.overloads, ...added] } };
  }

  private resolveFrom(owner: ModuleSide, name: string, { written, signed }: Sources): Own | undefined {
    const { definitions, visibility, isUndefined } = finalMethodOf(written);
    const last = definitions.at(-1);
    const isSigned = signed[0]?.entry.origin === "project";
    const declared = isSigned
      ? this.fromSignatures(owner, name, signed)
      : this.fromInterface(owner, name, { written, signed });
    if (declared) {
      if (last?.declaration.kind !== "def") return { kind: "method", method: declared };
      const { definition, assigns, doc, rebindsBlock, endsInExit, blockRelay, traits } = this.definitions.method({
        ...last,
        declaration: last.declaration,
      });
      return {
        kind: "method",
        method: {
          ...declared,
          definition,
          assigns,
          rebindsBlock,
          endsInExit,
          blockRelay,
          traits: [...declared.traits, ...traits],
          doc: declared.doc ?? doc,
        },
      };
    }
    if (isUndefined) return { kind: "undefined" };
    const isReplaced = definitions.some(({ declaration }) => !declaration.conditional);
    const library = isReplaced ? undefined : this.fromSignatures(owner, name, signed);
    // A stub with types describes the same method as the library's source and its other stubs.
    const stub = definitions.findLast(
      ({ part, declaration }) => part.slot.isLibrary && declaration.kind === "def" && hasWrittenTypes(declaration),
    );
    const distinct = stub ? definitions.filter((each) => each === stub || !each.part.slot.isLibrary) : definitions;
    const methods = distinct.toReversed().map((each) => this.fromSource(owner, each));
    const method = either(library ? [library, ...methods] : methods);
    if (!method) return visibility && { kind: "visibility", visibility };
    const isNew =
      owner.side === "singleton" && signed.some(({ member }) => member.kind === "alias" && member.original === "new");
    const kind = (last ? this.isConstructor(owner, last) : isNew && !this.tables.of(owner.name, owner.side).has("new"))
      ? "constructor"
      : "method";
    return { kind, method: visibility ? { ...method, visibility } : method };
  }

  private isConstructor(owner: ModuleSide, { declaration }: Defining): boolean {
    if (declaration.kind !== "alias") return declaration.kind === "constructor";
    return (
      owner.side === "singleton" && declaration.original === "new" && !this.tables.of(owner.name, owner.side).has("new")
    );
  }

  private fromSource(owner: ModuleSide, written: Defining): MethodInfo {
    const { part, declaration } = written;
    switch (declaration.kind) {
      case "def":
        return this.withEvidentResult(this.definitions.method({ part, declaration }), { part, declaration });
      case "reader":
      case "writer":
        return this.attribute(owner, { part, declaration });
      case "generated": {
        const scope = this.types.scopeOf(part, owner.side);
        const overloads = declaration.overloads.map((each) => this.types.method(each, scope));
        return { ...writtenMethod(written), overloads: overloads.length > 0 ? overloads : [ANY_CALL] };
      }
      case "alias":
        return this.follow(declaration, () => this.alias(owner, { part, declaration })) ?? writtenMethod(written);
      case "delegation":
        return (
          this.follow(declaration, () => this.delegation(owner, { part, declaration })) ?? {
            ...writtenMethod(written),
            rule: declaration.rule,
          }
        );
      case "constructor":
        return writtenMethod(written);
    }
  }

  private withEvidentResult(method: MethodInfo, { part, declaration }: Written<Definition>): MethodInfo {
    const { evident, side, overloads, name } = declaration;
    if (!evident || overloads.length > 0 || name === "new" || name === "initialize") return method;
    const returns = evidentType(evident, this.types.scopeOf(part, side), this.types, this.find);
    return { ...method, overloads: method.overloads.map((each) => ({ ...each, returns })) };
  }

  /** Aliases may name each other in a ring. */
  private follow(link: object, resolve: () => MethodInfo | undefined): MethodInfo | undefined {
    if (this.following.has(link)) return undefined;
    this.following.add(link);
    const method = resolve();
    this.following.delete(link);
    return method;
  }

  private attribute(owner: ModuleSide, written: Written<Attribute>): MethodInfo {
    const { kind, variable, type: syntax } = written.declaration;
    const type = syntax
      ? this.types.type(syntax, this.types.scopeOf(written.part, owner.side))
      : variable === undefined
        ? undefined
        : this.variables.declaredType(owner, variable)?.type;
    const method = { ...writtenMethod(written), attribute: true };
    if (kind === "writer") {
      return {
        ...method,
        overloads: [returning(type ?? UNTYPED, type ?? UNTYPED)],
        assigns: variable ? [variable] : [],
      };
    }
    const inferFrom =
      !type && variable && !method.fromSource
        ? ({ kind: "variable", name: variable, side: owner.side } as const)
        : undefined;
    return { ...method, overloads: [returning(type ?? UNTYPED)], inferFrom };
  }

  /** An alias names the method as it was at that point of the file. */
  private alias(owner: ModuleSide, written: Written<MethodAlias>): MethodInfo | undefined {
    const { original, originalSide: side, offset, visibility } = written.declaration;
    const source = { name: owner.name, side };
    const { written: all = [], signed = [] } = this.tables.of(owner.name, side).get(original) ?? {};
    const earlier = all.filter(
      ({ part, declaration }) => part.slot !== written.part.slot || declaration.offset <= offset,
    );
    const own = this.resolve(source, original, { written: earlier, signed });
    const method = own?.kind === "method" ? own.method : this.inherited(source, original);
    const { name, place, doc, origin, owner: ownerName } = writtenMethod(written);
    const copied = side === owner.side && method?.origin === "project" ? method.visibility : "public";
    const kept = name === "initialize" ? visibility : copied;
    return (
      method && {
        ...method,
        name,
        owner: ownerName,
        side: owner.side,
        origin,
        place,
        doc: doc ?? method.doc,
        visibility: kept,
      }
    );
  }

  /** If the owner is `Object` or one of its ancestors, a search of all of `Object` would find the method itself. */
  private overridden(owner: ModuleSide, name: string): MethodInfo | undefined {
    return this.inherited(owner, name, owner);
  }

  /** A module may rely on the methods of `Object`. With `after`, only those that come after it count. */
  private inherited(owner: ModuleSide, name: string, after?: ModuleSide): MethodInfo | undefined {
    const found = this.find(owner.name, owner.side, name, owner) ?? this.find("Object", "instance", name, after);
    if (!found) return undefined;
    const { method, ancestor } = found;
    return {
      ...method,
      overloads: withTypeArguments(method.overloads, this.types.typeParametersOf(ancestor.name), ancestor.args),
    };
  }

  /** Takes its types from the target's method, where the target's class is written down. */
  private delegation(owner: ModuleSide, written: Written<Delegation>): MethodInfo | undefined {
    const { target, original, allowsNil } = written.declaration;
    if (allowsNil) return undefined;
    const type = target.startsWith("@")
      ? this.variables.declaredType(owner, target)?.type
      : this.find(owner.name, owner.side, target)?.method.overloads[0]?.returns;
    const found = type?.kind === "instance" ? this.find(type.name, "instance", original) : undefined;
    if (type?.kind !== "instance" || !found || (written.declaration.rule && found.method.inferFrom)) return undefined;
    const { method, ancestor } = found;
    const inTarget = withTypeArguments(method.overloads, this.types.typeParametersOf(ancestor.name), ancestor.args);
    const overloads = withTypeArguments(inTarget, this.types.typeParametersOf(type.name), type.args, type);
    return { ...writtenMethod(written), origin: written.part.slot.isLibrary ? "library" : method.origin, overloads };
  }

  /** The best origin that declares it wins, and `| ...` adds overloads in front of that. */
  private fromSignatures(owner: ModuleSide, name: string, signed: readonly Signed[]): MethodInfo | undefined {
    const [only] = signed;
    if (only && signed.length === 1 && (only.member.kind !== "method" || !only.member.extendsOverloads)) {
      return this.fromSignature(owner, name, only);
    }
    const isExtension = ({ member }: Signed): boolean => member.kind === "method" && member.extendsOverloads;
    const origin = signed.find((each) => !isExtension(each))?.entry.origin;
    const extensions = signed.filter(
      (each) => isExtension(each) && (origin !== "project" || each.entry.origin === origin),
    );
    const main = signed.filter((each) => !isExtension(each) && each.entry.origin === origin);
    const methods = [...extensions, ...main].map((each) => this.fromSignature(owner, name, each));
    // In Gloss's own signatures, `...` stands for those that ship with Ruby, which may be absent.
    const inherits = main.length === 0 && extensions.some(({ entry }) => entry.origin !== "builtin");
    const inherited = inherits ? this.overridden(owner, name) : undefined;
    const first = methods[extensions.length] ?? methods[0];
    const documented = signed.find(({ member }) => member.doc);
    const overloads = [...methods, ...(inherited ? [inherited] : [])].flatMap((method) => method.overloads);
    if (main.length === 0 && !inherits) overloads.push(ANY_CALL);
    return (
      first && {
        ...first,
        overloads: overloads.length > 0 ? overloads : [ANY_CALL],
        traits: [...new Set(methods.flatMap((method) => method.traits))],
        doc: first.doc ?? (documented && placeIn(documented.entry.file, documented.member.doc)),
      }
    );
  }

  private fromSignature(owner: ModuleSide, name: string, signed: Signed): MethodInfo {
    if (signed.member.kind !== "method") return this.resolveSignature(owner, name, signed);
    return (signed.resolved ??= this.resolveSignature(owner, name, signed));
  }

  private resolveSignature(owner: ModuleSide, name: string, { entry, member }: Signed): MethodInfo {
    const scope = this.types.scopeIn(owner.name, entry);
    const inReach =
      owner.side === "instance" ? scope : { nesting: scope.nesting, uses: scope.uses, typeParameters: [] };
    const base: MethodInfo = {
      ...unknownMethod(name, isAdded(owner.name) ? ownerOf(owner.name) : owner.name, owner.side),
      rule: member.annotations?.map((each) => /^gloss:rule (.+)$/.exec(each)?.[1]).find(Boolean),
      origin: entry.origin === "project" ? "project" : "library",
      unverified: entry.shipsWithRuby,
      isExported: annotated(entry.declaration, "exported") !== undefined,
      abstract: annotated(member, "abstract") !== undefined,
      place: placeIn(entry.file, member.span),
      doc: placeIn(entry.file, member.doc),
    };
    if (member.kind === "alias") {
      const original = this.follow(member, () => {
        const own = this.get(owner.name, owner.side, member.original);
        return own?.kind === "method" ? own.method : this.inherited(owner, member.original);
      });
      return original
        ? {
            ...original,
            overloads: withDeprecation(original.overloads, member.annotations),
            name,
            owner: owner.name,
            place: base.place,
            doc: base.doc ?? original.doc,
          }
        : base;
    }
    if (member.kind === "attribute") {
      const type = withImplicitNil(this.types.type(member.type, inReach), member.annotations);
      const writes = name !== member.name;
      const assigns = writes && member.variable !== undefined ? [member.variable] : [];
      const overloads = withDeprecation([writes ? returning(type, type) : returning(type)], member.annotations);
      return { ...base, visibility: member.visibility, overloads, assigns, attribute: true };
    }
    const overloads = member.overloads.map((each) => this.types.method(each, inReach, member.annotations));
    const isPrivate = owner.side === "instance" && (member.side === "both" || name === "initialize");
    const visibility = isPrivate ? "private" : member.side === "both" ? "public" : member.visibility;
    const traits = readTraits([member, ...member.overloads].flatMap((each) => each.annotations ?? []));
    const isDeclared = overloads.length > 0 || member.extendsOverloads;
    return { ...base, visibility, traits, overloads: isDeclared ? overloads : [ANY_CALL] };
  }
}
