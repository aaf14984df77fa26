/** A cell's place on a sheet, counted from 0. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, from its top left one. */
export interface Area extends Place {
  readonly rows: number;
  readonly columns: number;
}

const LETTERS = 26;
const CODE_OF_A = 65;

/** Reads `B5` or `$B$5`. */
export function placeOfAddress(address: string): Place {
  const match = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/.exec(address);
  if (!match) throw new Error(`${address} is not the address of a cell.`);
  const column = [...match[1]].reduce((sum, letter) => sum * LETTERS + letter.charCodeAt(0) - CODE_OF_A + 1, 0);
  return { row: Number(match[2]) - 1, column: column - 1 };
}

function columnName(column: number): string {
  const letter = String.fromCharCode(CODE_OF_A + (column % LETTERS));
  return column < LETTERS ? letter : columnName(Math.floor(column / LETTERS) - 1) + letter;
}

/** `B5`, or `B5:C12` for an area of several cells. */
export function addressOf({ row, column, rows = 1, columns = 1 }: Place & Partial<Area>): string {
  const first = `${columnName(column)}${row + 1}`;
  return rows * columns > 1 ? `${first}:${columnName(column + columns - 1)}${row + rows}` : first;
}
