import { type BookPricer, pricingsPerShard } from "../book/pricer";
import { parallelShift } from "../market/curves/curve";
import { type Market, VOL_SHOCK, withPart } from "../market/market";
import { withRates, rateCurves } from "../market/market-data";
import type { VolType } from "../market/quoting/option";
import { CENTRAL_SLOPE, CURVATURE, differenced } from "../math/differences";
import { inShards, shardRanges, type Task } from "../task";
import { raisedAt } from "./flow-risk";

/** Small enough for a rate or a volatility, and large beside the noise of a Bermudan's grid. */
const STEP = 1e-5;
/** A second difference magnifies that noise more. */
const GAMMA_STEP = 2e-4;

/** The market after a move of a given size. */
export type Move = (size: number) => Market;

/** For each move, the derivative of each of the pricer's values, by central differences over all workers. */
export function* derivatives(pricer: BookPricer, moves: readonly Move[]): Task<Float64Array[]> {
  pricer.allow(2 * moves.length);
  const ranges = shardRanges(moves.length, Math.ceil(pricingsPerShard(pricer) / 2));
  const parts = yield* inShards(ranges.length, function* (shard) {
    const chosen = moves.slice(...ranges[shard]);
    const found: Float64Array[] = [];
    for (const move of chosen) {
      found.push(yield* differenced(CENTRAL_SLOPE, STEP, (size) => pricer.values(move(size))));
      yield { fraction: found.length / chosen.length };
    }
    return found;
  });
  return parts.flat();
}

export function secondDerivatives(pricer: BookPricer, move: Move): Task<Float64Array> {
  return differenced(CURVATURE, GAMMA_STEP, (size) => pricer.values(move(size)));
}

export function parallelMove(market: Market): Move {
  return (size) => withRates(market, (curve) => parallelShift(curve, size));
}

/** A lognormal volatility moves by a point where a normal one moves by a basis point. `size` is that of the type `measured`. */
export function volatilityMove(market: Market, measured: VolType): Move {
  const other = measured === "normal" ? 100 : 0.01;
  return (size) =>
    withPart(market, VOL_SHOCK, (vol, _, type) => Math.max(vol + (type === measured ? size : other * size), 0));
}

/** For each pillar of any curve of rates, in order: the rise of the zero rate there, on whichever curves have it. */
export function pillarMoves(market: Market): { time: number; move: Move }[] {
  const times = new Set(rateCurves(market).flatMap(({ pillars }) => Array.from(pillars)));

  return [...times]
    .sort((a, b) => a - b)
    .map((time) => ({
      time,
      move: (size: number) => withRates(market, (curve) => raisedAt(curve, time, size)),
    }));
}
