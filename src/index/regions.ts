import { countAtMost } from "../source/sorted.js";
import type { Region } from "./file-summary.js";

/** Gives the index of the innermost region that a byte offset lies inside. */
export function regionFinder(regions: readonly Region[]): (offset: number) => number | undefined {
  const order = regions.map((_, index) => index).sort((a, b) => (regions[a]?.offset ?? 0) - (regions[b]?.offset ?? 0));
  const starts = order.map((index) => regions[index]?.offset ?? 0);
  return (offset) => {
    let index = order[countAtMost(starts, offset - 1) - 1];
    while (index !== undefined && (regions[index]?.endOffset ?? 0) <= offset) index = regions[index]?.outer;
    return index;
  };
}
