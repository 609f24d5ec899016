/** The items whose name holds the query's letters in order: whole names first, then prefixes, then parts. */
export function bestMatches<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  query: string,
  limit: number,
): Item[] {
  const wanted = query.toLowerCase();
  const ranks: Item[][] = [[], [], [], []];
  for (const item of items) {
    const name = nameOf(item).toLowerCase();
    if (!holdsInOrder(name, wanted)) continue;
    ranks[[name === wanted, name.startsWith(wanted), name.includes(wanted), true].indexOf(true)]?.push(item);
  }
  return ranks.flat().slice(0, limit);
}

function holdsInOrder(name: string, letters: string): boolean {
  let next = 0;
  for (const letter of letters) {
    next = name.indexOf(letter, next) + 1;
    if (next === 0) return false;
  }
  return true;
}
