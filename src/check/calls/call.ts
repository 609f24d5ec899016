import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import { BOT, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { applyAnnotations } from "../expressions/annotated.js";
import type { Checker } from "../checker.js";
import { pickedFrom } from "../flow/emptiness.js";
import { narrow } from "../flow/narrowing.js";
import { narrowedType, withElementsAt } from "../flow/references.js";
import { unlessTestedByCallers } from "../leniency/tested-by-callers.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { makesClosure } from "../syntax.js";
import { receiverOf } from "./accessors.js";
import { afterWrite } from "./after-write.js";
import { type Call, checkBlockArgument, positionalArguments } from "./arguments.js";
import { applyAssumption } from "./assumptions.js";
import { expectClosures, holdClosures } from "./closures.js";
import { dispatch, quietResult } from "./dispatch.js";
import { enumeratorResult } from "./enumerators.js";
import { afterExtension, CHANGES_ANCESTRY } from "./extension.js";
import { checkArgumentsFor } from "./lambda-arguments.js";
import { runLambda } from "./lambdas.js";
import { reportCommonMistake } from "./common-mistakes.js";
import { callableResult, throughReflection } from "./method-objects.js";
import { traitsOn } from "./traits.js";

/** Walks a chain of calls from its start with a loop, since generated code has very long ones. */
export function checkCall(checker: Checker, last: ruby.CallNode): Type {
  const { typeCalls } = checker.file.annotations;
  const role = typeCalls.get(last);
  if (role) return role === "wrapper" ? checker.typeOf(argumentNodes(last)[0]) : UNTYPED;
  if (!(last.receiver instanceof ruby.CallNode)) return checkLink(checker, last, receiverOf(checker, last));
  const chain: ruby.CallNode[] = [last];
  for (
    let inner: ruby.Node | null = last.receiver;
    inner instanceof ruby.CallNode && inner.name !== "!" && !typeCalls.has(inner);
    inner = inner.receiver
  ) {
    chain.push(inner);
  }
  let type: Type | undefined;
  for (let node = chain.pop(); node; node = chain.pop()) {
    const receiver = type ? { receiver: type, receiverNode: node.receiver } : receiverOf(checker, node);
    type = checkLink(checker, node, receiver, chain.at(-1)?.name);
    if (node !== last) type = checker.saw(node, applyAnnotations(checker, node, type));
  }
  return type ?? UNTYPED;
}

function checkLink(
  checker: Checker,
  node: ruby.CallNode,
  { receiver, receiverNode }: Pick<Call, "receiver" | "receiverNode">,
  followedBy?: string,
): Type {
  const closure = closureValue(checker, node, receiver);
  if (closure) return closure;
  const nodes = argumentNodes(node);
  const safe = node.isSafeNavigation();
  const skipped = safe ? checker.flow.copy() : undefined;
  if (safe) narrow(checker, checker.flow, node.receiver, IS_NIL.failed);
  const holder = node.receiver instanceof ruby.LocalVariableReadNode && nodes.some(makesClosure) ? node.receiver : null;
  const stored = holder && traitsOn(checker.environment, receiver, node.name).includes("stores") ? nodes : [];
  const closureEnds = stored.length > 0 ? expectClosures(checker, stored) : undefined;
  const args = checkArgumentsFor(checker, receiver, node.name, nodes);
  const block = checkBlockArgument(checker, node.block, nodes);
  const nameRange = node.messageLoc ?? node.openingLoc ?? node.location;
  const call: Call = { node, name: node.name, nameRange, receiver, receiverNode, args, block, safe, followedBy };
  if (checker.isReporting && reportCommonMistake(checker, call)) return UNTYPED;
  const known = narrowedType(checker, node);
  const { reach } = checker.flow;
  let type = dispatch(checker, throughReflection(checker, call));
  type = callableResult(checker, call, dispatch) ?? enumeratorResult(checker, call, type, dispatch) ?? type;
  if (node.name === "loop" && node.block && checker.flow.reach === "exited" && mayStopIterating(node.block)) {
    checker.flow.reach = reach;
    type = UNTYPED;
  }
  if (holder && closureEnds) holdClosures(checker, checker.body.locals.up(holder.depth).key(holder.name), closureEnds);
  if (skipped) checker.flow = checker.merge([checker.flow, skipped]);
  type = pickedFrom(checker, call, type);
  if (nodes.length > 0) type = applyAssumption(checker, node, type);
  if (node.isAttributeWrite()) return writtenValue(checker, call, nodes);
  if (CHANGES_ANCESTRY.has(node.name)) type = afterExtension(checker, call, type);
  if (!known) return withElementsAt(checker, node, unlessTestedByCallers(checker, node, type));
  return safe
    ? checker.join([
        known,
        filterType(checker.environment, receiver, (member) => (member.kind === "nil" ? member : BOT)),
      ])
    : known;
}

function writtenValue(checker: Checker, writer: Call, nodes: readonly ruby.Node[]): Type {
  const { positional } = writer.args;
  const reader = { ...writer, name: writer.name.slice(0, -1), args: positionalArguments(positional.slice(0, -1)) };
  const value = positional.at(-1)?.type ?? UNTYPED;
  afterWrite(checker, reader, nodes.slice(0, -1), value, quietResult);
  return value;
}

/** `lambda { }`, `proc { }` and `Proc.new { }`. */
function closureValue(checker: Checker, node: ruby.CallNode, receiver: Type): Type | undefined {
  if (!(node.block instanceof ruby.BlockNode) || node.arguments_) return undefined;
  const isProcNew = node.name === "new" && receiver.kind === "singleton" && receiver.name === "Proc";
  if (!isProcNew) {
    const found =
      node.name === "lambda" || node.name === "proc" ? findMember(checker.environment, receiver, node.name) : undefined;
    const isKernels = typeof found === "object" ? found.method.owner === "Kernel" : found === "open" && !node.receiver;
    if (!isKernels) return undefined;
  }
  return runLambda(checker, node.block, checker.hints.get(node), node.name !== "lambda");
}

/** `loop` ends when an enumerator runs out. */
function mayStopIterating(block: ruby.Node): boolean {
  let found = false;
  walkOwnCode(block, (node) => {
    if (node instanceof ruby.CallNode)
      found ||= node.receiver !== null && ["next", "peek", "next_values", "receive"].includes(node.name);
    else found ||= node instanceof ruby.ConstantReadNode && ["StopIteration", "ClosedQueueError"].includes(node.name);
  });
  return found;
}
