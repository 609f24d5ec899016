import { type Node, RegularExpressionNode, MatchLastLineNode, StringNode, SymbolNode, XStringNode } from "./nodes.js";
import type { ByteRange } from "./parsed-file.js";
import { walk } from "./walk.js";

/** The text that strings, heredocs, regexps and quoted symbols hold, in order. */
export function literalRanges(program: Node): ByteRange[] {
  const ranges: ByteRange[] = [];
  walk(program, (node) => {
    const content = contentOf(node);
    if (content && content.length > 0) ranges.push(content);
  });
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
