import { plainlyMeant } from "../../diagnostics/suggest.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Side } from "../../signatures/ast.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";

/** Reading a variable that nothing assigns is allowed, and gives nil. So only a plain slip is worth a word. */
export function reportUnset(
  checker: Checker,
  { module, side }: { readonly module: string; readonly side: Side },
  name: string,
  range: ByteRange,
): void {
  if (!checker.isReporting) return;
  const { environment } = checker;
  const isClass = side === "instance" && environment.module(module)?.kind === "class" && module !== "Object";
  if (
    isClass &&
    !environment.ancestry(module, side).open &&
    environment.findVariable(module, "singleton", name)?.initialized
  ) {
    const message = `\`${name}\` is assigned in the class body, where it belongs to the class; assign it in \`initialize\``;
    return checker.report(range, "unknown-variable", message);
  }
  const known = environment
    .ancestry(module, side)
    .chain.flatMap((each) => environment.ownVariableNames(each.name, each.side));
  const meant = plainlyMeant(
    name.slice(1),
    known.map((each) => each.slice(1)),
  );
  if (meant === undefined) return;
  const suggestion = suggestSpelling(checker, range, name, [`@${meant}`]);
  checker.report(range, "unknown-variable", `nothing assigns \`${name}\`${suggestion.clause}`, suggestion);
}
