import * as ruby from "../../frontend/ruby/nodes.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import type { EnumMemberType, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { rangeBetween } from "../syntax.js";

/** For these, `value === value` is false or runs code. */
const MATCHES_OTHER_THINGS: ReadonlySet<string> = new Set(["Range", "Regexp", "Proc", "Method", "Set"]);

/** Each member whose value does not match itself, with what that value is. */
function unmatchable({ environment, world }: Checker, subject: Type): { member: EnumMemberType; kind: string }[] {
  return alternatives(environment, subject).flatMap((member) => {
    if (member.kind !== "enumMember") return [];
    const { enumName: owner, name } = member;
    const value = member.value.kind === "untyped" ? world.inferred({ kind: "constant", owner, name }) : member.value;
    if (value.kind === "singleton" || value.kind === "proc")
      return [{ member, kind: value.kind === "proc" ? "Proc" : "class" }];
    return value.kind === "instance" && MATCHES_OTHER_THINGS.has(value.name) ? [{ member, kind: value.name }] : [];
  });
}

/** Reports a `case` over an enum that names a member which `===` never finds. */
export function reportUnmatchedMember(checker: Checker, node: ruby.CaseNode | ruby.CaseMatchNode, subject: Type): void {
  if (!checker.isReporting || !node.predicate) return;
  const members = unmatchable(checker, subject);
  if (members.length === 0) return;
  const named = new Set<string | null>();
  for (const clause of node.conditions) {
    const tests =
      clause instanceof ruby.WhenNode ? clause.conditions : clause instanceof ruby.InNode ? [clause.pattern] : [];
    for (const test of tests) {
      walkOwnCode(
        test instanceof ruby.IfNode || test instanceof ruby.UnlessNode ? (test.statements ?? test) : test,
        (part) => {
          const isConstant = isConstantNode(part);
          if (isConstant) named.add(part.name);
          return !isConstant && !(part instanceof ruby.LambdaNode || part instanceof ruby.CallNode);
        },
      );
    }
  }
  const found = members.find(({ member }) => named.has(member.name));
  if (!found) return;
  const name = `${found.member.enumName}::${found.member.name}`;
  checker.report(
    rangeBetween(node.caseKeywordLoc, node.predicate.location),
    "enum",
    `this \`case\` never finds \`${name}\`: it is a ${found.kind}, whose \`===\` does not match itself. Compare with \`==\`, or give the members plain values`,
  );
}
