import * as ruby from "./nodes.js";

const NO_NODES: readonly ruby.Node[] = [];

export function argumentNodes(node: { readonly arguments_: ruby.ArgumentsNode | null }): readonly ruby.Node[] {
  return node.arguments_?.arguments_ ?? NO_NODES;
}

/** `self`, written or not. */
export function isSelf(node: ruby.Node | null): node is ruby.SelfNode | null {
  return node === null || node instanceof ruby.SelfNode;
}

export function isOnSelf({ receiver }: { readonly receiver: ruby.Node | null }): boolean {
  return isSelf(receiver);
}

/** The text of a plain symbol or string. */
export function literalName(node: ruby.Node | null | undefined): string | undefined {
  return node instanceof ruby.SymbolNode || node instanceof ruby.StringNode ? node.unescaped.value : undefined;
}

/** The one expression inside parentheses, or the node itself. */
export function unwrapped(node: ruby.Node): ruby.Node {
  if (!(node instanceof ruby.ParenthesesNode && node.body instanceof ruby.StatementsNode)) return node;
  const [only, second] = node.body.body;
  return only && !second ? unwrapped(only) : node;
}

/** `A`, `A::B` or `::A`. */
export function isConstantNode(
  node: ruby.Node | null | undefined,
): node is ruby.ConstantReadNode | ruby.ConstantPathNode {
  return node instanceof ruby.ConstantReadNode || node instanceof ruby.ConstantPathNode;
}

/** The body of `-> { ... }`, or of the block of a call such as `lambda { ... }`. */
export function statementsOfLambda(node: ruby.Node | undefined): ruby.StatementsNode | undefined {
  const closure = node instanceof ruby.CallNode ? node.block : node;
  const body = closure instanceof ruby.LambdaNode || closure instanceof ruby.BlockNode ? closure.body : null;
  return body instanceof ruby.StatementsNode ? body : undefined;
}
