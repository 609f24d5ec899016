import type { TypeSyntax } from "../../signatures/ast.js";
import { UNTYPED } from "../../types/construct.js";
import { bind, mapType, substitute } from "../../types/substitute.js";
import type { Checker } from "../checker.js";
import { mismatchMessage } from "../expressions/expectations.js";
import { isSubtype } from "../relations/subtype.js";

/** Holds the type arguments in a written type to the bounds of their parameters. */
export function checkBounds(checker: Checker, syntax: TypeSyntax | undefined): void {
  if (!syntax || !checker.isReporting || (syntax.kind === "named" && syntax.args.length === 0)) return;
  const { environment } = checker;
  mapType(checker.resolve(syntax), (part) => {
    if (part.kind !== "instance" && part.kind !== "interface") return undefined;
    const parameters = part.args.length > 0 ? (environment.module(part.name)?.typeParameters ?? []) : [];
    parameters.forEach(({ name, bound }, index) => {
      const given = part.args[index] ?? UNTYPED;
      const wanted = bound && substitute(bound, bind(parameters, part.args));
      if (!wanted || isSubtype(environment, given, wanted)) return;
      const message = mismatchMessage(checker, `\`${name}\` of \`${part.name}\` must be`, wanted, given);
      checker.diagnostics.push({ ...checker.placeOf(syntax.span), code: "argument-type", message });
    });
    return undefined;
  });
}
