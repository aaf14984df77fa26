import { RandomStream } from "../../src/core/math/random";
import { dayOf, isoDate } from "../../src/core/time/day";

type Table = (number | string)[][];

const TODAY = dayOf(2026, 3, 2);

/** Illustrative, as all the data here is. */
export const EUR_CURVES: Table = [
  ["Valuation date", isoDate(TODAY), ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["1Y", 0.019, 0.021],
  ["3Y", 0.022, 0.024],
  ["10Y", 0.027, 0.0285],
  ["30Y", 0.029, 0.03],
];

export const HULL_WHITE: Table = [
  ["a", 0.04],
  ["sigma", 0.008],
];

export const SWAP_HEADER = "Id,Type,Side,Notional,Start,Tenor,Strike,Fixing,Counterparty,Netting set".split(",");

/**
 * One counterparty's swaps, in one netting set. They were struck on any weekday of the last three years and have up to
 * ten left, so that few of them share a fixing or a payment.
 */
export function swapsWith(counterparty: number, count: number): Table {
  const random = new RandomStream(1, counterparty);
  const below = (end: number): number => Math.floor(end * random.uniform());
  const swaps: Table = [];
  while (swaps.length < count) {
    const start = TODAY - 7 * (1 + below(155)) + below(5);
    // A period that ends around spot would need a second fixing.
    if (/-(02-2[5-9]|03-0[1-4]|08-[23]\d|09-0[1-4])$/.test(isoDate(start))) continue;
    const years = Math.ceil((TODAY - start) / 365) + below(10);
    swaps.push([
      ...[`T${counterparty * count + swaps.length}`, "swap", below(2) ? "payer" : "receiver", 1e5 * (1 + below(500))],
      ...[isoDate(start), `${years}Y`, (1800 + below(1400)) / 1e5, (1900 + below(300)) / 1e5],
      ...[`Name ${counterparty}`, `Set ${counterparty}`],
    ]);
  }
  return swaps;
}
