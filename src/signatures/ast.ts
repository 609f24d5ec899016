import type { Span } from "../source/span.js";

// RBS as written: names are unresolved and every node is plain JSON data.
// Gloss annotations and inline comments use the same nodes, with spans in their own file.

export type BaseTypeName = "untyped" | "top" | "bot" | "void" | "nil" | "bool" | "self" | "instance" | "class";

export type LiteralValue =
  | { readonly base: "String" | "Symbol"; readonly value: string }
  | { readonly base: "Integer"; readonly value: number }
  | { readonly base: "TrueClass" | "FalseClass"; readonly value: boolean };

/** A class, interface, alias or type variable. `name` is as written: `T`, `A::B`, `::A`, `_ToS`, `int`. */
export interface NamedTypeSyntax {
  readonly kind: "named";
  readonly name: string;
  readonly args: readonly TypeSyntax[];
  readonly span: Span;
}

export interface RecordFieldSyntax {
  readonly key: LiteralValue;
  readonly type: TypeSyntax;
  readonly optional: boolean;
}

export type TypeSyntax =
  | NamedTypeSyntax
  | { readonly kind: "base"; readonly name: BaseTypeName; readonly span: Span }
  | { readonly kind: "singleton"; readonly name: string; readonly span: Span }
  | { readonly kind: "literal"; readonly literal: LiteralValue; readonly span: Span }
  | { readonly kind: "optional"; readonly type: TypeSyntax; readonly span: Span }
  | { readonly kind: "union" | "intersection"; readonly members: readonly TypeSyntax[]; readonly span: Span }
  | { readonly kind: "tuple"; readonly elements: readonly TypeSyntax[]; readonly frozen: boolean; readonly span: Span }
  | { readonly kind: "record"; readonly fields: readonly RecordFieldSyntax[]; readonly span: Span }
  | { readonly kind: "proc"; readonly function: FunctionSyntax; readonly span: Span };

export type ParameterKind = "required" | "optional" | "rest" | "keyword" | "optionalKeyword" | "keywordRest";

export function isKeyword({ kind }: { readonly kind: ParameterKind }): boolean {
  return kind === "keyword" || kind === "optionalKeyword";
}

export interface ParameterSyntax {
  /** A `required` parameter after an `optional` or `rest` one is a trailing one. */
  readonly kind: ParameterKind;
  readonly name?: string;
  readonly type: TypeSyntax;
  /** `**limits : **Limits`: `type` is a record of all the keywords, not the type of one value. */
  readonly wholeRecord?: boolean;
  /** The type of its default value, where that is a literal. */
  readonly default?: TypeSyntax;
}

export interface FunctionSyntax {
  readonly parameters: readonly ParameterSyntax[];
  /** `(?)`: any arguments are accepted. */
  readonly anyArguments: boolean;
  readonly block?: BlockSyntax;
  /** `[self: T]`, on a block or proc. */
  readonly selfType?: TypeSyntax;
  readonly returns: TypeSyntax;
}

export interface BlockSyntax {
  readonly required: boolean;
  readonly function: FunctionSyntax;
}

export interface TypeParameterSyntax {
  readonly name: string;
  readonly variance: "invariant" | "covariant" | "contravariant";
  readonly unchecked: boolean;
  readonly bound?: TypeSyntax;
  readonly lowerBound?: TypeSyntax;
  readonly default?: TypeSyntax;
}

/**
 * When a guard's claim holds. `always`: after a true result, and its opposite after a false one. `true` and `false`:
 * after that result, and the other tells nothing. `returns`: whenever the call returns.
 */
export type GuardTiming = "always" | "true" | "false" | "returns";

/** What a call tells about its receiver or an argument: `value is String`, `asserts self is not nil`. */
export interface GuardSyntax {
  readonly when: GuardTiming;
  /** `self`, a parameter's name, or else the name of a reader of `self`. */
  readonly subject: string;
  readonly negated: boolean;
  /** No one wrote it: Gloss inferred it, and exported it as `%a{gloss:guard inferred ...}`. */
  readonly inferred?: boolean;
  /** A type, or the name of a parameter whose argument is `===` the subject. */
  readonly claim: TypeSyntax | string;
  /** The subject's name. */
  readonly span: Span;
}

export interface MethodTypeSyntax {
  /** Those written in Gloss's own syntax. In RBS they are among the annotations. */
  readonly guards?: readonly GuardSyntax[];
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly function: FunctionSyntax;
  /** The text inside each `%a{...}`, such as `implicitly-returns-nil`. */
  readonly annotations: readonly string[];
  readonly span: Span;
}

export type Visibility = "public" | "protected" | "private";
export type Side = "instance" | "singleton";

interface Documented {
  /** The declared name. */
  readonly span: Span;
  /** The comment above. A span, so that an index need not hold the text. */
  readonly doc?: Span;
  readonly annotations?: readonly string[];
}

export interface MethodMember extends Documented {
  readonly kind: "method";
  readonly name: string;
  /** `both` is `def self?.name`. */
  readonly side: Side | "both";
  /** Already reflects a `private` or `public` section line above. */
  readonly visibility: Visibility;
  readonly overloads: readonly MethodTypeSyntax[];
  /** Ends in `| ...`: these overloads go before those declared elsewhere. */
  readonly extendsOverloads: boolean;
}

export interface AttributeMember extends Documented {
  readonly kind: "attribute";
  readonly name: string;
  readonly access: "reader" | "writer" | "accessor";
  readonly side: Side;
  readonly visibility: Visibility;
  readonly type: TypeSyntax;
  /** The variable behind it, with its `@`; absent for `attr_reader name(): T`. */
  readonly variable?: string;
}

export interface VariableMember extends Documented {
  readonly kind: "variable";
  /** With its sigil: `@name` or `@@name`. */
  readonly name: string;
  readonly side: Side;
  readonly type: TypeSyntax;
}

export interface MixinMember extends Documented {
  readonly kind: "mixin";
  readonly how: "include" | "extend" | "prepend";
  readonly target: NamedTypeSyntax;
}

export interface AliasMember extends Documented {
  readonly kind: "alias";
  readonly name: string;
  readonly original: string;
  readonly side: Side;
}

export type Member = MethodMember | AttributeMember | VariableMember | MixinMember | AliasMember;

export interface ModuleDeclaration extends Documented {
  readonly kind: "class" | "module" | "interface";
  readonly name: string;
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly superclass?: NamedTypeSyntax;
  readonly selfTypes: readonly NamedTypeSyntax[];
  readonly members: readonly Member[];
  readonly declarations: readonly Declaration[];
}

/** `class New = Old` and `module New = Old`. */
export interface ModuleAliasDeclaration extends Documented {
  readonly kind: "moduleAlias";
  readonly keyword: "class" | "module";
  readonly name: string;
  readonly original: string;
}

export interface TypeAliasDeclaration extends Documented {
  readonly kind: "typeAlias";
  readonly name: string;
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly type: TypeSyntax;
}

export interface ValueDeclaration extends Documented {
  readonly kind: "constant" | "global";
  readonly name: string;
  readonly type: TypeSyntax;
}

export type Declaration = ModuleDeclaration | ModuleAliasDeclaration | TypeAliasDeclaration | ValueDeclaration;

/** `use A::B`, `use A::B as C`, or `use A::*` (`wildcard`, with `name` the namespace). */
export interface UseClause {
  readonly name: string;
  readonly as?: string;
  readonly wildcard: boolean;
}

export interface SignatureFile {
  readonly uses: readonly UseClause[];
  readonly declarations: readonly Declaration[];
}
