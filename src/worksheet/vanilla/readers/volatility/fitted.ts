import type { Market } from "../../../../core/market/market";
import type { Interval, SurfaceForm } from "../../../../core/market/fitted-surfaces/surface";
import { capLeg } from "../../../../core/time/conventions";
import { describeWhen, inMonths, type When } from "../../../../core/time/when";
import { quoteAt, type VolQuote } from "../../../../core/market/volatility/quotes";
import type { VolSurface } from "../../../../core/market/volatility/surface";
import { AT_THE_MONEY, quotesOf, type VolRow } from "./rows";

// Calibrated parameters and the names of quotes depend on these grids, so they must never change.
const YEARLY_MONTHS = [1, 2, 3, 5, 7, 10, 15, 20, 30].map((years) => 12 * years);
const EXPIRY_MONTHS = [1, 3, 6, ...YEARLY_MONTHS];

/** The ends of a range of years, to the nearest `step` months, and the standard times between them. */
function timesIn({ min, max }: Interval, standard: readonly number[], step = 1, least = step): When[] {
  const [first, last] = [min, max].map((years) => Math.max(step * Math.round((12 * years) / step), least));
  return [...new Set([first, ...standard.filter((months) => months > first && months < last), last])].map(inMonths);
}

/** What a fitted surface gives a calibrator: at-the-money swaptions or caps, on a standard grid within its range. */
export function standardQuotes(
  { curves, timeline }: Market,
  { kind, range }: SurfaceForm,
  surface: VolSurface,
  capMonths?: number,
): VolQuote[] {
  const period = capMonths ?? capLeg(timeline.conventions).months;
  const terms: Pick<VolRow, "kind" | "expiry" | "tenor">[] =
    kind === "cap"
      ? timesIn(range.t, YEARLY_MONTHS, period, 2 * period).map((tenor) => ({ kind, tenor }))
      : timesIn(range.t, EXPIRY_MONTHS).flatMap((expiry) =>
          timesIn(range.l, YEARLY_MONTHS).map((tenor) => ({ kind: "swaption" as const, expiry, tenor })),
        );
  const rows = terms.map((row): VolRow => {
    const source = [row.expiry, row.tenor].flatMap((when) => (when ? [describeWhen(when)] : [])).join("x");
    return { ...row, strike: AT_THE_MONEY, vol: 0, weight: 1, source };
  });
  return quotesOf(timeline, rows, capMonths).map((quote) => quoteAt(curves, surface, quote, AT_THE_MONEY));
}
