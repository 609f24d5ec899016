import type { ParsedFile } from "../frontend/ruby/parsed-file.js";

/** All trees are kept for up to this much source text, about 200,000 lines. */
export const MAX_TEXT = 6 * 1024 * 1024;
/** A larger project must parse its files again in any case, and needs the memory for its declarations and results. */
export const TEXT_KEPT_IN_LARGE_PROJECT = MAX_TEXT / 3;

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
    if (!this.hasOverflowed) {
      if (this.textLength <= MAX_TEXT) return tree;
      this.hasOverflowed = true;
      this.onFirstOverflow?.();
    }
    for (const oldest of this.trees.keys()) {
      if (this.textLength <= TEXT_KEPT_IN_LARGE_PROJECT || oldest === key) break;
      this.delete(oldest);
    }
    return tree;
  }

  delete(key: Key): void {
    this.textLength -= this.trees.get(key)?.text.length ?? 0;
    this.trees.delete(key);
  }
}
