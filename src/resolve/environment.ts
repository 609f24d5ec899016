import type { RubyVersion } from "../config/ruby-version.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { SelfKind } from "../index/file-summary.js";
import type { Forwarding, InnerCall } from "../index/forwarding.js";
import type { Side, TypeSyntax, Visibility } from "../signatures/ast.js";
import type { NamePart } from "../signatures/signature-set.js";
import type { Trait } from "../signatures/traits.js";
import type { Place } from "../source/span.js";
import type { Signature, Type, TypeParameter } from "../types/type.js";

// What the checker may ask about the program. Answers are plain data: resolved types, and positions in place of nodes.

/** `project` covers source files and the project's own signatures. */
export type Origin = "project" | "library";

/** A node of a parsed file, by its first byte. */
export interface NodeAddress {
  readonly file: string;
  readonly offset: number;
}

export interface Declared {
  /** The declared name. */
  readonly place?: Place;
  /** The comment above it. */
  readonly doc?: Place;
}

/** Where a piece of code stands, for resolving the names in it. */
export interface Scope {
  /** Full names of the lexically enclosing modules, innermost first. */
  readonly nesting: readonly string[];
  /** Type variables in reach, the method's own first. */
  readonly typeParameters: readonly TypeParameter[];
}

export const TOP_SCOPE: Scope = { nesting: [], typeParameters: [] };

export interface ModuleInfo extends Declared {
  readonly name: string;
  readonly kind: "class" | "module" | "interface";
  readonly origin: Origin;
  readonly typeParameters: readonly TypeParameter[];
  readonly abstract: boolean;
  /** Its direct subclasses, or includers, are all in the project that declares it. */
  readonly sealed: boolean;
  /** Those of them that its signatures name. */
  readonly sealedCases?: readonly Pick<Ancestor, "name" | "side">[];
  /** All the instances of a class that lists them in constants, as a `T::Enum` does. */
  readonly instances?: readonly Type[];
  /** Gloss made its signatures from checked source, so they are as exact as the project's own. */
  readonly isExported?: boolean;
  /** A module's declared self types. */
  readonly selfTypes: readonly Type[];
  /** For a mixin: the class that all its includers belong to, if a framework says so. */
  readonly host?: string;
  /** The members of a `Data` or `Struct`, in order, inherited ones included. Each has a reader method. */
  readonly members?: readonly string[];
}

export interface AliasInfo extends Declared {
  readonly typeParameters: readonly TypeParameter[];
  readonly body: Type;
  /** A name that is `untyped` in `body` only because it could not be resolved. */
  readonly unknownName?: string;
}

export interface Ancestor {
  readonly name: string;
  /** Which of the module's method tables it contributes. */
  readonly side: Side;
  /** In terms of the type parameters of the module whose ancestry this is. */
  readonly args: readonly Type[];
}

export interface Ancestry {
  /** Ruby's lookup order. A singleton side goes on through `Class` or `Module` to `Object`, `Kernel` and `BasicObject`. */
  readonly chain: readonly Ancestor[];
  /** A superclass or mixin is unknown, so the chain may lack ancestors. Implies `open`. */
  readonly incomplete: boolean;
  /** What is unknown is a superclass, so the chain may lack classes as well as modules. */
  readonly unknownSuperclass: boolean;
  /** That superclass as it is written, if it is a constant. */
  readonly unknownSuperclassName?: string;
  /** It may have methods that no one declared: `method_missing`, computed definitions, or only partial signatures.
   * What unknown code mixes into every object opens `Object` alone. */
  readonly open: boolean;
  /** If it is open only through names that are partly written, as `"#{name}_url"` is: those, with `*` for the rest. */
  readonly openTo?: readonly string[];
}

/** Why a module may have methods that Gloss does not know. */
export interface OpenCause {
  readonly kind:
    /** A superclass or mixin is computed, or is defined in code that Gloss has not read. */
    | "unknown-ancestor"
    /** A library that Gloss has not read may define the module, or add to it. */
    | "unknown-library"
    /** Only signatures describe it, and they may leave methods out. */
    | "partial-signatures"
    | "method-missing"
    | "native-extension"
    /** Its `method_missing` hands calls to another object. */
    | "forwarding"
    | "computed-definition"
    /** Its body calls a method that may define others. */
    | "class-body-call";
  /** The ancestor that the cause lies in. */
  readonly module: string;
  /** The unknown constant, or the method that the body calls. */
  readonly name?: string;
  readonly place?: Place;
}

export interface CallShape {
  readonly least: number;
  readonly most: number;
  readonly anyKeywords: boolean;
}

export interface MethodInfo extends Declared {
  readonly name: string;
  readonly owner: string;
  readonly side: Side;
  readonly origin: Origin;
  readonly visibility: Visibility;
  /** Never empty. Parameters without annotations are `untyped`; a `def` that yields without saying how has an optional unknown block. */
  readonly overloads: readonly Signature[];
  /** No return type was written: `returns` is `untyped`, and this says where to infer it from. */
  readonly inferFrom?:
    | { readonly kind: "body"; readonly definition: NodeAddress }
    | { readonly kind: "variable"; readonly name: string; readonly side: Side };
  /** The `def`, if there is one in the project, whether or not it has a signature. */
  readonly definition?: NodeAddress;
  /** Instance variables that the `def` or attribute writer assigns, itself or through others beside it. */
  readonly assigns: readonly string[];
  /** What its `%a{gloss: ...}` annotations say that it does. */
  readonly traits: readonly Trait[];
  /** A reader or writer made by `attr_*`, `Data` or `Struct`. */
  readonly attribute: boolean;
  /** The `def` takes its block as `&block` without a type, so it may store it or run it on another `self`. */
  readonly capturesBlock?: boolean;
  /** The `def` runs its block on another `self`, whatever its type says. */
  readonly rebindsBlock?: boolean;
  /** The `def` ends in a `raise` or the like, so it may never return although its type is not `bot`. */
  readonly endsInExit?: boolean;
  /** The `def` has no block type, but always yields, or always hands its block to `super`. */
  readonly needsBlock?: "yield" | "super";
  /** Where the `def` hands on arguments that it has no types for. */
  readonly forwarding?: Forwarding<Type>;
  /** The one call that the `def` hands its block to, or yields within. */
  readonly blockRelay?: InnerCall<Type>;
  /** It is known only from a library's source. Its result is what that plainly shows, and no promise. */
  readonly fromSource?: boolean;
  /** Its signature ships with Ruby and is not one that Gloss tests, so it may be too narrow. */
  readonly unverified?: boolean;
  /** Gloss made its signature from checked source, so it is as exact as the project's own. */
  readonly isExported?: boolean;
  /** The framework's rule that checks calls of it. */
  readonly rule?: string;
  /** What Ruby's own method takes, where that is more than its signature says. */
  readonly actualShapes?: readonly CallShape[];
  readonly abstract: boolean;
}

export interface FoundMethod {
  readonly method: MethodInfo;
  /** Where in the chain it was found; `args` are for the owner's type parameters. */
  readonly ancestor: Ancestor;
}

/** An assignment whose value tells about a variable or constant that has no written type. */
export interface Assignment extends NodeAddress {
  /** The `def` or module body around it. Answers are compared without offsets, so this tells them apart. */
  readonly body?: number;
}

export interface ValueInfo extends Declared {
  /** A constant's full name, or a variable's name with its sigil. */
  readonly name: string;
  /** The module that declares it, or the furthest ancestor that assigns it. */
  readonly owner: string;
  readonly origin: Origin;
  /** The written type; a module's singleton; an enum member's type. For a variable, in terms of the asking module's type parameters. */
  readonly type?: Type;
  /** Without a `type`: its write and target nodes. A variable's come from ancestors and descendants alike. */
  readonly assignments: readonly Assignment[];
  /** Without a `type`: the calls that add to the collection in it, such as `@items << item`. */
  readonly additions?: readonly Assignment[];
  /** It is also set in ways that cannot be followed: an untyped `attr_writer`, `instance_variable_set`. */
  readonly assignedElsewhere: boolean;
  /** A constant that `private_constant` names. */
  readonly private?: boolean;
  /** The message of a constant's `%a{deprecated}`, which may be empty. */
  readonly deprecated?: string;
  /** An `initialize` in the ancestry assigns it. */
  readonly initialized: boolean;
}

/** The inside of a `def`, `class`, `module`, `class << self`, or of a block that is a module body (`Struct.new do`). */
export interface BodyInfo {
  readonly scope: Scope;
  /** The module that a method is defined on, or whose body this is. A top-level `def` belongs to `Object`. */
  readonly owner: string;
  readonly self: SelfKind;
  /** In a mixin's hook or `ClassMethods`: the `self` that follows from the mixin's `host`. */
  readonly hostSelf?: Type;
  /** For a `def`: what callers see of this very definition. */
  readonly method?: MethodInfo;
  /** For a `def` whose signatures are written apart from it: the signature that the `def` itself spells out. */
  readonly implementation?: Signature;
  /** For a `def`: its types come from a whole signature (`.rbs`, `#:` or `overload def`), so none of them is missing. */
  readonly hasSignature: boolean;
}

/** The project's `ruby_version`, and every name of a method or constant that only some versions have. */
export interface RubyTarget {
  readonly version: RubyVersion;
  readonly names: readonly string[];
}

/** Something that `ruby_version` does not have yet, or has removed. */
export interface VersionGap {
  readonly label: string;
  readonly detail?: string;
  readonly since?: RubyVersion;
  readonly removedIn?: RubyVersion;
  /** The standard library whose `require` supplies it before `since`. */
  readonly feature?: string;
}

export interface Environment {
  rubyTarget(): RubyTarget | undefined;
  methodGap(module: string, side: Side, method: string): VersionGap | undefined;
  constantGap(fullName: string): VersionGap | undefined;
  module(name: string): ModuleInfo | undefined;
  ancestry(name: string, side: Side): Ancestry;
  /** Nothing unless the ancestry is `open`. Of several causes, the one that leaves most unknown. */
  openCause(name: string, side: Side): OpenCause | undefined;
  /** Whether any class of the project, of Ruby or of a loaded library has a method of this name, or may make one. */
  isMethodName(name: string): boolean;
  /** Whether a library's source is all that describes a class. */
  isSourceOnly(name: string): boolean;
  /** Whether a subclass in the project, or in the library that the class comes from, has or may have an instance method. */
  someSubclassHas(name: string, method: string): boolean;
  /** Whether code that Gloss has not read may define a method of this name, on some object that reaches `file`. */
  mayBeSupplied(name: string, file: string): boolean;
  /** Whether an unknown constant, written `A` or `::A`, is a library that `file` adapts its gem to. */
  isHostLibrary(constant: string, file: string): boolean;
  /** Whether a top-level constant is named after a library that is required, and that Gloss has not read. */
  isUnreadLibrary(constant: string): boolean;
  /** Whether each word of a name occurs in other names. */
  isMadeOfWords(name: string): boolean;
  /** The method names that are one slip away, the project's first. */
  slipsOf(name: string): readonly string[];
  /** `after` starts the search past that ancestor, as `super` does. There is no method for `new` unless one is declared. */
  findMethod(
    name: string,
    side: Side,
    method: string,
    after?: Pick<Ancestor, "name" | "side">,
  ): FoundMethod | undefined;
  /** What the project's heirs of a module run in place of `owner`'s method: at most `limit`, one for each module. */
  overrides(name: string, side: Side, method: string, owner: string, limit: number): readonly MethodInfo[];
  /** The methods of this one module, without its ancestors'. */
  ownMethodNames(name: string, side: Side): readonly string[];
  /** Those of them that are abstract. */
  abstractMethodNames(name: string, side: Side): readonly string[];
  /** Those of a module's own instance methods that its source makes with `attr_reader` or the like, or as aliases. */
  ownReaderNames(name: string): readonly string[];
  /** The project's modules that have this one among their ancestors, each with the side that does. Sorted. */
  descendants(name: string): readonly Pick<Ancestor, "name" | "side">[];
  /** The body of an alias or enum, in terms of its own type parameters. */
  alias(name: string): AliasInfo | undefined;
  /** A bare constant, as Ruby finds it: lexical scopes, ancestors of the innermost, then `Object`. */
  findConstant(name: string, nesting: readonly string[]): ValueInfo | undefined;
  /** `Owner::name`. */
  findConstantIn(owner: string, name: string): ValueInfo | undefined;
  /** Constants of this one module, by bare name; the top level's are `Object`'s. */
  ownConstantNames(name: string): readonly string[];
  /** Whether a constant that cannot be found in this module may still exist: `const_missing`, `const_set`, partial signatures, an untyped gem. */
  hasOpenConstants(name: string): boolean;
  /** The standard library whose `require` would add this name to a core module. */
  featureWith(module: string, part: NamePart, name: string): string | undefined;
  /** For a method that another version of a library has on this very module: a phrase that says so. */
  whyAbsent(module: string, side: Side, name: string): string | undefined;
  /** `@name` of that side, `@@name`, or `$name` (which ignores the module). */
  findVariable(module: string, side: Side, name: string): ValueInfo | undefined;
  /**
   * Whether no code that runs on this module's objects assigns an instance variable, and no unread code could.
   * `trustsLibraries` takes it that no ancestor from a library does.
   */
  isUnassigned(module: string, side: Side, name: string, trustsLibraries?: boolean): boolean;
  /** Whether some code calls `extend` on a constant whose last segment is this name. */
  isExtendedConstant(name: string): boolean;
  /** Whether the project gives this method to some module that it holds in a variable: `klass.include(Audited)`. */
  isAddedToHeldModule(side: Side, method: string): boolean;
  /** Where a constant, class or module is first defined, if one source file alone defines it. */
  firstDefinition(constant: string): Place | undefined;
  ownVariableNames(module: string, side: Side): readonly string[];
  /** Plain data that a framework keeps about a module, for its own call rules. */
  frameworkFact(module: string, key: string): unknown;
  bodyAt(address: NodeAddress): BodyInfo | undefined;
  /** An unknown name becomes `untyped`; `declarationDiagnostics` reports it. */
  resolveType(syntax: TypeSyntax, scope: Scope): Type;
  /** `unknown-type` for every annotation of a source or project signature file, those inside bodies included. */
  declarationDiagnostics(file: string): readonly Diagnostic[];
}
