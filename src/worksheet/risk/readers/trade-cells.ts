import type { Cell } from "../../../cells/cell";
import { orBlank, type Reader } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import type { TradeRows, TradeLabel } from "./trade-columns";

export const anyCell: Reader<Cell> = { accepts: "", ambiguousBelow: 0, read: (cell) => cell };

export function missing(label: string, what: string): never {
  throw new BadInput(`needs a ${label}. Enter ${what} under that label.`);
}

type CellsOf = <T>(label: TradeLabel, reader: Reader<T>) => (row: number) => T | undefined;

/** Both give undefined where the table has no such column, and `filled` where the cell is blank too. */
export function tradeCells(rows: TradeRows): { column: CellsOf; filled: CellsOf } {
  const column: CellsOf = (label, reader) => rows.find(label)?.byRow(reader) ?? (() => undefined);
  return { column, filled: (label, reader) => column(label, orBlank(reader)) };
}
