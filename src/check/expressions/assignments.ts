import * as ruby from "../../frontend/ruby/nodes.js";
import { NIL, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { attributeVariable, indexVariable, isIndexWrite } from "../calls/accessors.js";
import { positionalArguments } from "../calls/arguments.js";
import { expectClosures, holdClosures } from "../calls/closures.js";
import { dispatch } from "../calls/dispatch.js";
import type { Checker } from "../checker.js";
import { groupsOf } from "../regexps/matches.js";
import { hasUntyped } from "../relations/alternatives.js";
import { constantVariable } from "./constants.js";
import { checkBounds } from "../definitions/bounds.js";
import { destructure } from "./destructuring.js";
import { hint } from "./expectations.js";
import { assignTest, isTest } from "../flow/kept-tests.js";
import { linkSiblings } from "../flow/siblings.js";
import { filterType, TRUTHY } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { withoutImplicitNil } from "../relations/widen.js";
import { isLocalWrite } from "../syntax.js";
import { reportUnassignedReceiver } from "./unset-variables.js";
import { localVariable, sharedVariable, type Variable } from "./variables.js";
import { releaseElements } from "../flow/elements.js";
import { linkOrigins } from "../flow/narrowing.js";
import { referenceKey } from "../flow/references.js";
import { writesIn } from "../flow/writes.js";

type Write = ruby.Node & { readonly value: ruby.Node };

/** What any kind of write or target node assigns to. */
function variableOf(checker: Checker, node: ruby.Node): Variable | undefined {
  if (isLocalWrite(node)) return localVariable(checker, node, node.depth);
  if (node instanceof ruby.RequiredParameterNode) return localVariable(checker, node, 0);
  if (node instanceof ruby.CallTargetNode || "writeName" in node) return attributeVariable(checker, node);
  if (isIndexWrite(node)) {
    releaseElements(checker, node);
    const variable = indexVariable(checker, node);
    reportUnassignedReceiver(checker, node);
    return variable;
  }
  if (node instanceof ruby.ConstantPathTargetNode) return constantVariable(checker, node, node);
  if ("target" in node && node.target instanceof ruby.ConstantPathNode)
    return constantVariable(checker, node, node.target);
  if (!("name" in node) || typeof node.name !== "string") return undefined;
  const named = { name: node.name, location: node.location, nameLoc: ("nameLoc" in node && node.nameLoc) || undefined };
  return /^[@$]/.test(node.name)
    ? sharedVariable(checker, named, "binaryOperator" in node)
    : constantVariable(checker, node, named);
}

function assignValue(checker: Checker, variable: Variable | undefined, value: ruby.Node): Type {
  if (variable?.expectation) hint(checker, value, variable.expectation.type);
  const type = checker.typeOf(value);
  return variable?.write(type, value) ?? type;
}

export function checkWrite(checker: Checker, node: Write): Type {
  // Steep's way to leave an expression unchecked.
  const rewind =
    isLocalWrite(node) && node.name === "__skip__" && checker.allows("steep-cast") ? checker.checkpoint() : undefined;
  const variable = variableOf(checker, node);
  checkBounds(checker, checker.file.annotations.variables.get(node.location.startOffset));
  if (node instanceof ruby.LocalVariableWriteNode && callsOwnTarget(checker, node)) reportForgottenSelf(checker, node);
  const closureEnds = node instanceof ruby.LocalVariableWriteNode ? expectClosures(checker, [node.value]) : [];
  const keepsTest = variable && node instanceof ruby.LocalVariableWriteNode && isTest(node.value);
  const type = keepsTest
    ? assignTest(checker, node, (given) => variable.write(given, node.value))
    : assignValue(checker, variable, node.value);
  const isPlain = node instanceof ruby.LocalVariableWriteNode || node instanceof ruby.InstanceVariableWriteNode;
  const key = isPlain ? referenceKey(checker, node) : undefined;
  if (key && closureEnds.length > 0) holdClosures(checker, key, closureEnds);
  else if (key && !hasUntyped(type)) linkOrigins(checker, key, node.value);
  rewind?.();
  return type;
}

/** `||=` assigns when the variable is falsy, `&&=` when it is truthy. */
export function checkConditionalWrite(checker: Checker, node: Write, assignsWhen: "falsy" | "truthy"): Type {
  const variable = variableOf(checker, node);
  const isUnset = isLocalWrite(node) && !checker.flow.locals.has(checker.body.locals.up(node.depth).key(node.name));
  if (!variable || isUnset) return assignValue(checker, variable, node.value);
  const keeps = assignsWhen === "falsy" ? TRUTHY.passed : TRUTHY.failed;
  const current = variable.read();
  const kept = filterType(checker.environment, current, keeps);
  const before = checker.flow.copy();
  variable.assume?.(filterType(checker.environment, current, assignsWhen === "falsy" ? TRUTHY.failed : TRUTHY.passed));
  const given = assignValue(checker, variable, node.value);
  // The nil of `@cache : T?` stands for "not yet", so an untyped value that fills it is taken to be a `T`.
  const isFilled = assignsWhen === "falsy" && hasUntyped(checker.typeSeen(node.value));
  const assigned = { type: isFilled ? withoutImplicitNil(given) : given, flow: checker.flow };
  checker.flow = before;
  variable.assume?.(kept);
  if (kept.kind === "bot") before.ruleOut();
  const type = checker.meet([{ type: kept, flow: before }, assigned]);
  variable.assume?.(type);
  return type;
}

type OperatorWrite = Write & { readonly binaryOperator: string; readonly binaryOperatorLoc: ruby.Location };

export function checkOperatorWrite(checker: Checker, node: OperatorWrite): Type {
  const variable = variableOf(checker, node);
  const current = variable?.read() ?? UNTYPED;
  if (node instanceof ruby.LocalVariableOperatorWriteNode) reportForgottenSelf(checker, node);
  const result = dispatch(checker, {
    node,
    name: node.binaryOperator,
    nameRange: node.binaryOperatorLoc,
    receiver:
      node instanceof ruby.IndexOperatorWriteNode && checker.allows("counting-index")
        ? withoutImplicitNil(current)
        : current,
    args: positionalArguments([{ range: node.value.location, node: node.value, type: checker.typeOf(node.value) }]),
  });
  return variable?.write(result) ?? result;
}

/** Whether the value starts with a call on the local itself, as in `name = name.strip`, that nil would refuse. */
function callsOwnTarget(checker: Checker, { name, value }: ruby.LocalVariableWriteNode): boolean {
  let call = value;
  while (call instanceof ruby.CallNode && call.receiver instanceof ruby.CallNode) call = call.receiver;
  if (!(call instanceof ruby.CallNode) || !(call.receiver instanceof ruby.LocalVariableReadNode)) return false;
  return call.receiver.name === name && !call.isSafeNavigation() && !findMember(checker.environment, NIL, call.name);
}

/** `count += 1` makes a local, which is nil, even where `count` is an attribute. */
function reportForgottenSelf(
  checker: Checker,
  { name, depth, nameLoc }: ruby.LocalVariableOperatorWriteNode | ruby.LocalVariableWriteNode,
): void {
  const { locals, self } = checker.body;
  if (checker.flow.locals.has(locals.up(depth).key(name)) || !checker.isReporting || checker.flow.reach === "exited")
    return;
  // An earlier round of a loop may have assigned it.
  if (checker.loops.depth > 0 && (writesIn(checker.body.root).get(name)?.length ?? 0) > 1) return;
  if (typeof findMember(checker.environment, self, `${name}=`) !== "object") return;
  checker.report(nameLoc, "no-method", `\`${name}\` is a new local here, and so is nil; write \`self.${name}\``);
}

/** Gives a value to a target of a multiple assignment, `for`, `rescue`, pattern or block parameter. */
export function assignTarget(checker: Checker, target: ruby.Node | null, type: Type, mayRunShort = true): void {
  if (target instanceof ruby.MultiTargetNode || target instanceof ruby.MultiWriteNode) {
    const parts = destructure(checker, type, { before: target.lefts.length, after: target.rights.length, mayRunShort });
    target.lefts.forEach((left, index) => assignTarget(checker, left, parts.before[index] ?? UNTYPED, mayRunShort));
    assignTarget(checker, target.rest, parts.rest);
    target.rights.forEach((right, index) => assignTarget(checker, right, parts.after[index] ?? UNTYPED, mayRunShort));
  } else if (target instanceof ruby.SplatNode) {
    assignTarget(checker, target.expression, type);
  } else if (target) {
    checker.seen.set(target, type);
    variableOf(checker, target)?.write(type);
  }
}

export function checkMultipleWrite(checker: Checker, node: ruby.MultiWriteNode): Type {
  const type = checker.typeOf(node.value);
  // No one else can have lengthened a literal that stands right here, or a match's groups.
  const isExact = node.value instanceof ruby.ArrayNode || isCaptures(checker, node.value);
  assignTarget(checker, node, isExact && type.kind === "tuple" ? { ...type, fresh: false } : type);
  const leaves = leavesOf(node);
  const locals = leaves.filter((target) => target instanceof ruby.LocalVariableTargetNode);
  if (locals.length < leaves.length) return type;
  const keys = locals.map(({ name, depth }) => checker.body.locals.up(depth).key(name));
  const flat = filterType(checker.environment, type, (member) =>
    member.kind === "tuple" && leaves.length > node.lefts.length
      ? { ...member, elements: leafTypes(node, member) }
      : member,
  );
  linkSiblings(checker.environment, checker.flow, keys, flat);
  return type;
}

function isCaptures(checker: Checker, node: ruby.Node): boolean {
  return (
    node instanceof ruby.CallNode && node.name === "captures" && groupsOf(checker.typeSeen(node.receiver)) !== undefined
  );
}

type Targets = ruby.MultiWriteNode | ruby.MultiTargetNode;

/** `a`, `b` and `c` of `a, (b, c) = value`. */
function leavesOf({ lefts }: Targets): ruby.Node[] {
  return lefts.flatMap((left) => (left instanceof ruby.MultiTargetNode ? leavesOf(left) : [left]));
}

function leafTypes({ lefts }: Targets, value: Type): Type[] {
  return lefts.flatMap((left, index) => {
    const part = value.kind === "tuple" ? (value.elements[index] ?? NIL) : UNTYPED;
    return left instanceof ruby.MultiTargetNode ? leafTypes(left, part) : [part];
  });
}
