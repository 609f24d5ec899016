import { type Language, type Node, Parser, type Range, type Tree } from "web-tree-sitter";
import { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { isTooDeep } from "./depth.js";
import { LastTree } from "./last-tree.js";
import { pointOf } from "./nodes.js";

export type SyntaxNode = Node;

// A parse may take so many steps, and so many reads of the text, for each character. Real code needs a tenth of
// either. They are counts and not times, so that a verdict does not depend on the machine.
const STEPS_PER_CHARACTER = 0.1;
const READS_PER_CHARACTER = 0.005;
const FREE_ALLOWANCE = 2000;
/** A megabyte of ordinary code, some 35,000 lines, takes about 10,000. This many keep a refusal within two seconds. */
const MAX_STEPS = 20_000;

/** The text would take tree-sitter too long. */
export class ParseAbandoned extends Error {}

/** The text is nested far past the limit, and reading its tree would take too long. */
export class NestedTooDeeply extends ParseAbandoned {}

/** Gloss's tree-sitter grammar, loaded when the first file needs it. */
export class GlossGrammar {
  private language: Language | undefined;
  private parser: Parser | undefined;
  private lastTree: LastTree | undefined;

  constructor(private readonly loadLanguage: () => Language) {}

  /** From now on, a text that is much like the last one is parsed from that one's tree. */
  expectEdits(): void {
    this.lastTree ??= new LastTree();
  }

  /** The tree, of the whole text or of a `part`, is freed when `read` returns. Its offsets are UTF-16 units of the text. */
  withTree<T>(text: string, read: (root: SyntaxNode) => T, part?: Span): T {
    const tree = part ? this.parse(text, undefined, [rangeOf(text, part)]) : (this.reparse(text) ?? this.parse(text));
    if (!tree) throw new ParseAbandoned();
    try {
      if (isTooDeep(tree.rootNode)) throw new NestedTooDeeply();
      if (!part) this.lastTree?.remember(text, tree);
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  }

  /** How the parser gets past an error depends on the old tree, and a verdict must not. So such a result is dropped. */
  private reparse(text: string): Tree | undefined {
    const old = this.lastTree?.editedFor(text);
    if (!old) return undefined;
    const tree = this.parse(text, old);
    old.delete();
    if (!tree?.rootNode.hasError) return tree;
    tree.delete();
    return undefined;
  }

  private parse(text: string, old?: Tree, includedRanges?: Range[]): Tree | undefined {
    const parser = this.parser ?? new Parser().setLanguage((this.language ??= this.loadLanguage()));
    // If the parse throws, the next one gets a new parser.
    this.parser = undefined;
    let steps = Math.min(MAX_STEPS, FREE_ALLOWANCE + text.length * STEPS_PER_CHARACTER);
    let reads = FREE_ALLOWANCE + text.length * READS_PER_CHARACTER;
    const tree = parser.parse((index) => (--reads < 0 ? undefined : text.slice(index)), old, {
      includedRanges,
      progressCallback: () => --steps < 0,
    });
    parser.reset();
    this.parser = parser;
    if (tree && reads >= 0) return tree;
    tree?.delete();
    return undefined;
  }
}

function rangeOf(text: string, { start, end }: Span): Range {
  const lines = new Lines(text);
  return { startIndex: start, endIndex: end, startPosition: pointOf(lines, start), endPosition: pointOf(lines, end) };
}
