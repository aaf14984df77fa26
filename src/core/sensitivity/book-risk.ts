import { type Curve, type Curves, shiftedCurves } from "../market/curves/curve";
import { inShards, shardRanges } from "../shards";
import type { Task } from "../task";
import type { MarketState } from "../book/market-options";
import { type BookPricer, pricingsPerShard } from "../book/pricer";

/** Small enough for a rate or a volatility, and large beside the noise of a Bermudan's grid. */
const STEP = 1e-5;
/** A second difference magnifies that noise more. */
const GAMMA_STEP = 2e-4;

/** The market after a move of a given size. */
export type Move = (size: number) => MarketState;

/** For each move, the derivative of each of the pricer's values, by central differences over all workers. */
export function* derivatives(pricer: BookPricer, moves: readonly Move[]): Task<Float64Array[]> {
  pricer.allow(2 * moves.length);
  const ranges = shardRanges(moves.length, Math.ceil(pricingsPerShard(pricer) / 2));
  const parts = yield* inShards(ranges.length, function* (shard) {
    const chosen = moves.slice(...ranges[shard]);
    const found: Float64Array[] = [];
    for (const move of chosen) {
      const up = yield* pricer.values(move(STEP));
      const down = yield* pricer.values(move(-STEP));
      found.push(up.map((value, i) => (value - down[i]) / (2 * STEP)));
      yield { fraction: found.length / chosen.length };
    }
    return found;
  });
  return parts.flat();
}

export function* secondDerivatives(pricer: BookPricer, move: Move): Task<Float64Array> {
  const up = yield* pricer.values(move(GAMMA_STEP));
  const middle = yield* pricer.values(move(0));
  const down = yield* pricer.values(move(-GAMMA_STEP));
  return middle.map((value, i) => (up[i] - 2 * value + down[i]) / GAMMA_STEP ** 2);
}

export function parallelMove(curves: Curves): Move {
  return (size) => ({ curves: shiftedCurves(curves, size) });
}

export function volatilityMove(curves: Curves): Move {
  return (size) => ({ curves, movedVol: (vol) => Math.max(vol + size, 0) });
}

/** For each pillar of either curve, in order: the rise of the zero rate there, on whichever curves have it. */
export function pillarMoves({ discount, projection }: Curves): { time: number; move: Move }[] {
  const times = new Set([discount, projection].flatMap(({ pillars }) => Array.from(pillars)));
  const raised = (curve: Curve, time: number, size: number): Curve =>
    curve.shifted(Array.from(curve.pillars, (pillar) => (pillar === time ? size : 0)));
  return [...times]
    .sort((a, b) => a - b)
    .map((time) => ({
      time,
      move(size) {
        const moved = raised(discount, time, size);
        return {
          curves: { discount: moved, projection: projection === discount ? moved : raised(projection, time, size) },
        };
      },
    }));
}
