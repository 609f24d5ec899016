import type { ParsedFile } from "../frontend/ruby/parsed-file.js";

/** Trees are kept for this much source text, about 200,000 lines. Past it, the least recently used are parsed again. */
const MAX_TEXT = 6 * 1024 * 1024;

/** Syntax trees take many times the memory of their text, so only the recently used ones are kept. */
export class TreeCache<Key> {
  /** The least recently used come first. */
  private readonly trees = new Map<Key, ParsedFile>();
  private newest: Key | undefined;
  private textLength = 0;
  private hasOverflowed = false;

  constructor(private readonly onFirstOverflow?: () => void) {}

  get(key: Key): ParsedFile | undefined {
    const tree = this.trees.get(key);
    if (tree && key !== this.newest) this.set(key, tree);
    return tree;
  }

  set(key: Key, tree: ParsedFile): ParsedFile {
    this.delete(key);
    this.trees.set((this.newest = key), tree);
    this.textLength += tree.text.length;
    if (this.textLength <= MAX_TEXT) return tree;
    if (!this.hasOverflowed) this.onFirstOverflow?.();
    this.hasOverflowed = true;
    for (const oldest of this.trees.keys()) {
      if (this.textLength <= MAX_TEXT) break;
      this.delete(oldest);
    }
    return tree;
  }

  delete(key: Key): void {
    this.textLength -= this.trees.get(key)?.text.length ?? 0;
    this.trees.delete(key);
  }
}
