import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import type { Type } from "../../types/type.js";
import type { Checker, ConditionResult } from "../checker.js";
import { hasUntyped } from "../relations/alternatives.js";
import { isSubtype } from "../relations/subtype.js";
import { hardenNil } from "../relations/widen.js";
import { refine } from "./references.js";
import { type FlowKey, impliedKey, isReference, mentions } from "./keys.js";

// `valid = !name.nil?` tells about `name` wherever `valid` is tested.

const SIDES = ["truthy", "falsy"] as const;

export function isTest(node: ruby.Node): boolean {
  const inner = unwrapped(node);
  if (inner instanceof ruby.AndNode || inner instanceof ruby.OrNode || inner instanceof ruby.MatchPredicateNode)
    return true;
  return inner instanceof ruby.CallNode && /\?$|^(!|[!=]==?)$/.test(inner.name);
}

export function assignTest(checker: Checker, node: ruby.LocalVariableWriteNode, write: (type: Type) => Type): Type {
  const outcome = checker.test(node.value);
  const flow = (checker.flow = checker.merge([outcome.truthy, outcome.falsy]));
  const type = write(outcome.type);
  const local = checker.body.locals.up(node.depth).key(node.name);
  const merged = flow.copy();
  for (const side of SIDES) {
    const { reach, locals, narrowed } = outcome[side];
    if (reach !== flow.reach) continue;
    const keep = (key: FlowKey, known: Type | undefined): void => {
      if (known && (isReference(key) || key.kind === "elements") && !mentions(key, local))
        flow.narrowed.set(impliedKey(local, side, key), known);
    };
    locals.forEachDifference(merged.locals, keep);
    narrowed.forEachDifference(merged.narrowed, keep);
  }
  return type;
}

export function recallTest(
  checker: Checker,
  node: ruby.LocalVariableReadNode | ruby.LocalVariableWriteNode,
  outcome: ConditionResult,
): void {
  const local = checker.body.locals.up(node.depth).key(node.name);
  for (const side of SIDES) {
    const flow = outcome[side];
    flow.narrowed.forEach((fact, known) => {
      if (fact.kind !== "implied" || fact.local !== local || fact.when !== side) return;
      const key = fact.subject;
      if (!isReference(key)) return flow.narrowed.set(key, known);
      const current = flow.known(key);
      const isSharper =
        current && !hasUntyped(current) && isSubtype(checker.environment, hardenNil(current), hardenNil(known));
      if (!isSharper) refine(flow, key, known);
    });
  }
}
