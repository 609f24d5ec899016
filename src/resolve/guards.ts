import type { MethodTypeSyntax, TypeSyntax } from "../signatures/ast.js";
import { guardsIn } from "../signatures/guard.js";
import type { Guard, Type } from "../types/type.js";

/** The guards of one overload. `annotations` are those of the whole method. */
export function resolveGuards(
  syntax: MethodTypeSyntax,
  annotations: readonly string[] | undefined,
  resolve: (type: TypeSyntax) => Type,
): Guard[] | undefined {
  if (!syntax.guards && syntax.annotations.length === 0 && !annotations) return undefined;
  const written = [...(syntax.guards ?? []), ...guardsIn(syntax.annotations), ...guardsIn(annotations)];
  if (written.length === 0) return undefined;
  return written.map(({ when, subject, negated, claim, inferred }) => ({
    inferred,
    when,
    subject,
    negated,
    claim: typeof claim === "string" ? claim : resolve(claim),
  }));
}
