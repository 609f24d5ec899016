import type { InnerCall } from "../index/forwarding.js";
import type {
  BaseTypeName,
  FunctionSyntax,
  MethodTypeSyntax,
  NamedTypeSyntax,
  Side,
  TypeParameterSyntax,
  TypeSyntax,
} from "../signatures/ast.js";
import { readDeprecation } from "../signatures/deprecation.js";
import { cached } from "../source/maps.js";
import * as make from "../types/construct.js";
import { bind, substitute } from "../types/substitute.js";
import type { Signature, Type, TypeParameter } from "../types/type.js";
import { type Scope, TOP_SCOPE } from "./environment.js";
import { type Catalog, type Entry, Part } from "./catalog.js";
import { resolveGuards } from "./guards.js";
import { exportedEnumMember, exportedEnumMembers, glossNameOf } from "./exported.js";
import { type ConstantLookup, type NameScope, scopeOfEntry } from "./lookup.js";
import { lastSegment, ownerOf } from "./names.js";

export interface TypeScope extends Scope, NameScope {
  /** From the names that this declaration gives its type variables to those in `typeParameters`. */
  readonly renamed?: ReadonlyMap<string, string | undefined>;
}

/** What a type's name stands for. An `opaque` name exists, but as a constant that tells nothing. */
export type Meaning =
  | { readonly kind: "variable"; readonly parameter: TypeParameter }
  | { readonly kind: "instance" | "interface" | "alias" | "enumMember"; readonly name: string }
  | { readonly kind: "opaque" };

const BASE_TYPES: Readonly<Record<BaseTypeName, Type>> = {
  untyped: make.UNTYPED,
  top: make.TOP,
  bot: make.BOT,
  void: make.VOID,
  nil: make.NIL,
  bool: make.BOOL,
  self: make.SELF,
  instance: make.INSTANCE_OF_SELF,
  class: make.CLASS_OF_SELF,
};

export function withImplicitNil(type: Type, annotations: readonly string[] | undefined): Type {
  const isMarked = annotations?.includes("implicitly-returns-nil") && type.kind !== "untyped";
  return isMarked ? make.union([type, make.IMPLICIT_NIL]) : type;
}

export function withDeprecation(
  overloads: readonly Signature[],
  annotations?: readonly string[],
): readonly Signature[] {
  const deprecated = readDeprecation(annotations);
  return deprecated === undefined ? overloads : overloads.map((each) => ({ ...each, deprecated }));
}

export function variableOf({ name, bound, lowerBound }: TypeParameter): Type {
  if (lowerBound) return { kind: "variable", name, bound, lowerBound };
  return bound ? { kind: "variable", name, bound } : { kind: "variable", name };
}

export function declaredParameters(from: Part | Entry): readonly TypeParameterSyntax[] {
  if (from instanceof Part) return from.body.typeParameters ?? [];
  return "typeParameters" in from.declaration ? from.declaration.typeParameters : [];
}

/** Turns types as written into types. */
export class TypeResolver {
  private readonly parameters = new Map<string, readonly TypeParameter[]>();
  private slotsWithUses: readonly string[] | undefined;
  private readonly entryScopes = new WeakMap<object, NameScope>();
  /** By a scope's `nesting`, which all the members of one declaration share. */
  private readonly meanings = new WeakMap<object, Map<string, Meaning | undefined>>();

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
  ) {}

  /** Of a module or alias. Its declarations may name them differently, and the one that others rely on wins. */
  typeParametersOf(name: string): readonly TypeParameter[] {
    return cached(this.parameters, name, () => {
      const entries = this.catalog.entries(name);
      const libraries = entries.filter(({ origin }) => origin !== "project");
      const from = [...libraries, ...entries, ...this.catalog.partsOf(name)].find(
        (each) => declaredParameters(each).length > 0,
      );
      if (!from) return [];
      const syntax = declaredParameters(from);
      // A bound may mention the module itself.
      this.parameters.set(
        name,
        syntax.map(({ name, variance }) => ({ name, variance })),
      );
      return this.withParameters(syntax, { ...this.namesIn(name, from), typeParameters: [] }).typeParameters;
    });
  }

  /** The scope inside one declaration of a module or alias. */
  scopeIn(name: string, from: Part | Entry): TypeScope {
    const typeParameters = this.typeParametersOf(name);
    const written = declaredParameters(from);
    const { nesting, uses } = this.namesIn(name, from);
    const scope = { nesting, uses, typeParameters };
    if (written.every((each, index) => each.name === typeParameters[index]?.name)) return scope;
    return { ...scope, renamed: new Map(written.map((each, index) => [each.name, typeParameters[index]?.name])) };
  }

  /** A class's type parameters belong to its instances. */
  scopeOf(part: Part, side: Side): TypeScope {
    if (part.name === undefined || side === "singleton") return { nesting: part.nesting, typeParameters: [] };
    return this.scopeIn(part.name, part);
  }

  /** Puts a method's own type parameters first. One that would hide an outer variable gets another name. */
  withParameters(syntax: readonly TypeParameterSyntax[], outer: TypeScope): TypeScope {
    if (syntax.length === 0) return outer;
    const renamed = new Map(outer.renamed);
    const bare = syntax.map(({ name, variance }): TypeParameter => {
      const fresh = outer.typeParameters.some((each) => each.name === name) ? `${name}_` : name;
      renamed.set(name, fresh);
      return { name: fresh, variance };
    });
    const { nesting, uses } = outer;
    const inner = { nesting, uses, renamed, typeParameters: [...bare, ...outer.typeParameters] };
    const own = bare.map((parameter, index) => {
      const { bound, lowerBound, default: fallback } = syntax[index] as TypeParameterSyntax;
      const { name, variance } = parameter;
      return {
        name,
        variance,
        bound: bound && this.type(bound, inner),
        lowerBound: lowerBound && this.type(lowerBound, inner),
        default: fallback && this.type(fallback, inner),
      };
    });
    return { nesting, uses, renamed, typeParameters: [...own, ...outer.typeParameters] };
  }

  type(syntax: TypeSyntax, scope: TypeScope): Type {
    switch (syntax.kind) {
      case "base":
        return BASE_TYPES[syntax.name];
      case "named":
        return this.named(syntax, scope);
      case "singleton": {
        const meaning = this.meaningOf(syntax.name, scope);
        if (meaning?.kind === "variable") return make.classFor(variableOf(meaning.parameter));
        const name = meaning?.kind === "instance" ? meaning.name : this.lookup.module(syntax.name, scope);
        return name === undefined ? make.UNTYPED : make.singleton(name);
      }
      case "literal":
        return make.literal(syntax.literal);
      case "optional":
        return make.optional(this.type(syntax.type, scope));
      case "union":
        return make.union(this.types(syntax.members, scope));
      case "intersection":
        return make.intersection(this.types(syntax.members, scope));
      case "tuple": {
        const elements = this.types(syntax.elements, scope);
        return syntax.frozen ? { kind: "tuple", elements, frozen: true } : { kind: "tuple", elements };
      }
      case "record":
        return {
          kind: "record",
          fields: syntax.fields.map((field) => ({ ...field, type: this.type(field.type, scope) })),
        };
      case "proc":
        return { kind: "proc", signature: this.function(syntax.function, scope) };
    }
  }

  method(syntax: MethodTypeSyntax, outer: TypeScope, annotations?: readonly string[]): Signature {
    const scope = this.withParameters(syntax.typeParameters, outer);
    const { parameters, anyArguments, block, selfType, returns } = this.function(syntax.function, scope);
    return {
      typeParameters: scope.typeParameters.slice(0, syntax.typeParameters.length),
      parameters,
      anyArguments,
      block,
      selfType,
      deprecated: readDeprecation(syntax.annotations) ?? readDeprecation(annotations),
      guards: resolveGuards(syntax, annotations, (type) => this.type(type, scope)),
      returns: withImplicitNil(withImplicitNil(returns, syntax.annotations), annotations),
    };
  }

  function(syntax: FunctionSyntax, scope: TypeScope): Signature {
    const { parameters, anyArguments, block, selfType, returns } = syntax;
    return {
      typeParameters: [],
      parameters: parameters.map(({ kind, name, type, wholeRecord, default: fallback }) => ({
        kind,
        name,
        type: this.type(type, scope),
        wholeRecord,
        omitted: fallback && this.type(fallback, scope),
      })),
      anyArguments,
      block: block && { required: block.required, signature: this.function(block.function, scope) },
      selfType: selfType && this.type(selfType, scope),
      returns: this.type(returns, scope),
    };
  }

  innerCall<Call extends InnerCall>(
    { start, ...rest }: Call,
    scope: TypeScope,
  ): Omit<Call, "start"> & Pick<InnerCall<Type>, "start"> {
    return { ...rest, start: start.kind === "constant" ? { ...start, module: this.type(start.module, scope) } : start };
  }

  /** As many as the module or alias takes. */
  argumentsFor(name: string, written: readonly TypeSyntax[], scope: TypeScope): Type[] {
    const parameters = this.typeParametersOf(name);
    const args: Type[] = [];
    parameters.forEach((parameter, index) => {
      const syntax = written[index];
      const isDefaulted = !syntax && parameter.default && (written.length > 0 || parameters[0]?.default);
      const fallback = isDefaulted ? substitute(parameter.default, bind(parameters, args)) : make.UNTYPED;
      args.push(syntax ? this.type(syntax, scope) : fallback);
    });
    return args;
  }

  meaningOf(written: string, scope: TypeScope): Meaning | undefined {
    const variable = scope.renamed?.has(written) ? scope.renamed.get(written) : written;
    if (variable === undefined) return { kind: "opaque" };
    const parameter = scope.typeParameters.find(({ name }) => name === variable);
    if (parameter) return { kind: "variable", parameter };
    const known = cached(this.meanings, scope.nesting, () => new Map<string, Meaning | undefined>());
    return cached(
      known,
      scope.uses ? `${written} ` : written,
      () => this.usedMeaning(written, scope) ?? this.findMeaning(written, scope),
    );
  }

  /** By a `# @rbs use` in the same file, which is the one whose bodies own the scope's very `nesting`. */
  private usedMeaning(written: string, scope: NameScope): Meaning | undefined {
    const [first, ...rest] = written.split("::");
    this.slotsWithUses ??= [...this.catalog.slots.values()]
      .filter(({ file }) => file.uses?.length)
      .map(({ file }) => file.path);
    const slots = this.slotsWithUses.map((path) => this.catalog.slots.get(path));
    const uses = slots.find((slot) => slot?.parts.some(({ nesting }) => nesting === scope.nesting))?.file.uses ?? [];
    return uses
      .filter((use) => use.wildcard || (use.as ?? lastSegment(use.name)) === first)
      .map((use) => this.findMeaning([use.name, ...(use.wildcard ? [written] : rest)].join("::"), { nesting: [] }))
      .find(Boolean);
  }

  private findMeaning(written: string, scope: NameScope): Meaning | undefined {
    const nearest = this.lookup.path(written, scope, { orType: true });
    // RBS keeps constants apart from types: `Symbol: Name` in a module hides no class.
    const isConstant = nearest !== undefined && this.catalog.entries(nearest)[0]?.declaration.kind === "constant";
    if (isConstant && exportedEnumMember(this.catalog, nearest)) return { kind: "enumMember", name: nearest };
    const declared =
      (isConstant ? this.lookup.path(written, scope, { orType: true, except: nearest }) : undefined) ?? nearest;
    if (declared === undefined) return undefined;
    const found = glossNameOf(this.catalog, declared);
    if (this.catalog.entries(found)[0]?.declaration.kind === "typeAlias") return { kind: "alias", name: found };
    if (this.catalog.constantSites(found)[0]?.constant.enumValue) return { kind: "enumMember", name: found };
    const name = this.lookup.heldBy(found);
    if (name === undefined) return { kind: "opaque" };
    if (this.isEnum(name)) return { kind: "alias", name };
    return { kind: this.catalog.kindOf(name) === "interface" ? "interface" : "instance", name };
  }

  isEnum(name: string): boolean {
    if (exportedEnumMembers(this.catalog, name)) return true;
    return !this.catalog.isLibrary(name) && this.catalog.partsOf(name).some((part) => part.body.enum);
  }

  enumMember(fullName: string): Type {
    const [site] = this.catalog.constantSites(fullName);
    const syntax = site?.constant.enumValue;
    const entry = exportedEnumMember(this.catalog, fullName);
    const written = entry?.declaration.kind === "constant" ? entry.declaration.type : syntax;
    const nesting = (entry ?? site?.part)?.nesting ?? [];
    const value = written ? this.type(written, { ...TOP_SCOPE, nesting }) : make.UNTYPED;
    return { kind: "enumMember", enumName: ownerOf(fullName), name: lastSegment(fullName), value };
  }

  private namesIn(name: string, from: Part | Entry): NameScope {
    if (from instanceof Part) return { nesting: from.nesting };
    const scope = scopeOfEntry(from);
    if (!("members" in from.declaration)) return scope;
    return cached(this.entryScopes, from.declaration, () => ({ nesting: [name, ...scope.nesting], uses: scope.uses }));
  }

  private types(list: readonly TypeSyntax[], scope: TypeScope): Type[] {
    return list.map((each) => this.type(each, scope));
  }

  /** The classes whose instances are of a type. For a module, that is not the module itself. */
  private classOf(made: Type): Type {
    if (made.kind === "union") return make.union(made.members.map((each) => this.classOf(each)));
    if (made.kind === "intersection") return make.intersection(made.members.map((each) => this.classOf(each)));
    if (made.kind === "instanceOfSelf") return make.CLASS_OF_SELF;
    const isMixin = made.kind === "instance" && this.catalog.kindOf(made.name) === "module";
    return isMixin ? make.instance("Class", [made]) : make.classFor(made);
  }

  private named(syntax: NamedTypeSyntax, scope: TypeScope): Type {
    const meaning = this.meaningOf(syntax.name, scope);
    if (!meaning || meaning.kind === "opaque") return make.UNTYPED;
    if (meaning.kind === "variable") return variableOf(meaning.parameter);
    const { kind, name } = meaning;
    if (kind === "enumMember") return this.enumMember(name);
    if (name === "boolish") return make.TOP;
    // Sorbet writes `singleton(A)` as `Class[A]` too.
    const made = name === "Class" ? syntax.args[0] : undefined;
    if (made) return this.classOf(this.type(made, scope));
    const args = this.argumentsFor(name, syntax.args, scope);
    return kind === "instance" ? make.instance(name, args) : { kind, name, args };
  }
}
