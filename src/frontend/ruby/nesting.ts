import { ArgumentsNode, CallNode, IfNode, type Node, StatementsNode } from "./nodes.js";
import { childrenOf } from "./walk.js";

/** Levels of one construct inside another. The deepest file of Ruby's own library has about 40. */
export const MAX_NESTING = 400;
/** Links of a chain that reads as flat: `elsif` branches, `a.b.c` calls, `a || b || c` terms. */
export const MAX_CHAIN = 2500;

export const TOO_DEEP = `This code is nested too deeply: Gloss reads ${MAX_NESTING} levels, and chains of ${MAX_CHAIN} calls, terms or branches. Move part of it to a method or a variable.`;

/** The first node past a limit. The limits keep the recursion of later phases within the stack. */
export function findTooDeep(root: Node): Node | undefined {
  const pending = [{ node: root, nesting: 0, chain: 0 }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, nesting, chain } = item;
    if (nesting > MAX_NESTING || chain > MAX_CHAIN) return node;
    const link = chainLink(node);
    const step = node instanceof StatementsNode || node instanceof ArgumentsNode ? 0 : 1;
    for (const child of childrenOf(node)) {
      // Each level takes at least a byte, so most nodes are too short to reach a limit.
      const { length } = child.location;
      if (nesting + length < MAX_NESTING && chain + length < MAX_CHAIN) continue;
      pending.push(
        child === link ? { node: child, nesting, chain: chain + 1 } : { node: child, nesting: nesting + step, chain },
      );
    }
  }
  return undefined;
}

function chainLink(node: Node): Node | null {
  if (node instanceof CallNode) return node.receiver;
  if (node instanceof IfNode) return node.subsequent;
  return "left" in node ? node.left : null;
}
