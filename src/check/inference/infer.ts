import type { Assignment, NodeAddress, ValueInfo } from "../../resolve/environment.js";
import { GUARDED_READERS } from "../../frameworks/facts.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isConstantNode } from "../../frontend/ruby/parts.js";
import { pathToNode, walkOwnCode } from "../../frontend/ruby/walk.js";
import {
  BOT,
  CLASS_OF_SELF,
  IMPLICIT_NIL,
  INSTANCE_OF_SELF,
  membersOf,
  SELF,
  union,
  UNSURE,
  UNTYPED,
} from "../../types/construct.js";
import { mapType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { addedBy, type Addition, withAdditions } from "./additions.js";
import { Checker, type FlowEdge } from "../checker.js";
import { insideMethodBlock, isMethodBlock } from "./method-blocks.js";
import { insideMethod, rerunReturned } from "../definitions/methods.js";
import { checkConversionResult } from "../definitions/results.js";
import { insideModule } from "../definitions/modules.js";
import { NODE_HANDLERS } from "../expressions/rules.js";
import { verdictsAsType } from "../guards/claims.js";
import { inferGuards } from "../guards/infer-guards.js";
import { softNil } from "../leniency/soft-nil.js";
import { allows } from "../leniency/table.js";
import { asFlag, asShared } from "../relations/contents.js";
import { join } from "../relations/join.js";
import { isSelfVariable, shapeOf, withoutSelfVariable } from "../relations/shape.js";
import { mapMembers, softenNil, withinSizeLimit } from "../relations/widen.js";
import { isLocalWrite } from "../syntax.js";
import type { Inference, InferenceQuery, World } from "../world.js";

/** A variable that is assigned in more places than this is not worth following. */
const MAX_ASSIGNMENTS = 40;

/** The type that no one wrote for a method's result, a variable or a constant. */
export function infer(query: InferenceQuery, world: World): Inference {
  const { environment } = world;
  switch (query.kind) {
    case "return":
      return inferReturn(world, query.definition);
    case "alternative":
      return { type: inferAlternative(world, query.definition) };
    case "guards":
      return { type: guardsAt(world, query.definition) };
    case "variable": {
      const info = environment.findVariable(query.module, query.side, query.name);
      return { type: info ? withinSizeLimit(inferVariable(world, info)) : UNTYPED };
    }
    case "constant": {
      const info = environment.findConstantIn(query.owner, query.name);
      const type = info ? join(environment, assignedTypes(world, info)) : UNTYPED;
      const isOnlyNil = membersOf(type).every(({ kind }) => kind === "nil");
      return { type: isOnlyNil ? UNTYPED : withinSizeLimit(asFlag(asShared(type, false))) };
    }
  }
}

/** The type for use outside the method, where `self` is whatever the receiver is. */
function leaveMethod(checker: Checker, type: Type): Type {
  const { environment, body } = checker;
  const self = shapeOf(environment, body.self);
  const own =
    body.info?.method?.overloads.flatMap(({ typeParameters }) => typeParameters.map(({ name }) => name)) ?? [];
  return mapType(type, (part) => {
    if (part.kind !== "variable") return undefined;
    if (!isSelfVariable(part)) return own.includes(part.name) ? (part.bound ?? UNTYPED) : undefined;
    const shape = shapeOf(environment, part);
    if (!shape || shape.name !== self?.name) return withoutSelfVariable(part);
    if (shape.side === self.side) return SELF;
    return shape.side === "instance" ? INSTANCE_OF_SELF : CLASS_OF_SELF;
  });
}

function definitionAt(world: World, { file: path, offset }: NodeAddress): { file?: ParsedFile; node?: ruby.DefNode } {
  const file = world.file(path, offset);
  const node = file && pathToNode(file.program, offset, (each) => each instanceof ruby.DefNode)?.at(-1);
  return { file, node: node instanceof ruby.DefNode ? node : undefined };
}

function guardsAt(world: World, definition: NodeAddress): Type {
  const { file, node } = definitionAt(world, definition);
  if (!file || !node) return UNTYPED;
  const checker = new Checker(file, world, NODE_HANDLERS);
  return insideMethod(checker, node, () => verdictsAsType(inferGuards(checker, node)));
}

/** It checks the body as it goes, so that most need no second walk. The level is fixed, or the result would vary by it. */
function inferReturn(world: World, definition: NodeAddress): Inference {
  const { file, node } = definitionAt(world, definition);
  if (!file || !node || isPlaceholder(node)) return { type: UNTYPED };
  const checker = new Checker(file, world, NODE_HANDLERS, { level: "default" });
  return insideMethod(checker, node, (_, returns) => {
    const edges = [checker.follow(checker.flow, node.body), ...returns];
    const type = withinSizeLimit(resultOf(checker, edges));
    rerunReturned(checker, edges);
    checkConversionResult(checker, node, edges);
    return { type, isClean: checker.diagnostics.length === 0 };
  });
}

/** The first edge is the end of the body, and the others are its `return`s. */
function resultOf(checker: Checker, edges: readonly FlowEdge[]): Type {
  const type = checker.meet(edges);
  // Without a way out it never returns; a way out that brings no value went through code that is ruled out.
  if (type.kind === "bot") return checker.flow.reach === "exited" && edges.length === 1 ? type : UNTYPED;
  return leaveMethod(checker, type.kind === "literal" ? asFlag(type) : softenIfGuarded(checker, type));
}

function softenIfGuarded({ environment, body }: Checker, type: Type): Type {
  const method = body.info?.method;
  if (!method || type.kind !== "union" || !type.members.some(({ kind }) => kind === "nil")) return type;
  const guarded = environment.frameworkFact(method.owner, GUARDED_READERS);
  if (!Array.isArray(guarded) || !guarded.includes(method.name)) return type;
  return mapMembers(type, (member) => (member.kind === "nil" ? softNil("guarded-by-filter") : member));
}

function inferAlternative(world: World, definition: NodeAddress): Type {
  const { node } = definitionAt(world, definition);
  return node && isAbstract(node) ? BOT : world.inferred({ kind: "return", definition });
}

/** It only raises one of the two errors by which Ruby programs leave a method to subclasses. */
function isAbstract({ body }: ruby.DefNode): boolean {
  const [first, second] = body instanceof ruby.StatementsNode ? body.body : [];
  if (!(first instanceof ruby.CallNode) || second || (first.name !== "raise" && first.name !== "fail")) return false;
  const [error] = argumentNodes(first);
  const raised = error instanceof ruby.CallNode && error.name === "new" ? error.receiver : error;
  const isConstant = isConstantNode(raised);
  return isConstant && (raised.name === "NotImplementedError" || raised.name === "NoMethodError");
}

/** A hook for subclasses: it does nothing, gives nil, or is abstract. */
function isPlaceholder(node: ruby.DefNode): boolean {
  const [first, second] = node.body instanceof ruby.StatementsNode ? node.body.body : [];
  return (!node.body || (first instanceof ruby.NilNode && !second) || isAbstract(node)) && allows("placeholder-method");
}

function inferVariable(world: World, info: ValueInfo): Type {
  let added: readonly Addition[] | undefined;
  const additions = (): readonly Addition[] => (added ??= additionsTo(world, info));
  const filled = (type: Type): Type =>
    mapMembers(type, (member) => withAdditions(world.environment, member, additions));
  const types = assignedTypes(world, info).map((type) => softenNil(asShared(filled(type), true)));
  const type = asFlag(join(world.environment, types));
  const present = membersOf(type).filter(({ kind }) => kind !== "nil");
  if (present.length === 0) return UNTYPED;
  const isUnset = !info.initialized && /^@[^@]/.test(info.name);
  return union([type, ...(info.assignedElsewhere ? [UNSURE] : []), ...(isUnset ? [IMPLICIT_NIL] : [])]);
}

function assignedTypes(world: World, { assignments }: ValueInfo): Type[] {
  if (assignments.length > MAX_ASSIGNMENTS) return [UNTYPED];
  return assignments.map((assignment) => assignedType(world, assignment));
}

function isAssignment(node: ruby.Node): boolean {
  return "name" in node ? !(node instanceof ruby.CallNode) : "target" in node || node instanceof ruby.BlockNode;
}

function assignedType(world: World, assignment: Assignment): Type {
  return typesAt(world, assignment, isAssignment, (write) => [valueOf(write)])?.[0] ?? UNTYPED;
}

/** A block that a framework remembers the result of counts as an assignment. */
function valueOf(write: ruby.Node): ruby.Node {
  if (write instanceof ruby.BlockNode) return write.body ?? write;
  return ("value" in write && typeof write.value === "object" && !("binaryOperator" in write) && write.value) || write;
}

function additionsTo(world: World, { additions = [] }: ValueInfo): Addition[] {
  if (additions.length > MAX_ASSIGNMENTS) return [undefined];
  const isAddition = (node: ruby.Node): boolean =>
    "receiver" in node && node.receiver instanceof ruby.InstanceVariableReadNode;
  return additions.map((addition) => typesAt(world, addition, isAddition, (node) => addedBy(world.environment, node)));
}

/** The types of some parts of the node that stands at an address. */
function typesAt(
  world: World,
  { file: path, offset }: Assignment,
  isWanted: (node: ruby.Node) => boolean,
  partsOf: (node: ruby.Node) => readonly ruby.Node[] | undefined,
): Type[] | undefined {
  const file = world.file(path, offset);
  const nodes = file && pathToNode(file.program, offset, isWanted);
  const write = nodes?.at(-1);
  const parts = write && partsOf(write);
  if (!file || !nodes || !write || !parts) return undefined;
  const checker = new Checker(file, world, NODE_HANDLERS);
  const block = nodes.findLast((node) => node instanceof ruby.DefNode || isMethodBlock(checker, node));
  if (block instanceof ruby.BlockNode) {
    return insideMethodBlock(checker, block, () => parts.map((part) => leaveMethod(checker, checker.typeSeen(part))));
  }
  const at = nodes.findLastIndex(
    (node) => node instanceof ruby.DefNode || (node !== write && "locals" in node && !isClosure(node)),
  );
  const root = nodes[at] ?? file.program;
  const evaluate = (): Type[] =>
    typesOfParts(checker, write, parts, nodes.slice(at + 1)).map((type) => leaveMethod(checker, type));
  if (root instanceof ruby.DefNode) return insideMethod(checker, root, evaluate);
  const isModule =
    root instanceof ruby.ClassNode || root instanceof ruby.ModuleNode || root instanceof ruby.SingletonClassNode;
  return isModule ? insideModule(checker, root, evaluate) : evaluate();
}

function isClosure(node: ruby.Node): boolean {
  return node instanceof ruby.BlockNode || node instanceof ruby.LambdaNode;
}

/** Checks as little of a body as it takes to know one assignment's value: that keeps cycles rare and small. */
function typesOfParts(
  checker: Checker,
  write: ruby.Node,
  parts: readonly ruby.Node[],
  inner: readonly ruby.Node[],
): Type[] {
  // A target gets its value from the statement around it.
  const standsAlone = !parts.includes(write) || "binaryOperator" in write;
  const [body, statement] = inner;
  const isPlain = inner.length <= 3 && body instanceof ruby.StatementsNode && statement === write;
  if (standsAlone && !inner.some(isClosure) && !parts.some((part) => needsFlow(checker, part, isPlain))) {
    return parts.map((part) => checker.typeOf(part));
  }
  if (body instanceof ruby.StatementsNode && statement) {
    for (const each of body.body.slice(0, body.body.indexOf(statement) + 1)) checker.typeOf(each);
  } else checker.typeOf(body);
  return parts.map((part) => checker.typeSeen(part));
}

/** Whether an expression reads a local other than a parameter that still holds what it was given. */
function needsFlow(checker: Checker, expression: ruby.Node, isUnconditional: boolean): boolean {
  const { body, flow } = checker;
  const reads = new Set<string>();
  walkOwnCode(expression, (node) => {
    if (node instanceof ruby.LocalVariableReadNode && body.locals.names.includes(node.name)) reads.add(node.name);
  });
  if (reads.size === 0) return false;
  let isAssigned = false;
  walkOwnCode(body.root, (node) => {
    isAssigned ||= isLocalWrite(node) && reads.has(node.name);
    return !isAssigned && node.location.startOffset <= expression.location.startOffset;
  });
  const mayBeNarrowed = (name: string): boolean => {
    const type = flow.locals.get(body.locals.key(name));
    return !type || (type.kind !== "untyped" && (!isUnconditional || type.kind === "union" || type.kind === "alias"));
  };
  return isAssigned || [...reads].some(mayBeNarrowed);
}
