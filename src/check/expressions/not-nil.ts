import type * as ruby from "../../frontend/ruby/nodes.js";
import { BOT } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { filterType } from "../relations/filters.js";

/** The type of `(value)!`. */
export function assertNotNil(checker: Checker, node: ruby.Node, type: Type): Type {
  const rest = filterType(checker.environment, type, (member) => (member.kind === "nil" ? BOT : member));
  if (rest.kind !== "bot" || type.kind === "bot") return rest;
  checker.report(node.location, "assertion", "this is always `nil`, so the `!` always raises");
  return rest;
}
