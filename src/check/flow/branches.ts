import * as ruby from "../../frontend/ruby/nodes.js";
import { membersOf, NIL, union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker, FlowEdge } from "../checker.js";
import { hasUntyped } from "../relations/alternatives.js";
import type { Flow } from "./flow.js";
import { isTestedAgain } from "./repeated-tests.js";
import type { LocalReference } from "./keys.js";
import { allows } from "../leniency/table.js";

/** Follows `elsif` with a loop, since generated code has very long chains. */
export function checkIf(checker: Checker, node: ruby.IfNode): Type {
  const edges: FlowEdge[] = [];
  const before = checker.flow.copy();
  let rest: ruby.Node | null = node;
  for (; rest instanceof ruby.IfNode; rest = rest.subsequent) {
    const { truthy, falsy } = checker.test(rest.predicate);
    edges.push(checker.follow(truthy, rest.statements));
    checker.flow = falsy;
  }
  const type = checker.meet([...edges, checker.follow(checker.flow, rest)]);
  if (!node.subsequent) exposeUnassigned(checker, node.predicate, before);
  return type;
}

export function checkUnless(checker: Checker, node: ruby.UnlessNode): Type {
  const before = checker.flow.copy();
  const { truthy, falsy } = checker.test(node.predicate);
  const type = checker.meet([checker.follow(falsy, node.statements), checker.follow(truthy, node.elseClause)]);
  if (!node.elseClause) exposeUnassigned(checker, node.predicate, before);
  return type;
}

/** A local that only this branch assigns is plainly nil without it, unless a like condition may guard its uses. */
function exposeUnassigned(checker: Checker, predicate: ruby.Node, before: Flow): void {
  const { flow, loops, body } = checker;
  if (loops.depth > 0 || flow.locals.size === before.locals.size) return;
  const doubtful: [LocalReference, Type][] = [];
  flow.locals.forEachDifference(before.locals, (key, type, earlier) => {
    if (!earlier && type?.kind === "union" && !hasUntyped(type)) doubtful.push([key, type]);
  });
  if (doubtful.length === 0 || (isTestedAgain(body.root, predicate) && allows("same-condition"))) return;
  for (const [key, type] of doubtful)
    flow.locals.set(
      key,
      union([type, ...(membersOf(type).some((each) => each.kind === "nil" && each.implicit) ? [NIL] : [])]),
    );
}
