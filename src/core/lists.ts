import { BadInput } from "./errors";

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

/** Times closer than this, about a second, are the same. */
export const SAME_KEY = 3e-8;

/**
 * The rows in rising order of `keys`, with repeats dropped. Two rows with one key must agree in all of `values`.
 * @param what What a key is, for the message: "maturity".
 */
export function sortedRows(
  table: { place(row: number): string },
  what: string,
  keys: readonly number[],
  ...values: readonly (readonly unknown[])[]
): number[] {
  const rows = keys.map((_, row) => row);
  if (keys.every((key, row) => row === 0 || key - keys[row - 1] > SAME_KEY)) return rows;
  rows.sort((a, b) => keys[a] - keys[b]);
  return rows.filter((row, i) => {
    const before = rows[i - 1];
    if (i === 0 || keys[row] - keys[before] > SAME_KEY) return true;
    if (values.every((column) => column[row] === column[before])) return false;
    throw new BadInput(`contradicts ${table.place(before)}, which has the same ${what}. Keep one.`, table.place(row));
  });
}
