// For one margin period after a payment, collateral still answers to the value before it, so exposure has a spike
// (Andersen, Pykhtin and Sokol, 2017). A sum over regular dates would give a spike a whole step's weight, or miss it.

import { risingDistinct } from "../lists";
import { SAME_TIME } from "../time/periods";

/** Whether a step's exposure is that at its end, or the mean of both ends. */
export type TimeRule = "end" | "trapezoid";

/** Years, about half a minute: how long before a jump its last value is taken. */
const INSTANT = 1e-6;
const MOST_EVEN_DATES = 2_000;
/** Between spikes, exposure is that of a few days' move, and falls as the trades run off. A month follows that. */
const LONGEST_GAP = 1 / 12;

function evenDates(spacing: number, end: number): number[] {
  return Array.from({ length: Math.ceil(end / spacing - SAME_TIME) + 1 }, (_, i) => Math.min(i * spacing, end));
}

/**
 * The regular dates with the edges of every spike. Where payments are too many for that, dates no further apart than a
 * margin period do as well: each spike then has its share of them.
 * @param payments The times at which collateralised trades may pay, by their margin period.
 */
export function datesAcrossSpikes(
  regular: readonly number[],
  payments: ReadonlyMap<number, readonly number[]>,
  rule: TimeRule,
): number[] {
  const end = regular[regular.length - 1];
  const jumps = risingDistinct(
    [...payments].flatMap(([period, times]) => risingDistinct(times).flatMap((time) => [time, time + period])),
  );
  const edges = jumps.flatMap((time) => (rule === "end" ? [time - INSTANT] : [time - INSTANT, time + INSTANT]));
  const shortest = Math.min(...payments.keys());
  const spacing = Math.max(
    shortest / Math.ceil(shortest / Math.min(regular[1], LONGEST_GAP) - SAME_TIME),
    end / MOST_EVEN_DATES,
  );
  const evenCount = Math.ceil(end / spacing - SAME_TIME);
  if (edges.length > Math.min(2 * evenCount, MOST_EVEN_DATES))
    return regular.length > evenCount ? [...regular] : evenDates(spacing, end);
  const filling = regular[1] > 1.2 * LONGEST_GAP ? evenDates(LONGEST_GAP * Math.max(end / 50, 1), end) : [];
  const dates = risingDistinct([...regular, ...filling, ...edges.filter((time) => time > 0 && time < end)]);
  return dates.filter((time, i) => i === 0 || time > dates[i - 1] + INSTANT / 4);
}
