import type { Spill } from "../../cells/cell";

/** The value beside a label, in the rows of names and values above a table. */
export const settingOf = (table: Spill, label: string): Spill[number][number] | undefined =>
  table.find(([name]) => name === label)?.[1];

/** The table from the header that starts with `first` on. Empty if there is no such header. */
export function bodyOf(table: Spill, first: string): Spill {
  const header = table.findIndex(([label]) => label === first);
  return header < 0 ? [] : table.slice(header);
}
