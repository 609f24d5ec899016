import type {
  BlockSyntax,
  Declaration,
  GuardSyntax,
  Member,
  MethodTypeSyntax,
  NamedTypeSyntax,
  TypeParameterSyntax,
  TypeSyntax,
  UseClause,
  VariableMember,
} from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import type { Node } from "./nodes.js";

export interface MethodAnnotation {
  typeParameters: readonly TypeParameterSyntax[];
  /** By bare name (`name` for `@name`, `name:` and `*name`); an anonymous rest is `*` or `**`. */
  parameters: Map<string, TypeSyntax>;
  /** Parameter name to the variable that it assigns, with its sigil. The assignment is in the Ruby tree as well. */
  assigns: Map<string, string>;
  block?: BlockSyntax;
  /** A block parameter whose type is not written as a function: `&block : Proc`, `&block : Callback`. */
  blockType?: TypeSyntax;
  /** The type of the `**` parameter is a record of all the keywords. */
  wholeRecord?: boolean;
  returns?: TypeSyntax;
  /** `value is String`. `returns` is then `bool`, or `void` after `asserts`. */
  guard?: GuardSyntax;
  /** Whole signatures that callers see: `overload def` lines, or `#:` comments. */
  signatures: readonly MethodTypeSyntax[];
  /** The types say only what callers pass, so the body may give a parameter a value of another type. */
  describesCallers?: boolean;
  /** `# @rbs override`, or a closing `| ...`: it has the overloads of the method that it overrides, after its own. */
  inheritsTypes?: boolean;
  /** The texts of `# @rbs %a{...}`. */
  annotations?: readonly string[];
  abstract: boolean;
  override: boolean;
  /** It says that it need not fit the method that it overrides. */
  mayDiffer?: boolean;
}

export interface ModuleAnnotation {
  abstract: boolean;
  /** A sealed class is `abstract` too. */
  sealed?: boolean;
  /** `class Cat : Named, Sized`. */
  interfaces?: readonly TypeSyntax[];
  /** The module was written as `enum`; each constant in its body is a member. */
  enum: boolean;
  typeParameters: readonly TypeParameterSyntax[];
  /** The constants that hold all of a class's instances. */
  instances?: readonly string[];
  /** It gives its ancestors their type arguments by declaring types under the names of their parameters. */
  redeclaresParameters?: boolean;
  /** `# @rbs module-self T`. */
  selfTypes?: readonly TypeSyntax[];
  /** `# @rbs inherits T`, on a class whose superclass is computed. */
  superclass?: NamedTypeSyntax;
}

/** A declaration that leaves nothing in the Ruby tree. It belongs to the innermost module or method around `at`. */
export interface ErasedDeclaration {
  readonly at: number;
  /** `@name : T` is a variable; the collector decides its side unless it says `singleton`. */
  readonly declaration: Declaration | VariableMember;
}

/** A method, attribute, alias or mixin that `# @rbs!` declares for the module around `at`. */
export interface EmbeddedMember {
  readonly at: number;
  readonly member: Exclude<Member, VariableMember>;
}

/** `name : T` alone, or `# @type var name: T`: it holds for the statements after `at` in the same scope. */
export interface LocalDeclaration {
  readonly at: number;
  /** Where the branch ends that the declaration is confined to. */
  readonly until?: number;
  /** A local's or constant's name, or `self` for `# @type self: T`. */
  readonly name: string;
  readonly type: TypeSyntax;
}

export interface Assertion {
  /** Where the asserted expression starts. */
  readonly start: number;
  /** Absent for `(value)!`, which asserts that the value is not nil. */
  readonly type?: TypeSyntax;
  /** It has a `!`, so the output must test it. */
  readonly checked?: boolean;
  /** A plain assertion needs the value to possibly have the type. `verify` needs it to surely have it, and `cast` nothing. */
  readonly mode?: "verify" | "cast";
}

export interface IgnoreComment {
  /** The text that it silences: a line, or the lines of a `steep:ignore:start` region. */
  readonly covers: Span;
  readonly comment: Span;
  /** Empty for every code. */
  readonly codes: readonly string[];
  /** Another tool's comment is never reported as unused. */
  readonly foreign: boolean;
}

/** Types for the nodes of a Ruby tree. Keys and `at` are Prism's byte offsets: a node's start, unless stated. */
export interface Annotations {
  /** `DefNode`s. */
  readonly methods: Map<number, MethodAnnotation>;
  /** `ClassNode`s and `ModuleNode`s. */
  readonly modules: Map<number, ModuleAnnotation>;
  /** Variable and constant write nodes, `||=` included. */
  readonly variables: Map<number, TypeSyntax>;
  /** Parameter nodes of blocks and lambdas. */
  readonly blockParameters: Map<number, TypeSyntax>;
  /** Those of them whose type is a union that may have swallowed the start of the body: `| n : Integer | MASK | n`. */
  readonly doubtfulUnions: Map<number, readonly TypeSyntax[]>;
  /** `SymbolNode` arguments of `attr_*`, `Data.define` and `Struct.new`. */
  readonly members: Map<number, TypeSyntax>;
  /** The constant that names a superclass or mixin. */
  readonly typeArguments: Map<number, readonly TypeSyntax[]>;
  /** By the expression's END. For `(x : T)` the expression is the `ParenthesesNode`. */
  readonly assertions: Map<number, Assertion>;
  /** The `ParenthesesNode` that `reveal_type(x)` became. */
  readonly reveals: Set<number>;
  /** The `LambdaNode` that `when .odd?` became; its one parameter is the subject. */
  readonly subjectCalls: Set<number>;
  /** A library's calls that only state types. A `wrapper` gives its first argument, and a `declaration` nothing of use. */
  readonly typeCalls: Map<Node, "wrapper" | "declaration">;
  /** `DefNode`s that only a framework calls, and whose results it ignores. One that `initializes` runs before the rest. */
  readonly callbacks: Map<number, { readonly initializes: boolean }>;
  /** `BlockNode`s that a comment declares to be the body of a class or module, with its name. */
  readonly implementations: Map<number, string>;
  /** `# @rbs use`. */
  readonly uses: UseClause[];
  readonly declarations: ErasedDeclaration[];
  readonly embeddedMembers: EmbeddedMember[];
  /** In order of `at`. */
  readonly locals: LocalDeclaration[];
  readonly ignores: IgnoreComment[];
}

export function emptyAnnotations(): Annotations {
  return {
    methods: new Map(),
    modules: new Map(),
    variables: new Map(),
    blockParameters: new Map(),
    doubtfulUnions: new Map(),
    members: new Map(),
    typeArguments: new Map(),
    assertions: new Map(),
    reveals: new Set(),
    subjectCalls: new Set(),
    typeCalls: new Map(),
    callbacks: new Map(),
    implementations: new Map(),
    uses: [],
    declarations: [],
    embeddedMembers: [],
    locals: [],
    ignores: [],
  };
}

export function emptyMethodAnnotation(): MethodAnnotation {
  return {
    typeParameters: [],
    parameters: new Map(),
    assigns: new Map(),
    signatures: [],
    abstract: false,
    override: false,
  };
}
