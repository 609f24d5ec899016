import { type Node, RegularExpressionNode, MatchLastLineNode, StringNode, SymbolNode, XStringNode } from "./nodes.js";
import type { ByteRange } from "./parsed-file.js";
import { walk, walkNear } from "./walk.js";

/** The text that strings, heredocs, regexps and quoted symbols hold, in order. `near` keeps to those at its ascending offsets. */
export function literalRanges(program: Node, near?: readonly number[]): ByteRange[] {
  const ranges: ByteRange[] = [];
  const add = (node: Node): void => {
    const content = contentOf(node);
    if (content && content.length > 0) ranges.push(content);
  };
  if (near) walkNear(program, near, add);
  else walk(program, add);
  return ranges.sort((a, b) => a.startOffset - b.startOffset);
}

function contentOf(node: Node): ByteRange | null {
  // `?a` has an opening and no closing.
  if (node instanceof StringNode) return node.openingLoc && !node.closingLoc ? null : node.contentLoc;
  if (node instanceof SymbolNode) return node.openingLoc && node.closingLoc ? node.contentLoc : null;
  const isDelimited =
    node instanceof RegularExpressionNode || node instanceof XStringNode || node instanceof MatchLastLineNode;
  return isDelimited ? node.contentLoc : null;
}
