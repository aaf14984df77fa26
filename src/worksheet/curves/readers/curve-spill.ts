import type { Spill } from "../../../cells/cell";
import { rate, readable } from "../../../cells/quantities";
import { SAME_KEY } from "../../../cells/table/table";
import { type Curve, zeroRate } from "../../../core/market/curves/curve";
import { type Interpolation, interpolationUsed } from "../../../core/market/curves/interpolation";
import type { Day } from "../../../core/time/day";
import type { Point } from "../../../core/time/timeline";
import { type CurveSource, NO_PILLAR } from "./curve";
import { fittedRows } from "./fitted-curve";
import { interpolationRows } from "./interpolation";

/** A curve through pillars, on its way into a table. */
export interface BuiltCurve {
  readonly curve: Curve;
  readonly interpolation: Interpolation;
}

/** A model time as a Maturity that reads back as it: a date where it falls on one, and otherwise years. */
export function maturityCell(time: number, valuationDate: Day | undefined): Point {
  const days = Math.round(time * 365);
  return valuationDate !== undefined && days / 365 === time ? valuationDate + days : time;
}

/** The header and rows of curves by label. They read back exactly. */
export function pillarRows(
  columns: Readonly<Record<string, BuiltCurve>>,
  valuationDate: Day | undefined,
  hasToday = false,
): Spill {
  const built = Object.values(columns);
  const all = built.flatMap(({ curve }) => Array.from(curve.pillars)).sort((a, b) => a - b);
  const times = [...(hasToday ? [0] : []), ...all.filter((time, i) => i === 0 || time - all[i - 1] > SAME_KEY)];
  const rows: Spill = times.map((time) => [maturityCell(time, valuationDate)]);
  built.forEach(({ curve, interpolation }, column) => {
    let next = 0;
    times.forEach((time, row) => {
      const isPillar = time === 0 ? column === 0 : Math.abs(curve.pillars[next] - time) <= SAME_KEY;
      if (isPillar && time > 0) next++;
      // Only a log-linear curve is unchanged by one more pillar.
      const zero = isPillar || interpolation.method === "log-linear" ? zeroRate(curve, time) : undefined;
      rows[row].push(zero === undefined ? NO_PILLAR : zero === 0 ? "0%" : readable(zero, rate));
    });
  });
  return [["Maturity", ...Object.keys(columns)], ...rows];
}

/** The table of one curve, or of a projection curve over the discount curve of `over`, without its conventions. */
export function curveRows(built: BuiltCurve, valuationDate: Day | undefined, over?: CurveSource): Spill {
  const own = interpolationUsed(built.interpolation, built.curve);
  if (!over) return [...interpolationRows(own), ...pillarRows({ Zero: built }, valuationDate)];
  const { shape, curves } = over;
  if ("model" in shape)
    return [
      ...fittedRows(shape),
      ...interpolationRows(undefined, own),
      ...pillarRows({ Projection: built }, valuationDate),
    ];
  const discount = { curve: curves.discount, interpolation: interpolationUsed(shape.interpolation, curves.discount) };
  const hasToday = shape.pillars.shortRate !== undefined && shape.interpolation.method === "linear zero";
  return [
    ...interpolationRows(discount.interpolation, own),
    ...pillarRows({ Zero: discount, Projection: built }, valuationDate, hasToday),
  ];
}
