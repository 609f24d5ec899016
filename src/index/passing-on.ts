import * as ruby from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { argumentNodes, isOnSelf } from "../frontend/ruby/parts.js";
import { childrenOf, walk } from "../frontend/ruby/walk.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { NOWHERE } from "../source/span.js";
import { blockRelayIn, countBlockUses, runsBlock } from "./block-use.js";
import type { Forwarding, InnerCall } from "./forwarding.js";
import { constantPath } from "./literal-nodes.js";
import { baseSyntax, namedSyntax } from "./syntax.js";

// What a `def` asks of its callers without saying so in its header.

function statementsOf(body: ruby.Node | null): readonly ruby.Node[] {
  if (body instanceof ruby.BeginNode) return statementsOf(body.statements);
  return body instanceof ruby.StatementsNode ? body.body : [];
}

function countNodes(root: ruby.Node, test: (node: ruby.Node) => boolean): number {
  let count = 0;
  walk(root, (node) => void (count += Number(test(node))));
  return count;
}

const PLAIN_NODES = [
  ruby.ArgumentsNode,
  ruby.ArrayNode,
  ruby.AssocNode,
  ruby.EmbeddedStatementsNode,
  ruby.HashNode,
  ruby.InstanceVariableWriteNode,
  ruby.InterpolatedStringNode,
  ruby.KeywordHashNode,
  ruby.LocalVariableWriteNode,
  ruby.MultiWriteNode,
  ruby.ParenthesesNode,
  ruby.ReturnNode,
];

/** The parts of a node that run whenever it does. The block of an iterator counts among them. */
function certainParts(node: ruby.Node, passesGuards: boolean): readonly (ruby.Node | null)[] {
  if (node instanceof ruby.IfNode || node instanceof ruby.UnlessNode) return [node.predicate];
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode) return [node.left];
  if (node instanceof ruby.BeginNode) return [node.statements];
  if (node instanceof ruby.StatementsNode) {
    if (passesGuards) return node.body;
    const isJump = (each: ruby.Node): boolean =>
      each instanceof ruby.ReturnNode || each instanceof ruby.NextNode || each instanceof ruby.BreakNode;
    const last = node.body.findIndex((statement) => countNodes(statement, isJump) > 0);
    return last < 0 ? node.body : node.body.slice(0, last + 1);
  }
  if (!(node instanceof ruby.CallNode)) return PLAIN_NODES.some((kind) => node instanceof kind) ? childrenOf(node) : [];
  if (node.isSafeNavigation()) return [node.receiver];
  const mayIterate = !["new", "lambda", "proc"].includes(node.name);
  return [node.receiver, node.arguments_, mayIterate && node.block instanceof ruby.BlockNode ? node.block.body : null];
}

/** `passesGuards` looks beyond an early `return`. */
function findCertain(
  { body }: ruby.DefNode,
  test: (node: ruby.Node) => boolean,
  passesGuards = false,
): ruby.Node | undefined {
  const pending = [body];
  for (const node of pending) {
    if (node && test(node)) return node;
    if (node) for (const part of certainParts(node, passesGuards)) pending.push(part);
  }
  return undefined;
}

function isSuper(node: ruby.Node): node is ruby.SuperNode | ruby.ForwardingSuperNode {
  return node instanceof ruby.SuperNode || node instanceof ruby.ForwardingSuperNode;
}

function asksForBlock(node: ruby.DefNode): boolean {
  const asks = (each: ruby.Node): boolean =>
    each instanceof ruby.DefinedNode || (each instanceof ruby.CallNode && each.name === "block_given?");
  return countNodes(node, asks) > 0;
}

/** Whether a method always yields, or always hands its block to `super`, and never asks whether it has one. */
export function blockNeedOf(file: ParsedFile, node: ruby.DefNode): "yield" | "super" | undefined {
  if (node.parameters?.block)
    return findCertain(node, (each) => runsBlock(node, each)) && countBlockUses(node) === 1 && !asksForBlock(node)
      ? "yield"
      : undefined;
  const { start, end } = file.spanOf(node.location);
  // Most methods have neither word, which is much quicker to see in the text than in the tree.
  if (!/yield|super/.test(file.text.slice(start, end))) return undefined;
  if (asksForBlock(node)) return undefined;
  if (findCertain(node, (each) => each instanceof ruby.YieldNode)) return "yield";
  return findCertain(node, (each) => isSuper(each) && !each.block) && "super";
}

function isReader(node: ruby.Node | null): node is ruby.CallNode {
  return node instanceof ruby.CallNode && !node.arguments_ && !node.block && !node.isSafeNavigation();
}

function receiverOf(call: ruby.CallNode): Pick<Forwarding, "start" | "readers"> | undefined {
  const readers: string[] = [];
  let inner = call;
  for (; !isOnSelf(inner) && isReader(inner.receiver); inner = inner.receiver) readers.unshift(inner.receiver.name);
  const { receiver } = inner;
  if (isOnSelf(inner)) return { start: { kind: "self" }, readers };
  if (receiver instanceof ruby.InstanceVariableReadNode)
    return { start: { kind: "variable", name: receiver.name }, readers };
  const name = constantPath(receiver);
  if (name === undefined) return undefined;
  return { start: { kind: "constant", module: { kind: "singleton", name, span: NOWHERE } }, readers };
}

function resultReadersOf(node: ruby.DefNode, call: ruby.Node): string[] | undefined {
  const readers: string[] = [];
  let inner = statementsOf(node.body).at(-1) ?? null;
  for (; inner !== call && isReader(inner); inner = inner.receiver) readers.unshift(inner.name);
  const isOnlyWayOut =
    node.body instanceof ruby.StatementsNode && countNodes(node, (each) => each instanceof ruby.ReturnNode) === 0;
  return inner === call && isOnlyWayOut ? readers : undefined;
}

/** The one call that a method hands its block to, or yields within. */
export function blockRelayOf(node: ruby.DefNode): InnerCall | undefined {
  const call = blockRelayIn(node);
  const target = call && receiverOf(call);
  return target && { ...target, name: call.name };
}

/** `def each_word(&) = words.each(&)` takes the block that `each` takes. */
function blockForwardingOf(node: ruby.DefNode): Forwarding | undefined {
  const call = blockRelayIn(node);
  const target = call?.block instanceof ruby.BlockArgumentNode && !asksForBlock(node) ? receiverOf(call) : undefined;
  const given = call ? argumentNodes(call) : [];
  const isSpread = (each: ruby.Node): boolean => each instanceof ruby.SplatNode || each instanceof ruby.KeywordHashNode;
  if (!call || !target || given.some(isSpread)) return undefined;
  const leading = given.map(() => -1);
  return {
    ...target,
    name: call.name,
    leading,
    named: [],
    passesRest: false,
    passesKeywords: false,
    passesBlock: true,
  };
}

/** A method that gives its block a type has said what it takes. */
export function forwardingOf(node: ruby.DefNode, hasBlockType: boolean): Forwarding | undefined {
  const { parameters } = node;
  if (!parameters) return undefined;
  if (!(parameters.rest ?? parameters.keywordRest))
    return parameters.block && !hasBlockType ? blockForwardingOf(node) : undefined;
  const { requireds, optionals, posts, rest, keywordRest, keywords, block } = parameters;
  if (optionals.length + posts.length > 0) return undefined;
  const nameOf = (each: ruby.Node | null): unknown => (each && "name" in each ? each.name : undefined);
  const usesOf = (parameter: ruby.Node | null): number =>
    countNodes(node, (each) => "depth" in each && nameOf(each) === nameOf(parameter));
  /** Whether an argument is a parameter that the method has no other use for. An anonymous one has no expression. */
  const passes = (value: ruby.Node | null, parameter: ruby.Node | null): boolean =>
    value
      ? value instanceof ruby.LocalVariableReadNode && value.name === nameOf(parameter) && usesOf(parameter) === 1
      : nameOf(parameter) === null;
  const isRest = (each: ruby.Node): boolean => each instanceof ruby.SplatNode && passes(each.expression, rest);
  const isKeywordRest = (each: ruby.Node): boolean =>
    each instanceof ruby.AssocSplatNode && passes(each.value, keywordRest);
  const isDots = (each: ruby.Node): boolean => each instanceof ruby.ForwardingArgumentsNode;
  const partsOf = (call: ruby.CallNode | ruby.SuperNode): ruby.Node[] =>
    argumentNodes(call).flatMap((each) => (each instanceof ruby.KeywordHashNode ? each.elements : [each]));
  const forwards = (each: ruby.Node): boolean => isDots(each) || isRest(each) || isKeywordRest(each);
  const call = findCertain(
    node,
    (each) =>
      each instanceof ruby.ForwardingSuperNode ||
      ((each instanceof ruby.CallNode || each instanceof ruby.SuperNode) && partsOf(each).some(forwards)),
    // A caller can choose an early way out only by an argument that is not passed on.
    requireds.length + keywords.length === 0,
  );
  if (!call || !(call instanceof ruby.CallNode || isSuper(call))) return undefined;
  const target = isSuper(call) ? { start: { kind: "super" } as const, readers: [] } : receiverOf(call);
  if (!target || (call instanceof ruby.CallNode && call.isSafeNavigation())) return undefined;
  const shared = { ...target, name: isSuper(call) ? node.name : call.name, resultReaders: resultReadersOf(node, call) };
  const hasDots = keywordRest instanceof ruby.ForwardingParameterNode;
  if (call instanceof ruby.ForwardingSuperNode) {
    if (usesOf(rest) + usesOf(keywordRest) > 0) return undefined;
    return {
      ...shared,
      leading: requireds.map((each, index) => (usesOf(each) === 0 ? index : -1)),
      named: keywords.map((each) => String(nameOf(each))),
      passesRest: hasDots || rest !== null,
      passesKeywords: hasDots || keywordRest instanceof ruby.KeywordRestParameterNode,
      passesBlock: !call.block && usesOf(block) === 0,
    };
  }
  const parts = partsOf(call);
  const pairs = parts.filter((each) => each instanceof ruby.AssocNode);
  const named = pairs.flatMap(({ key }) => (key instanceof ruby.SymbolNode ? [key.unescaped.value] : []));
  const firstOther = parts.findIndex((each) => forwards(each) || each instanceof ruby.AssocNode);
  const leading = parts.slice(0, firstOther);
  const isUnderstood =
    !leading.some((each) => each instanceof ruby.SplatNode || each instanceof ruby.AssocSplatNode) &&
    parts.filter(forwards).length + named.length + leading.length === parts.length;
  if (!isUnderstood) return undefined;
  const handsBlock = call.block instanceof ruby.BlockArgumentNode && passes(call.block.expression, block);
  return {
    ...shared,
    leading: leading.map((argument) => requireds.findIndex((each) => passes(argument, each))),
    named,
    passesRest: parts.some((each) => isDots(each) || isRest(each)),
    passesKeywords: parts.some((each) => isDots(each) || isKeywordRest(each)),
    passesBlock: handsBlock || (!call.block && (isSuper(call) || parts.some(isDots))),
  };
}

/** The type of a parameter's default value, where that is a simple literal. */
export function defaultTypeOf(parameter: ruby.Node): TypeSyntax | undefined {
  const value = "value" in parameter ? parameter.value : undefined;
  if (value instanceof ruby.NilNode) return baseSyntax("nil");
  if (value instanceof ruby.TrueNode || value instanceof ruby.FalseNode) return baseSyntax("bool");
  if (value instanceof ruby.IntegerNode) return namedSyntax("::Integer");
  if (value instanceof ruby.FloatNode) return namedSyntax("::Float");
  if (value instanceof ruby.StringNode) return namedSyntax("::String");
  return value instanceof ruby.SymbolNode ? namedSyntax("::Symbol") : undefined;
}
