import type { Area, Place } from "../../cells/address";
import type { Role } from "./styles";

export type Value = number | string | boolean;

/** A cell to write. With neither a value nor a formula it is only styled, as the cells under a spill are. */
export interface StyledCell {
  readonly role: Role;
  /** Text stays text, whatever it looks like. */
  readonly value?: Value;
  /** In English syntax, with its `=`. */
  readonly formula?: string;
  /** What a formula is known to put here. It is not written, but the column is made wide enough for it. */
  readonly shows?: Value;
  /** An Excel number format. */
  readonly format?: string;
  /** Offered in a drop-down. Other values may still be typed. */
  readonly choices?: readonly string[];
}

/** A rectangle of cells, placed by its top left one. */
export interface Block extends Place {
  readonly cells: readonly (readonly StyledCell[])[];
  /** Set if the formula in the first cell spills over the whole block. */
  readonly spills?: boolean;
}

export interface ExampleSheet {
  /** The tab's name: at most 26 characters, which leaves room for a number. */
  readonly name: string;
  /** Above the sheet, if it is not the name. */
  readonly title?: string;
  /** One sentence, for the list of examples. */
  readonly summary: string;
  /** In pixels, from column A on. A column is made wider where its content needs it. */
  readonly columnWidths: readonly number[];
  /** A formula comes after those whose results it reads. */
  readonly blocks: readonly Block[];
}

export function areaOf({ row, column, cells }: Block): Area {
  return { row, column, rows: cells.length, columns: cells[0].length };
}

/** The smallest rectangle that holds all the blocks. */
export function blockBounds(blocks: readonly Block[]): Area {
  const areas = blocks.map(areaOf);
  const row = Math.min(...areas.map((area) => area.row));
  const column = Math.min(...areas.map((area) => area.column));
  const rows = Math.max(...areas.map((area) => area.row + area.rows)) - row;
  const columns = Math.max(...areas.map((area) => area.column + area.columns)) - column;
  return { row, column, rows, columns };
}

/** Each cell of the blocks, with its place on the sheet. */
export function placedCells(blocks: readonly Block[]): (StyledCell & Place)[] {
  return blocks.flatMap(({ row, column, cells }) =>
    cells.flatMap((line, r) => line.map((cell, c) => ({ ...cell, row: row + r, column: column + c }))),
  );
}
