import { Edit, type Tree } from "web-tree-sitter";
import { sharedEnd, sharedStart } from "../../source/difference.js";
import { Lines } from "../../source/lines.js";
import { pointOf } from "./nodes.js";

/** A shorter text parses at once, and must not displace the tree of the file that is being edited. */
const MIN_LENGTH = 4096;

/** The last tree that had no error, from which the next version of the same text is parsed sooner. */
export class LastTree {
  private last: { readonly text: string; readonly tree: Tree } | undefined;

  remember(text: string, tree: Tree): void {
    if (text.length < MIN_LENGTH || tree.rootNode.hasError) return;
    this.last?.tree.delete();
    this.last = { text, tree: tree.copy() };
  }

  /** A copy that knows where `text` differs, if most of it is the same. The caller frees it. */
  editedFor(text: string): Tree | undefined {
    if (!this.last || text.length < MIN_LENGTH) return undefined;
    const before = this.last.text;
    const start = sharedStart(before, text);
    const same = sharedEnd(before, text, start);
    if (start + same < text.length / 2) return undefined;
    const [oldLines, newLines] = [new Lines(before), new Lines(text)];
    const [oldEndIndex, newEndIndex] = [before.length - same, text.length - same];
    const tree = this.last.tree.copy();
    tree.edit(
      new Edit({
        startIndex: start,
        oldEndIndex,
        newEndIndex,
        startPosition: pointOf(newLines, start),
        oldEndPosition: pointOf(oldLines, oldEndIndex),
        newEndPosition: pointOf(newLines, newEndIndex),
      }),
    );
    return tree;
  }
}
