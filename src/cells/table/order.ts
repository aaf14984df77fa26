import { BadInput } from "../../core/errors";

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
