import type { GuardSyntax, LiteralValue, ParameterKind } from "../signatures/ast.js";

// Types are immutable and name modules by full name (no leading `::`), so they outlive any one environment.
// Build them with `construct.ts`, which keeps unions flat.

export interface SimpleType {
  readonly kind: "top" | "bot" | "void" | "self" | "instanceOfSelf" | "classOfSelf";
}

export interface UntypedType {
  readonly kind: "untyped";
  /** Stands for an inference that is still running, in a cycle. */
  readonly pending?: string;
  /** In a union: the other members are only guesses, so none of them may cause an error. */
  readonly unsure?: boolean;
}

export interface NilType {
  readonly kind: "nil";
  /** A nil that is possible but rarely meant, as from `a[i]`. Only `strict` asks for it to be handled. */
  readonly implicit: boolean;
}

/** The method that a `Method`, or a Proc made from one, calls. Without a receiver, its first argument is that. */
export interface MethodTarget {
  readonly receiver?: Type;
  readonly name: string;
}

/** An instance of a class or module. A `Class` with an argument is `singleton(T)`, for a type variable. */
export interface InstanceType {
  readonly kind: "instance";
  readonly name: string;
  readonly args: readonly Type[];
  /** No one wrote these arguments down: they tell what the collection holds so far, and adding to it widens them. */
  readonly growable?: boolean;
  /** Known to be frozen. */
  readonly frozen?: boolean;
  /** A Hash with a default, whose `[]` always gives a value. */
  readonly defaulted?: boolean;
  readonly target?: MethodTarget;
  /** For a literal Regexp, or a MatchData of one. */
  readonly groups?: readonly RegexpGroup[];
  /** Readers that gave a value when the object was picked out or made. Sorted. */
  readonly presentReaders?: readonly string[];
}

export interface RegexpGroup {
  readonly name?: string;
  /** Whether a match has it. A `linked` one is there or not together with others, or in their place. */
  readonly presence: "always" | "optional" | "linked";
}

export interface InterfaceType {
  readonly kind: "interface";
  readonly name: string;
  readonly args: readonly Type[];
}

/** A type alias, or an enum, whose body is the union of its members. */
export interface AliasType {
  readonly kind: "alias";
  readonly name: string;
  readonly args: readonly Type[];
}

export interface SingletonType {
  readonly kind: "singleton";
  readonly name: string;
}

export interface LiteralType {
  readonly kind: "literal";
  readonly literal: LiteralValue;
  /** Comes from an expression, not an annotation, so it widens to its class where it is stored. */
  readonly fresh?: boolean;
  /** A comparison has shown the value to be this, so it is the member of any enum with that value. */
  readonly compared?: boolean;
  readonly frozen?: boolean;
}

export interface EnumMemberType {
  readonly kind: "enumMember";
  readonly enumName: string;
  readonly name: string;
  readonly value: Type;
}

export interface UnionType {
  readonly kind: "union";
  readonly members: readonly Type[];
}

export interface IntersectionType {
  readonly kind: "intersection";
  readonly members: readonly Type[];
}

export interface TupleType {
  readonly kind: "tuple";
  readonly elements: readonly Type[];
  readonly frozen?: boolean;
  /** An array literal: a tuple where one is wanted, otherwise an Array. */
  readonly fresh?: boolean;
}

export interface RecordField {
  readonly key: LiteralValue;
  readonly type: Type;
  readonly optional: boolean;
}

export interface RecordType {
  readonly kind: "record";
  readonly fields: readonly RecordField[];
  readonly frozen?: boolean;
  /** A hash literal: a record where one is wanted, otherwise a Hash. */
  readonly fresh?: boolean;
}

export interface ProcType {
  readonly kind: "proc";
  readonly signature: Signature;
  /** Known to be a lambda, which refuses a wrong number of arguments even as a block. */
  readonly lambda?: boolean;
}

export interface VariableType {
  readonly kind: "variable";
  readonly name: string;
  readonly bound?: Type;
  readonly lowerBound?: Type;
}

export type Type =
  | SimpleType
  | UntypedType
  | NilType
  | InstanceType
  | InterfaceType
  | AliasType
  | SingletonType
  | LiteralType
  | EnumMemberType
  | UnionType
  | IntersectionType
  | TupleType
  | RecordType
  | ProcType
  | VariableType;

export interface TypeParameter {
  readonly name: string;
  readonly variance: "invariant" | "covariant" | "contravariant";
  readonly bound?: Type;
  readonly lowerBound?: Type;
  readonly default?: Type;
}

export interface Parameter {
  readonly kind: ParameterKind;
  readonly name?: string;
  /** For a rest parameter, the type of one element or value. */
  readonly type: Type;
  /** `**limits : **Limits`: `type` is a record of all the keywords, not the type of one value. */
  readonly wholeRecord?: boolean;
  /** What it holds when its argument is left out, where that is a literal. */
  readonly omitted?: Type;
}

export interface Block {
  readonly required: boolean;
  readonly signature: Signature;
}

/** A `GuardSyntax` with its type resolved. */
export interface Guard extends Pick<GuardSyntax, "when" | "subject" | "negated" | "inferred"> {
  readonly claim: Type | string;
}

/** One overload of a method, or the shape of a block or proc. */
export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  /** Any arguments are accepted: `(?)`, `(...)`, or nothing is known. */
  readonly anyArguments: boolean;
  readonly block?: Block;
  /** What `self` is inside this block or proc. */
  readonly selfType?: Type;
  /** Only on a method's overloads as they are declared: `mapSignature` leaves them out. */
  readonly guards?: readonly Guard[];
  /** The message of `%a{deprecated}`, which may be empty. Only on declared overloads too. */
  readonly deprecated?: string;
  /** `implicitly-returns-nil` is a union with `IMPLICIT_NIL`. */
  readonly returns: Type;
}
