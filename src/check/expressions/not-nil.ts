import type * as ruby from "../../frontend/ruby/nodes.js";
import { BOT } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { filterType } from "../relations/filters.js";

export function withoutNil({ environment }: Checker, type: Type): Type {
  return filterType(environment, type, (member) => (member.kind === "nil" ? BOT : member));
}

/** The type of `(value)!`. */
export function assertNotNil(checker: Checker, node: ruby.Node, type: Type): Type {
  const rest = withoutNil(checker, type);
  if (rest.kind !== "bot" || type.kind === "bot") return rest;
  checker.report(node.location, "assertion", "this is always `nil`, so the `!` always raises");
  return rest;
}
