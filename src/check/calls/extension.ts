import * as ruby from "../../frontend/ruby/nodes.js";
import { intersection, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { checkMixinCall, MIXES_IN } from "../definitions/mixins.js";
import { referenceKey, refine } from "../flow/references.js";
import { asShared } from "../relations/contents.js";
import { filterType } from "../relations/filters.js";
import { anyInstance, withoutSelfVariable } from "../relations/shape.js";
import { withFrozen } from "../relations/widen.js";
import { firstParameterOf } from "../syntax.js";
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

/** The calls that `afterExtension` has something to say about. */
export const CHANGES_ANCESTRY: ReadonlySet<string> = new Set([...MIXES_IN, "define_singleton_method", "tap"]);

/** The result of a call that may give an object more methods. */
export function afterExtension(checker: Checker, call: Call, result: Type): Type {
  const { name, receiverNode } = call;
  if (name === "tap") return extendedByBlock(checker, call, result);
  if (name === "define_singleton_method") {
    extendLocal(checker, receiverNode ?? null);
    return result;
  }
  const isOnSingleton = receiverNode instanceof ruby.CallNode && receiverNode.name === "singleton_class";
  if (isOnSingleton && name !== "extend") extendLocal(checker, receiverNode.receiver, additionsOf(checker, call));
  checkMixinCall(checker, call);
  return name === "extend" ? afterExtend(checker, call, result) : result;
}

/** `Cart.new.tap { |cart| cart.extend(Priced) }` */
function extendedByBlock(checker: Checker, { block }: Call, result: Type): Type {
  if (block?.kind !== "literal" || !(block.node.body instanceof ruby.StatementsNode)) return result;
  const parameter = firstParameterOf(block.node);
  const last = block.node.body.body.findLast(
    (each): each is ruby.CallNode =>
      each instanceof ruby.CallNode &&
      (each.name === "extend" || each.name === "define_singleton_method") &&
      (each.receiver instanceof ruby.LocalVariableReadNode
        ? each.receiver.name === parameter
        : each.receiver instanceof ruby.ItLocalVariableReadNode),
  );
  if (!last) return result;
  return last.name === "extend" ? checker.typeSeen(last) : extended(checker, result, [UNTYPED]);
}

function additionsOf({ environment }: Checker, { args }: Call): Type[] {
  return args.positional.flatMap(({ type, splat }) => {
    if (type.kind !== "singleton" || splat) return [UNTYPED];
    const hasHook = ["extended", "extend_object"].some(
      (hook) => environment.findMethod(type.name, "singleton", hook)?.method.origin === "project",
    );
    return [anyInstance(environment, type.name), ...(hasHook ? [UNTYPED] : [])];
  });
}

function afterExtend(checker: Checker, call: Call, result: Type): Type {
  const { environment } = checker;
  const { receiver, receiverNode, name } = call;
  const additions = additionsOf(checker, call);
  const isCore = receiver.kind === "union" || traitsOn(environment, receiver, name).includes("extends");
  extendLocal(checker, receiverNode ?? null, isCore ? additions : undefined);
  return isCore && withoutSelfVariable(receiver).kind !== "singleton" ? extended(checker, result, additions) : result;
}
