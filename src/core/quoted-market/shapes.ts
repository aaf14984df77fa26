import type { Curve } from "../market/curves/curve";
import { curveThrough } from "../market/curves/interpolation";
import { LogLinearCurve } from "../market/curves/log-linear";
import { SmoothCurve, ModelCurve } from "../market/curves/smooth-curve";
import type { Weighted } from "../market/volatility/smile";
import { differenced, CENTRAL_SLOPE } from "../math/differences";
import { countAtMost } from "../math/search";
import { runToEnd } from "../task";
import type { MarketInterpolation } from "./rows";

/** How one of a market's curves follows from its parameters. */
export interface CurveShape {
  readonly size: number;
  curve(parameters: Float64Array): Curve;
  /** For each time, the derivatives of ln P in the parameters. */
  slopes(parameters: Float64Array, times: readonly number[]): Weighted<number>[][];
  /** Whether those are the same for all parameters. */
  readonly isLinear: boolean;
  /** Sums of the parameters that are kept as small as the quotes allow. */
  readonly penalties?: readonly (readonly Weighted<number>[])[];
}

const STEP = 1e-7;

/** Flat forward rates up to a time, and a smooth curve from there on. */
class JoinedCurve extends SmoothCurve {
  readonly knots: readonly number[];

  constructor(
    private readonly first: Curve,
    private readonly until: number,
    private readonly rest: Curve,
    readonly pillars: readonly number[],
  ) {
    super();
    this.knots = pillars;
  }

  logDiscount(time: number): number {
    const { first, until, rest } = this;
    return time <= until ? first.logDiscount(time) : first.logDiscount(until) + rest.logDiscount(time - until);
  }

  forward(time: number): number {
    return time < this.until ? this.first.forward(time) : this.rest.forward(time - this.until);
  }
}

/**
 * A curve whose parameters are ln P at its pillars.
 * @param meetings How many of the first pillars are meetings. Forward rates are flat up to each, with the least steps.
 */
export function pillarShape(
  times: readonly number[],
  method: MarketInterpolation = "log-linear",
  meetings = 0,
): CurveShape {
  const size = times.length;
  const isLinear = method === "log-linear" || meetings === size;
  const forwardUpTo = (i: number, sign: number): Weighted<number>[] => {
    const weight = sign / (times[i] - (times[i - 1] ?? 0));
    return [{ value: i, weight: -weight }, ...(i > 0 ? [{ value: i - 1, weight }] : [])];
  };
  const penalties = Array.from({ length: Math.min(meetings, size - 1) }, (_, i) => [
    ...forwardUpTo(i + 1, 1),
    ...forwardUpTo(i, -1),
  ]);

  function curve(logs: Float64Array): Curve {
    if (isLinear) return new LogLinearCurve(times, logs);
    const [until, before] = meetings > 0 ? [times[meetings - 1], logs[meetings - 1]] : [0, 0];
    const later = {
      times: times.slice(meetings).map((time) => time - until),
      logDiscounts: Array.from(logs.slice(meetings), (log) => log - before),
    };
    const rest = curveThrough(later, { method });
    return meetings > 0 ? new JoinedCurve(new LogLinearCurve(times, logs), until, rest, times) : rest;
  }

  function linearSlopes(time: number): Weighted<number>[] {
    const next = Math.min(countAtMost(times, time), size - 1);
    const from = times[next - 1] ?? 0;
    const weight = (time - from) / (times[next] - from);
    return next === 0
      ? [{ value: 0, weight }]
      : [
          { value: next - 1, weight: 1 - weight },
          { value: next, weight },
        ];
  }

  function slopes(logs: Float64Array, asked: readonly number[]): Weighted<number>[][] {
    if (isLinear) return asked.map(linearSlopes);
    const all = asked.map((): Weighted<number>[] => []);
    for (let value = 0; value < size; value++) {
      const logsAfter = (move: number): number[] => {
        const moved = curve(logs.with(value, logs[value] + move));
        return asked.map((time) => moved.logDiscount(time));
      };
      runToEnd(differenced(CENTRAL_SLOPE, STEP, logsAfter)).forEach(
        (weight, i) => weight !== 0 && all[i].push({ value, weight }),
      );
    }
    return all;
  }

  return { size, curve, slopes, isLinear, penalties };
}

function scalarShape(curveOf: (size: number) => Curve): CurveShape {
  const unit = curveOf(1);
  return {
    size: 1,
    isLinear: true,
    curve: ([size]) => curveOf(size),
    slopes: (_, times) => times.map((time) => [{ value: 0, weight: unit.logDiscount(time) }]),
  };
}

/** ln P changes by its one parameter from `start` to `end`, and at no other time. */
export function turnShape(start: number, end: number): CurveShape {
  const skipped = start > 0 ? 0 : 1;
  return scalarShape(
    (size) => new LogLinearCurve([start, end, end + 1 / 365].slice(skipped), [0, size, size].slice(skipped)),
  );
}

class Level extends ModelCurve {
  constructor(private readonly log: number) {
    super();
  }

  logDiscount(): number {
    return this.log;
  }

  forward(): number {
    return 0;
  }
}

/** A spot, as a curve with that value at all times. Its parameter is the logarithm. */
export const SPOT_SHAPE = scalarShape((log) => new Level(log));
