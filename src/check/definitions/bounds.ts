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
    parameters.forEach(({ name, bound, lowerBound }, index) => {
      const given = part.args[index] ?? UNTYPED;
      const [upper, lower] = [bound, lowerBound].map((each) => each && substitute(each, bind(parameters, part.args)));
      const lead = `\`${name}\` of \`${part.name}\` must`;
      const report = (message: string): void =>
        void checker.diagnostics.push({ ...checker.placeOf(syntax.span), code: "argument-type", message });
      if (upper && !isSubtype(environment, given, upper)) report(mismatchMessage(checker, `${lead} be`, upper, given));
      if (lower && !isSubtype(environment, lower, given))
        report(`${lead} include ${checker.show(lower)}, but this is ${checker.show(given)}`);
    });
    return undefined;
  });
}
