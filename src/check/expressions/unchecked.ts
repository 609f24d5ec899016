import * as ruby from "../../frontend/ruby/nodes.js";
import { isConstantNode, unwrapped } from "../../frontend/ruby/parts.js";
import { walkNear, walkOwnCode } from "../../frontend/ruby/walk.js";
import { hasUntypedPart } from "../../types/substitute.js";
import type { Call } from "../calls/arguments.js";
import type { Checker } from "../checker.js";
import { isProbed } from "../leniency/is-probed.js";
import { hasUntyped } from "../relations/alternatives.js";
import { findMember } from "../relations/members.js";
import type { Reply } from "../calls/reply.js";
import { isAsserted } from "./is-asserted.js";

// `strict` warns of each call that goes unchecked although no one wrote `untyped`. It warns where the gap opens, and
// not again for what is computed from it.

/** A value that has passed through more locals than this is not traced to its source. */
const MAX_HOPS = 4;

/** A block's or lambda's parameter without a type, unless the block was given to something untyped. */
function isBareParameter(checker: Checker, read: ruby.Node, name: string): boolean {
  let verdict = false;
  walkNear(checker.body.root, [read.location.startOffset], (node) => {
    const closure = node instanceof ruby.CallNode ? node.block : node;
    const isOwner =
      (node instanceof ruby.CallNode || node instanceof ruby.LambdaNode) &&
      (closure instanceof ruby.BlockNode || closure instanceof ruby.LambdaNode) &&
      closure.parameters !== null &&
      closure.location.startOffset <= read.location.startOffset &&
      (name === "it" || closure.locals.includes(name));
    if (!isOwner) return;
    const inputs = node instanceof ruby.CallNode ? [node.receiver, ...(node.arguments_?.arguments_ ?? [])] : [];
    verdict = !inputs.some((input) => input && hasUntypedPart(checker.typeSeen(input)));
  });
  return verdict;
}

function isUnaskedGap(checker: Checker, given: ruby.Node, hops = 0): boolean {
  const node = unwrapped(given);
  if (isAsserted(checker, given) || isAsserted(checker, node) || hops > MAX_HOPS) return false;
  if (node instanceof ruby.ItLocalVariableReadNode) return isBareParameter(checker, node, "it");
  if (isConstantNode(node)) {
    const info =
      node instanceof ruby.ConstantReadNode
        ? checker.environment.findConstant(node.name, checker.body.scope.nesting)
        : undefined;
    return (
      info?.origin !== "project" &&
      !checker.undeclaredReads.has(node) &&
      !isProbed(checker, node.name ?? "", node.location) &&
      !hasReport(checker, node)
    );
  }
  if (node instanceof ruby.YieldNode) return checker.body.block?.signature.anyArguments ?? false;
  if (!(node instanceof ruby.LocalVariableReadNode)) return checker.unaskedGaps.has(node);
  if (node.name.startsWith("_") && !/^_\d$/.test(node.name)) return false;
  if (checker.body.locals.declaredAt(node.name, node.location.startOffset)) return false;
  const values: ruby.Node[] = [];
  let isAssigned = false;
  walkOwnCode(checker.body.root, (each) => {
    if (each instanceof ruby.LocalVariableWriteNode && each.name === node.name) values.push(each.value);
    isAssigned ||= each instanceof ruby.LocalVariableTargetNode && each.name === node.name;
  });
  // A local that takes a library's `untyped` is reported as `implicit-untyped`.
  if (values.length > 0 || isAssigned)
    return values.some(
      (value) =>
        !checker.opaqueCalls.has(value) &&
        hasUntyped(checker.typeSeen(value)) &&
        isUnaskedGap(checker, value, hops + 1),
    );
  return isBareParameter(checker, node, node.name);
}

function hasReport({ diagnostics, file }: Checker, { location }: ruby.Node): boolean {
  const { start, end } = file.spanOf(location);
  return diagnostics.slice(-4).some(({ span }) => span.start >= start && span.end <= end);
}

export function reportUnchecked(checker: Checker, call: Call, replies: readonly Reply[]): void {
  const { name, nameRange, node, receiver, receiverNode, args } = call;
  if (!checker.isAtLeast("strict") || checker.flow.reach !== "live") return;
  const { start } = checker.file.spanOf(nameRange);
  const warn = (cause: string): void => {
    if (!checker.diagnostics.slice(-4).some(({ span }) => span.start === start))
      checker.report(nameRange, "unchecked", `this call of \`${name}\` goes unchecked: ${cause}`);
  };
  const undeclared = replies.find(
    ({ member, candidates, result }) =>
      !candidates &&
      result.kind === "untyped" &&
      !hasUntypedPart(member) &&
      typeof findMember(checker.environment, member, name) !== "object",
  );
  if (receiver.kind === "untyped") {
    if (receiverNode && isUnaskedGap(checker, receiverNode))
      warn("nothing gives its receiver a type; write one, even `untyped`");
  } else if (undeclared) {
    if (!isProbed(checker, name, nameRange, receiverNode))
      warn(`${checker.show(undeclared.member)} may have it, but nothing declares it`);
  } else if (![receiver, ...[...args.positional, ...args.keywords].map(({ type }) => type)].some(hasUntypedPart)) {
    // A project's method says `untyped` itself, or is asked for its return type where it is defined.
    const isUnasked = ({ candidates, result }: Reply): boolean =>
      hasUntyped(result) && candidates?.every(({ callee }) => callee.isLibrary) === true;
    if (!call.block && replies.some(isUnasked)) checker.unaskedGaps.add(node);
  }
}
