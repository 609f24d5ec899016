import * as ruby from "../frontend/ruby/nodes.js";
import { literalName } from "../frontend/ruby/parts.js";
import type { WrittenConstant } from "./file-summary.js";
import type { Collector, GivenName } from "./collector.js";

export function givenName(collector: Collector, node: ruby.Node | null | undefined): GivenName | undefined {
  if (!(node instanceof ruby.SymbolNode || node instanceof ruby.StringNode)) return undefined;
  const span = collector.file.spanOf(node.contentLoc ?? node.location);
  return { name: node.unescaped.value, span, offset: node.location.startOffset };
}

/** Spreads array literals, splatted or not. */
export function spread(nodes: readonly ruby.Node[]): ruby.Node[] {
  return nodes.flatMap((node) => {
    const inner = node instanceof ruby.SplatNode ? node.expression : node;
    return inner instanceof ruby.ArrayNode ? inner.elements : [node];
  });
}

/** The value of a keyword argument. */
export function option(args: readonly ruby.Node[], name: string): ruby.Node | undefined {
  const last = args.at(-1);
  if (!(last instanceof ruby.KeywordHashNode)) return undefined;
  const pair = last.elements.find((each) => each instanceof ruby.AssocNode && literalName(each.key) === name);
  return pair instanceof ruby.AssocNode ? pair.value : undefined;
}

export function withoutOptions(args: readonly ruby.Node[]): readonly ruby.Node[] {
  return args.at(-1) instanceof ruby.KeywordHashNode ? args.slice(0, -1) : args;
}

/** `A`, `A::B` or `::A`, if the node is that and nothing more. */
export function constantPath(node: ruby.Node | null | undefined): string | undefined {
  if (node instanceof ruby.ConstantReadNode || node instanceof ruby.ConstantTargetNode) return node.name;
  if (!(node instanceof ruby.ConstantPathNode || node instanceof ruby.ConstantPathTargetNode)) return undefined;
  const parent = node.parent ? constantPath(node.parent) : "";
  return parent === undefined || node.name === null ? undefined : `${parent}::${node.name}`;
}

export function referenceTo(collector: Collector, node: ruby.Node): WrittenConstant | undefined {
  const path = constantPath(node);
  if (path === undefined) return undefined;
  const args = collector.file.annotations.typeArguments.get(node.location.startOffset) ?? [];
  return { path, args, span: collector.file.spanOf(node.location) };
}
