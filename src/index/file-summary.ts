import type {
  Declaration,
  MethodTypeSyntax,
  ParameterSyntax,
  Side,
  TypeParameterSyntax,
  TypeSyntax,
  UseClause,
  Visibility,
} from "../signatures/ast.js";
import type { Span } from "../source/span.js";
import type { Literal } from "./literal.js";
import type { Trait } from "../signatures/traits.js";
import type { Forwarding, InnerCall } from "./forwarding.js";

// What one source file declares, with every idiom rewritten. Plain JSON data that holds no node.
// A field that holds a position is a `Span`, or a number named `offset` or `within`, so that edits can be told from moves.

/** A constant as written (`A`, `A::B`, `::A`), with any type arguments. */
export interface WrittenConstant {
  readonly path: string;
  readonly args: readonly TypeSyntax[];
  readonly span: Span;
}

export interface Named {
  readonly name: string;
  readonly span: Span;
  readonly doc?: Span;
}

interface MethodEntry extends Named {
  readonly side: Side;
  /** Orders the entries of one file. For a `def`, where its node starts. */
  readonly offset: number;
  /** It may not run, so it adds to an earlier definition and does not replace it. */
  readonly conditional: boolean;
  readonly visibility: Visibility;
}

/** `bool`, `self`, `instance`, or the path of a class. */
export type EvidentType = string;

export interface Definition extends MethodEntry {
  readonly kind: "def";
  /** What the `def` itself spells out. */
  readonly signature: MethodTypeSyntax;
  readonly returnsWritten: boolean;
  readonly blockType?: TypeSyntax;
  /** It yields, or hands its block on through `super`. */
  usesBlock: boolean;
  /** It hands `self` to other code, which may add methods to it. */
  passesSelf: boolean;
  /** It runs its block on another `self`, as with `instance_eval(&block)`. */
  rebindsBlock: boolean;
  /** In a library: all that it returns, where its text plainly shows that. */
  readonly evident?: readonly EvidentType[];
  /** It is a `method_missing` that hands the call to another object. */
  forwards?: boolean;
  /** Its last statement is a `raise`, `abort` or the like. */
  readonly endsInExit: boolean;
  readonly inheritsTypes?: boolean;
  readonly traits?: readonly Trait[];
  /** It always yields, or always hands its block to `super`. */
  readonly needsBlock?: "yield" | "super";
  readonly forwarding?: Forwarding;
  readonly blockRelay?: InnerCall;
  /** `overload def` lines or `#:` comments. */
  readonly overloads: readonly MethodTypeSyntax[];
  readonly assigns: string[];
  readonly abstract: boolean;
  /** For a class method whose body is one string, which a framework may read as a setting. */
  readonly returnsText?: string;
  /** The calls that it makes on `self`, and so on each class whose body calls it. Read them only by way of such a call. */
  calls?: BodyCall[];
}

export interface Attribute extends MethodEntry {
  readonly kind: "reader" | "writer";
  readonly variable?: string;
  readonly type?: TypeSyntax;
}

/** A method that an idiom makes. With no overloads, it accepts anything. */
export interface Generated extends MethodEntry {
  readonly kind: "generated";
  readonly overloads: readonly MethodTypeSyntax[];
}

/** Another name for a method: `alias`, or the copy that `module_function` makes. */
export interface MethodAlias extends MethodEntry {
  readonly kind: "alias";
  readonly original: string;
  readonly originalSide: Side;
}

export interface Delegation extends MethodEntry {
  readonly kind: "delegation";
  /** An instance variable or a reader. */
  readonly target: string;
  readonly original: string;
  /** It gives nil when the target is nil. */
  readonly allowsNil?: boolean;
  /** The framework's rule that gives its types where the target's are not written down. */
  readonly rule?: string;
}

/** `new` or `[]` of a `Data` or `Struct`, which takes what the class's `initialize` takes. */
export interface Constructor extends MethodEntry {
  readonly kind: "constructor";
}

export interface MethodChange extends MethodEntry {
  readonly kind: "visibility" | "undef" | "remove";
}

export type MethodDeclaration =
  Definition | Attribute | Generated | MethodAlias | Delegation | Constructor | MethodChange;

export interface Write {
  readonly offset: number;
  /** The offset of the `def` or module body around it. */
  readonly within?: number;
}

export interface VariableDeclaration extends Named {
  readonly side: Side;
  readonly type?: TypeSyntax;
  /** The type comes from an attribute or a parameter, so a declaration of the variable itself wins. */
  readonly implied?: boolean;
  /** The type parameters of the method that `type` was written in. */
  readonly typeParameters?: readonly TypeParameterSyntax[];
  /** With neither this nor a type, it is set in a way that cannot be followed. */
  readonly write?: Write;
  readonly inInitialize?: boolean;
  /** It is assigned in code that a framework calls, so it is the user's own: the framework's classes leave it alone. */
  readonly inCallback?: boolean;
  /** The write is a call that adds to the collection in it. */
  readonly fills?: boolean;
  /** The write is of `Hash.new` with a default. */
  readonly defaulted?: boolean;
  /** For a global, the body that its type is written in. */
  readonly lexicalBody?: number;
}

export interface ConstantDeclaration extends Named {
  readonly type?: TypeSyntax;
  /** Absent for `autoload` and `const_set`, which promise only the name. */
  readonly write?: Write;
  /** In a library: what its value plainly is. */
  readonly evident?: readonly EvidentType[];
  /** Its value is this other constant. */
  readonly aliasOf?: string;
  /** Its value is surely no class or module, so it cannot stand for a type. */
  readonly holdsValue?: boolean;
  /** The type of an enum member's value. */
  readonly enumValue?: TypeSyntax;
  /** Its value, if that is a list of names or a hash with names for keys. A class body may pass it to a framework. */
  readonly value?: Literal;
}

export interface Mixin {
  readonly how: "include" | "prepend";
  /** `extend` includes into the singleton side. */
  readonly side: Side;
  /** A body's index for `self`. Absent when it is computed. */
  readonly target?: WrittenConstant | number;
  /** It is no loss if the module does not exist. */
  readonly optional?: boolean;
  /** It happens only if some method is called. */
  readonly inMethod?: boolean;
}

/** A call that a module body makes on its module, and that no idiom explains. */
export interface BodyCall {
  readonly name: string;
  /** Of the name. */
  readonly span: Span;
  /** `singleton` inside `class << self`. */
  readonly side: Side;
  /** Keywords are one hash at the end. */
  readonly args: readonly Literal[];
  /** The parameters of its block, if it has one. */
  readonly block?: readonly ParameterSyntax[];
  readonly conditional: boolean;
  /** An idiom saw that a lambda among its arguments makes the result something that its arguments do not tell. */
  readonly isDynamic?: boolean;
  /** An idiom saw that the objects which such a lambda picks out have values for these readers. */
  readonly presentReaders?: readonly string[];
}

export interface EmbeddedDeclaration {
  /** The modules between the body and the declaration, outermost first. */
  readonly inside: readonly string[];
  /** With an empty name, it adds members to the body's own module. */
  readonly declaration: Declaration;
}

/** What code that cannot be followed may add to a module. */
export type Opening = Side | "constants" | "variables";

export type HookEvent = "included" | "extended";

export type BodyTarget =
  | { readonly kind: "top" }
  /** `lexical` when written with the keyword, so that constants inside are looked up in it. */
  | { readonly kind: "class" | "module"; readonly path: string; readonly lexical: boolean }
  /** A module defined elsewhere: `def Foo.bar`, `Foo.include(Bar)`, `refine Foo`. */
  | { readonly kind: "reference"; readonly path: string }
  /** What the module of body `of` does to whatever includes or extends it. */
  | { readonly kind: "hook"; readonly of: number; readonly event: HookEvent }
  /** The superclass that `Struct.new` or `Data.define` makes for the class of body `of`. */
  | { readonly kind: "record"; readonly of: number; readonly base: "Struct" | "Data"; readonly members?: string[] }
  /** `isHeld` for a module that a variable holds or a call gives, as in `klass.include(Audited)`. */
  | { readonly kind: "unknown"; readonly isHeld?: true };

/** One stretch of code that adds to a module. */
export interface ModuleBody {
  readonly target: BodyTarget;
  /** The lexically enclosing body, which always comes earlier. The top level is body 0, and its own parent. */
  readonly parent: number;
  span?: Span;
  doc?: Span;
  superclass?: WrittenConstant | "computed";
  typeParameters?: readonly TypeParameterSyntax[];
  selfTypes?: readonly TypeSyntax[];
  abstract?: boolean;
  sealed?: boolean;
  /** `class Cat : Named`. */
  interfaces?: readonly TypeSyntax[];
  enum?: boolean;
  /** The constants that hold all of its instances. */
  instances?: readonly string[];
  /** Its own type parameters and aliases are the arguments for its ancestors' parameters of the same names. */
  redeclaresParameters?: boolean;
  readonly methods: MethodDeclaration[];
  readonly variables: VariableDeclaration[];
  /** A name may be a path. */
  readonly constants: ConstantDeclaration[];
  readonly mixins: Mixin[];
  /** Gloss's interfaces and type aliases, and the RBS that comments hold. */
  readonly types: EmbeddedDeclaration[];
  readonly calls: BodyCall[];
  /** Names that a framework's idioms have found in it, under keys that start with the framework's name. */
  notes?: Record<string, string[]>;
  /** The names of `calls`, each once. */
  readonly calledNames: string[];
  /** The same, inside `class << self`. */
  readonly singletonCalledNames: string[];
  readonly openings: Opening[];
  /** For a side in `openings` whose computed names are all partly written: those names, with `*` for the rest. */
  namePatterns?: Partial<Record<Side, readonly string[]>>;
}

/** Whether `self` is an instance of a module, the module itself, or its singleton class. `unknown` in a block of a DSL. */
export type SelfKind = Side | "singletonClass" | "unknown";

/** The inside of a `def` or module body, in bytes of the erased Ruby. */
export interface Region {
  readonly offset: number;
  readonly endOffset: number;
  /** The index of the region around it. */
  readonly outer?: number;
  /** Where its methods go. */
  readonly body: number;
  /** Where its constants are looked up. */
  readonly lexicalBody: number;
  readonly self: SelfKind;
  /** In a hook, where `self` is unknown: what it would be if the class that the hook runs on were known. */
  readonly selfInHook?: SelfKind;
  /** For a `def`, its index among the body's methods. */
  readonly method?: number;
}

export interface TypeUse {
  readonly region?: number;
  readonly type: TypeSyntax;
}

export interface Require {
  /** `bundle` is a call of `Bundler.require`. */
  readonly kind: "require" | "require_relative" | "autoload" | "bundle";
  readonly path: string;
  /** The string. */
  readonly span: Span;
  /** Under a `rescue`, so the program expects that it may be missing. */
  readonly guarded: boolean;
  /** Under a `rescue` or a test, or in a method. */
  readonly conditional?: boolean;
}

export type SymbolKind =
  | "class"
  | "module"
  | "enum"
  | "enumMember"
  | "interface"
  | "typeAlias"
  | "constant"
  | "method"
  | "singletonMethod"
  | "attribute";

export interface FileSymbol {
  /** As written: `A::B` for `class A::B`. */
  readonly name: string;
  readonly kind: SymbolKind;
  readonly span: Span;
  readonly range: Span;
  readonly children: FileSymbol[];
}

export interface FileSummary {
  /** From `# @rbs use`. */
  readonly uses?: readonly UseClause[];
  readonly path: string;
  readonly bodies: readonly ModuleBody[];
  readonly globals: readonly VariableDeclaration[];
  /** Instance variables that it sets on objects whose class is unknown. */
  readonly foreignVariables: readonly string[];
  /** The last name of each constant that it calls `extend` on. */
  readonly extendedConstants: readonly string[];
  /** The first name of each constant that it asks `defined?` about. */
  readonly probedConstants: readonly string[];
  /** Names that it spells out as data, and may make methods from. See `mentions.ts`. */
  readonly mentions: readonly string[];
  readonly requires: readonly Require[];
  /** It loads code whose name is not a literal, perhaps from outside the project. */
  readonly hasComputedRequire: boolean;
  readonly regions: readonly Region[];
  /** The types written inside bodies and on members, but for those of `def`s, mixins and erased declarations. */
  readonly typeUses: readonly TypeUse[];
  readonly symbols: readonly FileSymbol[];
}
