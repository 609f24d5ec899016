import type * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { insertion } from "../../source/edits.js";
import { printType } from "../../types/print.js";
import { hasUntypedPart } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Checker, Details } from "../checker.js";
import { presentType } from "../relations/widen.js";

// What `strict` asks for beyond correctness: that nothing goes unchecked by accident.

/** A fix that writes ` : Type` after a name or parameter list. */
export function annotateFix(checker: Checker, after: ByteRange, type: Type): Details {
  if (checker.file.language !== "gloss") return {};
  const text = printType(presentType(checker.environment, type), { implicitNil: true });
  const { end } = checker.file.spanOf(after);
  return { fixes: [{ title: `Annotate as \`${text}\``, edits: [insertion(end, ` : ${text}`)] }] };
}

export function reportOpaqueValue(checker: Checker, name: string, range: ByteRange, value: ruby.Node): void {
  if (!checker.opaqueCalls.has(value) || checker.typeSeen(value).kind !== "untyped" || name.startsWith("_")) return;
  const message = `\`${name}\` takes an untyped value, so its uses go unchecked; give it a type, or write \`untyped\``;
  checker.report(range, "implicit-untyped", message, annotateFix(checker, range, checker.typeSeen(value)));
}

/** At the first assignment to a variable or constant without a written type. */
export function reportUninferredValue(
  checker: Checker,
  name: string,
  range: ByteRange,
  type: Type,
  value: ruby.Node,
): void {
  if (!checker.isAtLeast("strict") || !hasUntypedPart(type)) return;
  // A value that is untyped already was either declared so, or is reported where it comes from.
  if (hasUntypedPart(checker.typeSeen(value))) return reportOpaqueValue(checker, name, range, value);
  const message = `the type of \`${name}\` cannot be fully inferred, and is ${checker.show(type)}; give it a type`;
  checker.report(range, "implicit-untyped", message, annotateFix(checker, range, type));
}
