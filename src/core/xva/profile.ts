import { sampleQuantiles } from "../math/quantiles";
import { type Sample, sampleOf } from "../math/sample";
import { addScaled } from "../math/vectors";
import { inShards, shardRanges } from "../shards";
import { stage, type Task } from "../task";
import { scratch } from "./block";
import { NettedBook } from "./netting";
import type { Counterparty, Simulation } from "./simulation";
import { blockCount, type Span, walk } from "./path-sweep";

/** The book's exposure at one date, and the quantiles of that or of its value. */
export interface ProfilePoint {
  readonly time: number;
  readonly positive: Sample;
  readonly discountedPositive: Sample;
  readonly negative: Sample;
  readonly discountedNegative: Sample;
  readonly value: Sample;
  readonly quantiles: readonly number[];
}

export interface Profile {
  readonly points: readonly ProfilePoint[];
  readonly lastPayment: number;
}

/** Paths × dates × trades. */
const WORK_PER_RUN = 2_000_000;

/**
 * Quantiles need all paths at once, so workers share the dates. Unless it may jump there, each must first take its
 * paths to its own dates, which pays only as far as there are trades to value.
 */
export function runsOfDates(paths: number, dates: number, trades: number, mayJump: boolean): Span[] {
  return shardRanges(dates, Math.ceil(WORK_PER_RUN / (paths * trades)), mayJump ? 16 : Math.min(2 + (trades >> 5), 16));
}

/** @param levels Rising. */
export function* exposureProfile(
  simulation: Simulation,
  counterparties: readonly Counterparty[],
  levels: readonly number[],
  quantilesOf: "positive" | "value" = "positive",
): Task<Profile> {
  const book = yield* stage(NettedBook.of(simulation, counterparties), 0, 0);
  const trades = counterparties.reduce((sum, { rows }) => sum + rows.length, 0);
  const runs = runsOfDates(simulation.paths, book.route.dates.length, trades, simulation.isDirect);
  const shards = yield* inShards(runs.length, function* (run) {
    const points: ProfilePoint[] = [];
    const [positive, negative, value, discounts, product] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(simulation.paths),
    );
    const [ofPositive, ofNegative, ofValue] = scratch(3);
    const discounted = (values: Float64Array): Sample => {
      for (let path = 0; path < values.length; path++) product[path] = discounts[path] * values[path];
      return sampleOf(product);
    };
    const part = { blocks: [0, blockCount(simulation)] as const, dates: runs[run] };
    yield* walk(simulation, book.route, part, function* (date, blocks) {
      const parties = book.exposuresAt(date);
      for (const sums of [positive, negative, value]) sums.fill(0);
      for (const block of blocks) {
        block.paths.discounts(block.partOf(discounts));
        for (const exposures of parties) {
          yield* exposures(block, { positive: ofPositive, negative: ofNegative, value: ofValue });
          addScaled(block.partOf(positive), 1, ofPositive, block.size);
          addScaled(block.partOf(negative), 1, ofNegative, block.size);
          addScaled(block.partOf(value), 1, ofValue, block.size);
        }
      }
      points.push({
        time: book.route.dates[date],
        positive: sampleOf(positive),
        discountedPositive: discounted(positive),
        negative: sampleOf(negative),
        discountedNegative: discounted(negative),
        value: sampleOf(value),
        quantiles: sampleQuantiles(quantilesOf === "value" ? value : positive, levels),
      });
    });
    return points;
  });
  return { points: shards.flat(), lastPayment: book.portfolio.lastPayment };
}

/** The highest expected exposure so far, at each date. */
export function effectiveExposures({ points }: Profile): number[] {
  let highest = 0;
  return points.map(({ positive }) => (highest = Math.max(highest, positive.mean)));
}

/** The mean over the first year, or over a shorter life, of figures that each hold for the step up to their date. */
export function firstYearMean({ points, lastPayment }: Profile, figures: readonly number[]): number {
  const end = Math.min(1, lastPayment, points[points.length - 1].time);
  if (end === 0) return figures[0];
  let sum = 0;
  for (let k = 1; k < points.length && points[k - 1].time < end; k++)
    sum += figures[k] * (Math.min(points[k].time, end) - points[k - 1].time);
  return sum / end;
}
