import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Side, TypeSyntax } from "../signatures/ast.js";
import type { NamePart } from "../signatures/signature-set.js";
import { cached, once } from "../source/maps.js";
import type { Type } from "../types/type.js";
import type {
  Ancestry,
  BodyInfo,
  Environment,
  FoundMethod,
  MethodInfo,
  ModuleInfo,
  NodeAddress,
  OpenCause,
  RubyTarget,
  Scope,
  ValueInfo,
  VersionGap,
} from "./environment.js";
import type { FileSummary } from "../index/file-summary.js";
import { Aliases } from "./aliases.js";
import { Bodies } from "./bodies.js";
import type { Catalog, EnvironmentInput } from "./catalog.js";
import type { Chains, ModuleSide } from "./chains.js";
import { Constants } from "./constants.js";
import { Definitions } from "./definitions.js";
import { DeclarationDiagnostics } from "./diagnostics.js";
import { FoundMethods } from "./found-methods.js";
import { HeldAdditions } from "./held-additions.js";
import { Hierarchy, type MemberEdit } from "./hierarchy.js";
import { HostLibraries } from "./host-libraries.js";
import { libraryHeirsWith } from "./library-heirs.js";
import type { ConstantLookup } from "./lookup.js";
import type { MethodTables } from "./method-tables.js";
import { Methods } from "./methods.js";
import { isHidden } from "./names.js";
import { Openness } from "./openness.js";
import { Overrides } from "./overrides.js";
import { VersionGaps } from "./ruby-versions.js";
import type { TypeResolver } from "./types.js";
import { UnknownNames } from "./unknown-names.js";
import { Variables } from "./variables.js";
import { Vocabulary } from "./vocabulary.js";

export interface EditableEnvironment extends Environment {
  /** Takes in a new version of a file that declares the same. Later answers carry its positions. */
  replaceFile(file: FileSummary): void;
  /** The environment for `input`, if it can take over this one's hierarchy. This one must then no longer be used. */
  afterMemberEdits(input: EnvironmentInput, edits: readonly MemberEdit[]): EditableEnvironment | undefined;
}

/** The answers that hold positions, and so do not outlive an edit. */
interface PositionedResults {
  readonly aliases: Aliases;
  readonly methods: Methods;
  readonly overrides: Overrides;
  readonly constants: Constants;
  readonly bodies: Bodies;
  readonly diagnostics: DeclarationDiagnostics;
}

class LazyEnvironment implements EditableEnvironment {
  private readonly catalog: Catalog;
  private readonly lookup: ConstantLookup;
  private readonly types: TypeResolver;
  private readonly chains: Chains;
  private readonly tables: MethodTables;
  private readonly openness: Openness;
  private readonly variables: Variables;
  private readonly heldAdditions: HeldAdditions;
  private readonly hostLibraries: HostLibraries;
  private readonly vocabulary: Vocabulary;
  private readonly unknownNames: UnknownNames;
  private readonly gaps: VersionGaps;
  private readonly extendedConstants = once(
    () => new Set([...this.catalog.slots.values()].flatMap(({ file }) => file.extendedConstants)),
  );
  private readonly found = new FoundMethods();
  private answers: PositionedResults;
  private readonly ancestries: Record<Side, Map<string, Ancestry>> = { instance: new Map(), singleton: new Map() };
  /** Full names, by a body's `nesting` or by owner, and then by the name as written. */
  private readonly bareConstants = new WeakMap<object, Map<string, string | undefined>>();
  private readonly innerConstants = new Map<string, Map<string, string | undefined>>();

  constructor(
    input: EnvironmentInput,
    private readonly hierarchy: Hierarchy,
  ) {
    const catalog = (this.catalog = hierarchy.catalog);
    this.lookup = hierarchy.lookup;
    this.types = hierarchy.types;
    this.chains = hierarchy.chains;
    this.tables = hierarchy.tables;
    this.openness = new Openness(catalog, this.lookup, this.chains, this.tables);
    this.gaps = new VersionGaps(input, catalog, this.chains, this.tables);
    this.variables = new Variables(catalog, this.chains, this.openness, this.types);
    this.heldAdditions = new HeldAdditions(catalog, this.lookup, this.chains, this.tables);
    this.hostLibraries = new HostLibraries(catalog);
    this.vocabulary = new Vocabulary(hierarchy);
    this.unknownNames = new UnknownNames(catalog, this.lookup, this.openness, this.vocabulary);
    this.answers = this.freshAnswers();
  }

  replaceFile(file: FileSummary): void {
    this.variables.forget(this.hierarchy.replaceFile(file));
    this.found.forgetPlacedIn(file.path);
    this.answers = this.freshAnswers();
  }

  afterMemberEdits(input: EnvironmentInput, edits: readonly MemberEdit[]): EditableEnvironment | undefined {
    const { hierarchy } = this;
    if (!edits.every((edit) => hierarchy.survives(edit))) return undefined;
    for (const { file } of edits) hierarchy.replaceFile(file);
    return new LazyEnvironment(input, hierarchy);
  }

  rubyTarget(): RubyTarget | undefined {
    return this.gaps.target();
  }

  methodGap(module: string, side: Side, method: string): VersionGap | undefined {
    return this.gaps.ofMethod(module, side, method);
  }

  constantGap(fullName: string): VersionGap | undefined {
    return this.gaps.ofConstant(fullName);
  }

  module(name: string): ModuleInfo | undefined {
    return this.answers.constants.module(name);
  }

  ancestry(name: string, side: Side): Ancestry {
    const known = this.ancestries[side];
    return (
      known.get(name) ??
      cached(known, name, () => {
        const { ancestors, gap } = this.chains.of(name, side);
        const incomplete = gap !== undefined;
        const unknown = incomplete ? this.chains.unknownSuperclassOf(name) : undefined;
        return {
          chain: ancestors,
          incomplete,
          unknownSuperclass: unknown !== undefined,
          unknownSuperclassName: unknown?.written?.path,
          open: this.openness.isOpen({ name, side }),
          openTo: this.openness.namePatternsOf({ name, side }),
        };
      })
    );
  }

  openCause(name: string, side: Side): OpenCause | undefined {
    return this.openness.causeOf({ name, side });
  }

  isMethodName(name: string): boolean {
    return this.vocabulary.has(name);
  }

  isSourceOnly(name: string): boolean {
    const { catalog } = this;
    return catalog.isInLibrarySource(name) && catalog.entries(name).length === 0 && !catalog.isCore(name);
  }

  someSubclassHas(name: string, method: string): boolean {
    if (this.catalog.isCore(name) || !this.vocabulary.has(method)) return false;
    const has = (heir: string): boolean => this.findMethod(heir, "instance", method) !== undefined;
    const own = this.descendants(name).filter(({ side }) => side === "instance");
    if (own.some((heir) => has(heir.name) || this.ancestry(heir.name, "instance").open)) return true;
    return libraryHeirsWith(this.catalog, this.chains, name, method).some(has);
  }

  mayBeSupplied(name: string, file: string): boolean {
    return this.unknownNames.mayBeSupplied(name, file);
  }

  isHostLibrary(constant: string, file: string): boolean {
    return this.hostLibraries.includes(constant, file);
  }

  isUnreadLibrary(constant: string): boolean {
    return this.catalog.untyped.isNamespace(constant);
  }

  isMadeOfWords(name: string): boolean {
    return this.vocabulary.isMadeOfWords(name);
  }

  slipsOf(name: string): readonly string[] {
    return this.vocabulary.slipsOf(name);
  }

  overrides(name: string, side: Side, method: string, owner: string, limit: number): readonly MethodInfo[] {
    return this.answers.overrides.of({ name, side }, method, owner, limit);
  }

  findMethod(name: string, side: Side, method: string, after?: ModuleSide): FoundMethod | undefined {
    return this.answers.methods.find(name, side, method, after);
  }

  ownMethodNames(name: string, side: Side): readonly string[] {
    return this.answers.methods.ownNames(name, side);
  }

  abstractMethodNames(name: string, side: Side): readonly string[] {
    return this.answers.methods.abstractNames(name, side);
  }

  ownReaderNames(name: string): readonly string[] {
    return this.answers.methods.readerNames(name);
  }

  descendants(name: string): readonly ModuleSide[] {
    return this.chains.descendants({ name, side: "instance" }).filter((each) => !isHidden(each.name));
  }

  alias(name: string): ReturnType<Environment["alias"]> {
    return this.answers.aliases.alias(name);
  }

  findConstant(name: string, nesting: readonly string[]): ValueInfo | undefined {
    const known = cached(this.bareConstants, nesting, () => new Map<string, string | undefined>());
    return this.constant(cached(known, name, () => this.lookup.bare(name, { nesting })));
  }

  findConstantIn(owner: string, name: string): ValueInfo | undefined {
    const known = cached(this.innerConstants, owner, () => new Map<string, string | undefined>());
    return this.constant(cached(known, name, () => this.lookup.inside(owner, name)));
  }

  ownConstantNames(name: string): readonly string[] {
    return this.catalog.childNames(name).filter((child) => this.catalog.isConstant(name, child));
  }

  hasOpenConstants(name: string): boolean {
    return this.openness.hasOpenConstants(name);
  }

  featureWith(module: string, part: NamePart, name: string): string | undefined {
    return this.catalog.untyped.featureWith(module, part, name);
  }

  whyAbsent(module: string, side: Side, name: string): string | undefined {
    return this.catalog.sets.map((set) => set.whyAbsent?.(module, side, name)).find(Boolean);
  }

  findVariable(module: string, side: Side, name: string): ValueInfo | undefined {
    return this.variables.find(module, side, name);
  }

  isExtendedConstant(name: string): boolean {
    return this.extendedConstants().has(name);
  }

  isAddedToHeldModule(side: Side, method: string): boolean {
    return this.heldAdditions.has(side, method);
  }

  isUnassigned(module: string, side: Side, name: string, trustsLibraries = false): boolean {
    return this.variables.isUnassigned({ name: module, side }, name, trustsLibraries);
  }

  firstDefinition(constant: string): ReturnType<Constants["firstDefinition"]> {
    return this.answers.constants.firstDefinition(constant);
  }

  ownVariableNames(module: string, side: Side): readonly string[] {
    return this.variables.ownNames(module, side);
  }

  frameworkFact(module: string, key: string): unknown {
    return this.catalog.added.fact(module, key);
  }

  bodyAt(address: NodeAddress): BodyInfo | undefined {
    return this.answers.bodies.at(address);
  }

  resolveType(syntax: TypeSyntax, scope: Scope): Type {
    return this.types.type(syntax, scope);
  }

  declarationDiagnostics(file: string): readonly Diagnostic[] {
    return this.answers.diagnostics.of(file);
  }

  private constant(name: string | undefined): ValueInfo | undefined {
    return name === undefined ? undefined : this.answers.constants.value(name);
  }

  private freshAnswers(): PositionedResults {
    const { catalog, lookup, types, chains, tables, openness, variables, found } = this;
    const aliases = new Aliases(catalog, types);
    const definitions = new Definitions(types, aliases);
    const methods = new Methods({ catalog, chains, tables, openness, types, definitions, variables, found });
    const bodies = new Bodies(catalog, tables, types, definitions, methods.own);
    const diagnostics = new DeclarationDiagnostics({ catalog, lookup, types, openness, aliases, bodies, methods });
    const constants = new Constants(catalog, lookup, types, methods);
    return { aliases, methods, bodies, diagnostics, constants, overrides: new Overrides(chains, tables, methods) };
  }
}

/** Works out only the names of modules and constants. Everything else is resolved when it is first asked for. */
export function createEnvironment(input: EnvironmentInput): EditableEnvironment {
  return new LazyEnvironment(input, new Hierarchy(input));
}
