/** Each value once, in rising order. */
export function risingDistinct(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The items under each key, in the order in which the keys first appear. */
export function groupsOf<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

/** The same, in rising order of the keys. */
export function risingGroups<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
): [key: number, items: Item[]][] {
  return [...groupsOf(items, keyOf)].sort(([a], [b]) => a - b);
}
