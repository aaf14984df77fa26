import { at, BadInput, Refusal } from "../../../../core/errors";
import { figure } from "../../../../core/format";
import type { VolType } from "../../../../core/market/quoting/option";
import { type Strike, strikeRate } from "../../../../core/market/quoting/strike";
import { each, Range } from "../../../../cells/arguments";
import type { Cell } from "../../../../cells/cell";
import { parseAmount } from "../../../../cells/number-text";
import { marketNormalVol, quantity, rate } from "../../../../cells/quantities";
import type { Reader } from "../../../../cells/reader";
import { strike } from "../../../shared/strike";
import { MARKET_VOLS } from "./quoting";

/** Functions that take a forward serve rates and prices alike. A forward larger than this is a price. */
const LARGEST_RATE = 0.2;
/** A normal volatility above this many times a price is surely in the wrong unit. */
const LARGEST_VOL_RATIO = 5;

export const forwardLevel = quantity({
  noun: "a forward rate or price",
  example: "0.03, 3% or 105",
  min: -1e15,
  max: 1e15,
});

/** Reads a cell at once for its form, and keeps it: whether its size is plausible depends on the forward. */
function keeping(accepts: string, check: Reader<unknown>): Reader<Cell> {
  return {
    accepts,
    read(cell) {
      if (bareNumber(cell) === undefined) check.read(cell);
      return cell;
    },
  };
}

function bareNumber(cell: Cell): number | undefined {
  const amount = typeof cell === "string" ? parseAmount(cell) : undefined;
  return typeof cell === "number" ? cell : amount?.unit ? undefined : amount?.value;
}

export const strikeCell = keeping("a rate or a price, ATM, or an offset such as ATM+25bp", strike);
export const normalVolCell = keeping(marketNormalVol.accepts, marketNormalVol);

/** On a price, a strike may exceed 1. */
export function strikeOn(forward: number, cell: Cell): number {
  const bare = bareNumber(cell);
  if (bare === undefined) return strikeRate(strike.read(cell), forward);
  if (Math.abs(forward) <= LARGEST_RATE) return rate.read(bare);
  if (Math.abs(forward) > 1 && bare !== 0 && Math.abs(bare) <= LARGEST_RATE && Math.abs(bare) < Math.abs(forward) / 50)
    throw new BadInput(
      `${figure(bare)} looks like a rate, but the forward is ${figure(forward)}. Give both as decimals.`,
    );
  return forwardLevel.read(bare);
}

/** On a price, a normal volatility may exceed 0.1. Zeros are real. */
export function normalVolOn(forward: number, cell: Cell): number {
  const bare = bareNumber(cell);
  const isOnPrice = Math.abs(forward) > LARGEST_RATE;
  if (bare === 0 || (isOnPrice && bare! > 0 && bare! <= LARGEST_VOL_RATIO * Math.abs(forward))) return bare!;
  return marketNormalVol.read(cell);
}

/** The reader of a table's strikes on this forward. */
export function strikesOn(forward: number): Reader<Strike> {
  if (Math.abs(forward) <= LARGEST_RATE) return strike;
  return {
    ...strike,
    read: (cell, unit) =>
      unit || bareNumber(cell) === undefined
        ? strike.read(cell, unit)
        : { rate: strikeOn(forward, cell), fromForward: false },
  };
}

/** The values of an argument whose cells were kept, now that the forward is known. */
export function onForward(
  range: Range<Cell>,
  forward: number,
  read: (forward: number, cell: Cell) => number,
): Range<number> {
  const { name, rows, columns, elements } = range;
  const grid = Array.from({ length: rows }, (_, row) => elements.slice(row * columns, (row + 1) * columns));
  const reader = { accepts: "", read: (cell: Cell): number => read(forward, cell) };
  const known = grid.map((row) => row.map((element) => (element instanceof Refusal ? null : element)));
  const values = at(name, () => each(reader, "").read(known, name)).elements;
  return new Range(
    name,
    rows,
    columns,
    values.map((value, i) => (elements[i] instanceof Refusal ? elements[i] : value)),
  );
}

/** The reader of a table's volatilities on this forward. */
export function volsOn(forward: number, type: VolType): Reader<number> {
  const reader = MARKET_VOLS[type];
  if (type === "lognormal") return reader;
  return { ...reader, read: (cell, unit) => (unit ? reader.read(cell, unit) : normalVolOn(forward, cell)) };
}
