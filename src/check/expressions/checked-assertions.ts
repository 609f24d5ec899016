import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import { BOT } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { narrow } from "../flow/narrowing.js";
import { hasUntyped } from "../relations/alternatives.js";
import { isSubtype, overlaps } from "../relations/subtype.js";
import { filterType } from "../relations/filters.js";

export function withoutNil({ environment }: Checker, type: Type): Type {
  return filterType(environment, type, (member) => (member.kind === "nil" ? BOT : member));
}

/** The type of `(value)!`. */
export function assertNotNil(checker: Checker, node: ruby.Node, type: Type): Type {
  const rest = withoutNil(checker, type);
  if (rest.kind === "bot" && type.kind !== "bot")
    checker.report(node.location, "assertion", "this is always `nil`, so the `!` always raises");
  else narrow(checker, checker.flow, unwrapped(node), (member) => (member.kind === "nil" ? BOT : member));
  return rest;
}

/** The code after `(value : Type)!` runs only if `value` has the type. */
export function narrowToAsserted(checker: Checker, node: ruby.Node, asserted: Type): void {
  const { environment } = checker;
  const variable = unwrapped(node);
  // A call such as `fields.shift` may give another type the next time.
  if (asserted.kind === "untyped" || !(variable instanceof ruby.LocalVariableReadNode)) return;
  narrow(checker, checker.flow, variable, (member) => {
    if (!hasUntyped(member) && isSubtype(environment, member, asserted)) return member;
    return filterType(environment, asserted, (each) =>
      overlaps(environment, member, each) || overlaps(environment, each, member) ? each : BOT,
    );
  });
}
