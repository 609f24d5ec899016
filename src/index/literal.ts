import type { ParameterSyntax } from "../signatures/ast.js";
import type { Span } from "../source/span.js";

/** An expression as far as it can be read without running it. Plain data. */
export type Literal = { readonly span: Span } & (
  | { readonly kind: "symbol" | "string"; readonly value: string }
  | { readonly kind: "integer"; readonly value: number }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "nil" }
  | { readonly kind: "constant"; readonly path: string }
  | { readonly kind: "array"; readonly elements: readonly Literal[] }
  | { readonly kind: "hash"; readonly entries: readonly LiteralEntry[] }
  /** `*value`, and both the key and the value of an entry that is `**value`. */
  | { readonly kind: "splat"; readonly value: Literal }
  /** Without `parameters`, it takes anything. */
  | { readonly kind: "closure"; readonly parameters?: readonly ParameterSyntax[] }
  /** A method called on a literal or a constant, such as `STATES.keys`. */
  | { readonly kind: "call"; readonly receiver: Literal; readonly name: string }
  /** In a method that class bodies call: whatever the caller gives for one of its parameters. */
  | { readonly kind: "parameter"; readonly slot: ParameterSlot }
  /** A name made of parts. Each is a string, or an array that holds the list which the part is taken from. */
  | { readonly kind: "template"; readonly parts: readonly Literal[] }
  | { readonly kind: "computed" }
);

/** Where the argument for a parameter stands in a call. */
export type ParameterSlot =
  | { readonly kind: "required" | "optional" | "rest"; readonly at: number }
  | { readonly kind: "keyword"; readonly name: string };

export interface LiteralEntry {
  readonly key: Literal;
  readonly value: Literal;
}

/** The text of a symbol or string. */
export function textOf(literal: Literal | undefined): string | undefined {
  return literal?.kind === "symbol" || literal?.kind === "string" ? literal.value : undefined;
}

/** The entries of the hash that ends an argument list. */
export function optionsOf(args: readonly Literal[]): readonly LiteralEntry[] {
  const last = args.at(-1);
  return last?.kind === "hash" ? last.entries : [];
}

export function optionOf(args: readonly Literal[], name: string): Literal | undefined {
  return optionsOf(args).findLast(({ key }) => textOf(key) === name)?.value;
}

/** The arguments before the options. */
export function positionalOf(args: readonly Literal[]): readonly Literal[] {
  return args.at(-1)?.kind === "hash" ? args.slice(0, -1) : args;
}

/** Spreads array literals, splatted or not, at any depth. */
export function flattened(literals: readonly Literal[]): Literal[] {
  return literals.flatMap((literal) => {
    const inner = literal.kind === "splat" ? literal.value : literal;
    return inner.kind === "array" ? flattened(inner.elements) : [literal];
  });
}

/** Whether an option is given, as anything but `false` or `nil`. */
export function isSet(literal: Literal | undefined): boolean {
  return literal !== undefined && literal.kind !== "nil" && (literal.kind !== "boolean" || literal.value);
}

export function isFalse(literal: Literal | undefined): boolean {
  return literal?.kind === "boolean" && !literal.value;
}

/** Whether every key is written out, so that a missing one is surely missing. */
export function hasPlainKeys(args: readonly Literal[]): boolean {
  return optionsOf(args).every(({ key }) => textOf(key) !== undefined);
}
