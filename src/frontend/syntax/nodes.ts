import type { Node, Point } from "web-tree-sitter";
import type { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";

export function spanOfNode(node: Node): Span {
  return { start: node.startIndex, end: node.endIndex };
}

/** The named children, without comments and heredoc bodies. */
export function partsOf(node: Node): Node[] {
  return node.namedChildren.filter((child) => !child.isExtra);
}

export function pointOf(lines: Lines, offset: number): Point {
  const { line, column } = lines.positionOf(offset);
  return { row: line, column };
}
