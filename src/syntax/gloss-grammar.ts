import { type Language, type Node, Parser } from "web-tree-sitter";
import { isTooDeep } from "./depth.js";

export type SyntaxNode = Node;

// A parse may take so many steps, and so many reads of the text, for each character. Real code needs a hundredth of
// either. They are counts and not times, so that a verdict does not depend on the machine.
const STEPS_PER_CHARACTER = 0.1;
const READS_PER_CHARACTER = 0.005;
const FREE_ALLOWANCE = 2000;

/** The text would take tree-sitter too long. */
export class ParseAbandoned extends Error {}

/** The text is nested far past the limit, and reading its tree would take too long. */
export class NestedTooDeeply extends ParseAbandoned {}

/** Gloss's tree-sitter grammar, loaded when the first file needs it. */
export class GlossGrammar {
  private language: Language | undefined;
  private parser: Parser | undefined;

  constructor(private readonly loadLanguage: () => Language) {}

  /** The tree is freed when `read` returns. Its offsets are UTF-16 units. */
  withTree<T>(text: string, read: (root: SyntaxNode) => T): T {
    const parser = this.parser ?? new Parser().setLanguage((this.language ??= this.loadLanguage()));
    // If the parse throws, the next one gets a new parser.
    this.parser = undefined;
    let steps = FREE_ALLOWANCE + text.length * STEPS_PER_CHARACTER;
    let reads = FREE_ALLOWANCE + text.length * READS_PER_CHARACTER;
    const tree = parser.parse((index) => (--reads < 0 ? undefined : text.slice(index)), null, {
      progressCallback: () => --steps < 0,
    });
    parser.reset();
    this.parser = parser;
    try {
      if (!tree || reads < 0) throw new ParseAbandoned();
      if (isTooDeep(tree.rootNode)) throw new NestedTooDeeply();
      return read(tree.rootNode);
    } finally {
      tree?.delete();
    }
  }
}
