// What a book's result must say of trades that are valued less well than they should be, such as a note with a poor fit.

import type { Spill } from "../../cells/cell";
import { resolved } from "../../core/audit";
import type { MarkedBook } from "../../core/book/pricer";
import { plural } from "../../core/format";
import type { TradeTable } from "./readers/trades";

const MOST_NAMED = 3;

/** Hears the warnings of whatever values its `marked` book. A result with none keeps its shape, and no row ever moves. */
export class BookStatus {
  readonly marked: MarkedBook;
  private readonly byId = new Map<string, string>();

  constructor(marked: MarkedBook) {
    this.marked = {
      ...marked,
      warn: (id, warning) => {
        if (!this.byId.has(id)) this.byId.set(id, resolved(`Status of ${id}`, warning));
      },
    };
  }

  /** Adds a Status column to a table that ends in a header and a row for each trade. */
  byTrade(table: Spill, trades: TradeTable): Spill {
    if (this.byId.size === 0) return table;
    const first = table.length - trades.size;
    return table.map((cells, row) => {
      if (row < first) return row === first - 1 ? [...cells, "Status"] : cells;
      return [...cells, this.byId.get(trades.id(row - first)) ?? "ok"];
    });
  }

  /** Names the trades in one cell, to the right of any table's top row. */
  beside(table: Spill): Spill {
    if (this.byId.size === 0) return table;
    const named = [...this.byId].slice(0, MOST_NAMED).map(([id, warning]) => `${id}: ${warning}`);
    const others = this.byId.size - named.length;
    const more = others > 0 ? [`PORTFOLIO.PV names ${plural(others, "other trade")}`] : [];
    return withStatusCell(table, [...named, ...more].join(". "));
  }
}

/** How the cell to the right of a result's top row starts, if it has one. */
const STATUS_OF = "Status of ";

/** @param status What it is of, a colon, and what is amiss. */
export function withStatusCell(table: Spill, status: string | undefined): Spill {
  if (status === undefined) return table;
  const width = table.reduce((most, cells) => Math.max(most, cells.length), 0);
  const top = Array.from({ length: width }, (_, column) => table[0][column] ?? "");
  return table.with(0, [...top, STATUS_OF + status]);
}

/** The table as it was before `withStatusCell`, and that cell's text. */
export function statusApart(table: Spill): { readonly table: Spill; readonly status?: string } {
  const corner = table[0].at(-1);
  if (typeof corner !== "string" || !corner.startsWith(STATUS_OF) || table.slice(1).some((row) => row.at(-1) !== ""))
    return { table };
  return { table: table.map((row) => row.slice(0, -1)), status: corner };
}
