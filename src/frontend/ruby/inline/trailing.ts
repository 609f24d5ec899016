import { readType, readTypeList } from "../../../signatures/read-type.js";
import type { Assertion } from "../annotations.js";
import * as nodes from "../nodes.js";
import type { Node } from "../nodes.js";
import { isConstantNode } from "../parts.js";
import { endOf } from "../walk.js";
import { type Annotator, setOnce } from "./annotator.js";
import { type Directive, parseDirective } from "./directives.js";
import { addSignatures, readInlineBlock, startsMethodType } from "./leading.js";
import { isSorbetAssertion, readSorbetAssertion } from "./sorbet-comments.js";
import { isAttributeCall, isImplicitBegin, type Targets } from "./targets.js";

// Comments that describe the code before them on their line.

/** Nodes that have no value of their own to assert: the comment is about the expression that they end with. */
const CARRIERS = [
  nodes.ProgramNode,
  nodes.StatementsNode,
  nodes.ArgumentsNode,
  nodes.KeywordHashNode,
  nodes.AssocNode,
  nodes.AssocSplatNode,
  nodes.SplatNode,
  nodes.BlockArgumentNode,
  nodes.ReturnNode,
  nodes.BreakNode,
  nodes.NextNode,
  nodes.ElseNode,
  nodes.WhenNode,
  nodes.InNode,
  nodes.RescueNode,
  nodes.EnsureNode,
];

function isCarrier(node: Node): boolean {
  const isAssignment = "value" in node && ("operatorLoc" in node || "binaryOperatorLoc" in node);
  const isSetter = node instanceof nodes.CallNode && node.isAttributeWrite();
  return isAssignment || isSetter || isImplicitBegin(node) || CARRIERS.some((kind) => node instanceof kind);
}

function isRecordDefinition(node: Node | undefined): boolean {
  if (!(node instanceof nodes.CallNode)) return false;
  const { receiver, name } = node;
  const isConstant = isConstantNode(receiver);
  return isConstant && ["Data.define", "Struct.new"].includes(`${receiver.name ?? ""}.${name}`);
}

function parameterName(node: Node): string | undefined {
  if (node instanceof nodes.RestParameterNode) return node.name ?? "*";
  if (node instanceof nodes.KeywordRestParameterNode) return node.name ?? "**";
  return "name" in node ? (node.name ?? undefined) : undefined;
}

function typeParameter(annotator: Annotator, directive: Directive, definition: nodes.DefNode, parameter: Node): void {
  if (parameter instanceof nodes.BlockParameterNode) {
    const block = annotator.read(directive, readInlineBlock);
    if (block) annotator.changeMethod(definition, (method) => Object.assign(method, block));
    return;
  }
  const [name, type] = [parameterName(parameter), annotator.read(directive, readType)];
  if (name !== undefined && type) annotator.changeMethod(definition, (method) => method.parameters.set(name, type));
}

function assert(annotator: Annotator, before: readonly Node[], assertion: Omit<Assertion, "start">): void {
  const { assertions, variables } = annotator.annotations;
  const index = before.findIndex((node) => !isCarrier(node));
  const expression = before[index];
  if (!expression || expression instanceof nodes.BlockParametersNode || expression instanceof nodes.DefNode) return;
  const end = endOf(expression.location);
  const { type, mode } = assertion;
  const write = before[index - 1];
  // `@name ||= value #: T?` is about the variable: the value itself is not nil.
  if (write instanceof nodes.InstanceVariableOrWriteNode && type?.kind === "optional" && !mode)
    return setOnce(variables, write, type);
  if (!assertions.has(end)) assertions.set(end, { start: expression.location.startOffset, ...assertion });
  if (!type) return;
  if (write instanceof nodes.ConstantWriteNode || write instanceof nodes.ConstantPathWriteNode)
    setOnce(variables, write, type);
}

/** `#: T`. */
export function readTrailingType(annotator: Annotator, directive: Directive, targets: Targets): void {
  // Gloss follows `Short = Long::Name` without being told.
  if (/^\s*(class|module)-alias\b/.test(directive.text)) return;
  const before = targets.before(directive);
  if (isSorbetAssertion(directive)) {
    const assertion = readSorbetAssertion(annotator, directive);
    if (assertion) assert(annotator, before, assertion);
    return;
  }
  const definition = targets.definitionBefore(directive);
  if (definition) {
    if (startsMethodType(directive) && !parseDirective(directive, readType).ok) {
      addSignatures(annotator, directive, definition);
      return;
    }
    const returns = annotator.read(directive, readType);
    if (returns) annotator.changeMethod(definition, (method) => Object.assign(method, { returns }));
    return;
  }
  for (const node of before) {
    const owner = targets.ownerOf(node);
    if (owner instanceof nodes.DefNode) return typeParameter(annotator, directive, owner, node);
    if (owner instanceof nodes.ClassNode) return;
  }
  const type = before.length > 0 ? annotator.read(directive, readType) : undefined;
  if (!type) return;
  const last = before.at(-1);
  const owner = last instanceof nodes.SymbolNode ? targets.ownerOf(last) : undefined;
  const attributes = before.find(isAttributeCall);
  if (attributes) annotator.typeAttributes(attributes, type);
  else if (last && (isAttributeCall(owner) || isRecordDefinition(owner)))
    setOnce(annotator.annotations.members, last, type);
  else assert(annotator, before, { type });
}

/** `#[A, B]` after a superclass or mixin. */
export function readTypeArguments(annotator: Annotator, directive: Directive, targets: Targets): void {
  const constant = targets.before(directive).find((node) => {
    const owner = targets.ownerOf(node);
    const isMixin = owner instanceof nodes.CallNode && ["include", "extend", "prepend"].includes(owner.name);
    const isConstant = isConstantNode(node);
    return isConstant && (isMixin || owner instanceof nodes.ClassNode);
  });
  const args = constant && annotator.read(directive, readTypeList);
  if (args) setOnce(annotator.annotations.typeArguments, constant, args);
}
