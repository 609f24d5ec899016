import type { FileRules } from "../config/rules.js";
import type { Code } from "../diagnostics/codes.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { CallNode, Node } from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type {
  BodyCall,
  Definition,
  FileSummary,
  MethodDeclaration,
  ModuleBody,
  Opening,
} from "../index/file-summary.js";
import type { Idioms } from "../index/idioms/idiom.js";
import type { Literal } from "../index/literal.js";
import type { MethodTypeSyntax, Side, Visibility } from "../signatures/ast.js";
import type { SignatureText } from "../signatures/builtin/builtin-set.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import type { Place, Span } from "../source/span.js";
import type { Type } from "../types/type.js";

/** All that Gloss knows of one framework. Every part but the name is optional, and they are listed as they run. */
export interface Framework {
  /** As written under `frameworks` in `.gloss.yml`. */
  readonly name: string;
  /** Whether a project uses it. `read` gives the text of a file, by its path from the root. */
  readonly detect?: (read: (path: string) => string | undefined) => boolean;
  /** A file whose text matches is annotated even in a project that does not list the framework. */
  readonly marker?: RegExp;
  /** Gems that its signatures stand in for, so that neither their source nor other signatures are loaded. */
  readonly gems?: readonly string[];
  /** Matches the paths that those gems are required by. */
  readonly features?: RegExp;
  /** The standard libraries that it loads. */
  readonly libraries?: readonly string[];
  /** Its top-level module, where that is not named after those paths. */
  readonly namespace?: string;
  /** Globs, from the root, of source that it loads without a `require`. That is indexed even where it is not checked. */
  readonly autoloads?: readonly string[];
  /** Globs, from the root, of folders whose files are named like Ruby's and are templates for it. */
  readonly templates?: readonly string[];
  /** Globs, from the root, of other files that it reads. `Gemfile.lock` is always among the inputs. */
  readonly inputs?: readonly string[];
  /** Picks out the inputs that declare a library in Ruby's syntax. Those with a higher rank win. */
  readonly stub?: (name: string) => { readonly kind: StubKind; readonly rank: number } | undefined;
  /** The rules that a file asks for in its own text. They replace the project's level, but not `overrides`. */
  readonly rulesIn?: (text: string) => FileRules | undefined;
  /** Adds to a file's annotations what the framework's own forms say. It runs once, right after parsing, and may warn. */
  readonly annotate?: (file: ParsedFile) => readonly Diagnostic[] | void;
  /** Calls that the indexer rewrites, one file at a time. They are tried before Ruby's own. */
  readonly idioms?: Idioms;
  /** Adds to a file's summary what no single call shows. It runs once, right after indexing. */
  readonly amend?: (file: ParsedFile, summary: FileSummary) => void;
  /** `shipped` reads a file of the framework's `signatures` folder. */
  readonly signatures?: (shipped: (name: string) => SignatureText, locked: LockedGems) => SignatureSet;
  /** Called again after each edit, so work should wait until a module is asked about. Only `methods` may hold positions. */
  readonly declare?: (program: ProgramView) => (module: string) => Additions | undefined;
  /** Problems with the inputs. */
  readonly diagnose?: (project: FrameworkInputs) => readonly Diagnostic[];
  /** By the name that a signature gives in `%a{gloss:rule NAME}`. The name starts with the framework's. */
  readonly rules?: Readonly<Record<string, CallRule>>;
  /** What the assertions of a test show, by the name of the call. They need no signature. */
  readonly assumptions?: Readonly<Record<string, AssumptionReader>>;
}

/** What holds once a call has returned. Each node is one of its arguments, or of its receiver's. */
export type Assumption =
  | { readonly kind: "truthy" | "falsy" | "notNil"; readonly subject: Node }
  | { readonly kind: "matches"; readonly subject: Node; readonly pattern: Node }
  /** The call's result is an instance of one of these. */
  | { readonly kind: "gives"; readonly classes: readonly Node[] };

export type AssumptionReader = (call: CallNode) => Assumption | undefined;

/** A `complete` stub was made by reflection, so it lists every method of its own classes. */
export type StubKind = "complete" | "partial";

/** The version of each gem in `Gemfile.lock`. */
export type LockedGems = ReadonlyMap<string, string>;

/** It is the same object for as long as its text is the same, so what is read from it can be kept in a `WeakMap`. */
export interface InputFile {
  readonly path: string;
  /** The path from the root, with `/`. */
  readonly name: string;
  readonly text: string;
  /** For a Ruby file, or some whole statements of it. Spans are in the whole text. */
  parse(part?: Span): ParsedFile;
}

export interface FrameworkInputs {
  readonly root: string;
  /** Sorted by name. */
  readonly inputs: readonly InputFile[];
  readonly locked: LockedGems;
}

export interface Located {
  readonly file: string;
  /** Full names of the lexically enclosing modules, innermost first. */
  readonly nesting: readonly string[];
}

export interface LocatedCall extends BodyCall, Located {}

export interface LocatedMethod<Method extends MethodDeclaration = MethodDeclaration> extends Located {
  readonly method: Method;
}

/** Ask no more than is needed: after an edit to a method that was asked about, every module is declared again. */
export interface MethodView {
  /** The nearest ancestor that declares a method, with what the source says of it unless only a signature does. */
  readonly findMethod: (
    module: string,
    side: Side,
    name: string,
  ) => { readonly owner: string; readonly written?: LocatedMethod } | undefined;
  /** Every `def` of that name along the ancestors, the nearest first. */
  readonly findDefinitions: (module: string, side: Side, name: string) => readonly LocatedMethod<Definition>[];
  /** What a module's own bodies declare, in order. With a `prefix`, only the methods whose names start so. */
  readonly methodsIn: (module: string, prefix?: string) => readonly LocatedMethod[];
  /** Whether the project has a method of that name, on whatever module. */
  readonly isWrittenAnywhere: (name: string) => boolean;
}

/** The program as it is written, without what frameworks add. Modules go by their full names. */
export interface ProgramView extends FrameworkInputs, MethodView {
  /** Every source that is loaded. */
  files(): readonly string[];
  /** The modules that the project defines or reopens. */
  modules(): readonly string[];
  kindOf(module: string): "class" | "module" | "interface" | undefined;
  /** Whether signatures declare it. */
  isDescribed(module: string): boolean;
  /** Whether an inventory lists this constant under that module. */
  lists(module: string, constant: string): boolean;
  superclassOf(module: string): string | undefined;
  /** The instance side's lookup order, the module itself included. */
  ancestorsOf(module: string): readonly string[];
  /** Whether a superclass or mixin is unknown. */
  isIncomplete(module: string): boolean;
  /** The project's modules that have this one among their `ancestorsOf`. */
  descendantsOf(module: string): readonly string[];
  bodiesOf(module: string): readonly (Located & { readonly body: Omit<ModuleBody, "methods" | "variables"> })[];
  /** The calls in a module's bodies. For a class, those that the hooks of its own mixins make on it come first. */
  callsOn(module: string): readonly LocatedCall[];
  /** The `notes` under one key, from the same bodies as `callsOn`. */
  notesOn(module: string, key: string): readonly string[];
  /** Whether an installed gem may attach a method of this name to a class, as its `on_load` blocks do. */
  gemsMayAttach(method: string, gems: ReadonlySet<string>): boolean;
  findModule(path: string, nesting: readonly string[]): string | undefined;
  /** The list or hash that a constant is assigned. */
  findConstantValue(path: string, nesting: readonly string[]): (Located & { readonly value: Literal }) | undefined;
}

export interface AddedMethod {
  readonly name: string;
  readonly side: Side;
  /** RBS, such as `() -> ::String | (::Integer) -> nil`, or the overloads themselves. Names start with `::`. */
  readonly type: string | readonly MethodTypeSyntax[];
  /** Where the editor leads. */
  readonly place: Place;
  readonly visibility?: Visibility;
  /** The text inside each `%a{...}`. */
  readonly annotations?: readonly string[];
}

/** What a framework adds to one module. */
export interface Additions {
  /** They come after the module's own methods and its mixins', so both can override them and call `super`. */
  readonly methods?: readonly AddedMethod[];
  /** What it may have more of. */
  readonly open?: readonly Opening[];
  /** Methods that it may have, and of which only the name is known. */
  readonly mayHave?: (side: Side, name: string) => boolean;
  /** The calls in its bodies, by name, that define nothing but what is listed here. */
  readonly explained?: readonly string[];
  /** Others, that may define class methods but no other instance methods. */
  readonly explainedForInstances?: readonly string[];
  /** For a namespace that only `class A::B` implies: it exists, and holds nothing else. */
  readonly isNamespace?: boolean;
  /** For a mixin: the class that every object that has it belongs to. */
  readonly host?: string;
  /** What call rules need to know of the module, and the keys of `facts.ts`. JSON data without positions. */
  readonly facts?: Readonly<Record<string, unknown>>;
}

export interface Spelling {
  readonly name: string;
  readonly candidates: Iterable<string>;
}

/** One call of a method that names a rule. A rule may know nothing but what it gets from here. */
export interface CallSite {
  readonly name: string;
  /** Of the method's name. */
  readonly span: Span;
  /** One member of the receiver's type. For `self`, the class that the code is in. */
  readonly receiver: Type;
  /** The receiver may be of a subclass, or of a class that includes the module: it is `self` or its class. */
  readonly isOnSelf: boolean;
  /** Keywords are one hash at the end. */
  readonly args: readonly Literal[];
  readonly hasBlock: boolean;
  /** Its block is written in place, and has no parameters. */
  readonly hasBareBlock: boolean;
  /** The words after the rule's name. */
  readonly ruleArguments: readonly string[];
  /** If the receiver is a constant with calls on it, as in `A.b.c`: the names of those calls. */
  readonly chain: readonly string[] | undefined;
  /** The name of the call that is made on its result, in a chain. */
  readonly followedBy: string | undefined;
  /** The arguments of the call that gave the receiver, if that call has this name. */
  argumentsBefore(name: string): readonly Literal[] | undefined;
  /** What the signature says that the call returns. */
  readonly result: Type;
  /** The type of one of `args`, or of a part of one. */
  typeOf(argument: Literal): Type;
  sourceOf(argument: Literal): string;
  isClass(module: string): boolean;
  inherits(module: string, ancestor: string): boolean;
  /** From `Additions.facts`. */
  fact(module: string, key: string): unknown;
  /** The project's subclasses or includers of a module. */
  descendantsOf(module: string): readonly string[];
  /** Private methods count. `open` if it is not declared but may exist. */
  hasMethod(receiver: Type, name: string): boolean | "open";
  isPublic(receiver: Type, name: string): boolean;
  /** Whether the project defines the method. */
  isWritten(receiver: Type, name: string): boolean;
  methodNames(receiver: Type): readonly string[];
  /** The result of calling a method without arguments. Nothing is reported. */
  read(receiver: Type, name: string): Type;
  /** Checks the arguments, but for the first `skipped`, against another method, and gives its result. */
  forward(receiver: Type, name: string, skipped?: number): Type;
  /** Notes that the call gives an attribute of its receiver a value, as `receiver.name = value` would. */
  assign(name: string, value: Type): void;
  show(type: Type): string;
  /** With `spelling`, the message ends in the nearest candidate and offers it as a fix. */
  report(span: Span, code: Code, message: string, spelling?: Spelling): void;
  /** For a name that may well exist: reports it only if it is plainly a slip for one of the candidates. */
  reportSlip(span: Span, code: Code, message: string, spelling: Spelling): void;
}

export interface CallRefinement {
  readonly result?: Type;
  readonly blockSelf?: Type;
}

/** Runs once the arguments have their types, and before the block is checked. */
export type CallRule = (call: CallSite) => CallRefinement | void;
