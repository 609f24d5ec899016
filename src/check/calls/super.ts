import type { MethodInfo } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { parameterNodes } from "../../frontend/ruby/parameters.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { isKeyword } from "../../signatures/ast.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { memberFrom } from "../relations/members.js";
import { type Shape, shapeOf } from "../relations/shape.js";
import { isPositional } from "../relations/signatures.js";
import { type Arguments, type Call, checkArguments, checkBlockArgument, forwardedArguments } from "./arguments.js";
import { constructorCallee, isDeclaredInitializer, methodCallee } from "./callee.js";
import { dispatch } from "./dispatch.js";
import { isProbed } from "../leniency/is-probed.js";

export function checkSuper(checker: Checker, node: ruby.SuperNode | ruby.ForwardingSuperNode): Type {
  const { environment, body } = checker;
  const nodes = node instanceof ruby.SuperNode ? argumentNodes(node) : undefined;
  const nameRange = { startOffset: node.location.startOffset, length: "super".length };
  const args = nodes ? checkArguments(checker, nodes) : ownArguments(checker, nameRange);
  // The method's own block goes along, if it was given one.
  const block = checkBlockArgument(checker, node.block, nodes ?? []) ?? {
    kind: "value",
    type: UNTYPED,
    range: nameRange,
  };
  const method = body.info?.method;
  const name = method?.name ?? "super";
  const call: Call = { node, name, nameRange, receiver: body.self, receiverNode: null, args, block };
  const unknown = (): Type => dispatch(checker, { ...call, receiver: UNTYPED });
  const shape = body.selfIsCertain ? shapeOf(environment, body.self) : undefined;
  // What follows a module depends on what it is mixed into.
  if (!shape || !method || environment.module(shape.name)?.kind !== "class") return unknown();
  const found = environment.findMethod(shape.name, shape.side, name, { name: method.owner, side: method.side });
  if (name === "new" && shape.side === "singleton" && (!found || found.method.owner === "Class")) {
    return dispatch(checker, call, constructorCallee(checker, body.self, shape.name));
  }
  if (!found) reportNoSuper(checker, shape, method, nameRange);
  if (!found || (name === "initialize" && !isDeclaredInitializer(environment, shape.name, found.method)))
    return unknown();
  const type = dispatch(checker, call, methodCallee(checker, body.self, memberFrom(environment, shape, found)));
  return name === "initialize" ? UNTYPED : type;
}

function reportNoSuper(checker: Checker, shape: Shape, { owner, name }: MethodInfo, range: ByteRange): void {
  const { environment } = checker;
  if (!checker.isReporting || owner !== shape.name || environment.module(owner)?.origin !== "project") return;
  const isOpen = environment.ancestry(shape.name, shape.side).open || environment.ancestry("Object", "instance").open;
  if (isOpen || isProbed(checker, "super", range)) return;
  checker.report(range, "no-method", `\`super\` has nothing to call: no ancestor of \`${owner}\` has \`${name}\``);
}

/** A bare `super` passes on what the method's parameters hold by now. */
function ownArguments({ body, flow }: Checker, range: ByteRange): Arguments {
  if (!(body.root instanceof ruby.DefNode)) return forwardedArguments(range);
  const { parameters } = body.root;
  if (parameters?.keywordRest instanceof ruby.ForwardingParameterNode) return forwardedArguments(range);
  const locals = body.locals.up(Infinity);
  const own = parameterNodes(parameters).map(({ kind, name = "" }) => ({
    kind,
    name,
    range,
    nameRange: range,
    type: kind === "rest" ? UNTYPED : (flow.locals.get(locals.key(name)) ?? UNTYPED),
  }));
  const keywords = own.filter(isKeyword);
  const positional = own.filter(isPositional).map(({ kind, type }) => ({ range, type, splat: kind === "rest" }));
  const hasRest = own.some(({ kind }) => kind === "keywordRest");
  const hash = keywords.length > 0 || hasRest ? { range, type: UNTYPED, splat: keywords.length === 0 } : undefined;
  return { positional, keywords, moreKeywords: hasRest || positional.at(-1)?.splat === true, hash };
}
