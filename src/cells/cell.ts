import { BadInput, NoSolution, type Refusal } from "../core/errors";
import { count, figure } from "../core/format";
import { enforce, type Limit, LIMITS } from "./limits";

/** An input cell. Null is an empty one, but some platforms send 0 for that: see `isBlankOrZero`. */
export type Cell = number | string | boolean | null;
/** A rectangle of at least one cell. */
export type Grid = readonly (readonly Cell[])[];
/** What a function returns. Rows may be ragged until `finishSpill` pads them. */
export type Spill = (number | string | boolean)[][];

/** The same, where one element of a range may have no answer. */
export type Results = (number | string | boolean | Refusal)[][];

const ERROR_TEXT = /^#(N\/A|[A-Z/0_]+[!?]|GETTING_DATA)$/;

/** For places where a zero means nothing, and so can only be an empty cell. */
export function isBlankOrZero(cell: Cell | undefined): cell is null | undefined | 0 {
  return cell === null || cell === 0 || cell === undefined;
}

/** A cell as a message quotes it. */
export function quoted(cell: Cell): string {
  if (typeof cell === "string") return `"${cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}"`;
  if (typeof cell === "number") return Number.isInteger(cell) ? String(cell) : figure(cell);
  return cell === null ? "an empty cell" : String(cell).toUpperCase();
}

/** Where a cell lies in a range of the given size, or nothing if it is the only one. */
export function position(row: number, column: number, rows: number, columns: number): string[] {
  return [...(rows > 1 ? [`row ${row + 1}`] : []), ...(columns > 1 ? [`column ${column + 1}`] : [])];
}

/** A private copy of an argument as a host passed it, with one kind of blank and no error cells. */
export function toGrid(argument: unknown): Grid {
  return toGridWithin(LIMITS.cellsIn, argument);
}

/** @param keepsErrors Whether an error cell becomes its code as text, for `errorIn` to find. */
export function toGridWithin(limit: Limit, argument: unknown, keepsErrors = false): Grid {
  const rows: unknown[] = Array.isArray(argument) && argument.length > 0 ? argument : [[argument]];
  let width = 1;
  for (const row of rows) if (Array.isArray(row) && row.length > width) width = row.length;
  enforce(limit, rows.length * width);

  const grid = new Array<Cell[]>(rows.length);
  const blanks: Cell[] = [null];
  while (blanks.length < width) blanks.push(null);
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    const values: unknown[] = Array.isArray(row) ? row : [row];
    // Rows that are made so have no spare room, and are all of one kind, which whatever reads them is faster for.
    const cells = blanks.slice();
    for (let c = 0; c < width; c++) {
      const cell = toCell(values[c]);
      if (typeof cell !== "object" || cell === null) cells[c] = cell;
      else if (keepsErrors && cell instanceof ErrorCell && ERROR_TEXT.test(cell.code)) cells[c] = cell.code;
      else throw new BadInput(cell.problem, ...position(r, c, rows.length, width));
    }
    grid[r] = cells;
  }
  return grid;
}

/** Whether `argument` would become just these cells. */
export function holdsCells(argument: unknown, grid: Grid): boolean {
  if (!Array.isArray(argument) || argument.length !== grid.length) return false;
  const width = grid[0].length;
  let widest = 0;
  for (let r = 0; r < grid.length; r++) {
    const values: unknown = argument[r];
    const cells = grid[r];
    if (!Array.isArray(values)) return false;
    widest = Math.max(widest, values.length);
    for (let c = 0; c < width; c++) if (values[c] !== cells[c] && toCell(values[c]) !== cells[c]) return false;
  }
  return widest === width;
}

function toCell(value: unknown): Cell | BadInput {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : new ErrorCell("#NUM!");
  if (typeof value === "string") {
    if (value.length === 0) return null;
    if (value.length > LIMITS.text.most)
      return new BadInput(`the text is longer than the limit of ${count(LIMITS.text.most)} characters. Shorten it.`);
    const text = value.trim();
    if (text.startsWith("#") && ERROR_TEXT.test(text)) return new ErrorCell(text);
    return text === "" ? null : text;
  }
  if (typeof value === "boolean") return value;
  if (value === null || value === undefined || (Array.isArray(value) && value.length === 0)) return null;

  // Errors come as objects with a code. Formatted numbers and Excel's other data types carry a plain value.
  const { code, primitive, basicValue = primitive } = value as Record<string, unknown>;
  if (typeof code === "string") return new ErrorCell(code);
  if (basicValue !== undefined && typeof basicValue !== "object") return toCell(basicValue);
  return new BadInput("the cell holds neither a number nor text. Replace it with a plain value.");
}

class ErrorCell extends BadInput {
  constructor(readonly code: string) {
    // A spreadsheet takes 5Y in a formula for a name, and passes its error on as if a cell held it.
    super(
      code === "#NAME?"
        ? `is the error #NAME?. In a formula, text such as 5Y or 65bp needs quotes: "5Y". If a cell holds the error, mend that cell first.`
        : `the cell holds the error ${code}. Mend that cell first.`,
    );
  }
}

/** The refusal of an error cell that `toGridWithin` kept. */
export function errorIn(cell: Cell): BadInput | undefined {
  return typeof cell === "string" && cell.startsWith("#") && ERROR_TEXT.test(cell) ? new ErrorCell(cell) : undefined;
}

/** Makes a result safe for Excel, which would show NaN as 0 and fail on ragged rows. */
export function finishSpill(spill: Results): Results {
  let width = 1;
  for (const row of spill) width = Math.max(width, row.length);
  enforce(LIMITS.cellsOut, spill.length * width, "result");
  return (spill.length > 0 ? spill : [[]]).map((row) => {
    const cells: Results[number] = [];
    for (let column = 0; column < width; column++) {
      const cell = row[column] ?? "";
      if (typeof cell === "number" && !Number.isFinite(cell)) throw outOfRange();
      cells.push(cell === 0 ? 0 : cell);
    }
    return cells;
  });
}

export function outOfRange(): NoSolution {
  return new NoSolution("is too large or small to compute. Check the inputs for extreme values.", "result");
}
