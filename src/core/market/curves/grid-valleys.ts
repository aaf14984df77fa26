import type { Interval } from "../../math/calibration/parameters";
import type { Task } from "../../task";

const GRID_SIZE = 40;

interface Probe {
  readonly point: readonly number[];
  /** The sum of squared errors. */
  readonly error: number;
}

function logGrid([min, max]: Interval): number[] {
  if (min === max) return [min];
  const inner = Array.from({ length: GRID_SIZE - 1 }, (_, i) => min * (max / min) ** (i / (GRID_SIZE - 1)));
  return [...inner, max];
}

/**
 * Where a fit in one or two positive unknowns may be best: the places on a logarithmic grid that no neighbour beats,
 * the lowest first. A valley can be narrower than the grid, so the errors are also followed from point to point.
 */
export function* gridValleys(
  bounds: readonly Interval[],
  market: readonly number[],
  isAllowed: (point: readonly number[]) => boolean,
  model: (point: readonly number[], out: Float64Array) => void,
): Task<(readonly number[])[]> {
  const [down, across = [NaN]] = bounds.map(logGrid);
  const pointAt = (i: number, j: number): number[] => (bounds.length === 1 ? [down[i]] : [down[i], across[j]]);
  let [misses, missesBefore] = [0, 1].map(() => across.map(() => new Float64Array(market.length)));
  const probes: (Probe | undefined)[][] = [];
  for (let i = 0; i < down.length; i++) {
    [misses, missesBefore] = [missesBefore, misses];
    probes.push([]);
    for (let j = 0; j < across.length; j++) {
      const point = pointAt(i, j);
      if (!isAllowed(point)) continue;
      model(point, misses[j]);
      let best: Probe = { point, error: subtract(misses[j], market) };
      if (probes[i][j - 1]) best = lower(best, between(point, misses[j], pointAt(i, j - 1), misses[j - 1]), isAllowed);
      if (probes[i - 1]?.[j])
        best = lower(best, between(point, misses[j], pointAt(i - 1, j), missesBefore[j]), isAllowed);
      probes[i][j] = best;
    }
    yield;
  }
  const valleys = probes.flatMap((row, i) =>
    row.filter((probe, j): probe is Probe => !!probe && !isBeaten(probes, i, j, probe.error)),
  );
  return valleys.sort((a, b) => a.error - b.error).map(({ point }) => point);
}

/** Turns model values into errors, and returns their sum of squares. */
function subtract(values: Float64Array, market: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) {
    values[k] -= market[k];
    sum += values[k] * values[k];
  }
  return sum;
}

function lower(best: Probe, other: Probe | undefined, isAllowed: (point: readonly number[]) => boolean): Probe {
  return other && other.error < best.error && isAllowed(other.point) ? other : best;
}

/** The lowest place strictly between two points, if each error moved in a straight line. */
function between(
  from: readonly number[],
  atFrom: Float64Array,
  to: readonly number[],
  atTo: Float64Array,
): Probe | undefined {
  let error = 0;
  let slope = 0;
  let curvature = 0;
  for (let k = 0; k < atFrom.length; k++) {
    const change = atTo[k] - atFrom[k];
    error += atFrom[k] * atFrom[k];
    slope += atFrom[k] * change;
    curvature += change * change;
  }
  const share = -slope / curvature;
  if (!(share > 0 && share < 1)) return undefined;
  return { point: from.map((value, k) => value * (to[k] / value) ** share), error: error + share * slope };
}

function isBeaten(probes: readonly (Probe | undefined)[][], i: number, j: number, error: number): boolean {
  for (let row = Math.max(i - 1, 0); row <= i + 1 && row < probes.length; row++)
    for (let column = Math.max(j - 1, 0); column <= j + 1; column++)
      if ((probes[row][column]?.error ?? Infinity) < error) return true;
  return false;
}
