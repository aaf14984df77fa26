import { RandomStream } from "../math/random";
import { stage, type Task } from "../task";
import {
  type Confidences,
  type Measures,
  measuresOf,
  measuresOfSorted,
  rankOfValueAtRisk,
  sortedInTail,
  tailWeights,
  worstFirst,
} from "./measures";
import type { Revaluation } from "./revaluation";

/** The weights of a linear and a quadratic part, beside the cubic spline's 1. */
const LINEAR = 0.1;
const QUADRATIC = 3;
/** The share of each point's variance that its neighbours cannot explain, such as the noise of a Bermudan's grid. */
const NOISE = 1e-8;
/** Keeps the spread above 0 at the origin. */
const LEAST_VARIANCE = 1e-24;

/**
 * Kriging of what a proxy misses: an estimate at every point, with a spread that shrinks near the points it has seen.
 * The miss is 0 at the origin. Its covariance is that of the cubic spline |x − y|³, which has no length scale to choose,
 * so it serves both for the far tail and for the small shocks that hurt a book with positive gamma.
 */
export class ResidualModel {
  readonly means: Float64Array;
  private readonly variances: Float64Array;
  private readonly floors: Float64Array;
  private readonly lengths: Float64Array;
  /** The columns of the covariance's Cholesky factor, one for each point seen. */
  private readonly columns: Float64Array[] = [];

  /**
   * @param coordinates For each dimension, every point's.
   * @param capacity How many points it learns from. Each takes an array.
   */
  constructor(
    private readonly coordinates: readonly Float64Array[],
    count: number,
    private readonly capacity: number,
  ) {
    this.means = new Float64Array(count);
    this.lengths = this.means.map((_, i) => Math.sqrt(coordinates.reduce((sum, axis) => sum + axis[i] * axis[i], 0)));
    this.variances = this.lengths.map((length) => covariance(length, length, length * length));
    this.floors = this.variances.map((variance) => NOISE * variance + LEAST_VARIANCE);
  }

  /** Of the estimate, up to a factor that all points share. */
  spread(point: number): number {
    return Math.sqrt(Math.max(this.variances[point], 0) + this.floors[point]);
  }

  learn(point: number, residual: number): void {
    const { coordinates, columns, lengths, means, variances } = this;
    const spread = this.spread(point);
    if (columns.length >= this.capacity) return;
    const column = new Float64Array(means.length);
    addMultiples(column, coordinates, point, 1);
    for (let i = 0; i < column.length; i++) column[i] = covariance(lengths[point], lengths[i], column[i]);
    addMultiples(column, columns, point, -1);
    const surprise = (residual - means[point]) / spread;
    for (let i = 0; i < column.length; i++) {
      const loading = (column[i] /= spread);
      means[i] += surprise * loading;
      variances[i] -= loading * loading;
    }
    columns.push(column);
  }
}

/** Of two points, from their lengths and their dot product. The spline is pinned at the origin, in value and slope. */
function covariance(first: number, second: number, product: number): number {
  const square = Math.max(first * first + second * second - 2 * product, 0);
  const spline = square * Math.sqrt(square) - first * first * first - second * second * second;
  return spline + product * (3 * (first + second) + LINEAR + QUADRATIC * product);
}

/** Adds each array times its own entry at `point`, and times `sign`. Four at a time share a pass over the sums. */
function addMultiples(sums: Float64Array, arrays: readonly Float64Array[], point: number, sign: number): void {
  let k = 0;
  for (; k + 4 <= arrays.length; k += 4) {
    const [a, b, c, d] = arrays.slice(k, k + 4);
    const [ofA, ofB, ofC, ofD] = [sign * a[point], sign * b[point], sign * c[point], sign * d[point]];
    for (let i = 0; i < sums.length; i++) sums[i] += ofA * a[i] + ofB * b[i] + ofC * c[i] + ofD * d[i];
  }
  for (const array of arrays.slice(k)) {
    const factor = sign * array[point];
    for (let i = 0; i < sums.length; i++) sums[i] += factor * array[i];
  }
}

export interface RiskTarget {
  readonly confidences: Confidences;
  /** The error allowed in each measure, as a share of it. */
  readonly tolerance: number;
}

export interface PnlEstimate {
  /** What the measures are taken from. */
  readonly pnl: Float64Array;
  /** What the quick method alone gave, if there is one. */
  readonly proxy?: Float64Array;
  /** By full revaluation, and NaN where there was none. */
  readonly full: Float64Array;
  /** How far either measure may lie from that of full revaluation, as a share of it. */
  readonly error: number;
}

/** In units of the residual model's spread, a scenario is taken to be wrong by at most this times the worst miss seen. */
const SAFETY = 3;
/** How many scenarios of each sort are repriced first. */
const FIRST = { remotest: 4, random: 8, tail: 10 };
const LEAST_BATCH = 4;
/** Of the gross notional. */
const ROUNDING = 1e-14;

/** The scenario at the value at risk, and some spread evenly over the tail from the very worst on. */
export function tailSample(pnl: Float64Array, { valueAtRisk, shortfall }: Confidences, size: number): number[] {
  const rank = rankOfValueAtRisk(pnl.length, valueAtRisk);
  const depth = tailWeights(pnl.length, shortfall).length;
  const worst = worstFirst(pnl, Math.max(rank + 1, depth));
  const spread = Array.from({ length: size }, (_, k) => worst[Math.round((k * (depth - 1)) / (size - 1))]);
  return [...new Set([worst[rank], ...spread])];
}

/**
 * Reprices scenarios in full until the measures are within the tolerance. Each is first predicted, and the misses give
 * the others their margins. Both measures are monotone in every profit, so moving all by their margins brackets them.
 */
export function* controlError(
  revaluation: Revaluation,
  proxy: Float64Array,
  residuals: ResidualModel,
  { confidences, tolerance }: RiskTarget,
): Task<PnlEstimate> {
  const count = proxy.length;
  const rounding = ROUNDING * revaluation.pricer.grossNotional;
  const full = new Float64Array(count).fill(NaN);
  let batch = firstBatch(proxy, residuals, confidences);
  for (let worstSeen = 0, done = 0, progress = 0; ;) {
    const found = yield* stage(revaluation.inScenarios(batch), progress, (progress += (1 - progress) / 3));
    for (const [i, scenario] of batch.entries()) {
      const residual = (full[scenario] = found[i]) - proxy[scenario];
      const miss = Math.abs(residual - residuals.means[scenario]);
      if (miss > rounding) worstSeen = Math.max(worstSeen, miss / residuals.spread(scenario));
      residuals.learn(scenario, residual);
      yield;
    }
    done += batch.length;

    const pnl = full.map((profit, i) => (Number.isNaN(profit) ? proxy[i] + residuals.means[i] : profit));
    const margins = full.map((profit, i) => (Number.isNaN(profit) ? SAFETY * worstSeen * residuals.spread(i) : 0));
    const [lows, highs] = [-1, 1].map((sign) =>
      sortedInTail(
        pnl.map((profit, i) => profit + sign * margins[i]),
        confidences,
      ),
    );
    const [most, least] = [lows, highs].map((sorted) => measuresOfSorted(sorted, confidences));
    const measures = measuresOf(pnl, confidences);
    const errorIn = (name: keyof Measures): number => relativeError(measures[name], least[name], most[name]);
    const error = Math.max(errorIn("valueAtRisk"), errorIn("shortfall"));
    if (error <= tolerance) return { pnl, proxy, full, error };

    // The shortfall needs the deepest losses that might be in the tail, and the value at risk those nearest to it.
    const isShortfall = errorIn("shortfall") > tolerance;
    const floor = isShortfall ? -Infinity : -most.valueAtRisk;
    const ceiling = isShortfall ? highs[tailWeights(count, confidences.shortfall).length - 1] : -least.valueAtRisk;
    const urgency = (i: number): number =>
      isShortfall ? margins[i] - pnl[i] : -Math.abs(pnl[i] + measures.valueAtRisk) / margins[i];
    const open: number[] = [];
    for (let i = 0; i < count; i++)
      if (margins[i] > 0 && pnl[i] - margins[i] <= ceiling && pnl[i] + margins[i] >= floor) open.push(i);
    batch = open.sort((i, j) => urgency(j) - urgency(i)).slice(0, Math.max(LEAST_BATCH, Math.ceil(done / 4)));
    if (batch.length === 0) return { pnl, proxy, full, error };
  }
}

function firstBatch(proxy: Float64Array, residuals: ResidualModel, confidences: Confidences): number[] {
  const random = new RandomStream(0);
  const nearness = proxy.map((_, i) => -residuals.spread(i));
  return [
    ...new Set([
      ...tailSample(proxy, confidences, FIRST.tail),
      ...worstFirst(nearness, FIRST.remotest),
      ...Array.from({ length: FIRST.random }, () => Math.floor(random.uniform() * proxy.length)),
    ]),
  ];
}

/** The most by which `value` differs from a number between the bounds, as a share of that number. */
function relativeError(value: number, least: number, most: number): number {
  if (least === most) return 0;
  if (least <= 0 && most >= 0) return Infinity;
  return Math.max(Math.abs(value / least - 1), Math.abs(value / most - 1));
}
