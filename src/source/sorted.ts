const itself = (value: number): number => value;

/** How many of the ascending `values` are no greater than `limit`. */
export function countAtMost(values: readonly number[], limit: number): number {
  return countAtMostBy(values, limit, itself);
}

/** The same, for items whose `numberOf` ascends. */
export function countAtMostBy<Item>(items: readonly Item[], limit: number, numberOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numberOf(items[middle] as Item) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
