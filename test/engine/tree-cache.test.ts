import { expect, test, vi } from "vitest";
import { MAX_TEXT, TEXT_KEPT_IN_LARGE_PROJECT, TreeCache } from "../../src/engine/tree-cache.js";
import type { ParsedFile } from "../../src/frontend/ruby/parsed-file.js";

const treeOf = (length: number) => ({ text: " ".repeat(length) }) as ParsedFile;
const KEYS = [0, 1, 2, 3, 4, 5];

function fullCache(onOverflow?: () => void) {
  const cache = new TreeCache<number>(onOverflow);
  for (const key of KEYS) cache.set(key, treeOf(MAX_TEXT / KEYS.length));
  return cache;
}

test("a project within the limit keeps every tree", () => {
  const onOverflow = vi.fn();
  const cache = fullCache(onOverflow);
  expect(KEYS.filter((key) => cache.get(key))).toEqual(KEYS);
  expect(onOverflow).not.toHaveBeenCalled();
});

test("past the limit, only the recently used trees stay", () => {
  const onOverflow = vi.fn();
  const cache = fullCache(onOverflow);
  cache.get(0);
  cache.set(6, treeOf(1));
  cache.set(7, treeOf(1));
  expect([...KEYS, 6, 7].filter((key) => cache.get(key))).toEqual([0, 6, 7]);
  expect(onOverflow).toHaveBeenCalledOnce();
});

test("the newest tree stays, however large", () => {
  const cache = fullCache();
  const tree = cache.set(6, treeOf(TEXT_KEPT_IN_LARGE_PROJECT + 1));
  expect(cache.get(6)).toBe(tree);
});
