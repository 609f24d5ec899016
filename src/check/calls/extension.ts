import * as ruby from "../../frontend/ruby/nodes.js";
import { intersection, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { referenceKey, refine } from "../flow/references.js";
import { asShared } from "../relations/contents.js";
import { filterType } from "../relations/filters.js";
import { anyInstance, withoutSelfVariable } from "../relations/shape.js";
import { withFrozen } from "../relations/widen.js";
import type { Call } from "./arguments.js";
import { traitsOn } from "./traits.js";

// An object that is extended, or given a singleton method, has more than its class says.

function extended({ environment }: Checker, type: Type, additions: readonly Type[]): Type {
  return filterType(environment, type, (member) => {
    if (member.kind === "nil" || member.kind === "untyped") return member;
    const own = member.kind === "singleton" ? member : asShared(withFrozen(member, false), true);
    return intersection([...additions, own]);
  });
}

/** Records that a reference has the methods of some modules too; without any, that it may have any method. */
export function extendLocal(checker: Checker, node: ruby.Node | null, additions: readonly Type[] = [UNTYPED]): void {
  const key = node && referenceKey(checker, node);
  const type = checker.typeSeen(node);
  // What a class is extended with is among its declarations.
  if (!key || type.kind === "singleton" || node instanceof ruby.SelfNode) return;
  refine(checker.flow, key, extended(checker, type, additions));
}

/** The result of a call to `extend`. */
export function afterExtend(checker: Checker, { receiver, receiverNode, name, args }: Call, result: Type): Type {
  const { environment } = checker;
  const additions = args.positional.flatMap(({ type, splat }) => {
    if (type.kind !== "singleton" || splat) return [UNTYPED];
    const hasHook = ["extended", "extend_object"].some(
      (hook) => environment.findMethod(type.name, "singleton", hook)?.method.origin === "project",
    );
    return [anyInstance(environment, type.name), ...(hasHook ? [UNTYPED] : [])];
  });
  const isCore = receiver.kind === "union" || traitsOn(environment, receiver, name).includes("extends");
  extendLocal(checker, receiverNode ?? null, isCore ? additions : undefined);
  return isCore && withoutSelfVariable(receiver).kind !== "singleton" ? extended(checker, result, additions) : result;
}
