import type { TypeSyntax } from "../../signatures/ast.js";
import { printTypeSyntax } from "../../signatures/print.js";
import { matchAt } from "../../source/match-at.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";

// In `{ | n : Integer | MASK | n }` the second bar may join a union, or close the parameters before `MASK | n`.

const CLOSING_BAR = /([ \t]*)\|/y;

export function ambiguousBar(member: string): string {
  return (
    `\`${member}\` may be part of the parameter's type or the start of the block's body. ` +
    "Put the type in parentheses, as in `| n : (A | B) |`, or write no space inside the bars: `|n : A| body`"
  );
}

/** Refuses a union whose later members read better as values. Whether a constant is a value is settled once it is resolved. */
export function checkUnionBeforeBar(erasure: Erasure, annotation: SyntaxNode, type: TypeSyntax): void {
  const union = annotation.firstNamedChild;
  const bar = union?.type === "union_type" ? union.children.find((child) => child.type === "|") : undefined;
  const gap = matchAt(CLOSING_BAR, erasure.text, annotation.endIndex)?.[1];
  if (!bar || gap === undefined || type.kind !== "union") return;
  // A closing bar that is spaced unlike the union's leaves no doubt.
  if ((gap === "") !== (erasure.blanksBefore(bar.startIndex) === bar.startIndex)) return;
  const [first, ...others] = type.members;
  const value = others.find((member) => first && readsAsValue(member, first));
  if (value) return erasure.report(spanOfNode(annotation), ambiguousBar(printTypeSyntax(value)));
  if (others.some(({ kind }) => kind === "named"))
    erasure.annotations.doubtfulUnions.set(annotation.parent?.startIndex ?? annotation.startIndex, type.members);
}

/** Whether `member | ...` is likely code, and `first | member` an unlikely type. */
function readsAsValue(member: TypeSyntax, first: TypeSyntax): boolean {
  const areLiterals = (types: readonly TypeSyntax[]): boolean =>
    types.length > 0 && types.every(({ kind }) => kind === "literal");
  switch (member.kind) {
    case "base":
      return member.name === "self";
    case "literal":
      if (member.literal.base === "Integer") return first.kind === "named" && !/^(?:String|Symbol)$/.test(first.name);
      return typeof member.literal.value === "boolean" && first.kind === "base" && first.name === "bool";
    case "tuple":
      return !member.frozen && first.kind !== "tuple" && (member.elements.length === 0 || areLiterals(member.elements));
    case "named":
      return areLiterals(member.args);
    default:
      return false;
  }
}
