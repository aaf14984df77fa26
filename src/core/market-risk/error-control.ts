import { RandomStream } from "../math/random";
import { stage, type Task } from "../task";
import {
  type Confidences,
  type Measures,
  measuresOf,
  measuresOfSorted,
  rankOfValueAtRisk,
  tailWeights,
  worstFirst,
} from "./measures";
import type { ResidualModel } from "./residual-model";
import type { Revaluation } from "./revaluation";

export interface Target {
  readonly confidences: Confidences;
  /** The error allowed in each measure, as a share of it. */
  readonly tolerance: number;
}

export interface Estimate {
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
  { confidences, tolerance }: Target,
): Task<Estimate> {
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
    const [lows, highs] = [-1, 1].map((sign) => pnl.map((profit, i) => profit + sign * margins[i]).sort());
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
