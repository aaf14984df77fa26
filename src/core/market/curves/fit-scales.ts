import { BadInput } from "../../errors";
import { calibrate, type Calibration, STALLED } from "../../math/calibration/calibrate";
import type { Interval, Parameter, Values } from "../../math/calibration/parameters";
import { stage, type Task } from "../../task";
import { type PanelModel, PanelRegression, type RatePanel } from "./fit-panel";
import type { ScaleName } from "./nelson-siegel";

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
function* gridValleys(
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

/** The search for a model's λs, in the terms that the user writes them in. */
export interface ScaleSearch {
  /** For each λ. */
  readonly bounds: readonly Interval[];
  readonly starts: readonly (number | undefined)[];
  /** The time scale that a λ stands for. */
  readonly inYears: (lambda: number) => number;
}

/** Two humps closer than this factor are nearly one, and their coefficients run away in opposite directions. */
const LEAST_RATIO = 1.5;
/** The grid only finds the valleys, for which a sample of a long history will do. */
const SAMPLE_ROWS = 24;
const MOST_STARTS = { curve: 10, history: 4 };

/** A part of the search that is a box for the optimiser: with two λs, one for each order. */
interface Region {
  readonly parameters: readonly Parameter<ScaleName>[];
  readonly holds: (lambdas: readonly number[]) => boolean;
}

/** The λs that fit best: each valley of a logarithmic grid, followed to its floor. */
export function* fitScales(panel: RatePanel, model: PanelModel, search: ScaleSearch): Task<Calibration<ScaleName>> {
  const names = model.form.scales;
  const regions = regionsOf(names, search.bounds);
  const isAllowed = (lambdas: readonly number[]): boolean => regions.some((region) => region.holds(lambdas));
  const sample = new PanelRegression(sampleOf(panel), model);
  const valleys = yield* gridValleys(search.bounds, sample.market, isAllowed, (lambdas, out) => {
    sample.fit(lambdas.map(search.inYears), out);
  });
  const points = valleys.slice(0, panel.rates.length > 1 ? MOST_STARTS.history : MOST_STARTS.curve);
  if (search.starts.some((start) => start !== undefined))
    points.unshift(points[0].map((lambda, k) => search.starts[k] ?? lambda));

  const regression = new PanelRegression(panel, model);
  const price = (values: Values<ScaleName>, out: Float64Array): void => {
    const scales = names.map((name) => search.inYears(values[name]));
    regression.fit(scales, out);
  };
  const fits: Calibration<ScaleName>[] = [];
  for (const [i, { parameters, holds }] of regions.entries()) {
    const starts = points
      .filter(holds)
      .map((point) => Object.fromEntries(names.map((name, k) => [name, point[k]])) as Values<ScaleName>);
    if (starts.length === 0) continue;
    const task = calibrate({ parameters, starts, market: regression.market, model: price }, {});
    fits.push(yield* stage(task, i / regions.length, (i + 1) / regions.length));
  }
  const best = fits.reduce((lowest, fit) => (fit.rmse < lowest.rmse ? fit : lowest));
  return best.status === STALLED && isFloor(best, price) ? { ...best, status: "converged" } : best;
}

/** Where a hump's coefficient is 0 the fit has no slope in its λ, and the optimiser takes rounding for one. */
function isFloor(
  { parameters, market, rmse }: Calibration<ScaleName>,
  price: (values: Values<ScaleName>, out: Float64Array) => void,
): boolean {
  const out = new Float64Array(market.length);
  return Object.entries(parameters).every(([name, lambda]) =>
    [0.999, 1.001].every((factor) => {
      price({ ...parameters, [name]: factor * lambda }, out);
      return market.reduce((sum, rate, i) => sum + (out[i] - rate) ** 2, 0) >= market.length * rmse * rmse;
    }),
  );
}

function regionsOf(names: readonly ScaleName[], bounds: readonly Interval[]): Region[] {
  const parameter = (k: number, range = bounds[k]): Parameter<ScaleName> => ({
    name: names[k],
    bounds: range,
    scale: range[0],
  });
  const isFixed = (k: number): boolean => bounds[k][0] === bounds[k][1];
  if (names.length === 1 || (isFixed(0) && isFixed(1)))
    return [{ parameters: names.map((_, k) => parameter(k)), holds: () => true }];

  const regions = [0, 1].flatMap((large): Region[] => {
    const small = 1 - large;
    const least = Math.max(bounds[large][0], LEAST_RATIO * bounds[small][0]);
    if (least > bounds[large][1]) return [];
    const ceiling = {
      name: `a factor ${LEAST_RATIO} from ${names[large]}`,
      of: (values: Values<ScaleName>) => values[names[large]] / LEAST_RATIO,
    };
    return [
      {
        parameters: [
          parameter(large, [least, bounds[large][1]]),
          { ...parameter(small), ...(isFixed(small) ? {} : { ceiling }) },
        ],
        holds: (lambdas) => lambdas[large] >= LEAST_RATIO * lambdas[small],
      },
    ];
  });
  if (regions.length > 0) return regions;
  throw new BadInput(
    `the bounds keep lambda1 and lambda2 within a factor ${LEAST_RATIO} of each other. Widen them, or fix both.`,
    "options",
  );
}

function sampleOf(panel: RatePanel): RatePanel {
  const stride = Math.ceil(panel.rates.length / SAMPLE_ROWS);
  const isKept = (_: unknown, row: number): boolean => row % stride === 0;
  return { times: panel.times, rates: panel.rates.filter(isKept), years: panel.years?.filter(isKept) };
}
