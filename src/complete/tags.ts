import type { LiteralValue } from "../signatures/ast.js";
import { isSameLiteral } from "../types/key.js";
import type { CompoundShape, Expected, FlatShape } from "./shape.js";

/** A key or position at which each member of a union has literals of its own, as `:kind` in `{ kind: "a" } | { kind: "b" }`. */
export interface Tag {
  readonly key: LiteralValue;
  /** In the order of the members. */
  readonly tests: readonly { readonly label: string; readonly shape: FlatShape }[];
}

function requiredParts(shape: CompoundShape): { key: LiteralValue; expected: Expected }[] {
  if (shape.kind === "record") return shape.fields.filter(({ optional }) => !optional);
  return shape.kind === "tuple"
    ? shape.parts.map((expected, value) => ({ key: { base: "Integer", value }, expected }))
    : [];
}

export function findTag(members: readonly CompoundShape[]): Tag | undefined {
  const parts = members.map(requiredParts);
  for (const { key } of parts[0] ?? []) {
    const tests = parts.flatMap((list) => {
      const { label, shape } = list.find((part) => isSameLiteral(part.key, key))?.expected ?? {};
      return label !== undefined && shape?.kind === "flat" && shape.literals ? [{ label, shape }] : [];
    });
    const literals = tests.flatMap(({ shape }) => shape.literals ?? []);
    if (tests.length === members.length && new Set(literals).size === literals.length) return { key, tests };
  }
  return undefined;
}
