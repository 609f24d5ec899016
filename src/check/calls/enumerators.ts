import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import { growable, instance, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { findMember } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import { firstParameterOf } from "../syntax.js";
import type { Call } from "./arguments.js";
import type { Dispatch } from "./blocks.js";
import { methodCallee } from "./callee.js";
import { callByName, methodNameIn, runsCore } from "./method-objects.js";
import { chooseOverloads } from "./overloads.js";

/** The result of `to_enum(:name)` or `Enumerator.new { }`, with the elements that it will give. */
export function enumeratorResult(checker: Checker, call: Call, result: Type, dispatch: Dispatch): Type | undefined {
  if (result.kind !== "instance" || result.name !== "Enumerator") return undefined;
  if (call.name === "new" && call.block?.kind === "literal") {
    return growable(result.name, result.args.with(0, pushedIn(checker, call.block.node)));
  }
  const element = runsCore(checker, call, "enumerates") ? yieldedBy(checker, call, dispatch) : undefined;
  return element && { ...result, args: result.args.with(0, element) };
}

function asElement(values: readonly Type[]): Type {
  return values.length > 1 ? { kind: "tuple", elements: values } : (values[0] ?? UNTYPED);
}

/** The method's own result is not asked for, since it is mostly the very method that makes the Enumerator. */
function yieldedBy(checker: Checker, call: Call, dispatch: Dispatch): Type | undefined {
  const { environment } = checker;
  const [first] = call.args.positional;
  const name = first ? methodNameIn(checker, first) : { name: "each", nameRange: call.nameRange, isIndirect: true };
  const named = name && shapeOf(environment, call.receiver) && callByName(checker, call, name);
  if (!named) return undefined;
  const inner: Call = { ...named, block: { kind: "value", type: instance("Proc"), range: named.nameRange } };
  const found = findMember(environment, call.receiver, inner.name);
  if (found === undefined) dispatch(checker, inner);
  if (typeof found !== "object") return undefined;
  if (!inner.isIndirect) checker.recorder?.name(inner.nameRange, { kind: "method", methods: [found.method] }, UNTYPED);
  const elements = chooseOverloads(checker, methodCallee(checker, call.receiver, found), inner).map(
    ({ signature, solver, ambiguous }) => {
      const yielded = signature.block?.signature;
      const isKnown =
        yielded && !ambiguous && !yielded.anyArguments && yielded.parameters.every(({ kind }) => kind === "required");
      return isKnown ? solver.resolve(asElement(yielded.parameters.map(({ type }) => type))) : UNTYPED;
    },
  );
  return elements.length > 0 ? checker.join(elements) : undefined;
}

/** What a block gives its yielder, provided that it uses it for nothing but `<<` and `yield`. */
function pushedIn(checker: Checker, block: ruby.BlockNode): Type {
  const yielder = firstParameterOf(block);
  if (yielder === undefined) return UNTYPED;
  const isUse = (node: ruby.Node | null): boolean =>
    node instanceof ruby.ItLocalVariableReadNode
      ? yielder === "it"
      : node !== null && "depth" in node && "name" in node && node.name === yielder;
  const isYielder = (node: ruby.Node | null): boolean =>
    node instanceof ruby.CallNode ? node.name === "<<" && isYielder(node.receiver) : isUse(node);
  const pushed: Type[] = [];
  let otherUses = 0;
  walkOwnCode(block, (node) => {
    if (isUse(node)) otherUses++;
    if (!(node instanceof ruby.CallNode) || (node.name !== "<<" && node.name !== "yield") || !isYielder(node.receiver))
      return;
    if (isUse(node.receiver)) otherUses--;
    const values = argumentNodes(node);
    pushed.push(
      values.some((each) => each instanceof ruby.SplatNode)
        ? UNTYPED
        : asElement(values.map((each) => checker.typeSeen(each))),
    );
  });
  return otherUses > 0 || pushed.length === 0 ? UNTYPED : checker.join(pushed);
}
