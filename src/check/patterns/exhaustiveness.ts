import * as ruby from "../../frontend/ruby/nodes.js";
import { printType } from "../../types/print.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { insertBefore, listOf } from "../messages.js";
import { shapeOf } from "../relations/shape.js";
import { rangeBetween } from "../syntax.js";

export function reportMissingCases(
  checker: Checker,
  node: ruby.CaseNode | ruby.CaseMatchNode,
  missing: readonly Type[],
): void {
  if (missing.length === 0 || checker.flow.reach !== "live") return;
  const keyword = node instanceof ruby.CaseNode ? "when" : "in";
  const clauses = missing.flatMap((type) => [`${keyword} ${asPattern(checker, type)}`, "  raise NotImplementedError"]);
  const names = [...new Set(missing.map((type) => checker.show(type, true)))];
  checker.report(
    rangeBetween(node.caseKeywordLoc, node.predicate?.location ?? node.caseKeywordLoc),
    "non-exhaustive",
    `this \`case\` does not handle ${listOf(names)}`,
    insertBefore(checker, node.endKeywordLoc, "Add the missing cases", clauses),
  );
}

function asPattern(checker: Checker, type: Type): string {
  switch (type.kind) {
    case "literal":
    case "enumMember":
    case "nil":
      return printType(type);
    case "union":
      return type.members.map((member) => asPattern(checker, member)).join(" | ");
    case "tuple":
      return `[${type.elements.map((element) => asPattern(checker, element)).join(", ")}]`;
    default:
      return (type.kind !== "interface" && shapeOf(checker.environment, type)?.name) || "Object";
  }
}
