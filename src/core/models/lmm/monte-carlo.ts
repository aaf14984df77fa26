import { normalCdf } from "../../math/normal";
import { RandomStream } from "../../math/random";
import { dot } from "../../math/vectors";
import { inShards, shardRanges, type Task } from "../../task";
import { frozenDeviation, shiftedBlack } from "./approximation";
import type { MarketModel } from "./model";
import { MarketPaths } from "./paths";
import type { GridRate, RateOption } from "./rate";
import { eachStretch, factorVols } from "./volatility";

export interface Estimate {
  readonly price: number;
  readonly standardError: number;
}

/** Paths that step together. */
const BLOCK = 256;
/** A lognormal twin with more variance than this has its mean in a tail that the paths do not reach. */
const TAME_VARIANCE = 2.5;

/**
 * A rate's twin, which runs on the same Brownian moves: its annuity over the numeraire, and its rate plus the shift,
 * are lognormal with today's weights. An option on it is worth exactly Black's price, so it is a control variate.
 */
interface Twin {
  readonly rate: GridRate;
  /** By period: the volatility by factor of the rate's logarithm, and of the annuity's. Empty if they are too wild. */
  readonly vols: readonly (readonly [Float64Array, Float64Array])[];
  /** Of the rate's logarithm at expiry. */
  readonly deviation: number;
  readonly rateDrift: number;
  readonly annuityDrift: number;
  readonly options: { trade: number; strike: number; chance: number }[];
}

function twinOf(model: MarketModel, rate: GridRate): Twin {
  const { grid, factors } = model;
  const { first, size, slopes, annuitySlopes } = rate;
  const rateWeights = slopes.map((slope) => slope / (rate.forward + rate.shift));
  const annuityWeights = Float64Array.from({ length: first + size }, (_, i) =>
    i < first ? -grid.elasticity(i) : annuitySlopes[i - first],
  );
  const vols: [Float64Array, Float64Array][] = [];
  let [rateVariance, covariance, annuityVariance] = [0, 0, 0];
  eachStretch(grid, 0, rate.expiry, (index, years) => {
    // Values are held in the bond to the running period's end, on which the running forward's own rate has no hold.
    const live = annuityWeights.slice(index);
    live[0] += grid.elasticity(index);
    const rateVol = factorVols(model, index, first, rateWeights, new Float64Array(factors.count));
    const annuityVol = factorVols(model, index, index, live, new Float64Array(factors.count));
    vols[index] = [rateVol, annuityVol];
    rateVariance += years * dot(rateVol, rateVol);
    covariance += years * dot(rateVol, annuityVol);
    annuityVariance += years * dot(annuityVol, annuityVol);
  });
  const isTame = Math.max(rateVariance, annuityVariance) < TAME_VARIANCE;
  return {
    rate,
    deviation: frozenDeviation(model, rate),
    vols: isTame ? vols : [],
    rateDrift: isTame ? -covariance - rateVariance / 2 : 0,
    annuityDrift: isTame ? -annuityVariance / 2 : 0,
    options: [],
  };
}

/**
 * The price of each trade, a sum of options, on one set of paths. What is simulated is the call less its twin, hedged
 * with the swap less its twin. The put is the call less the swap, so parity is exact.
 */
export function* simulatedPrices(
  model: MarketModel,
  trades: readonly (readonly RateOption[])[],
  { paths, seed }: { readonly paths: number; readonly seed: number },
): Task<Estimate[]> {
  const byRate = new Map<GridRate, Twin>();
  const [known, intrinsic] = [new Float64Array(trades.length), new Float64Array(trades.length)];
  for (const [trade, options] of trades.entries()) {
    for (const option of options) {
      const { rate, strike } = option;
      if (!byRate.has(rate)) byRate.set(rate, twinOf(model, rate));
      const twin = byRate.get(rate)!;
      const { deviation } = twin;
      const moneyness = Math.log((rate.forward + rate.shift) / Math.max(strike + rate.shift, 0));
      const chance = deviation > 0 ? normalCdf(moneyness / deviation) : Number(rate.forward > strike);
      known[trade] += rate.annuity * shiftedBlack(option, twin.vols.length > 0 ? deviation : 0);
      twin.options.push({ trade, strike, chance });
      intrinsic[trade] += rate.annuity * shiftedBlack(option, 0);
    }
    yield;
  }
  const twins = [...byRate.values()].sort((one, other) => one.rate.expiry - other.rate.expiry);
  const runs = shardRanges(paths, 2 * BLOCK);
  const shards = yield* inShards(runs.length, (shard) =>
    sumsOver(model, twins, trades.length, runs[shard][1] - runs[shard][0], new RandomStream(seed, shard)),
  );
  return trades.map((_, trade) => {
    const [sum, squares] = [0, 1].map((power) => shards.reduce((all, sums) => all + sums[2 * trade + power], 0));
    return {
      price: Math.max(known[trade] + sum / paths, intrinsic[trade]),
      standardError: Math.sqrt(Math.max(squares - (sum * sum) / paths, 0) / (paths - 1) / paths),
    };
  });
}

/** The work on one path, in steps of one forward or twin by one factor. */
export function pathWork(model: MarketModel, trades: readonly (readonly RateOption[])[]): number {
  const options = trades.flat();
  const rates = [...new Set(options.map(({ rate }) => rate))];
  const expiries = [...new Set(rates.map(({ expiry }) => expiry))];
  const forwards = rates.reduce((most, { first, size }) => Math.max(most, first + size), 0);
  const steps = Math.ceil(Math.max(...expiries) / model.longestStep) + expiries.length;
  return steps * (forwards + rates.length) * model.factors.count + options.length;
}

/** For each trade, the sum over the paths of its value less its controls, and then the sum of the squares. */
function* sumsOver(
  model: MarketModel,
  twins: readonly Twin[],
  trades: number,
  paths: number,
  random: RandomStream,
): Task<Float64Array> {
  const sums = new Float64Array(2 * trades);
  const last = twins.reduce((most, { rate }) => Math.max(most, rate.first + rate.size - 1), 0);
  const factors = model.factors.count;
  const values = Array.from({ length: trades }, () => new Float64Array(BLOCK));
  const logs = twins.map(() => [new Float64Array(BLOCK), new Float64Array(BLOCK)] as const);
  const [floating, annuity] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  for (let done = 0; done < paths; done += BLOCK) {
    const size = Math.min(BLOCK, paths - done);
    const states = new MarketPaths(model, size, last);
    for (const array of [...values, ...logs.flat()]) array.fill(0);
    for (const [next, twin] of twins.entries()) {
      const { rate } = twin;
      states.advance(rate.expiry, random, (index, moves) => {
        for (let i = next; i < twins.length; i++)
          twins[i].vols[index]?.forEach((vol, which) => addMoves(logs[i][which], vol, moves, size, factors));
      });
      states.deflatedWorth(rate.floatingLadder, floating);
      states.deflatedWorth(rate.annuityLadder, annuity);
      const [rateLogs, annuityLogs] = logs[next];
      for (let path = 0; path < size; path++) {
        const twinAnnuity = rate.annuity * Math.exp(annuityLogs[path] + twin.annuityDrift);
        const twinRate = (rate.forward + rate.shift) * Math.exp(rateLogs[path] + twin.rateDrift) - rate.shift;
        for (const { trade, strike, chance } of twin.options) {
          const swap = floating[path] - strike * annuity[path];
          const twinSwap = twinAnnuity * (twinRate - strike);
          values[trade][path] += Math.max(swap, 0) - Math.max(twinSwap, 0) - chance * (swap - twinSwap);
        }
      }
      yield { fraction: (done + (size * (next + 1)) / twins.length) / paths };
    }
    values.forEach((value, trade) => {
      for (let path = 0; path < size; path++) {
        sums[2 * trade] += value[path];
        sums[2 * trade + 1] += value[path] ** 2;
      }
    });
  }
  return sums;
}

function addMoves(logs: Float64Array, vol: Float64Array, moves: Float64Array, size: number, factors: number): void {
  for (let f = 0; f < factors; f++) {
    const loading = vol[f];
    for (let path = 0; path < size; path++) logs[path] += loading * moves[path * factors + f];
  }
}
