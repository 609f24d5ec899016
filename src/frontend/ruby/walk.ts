import { countAtMost, countAtMostBy } from "../../source/sorted.js";
import { DefNode, type Node, StatementsNode } from "./nodes.js";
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

/** Like `walk`, but not into a nested `def`, which has locals of its own and runs at another time. */
export function walkOwnCode(root: Node, visit: (node: Node) => boolean | void): void {
  walk(root, (node) => (node === root || !(node instanceof DefNode)) && visit(node));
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

/** The nodes from the root down to the outermost one that starts at an offset and passes the test. */
export function pathToNode(root: Node, offset: number, test: (node: Node) => boolean): Node[] | undefined {
  const holdsOffset = ({ location }: Node): boolean => location.startOffset <= offset && offset < endOf(location);
  const path = [root];
  for (let node = root; node.location.startOffset !== offset || !test(node); path.push(node)) {
    const likeliest = node instanceof StatementsNode ? lastStartingBy(node.body, offset) : undefined;
    const next = likeliest && holdsOffset(likeliest) ? likeliest : childrenOf(node).find(holdsOffset);
    if (!next) return undefined;
    node = next;
  }
  return path;
}

/** A class may have thousands of statements, so they are searched by halves. */
function lastStartingBy(statements: readonly Node[], offset: number): Node | undefined {
  return statements[countAtMostBy(statements, offset, ({ location }) => location.startOffset) - 1];
}

function touches({ location }: Node, byteOffset: number): boolean {
  return location.startOffset <= byteOffset && byteOffset <= endOf(location);
}
