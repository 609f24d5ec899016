import type { Node } from "web-tree-sitter";
import { MAX_CHAIN, MAX_NESTING } from "../ruby/nesting.js";

/** One level of Ruby, such as a call with its block and body, is at most this many levels of the grammar's tree. */
const NODES_PER_LEVEL = 5;
const MAX_DEPTH = MAX_CHAIN + MAX_NESTING * NODES_PER_LEVEL;

/** Whether a tree is far past the limits on nesting. Finding a node's parent takes a step for each level above it. */
export function isTooDeep(root: Node): boolean {
  const pending = [{ node: root, depth: 0 }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, depth } = item;
    if (depth > MAX_DEPTH) return true;
    // Each level takes at least a node, so most trees are too small to need a look.
    if (depth + node.descendantCount <= MAX_DEPTH) continue;
    for (const child of node.namedChildren) pending.push({ node: child, depth: depth + 1 });
  }
  return false;
}
