import * as ruby from "../../frontend/ruby/nodes.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { EnumMemberType, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/shape.js";
import { rangeBetween } from "../syntax.js";

/** For these, `value === value` is false or runs code. */
const MATCHES_OTHER_THINGS: ReadonlySet<string> = new Set(["Range", "Regexp", "Proc", "Method", "Set"]);

function doesNotMatchItself(type: Type): type is EnumMemberType {
  if (type.kind !== "enumMember") return false;
  const { value } = type;
  return value.kind === "singleton" || (value.kind === "instance" && MATCHES_OTHER_THINGS.has(value.name));
}

/** Reports a `case` over an enum that names a member which `===` never finds. */
export function reportUnmatchedMember(checker: Checker, node: ruby.CaseNode | ruby.CaseMatchNode, subject: Type): void {
  if (!checker.isReporting || !node.predicate) return;
  const members = alternatives(checker.environment, subject).filter(doesNotMatchItself);
  if (members.length === 0) return;
  const named = new Set<string | null>();
  for (const clause of node.conditions) {
    const tests =
      clause instanceof ruby.WhenNode ? clause.conditions : clause instanceof ruby.InNode ? [clause.pattern] : [];
    for (const test of tests) {
      walk(
        test instanceof ruby.IfNode || test instanceof ruby.UnlessNode ? (test.statements ?? test) : test,
        (part) => {
          const isConstant = part instanceof ruby.ConstantReadNode || part instanceof ruby.ConstantPathNode;
          if (isConstant) named.add(part.name);
          return !isConstant && !(part instanceof ruby.LambdaNode || part instanceof ruby.CallNode);
        },
      );
    }
  }
  const member = members.find(({ name }) => named.has(name));
  if (!member) return;
  const name = `${member.enumName}::${member.name}`;
  const kind = member.value.kind === "instance" ? `a ${member.value.name}` : "a class";
  checker.report(
    rangeBetween(node.caseKeywordLoc, node.predicate.location),
    "enum",
    `this \`case\` never finds \`${name}\`: it is ${kind}, whose \`===\` does not match itself. Compare with \`==\`, or give the members plain values`,
  );
}
