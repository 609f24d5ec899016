import type { LiteralValue } from "../signatures/ast.js";

// What a test must find in a value. The shapes of a recursive alias refer to each other in a cycle.

/** A shape, with the name that its type has where it is used. */
export interface Expected {
  readonly label: string;
  readonly shape: ValueShape;
}

/** One expression tells whether a value has it. */
export interface FlatShape {
  readonly kind: "flat";
  /** Given the name of the local that holds the value. Absent if every value passes. */
  readonly test?: (value: string) => string;
  /** The class or module, if the test is only for that. */
  readonly className?: string;
  /** Every value that passes, as Ruby, if they are a few literals. */
  readonly literals?: readonly string[];
}

export interface Field {
  readonly key: LiteralValue;
  readonly optional: boolean;
  readonly expected: Expected;
}

/** It has parts, which are tested in turn. `all` is an intersection. */
export type CompoundShape =
  | { readonly kind: "array" | "set" | "hash" | "all"; readonly parts: Expected[] }
  | { readonly kind: "tuple"; readonly parts: Expected[]; readonly frozen: boolean }
  | { readonly kind: "record"; readonly parts: Expected[]; readonly fields: Field[] };

export interface UnionShape {
  readonly kind: "union";
  /** Its flat members, as one. */
  readonly flat: FlatShape | undefined;
  readonly members: readonly { readonly label: string; readonly shape: CompoundShape }[];
}

export type ValueShape = FlatShape | CompoundShape | UnionShape;

export function acceptsAnything(shape: ValueShape): boolean {
  return shape.kind === "flat" && !shape.test;
}

export function isLoop({ kind }: ValueShape): boolean {
  return kind === "array" || kind === "set" || kind === "hash";
}

/** The compound shapes directly inside one, once for each place. */
export function compoundsIn(shape: ValueShape): CompoundShape[] {
  const atTop = (part: ValueShape): CompoundShape[] =>
    part.kind === "flat" ? [] : part.kind === "union" ? part.members.map((member) => member.shape) : [part];
  return shape.kind === "flat" || shape.kind === "union"
    ? atTop(shape)
    : shape.parts.flatMap((part) => atTop(part.shape));
}
