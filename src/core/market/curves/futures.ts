import { BadInput } from "../../errors";
import { decayIntegral } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";
import { civil, type Day, immDate } from "../../time/day";
import { onDate, type Point, type Timeline, type When } from "../../time/timeline";
import type { CurveInstrument } from "./bootstrap";
import { forwardGrowth } from "./curve";

/** How much a futures rate exceeds the forward rate: as given, or by a Hull-White model. */
export type FuturesConvexity = { readonly adjustment: number } | { readonly sigma: number; readonly a: number };

/** An overnight contract shorter than this, in years, settles on an average and not on a compounded rate. */
const SHORTEST_COMPOUNDED = 0.15;

/** Quoted as a rate: 1 less its price. */
export function future(timeline: Timeline, start: Point, length: When, convexity: FuturesConvexity): CurveInstrument {
  const { index, floating } = timeline.conventions;
  const isOvernight = index === "overnight";
  const end = isOvernight && timeline.valuationDate !== undefined ? overnightEnd(start, length) : length;
  const { starts, ends, accruals, points } = timeline.deposit(start, end, floating.dayCount);
  if (isOvernight && ends[0] - starts[0] < SHORTEST_COMPOUNDED)
    throw new BadInput(
      "one-month overnight futures pay an average, which is not supported here. Put them in a market, a table of Name, Type and Quote.",
    );
  const added = "adjustment" in convexity ? convexity.adjustment : 0;
  const lift = "sigma" in convexity ? Math.expm1(logConvexity(convexity, starts[0], ends[0], isOvernight)) : 0;
  return {
    pillar: points[1],
    end: ends[0],
    parRate({ projection }) {
      const growth = forwardGrowth(projection, starts[0], ends[0]);
      return (growth + lift * (1 + growth)) / accruals[0] + added;
    },
  };
}

/** An overnight contract runs from one IMM date to another. */
export function overnightEnd(start: Day, length: When): When {
  const { year, month } = civil(start);
  if (start !== immDate(year, month) || length.kind === "date") return length;
  const months = length.kind === "years" ? 12 * length.years : length.weeks || length.days ? NaN : length.months;
  return Number.isInteger(months) && months > 0 ? onDate(immDate(year, month + months)) : length;
}

/** ln((1 + τ·futures rate)/(1 + τ·forward rate)). An overnight rate goes on moving through its period. */
export function logConvexity(
  { sigma, a }: { sigma: number; a: number },
  start: number,
  end: number,
  isOvernight: boolean,
): number {
  const span = end - start;
  const loading = decayIntegral(a, span);
  const untilStart = loading * (loading * decayIntegral(2 * a, start) + decayIntegral(a, start) ** 2 / 2);
  const { nodes, weights } = gaussLegendre(8);
  const within = span * nodes.reduce((sum, node, i) => sum + weights[i] * decayIntegral(a, node * span) ** 2, 0);
  return sigma * sigma * (untilStart + (isOvernight ? within : 0));
}
