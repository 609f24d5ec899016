import { countAtMost } from "../../source/sorted.js";
import type { Node } from "./nodes.js";
import type { ByteRange } from "./parsed-file.js";

export function endOf({ startOffset, length }: ByteRange): number {
  return startOffset + length;
}

export function childrenOf(node: Node): Node[] {
  return node.compactChildNodes();
}

/** Visits parents first, without recursion. Return `false` to leave out a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] as Node);
  }
}

/** Like `walk`, but only to the nodes that hold or touch one of the ascending byte offsets. */
export function walkNear(root: Node, offsets: readonly number[], visit: (node: Node) => void): void {
  walk(root, (node) => {
    const { location } = node;
    if (countAtMost(offsets, location.startOffset - 1) === countAtMost(offsets, endOf(location))) return false;
    visit(node);
    return true;
  });
}

/**
 * The nodes from `root` down to the smallest one that holds a byte offset or ends at it.
 * It searches the whole tree, because a heredoc's body lies outside the locations of its ancestors.
 */
export function pathTo(root: Node, byteOffset: number): Node[] {
  const ancestors: Node[] = [];
  const pending = [{ node: root, depth: 0 }];
  let [best, path] = [root, [root]];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, depth } = item;
    ancestors[depth] = node;
    if (touches(node, byteOffset) && (!touches(best, byteOffset) || node.location.length <= best.location.length)) {
      [best, path] = [node, ancestors.slice(0, depth + 1)];
    }
    for (const child of childrenOf(node).reverse()) pending.push({ node: child, depth: depth + 1 });
  }
  return path;
}

function touches({ location }: Node, byteOffset: number): boolean {
  return location.startOffset <= byteOffset && byteOffset <= endOf(location);
}
