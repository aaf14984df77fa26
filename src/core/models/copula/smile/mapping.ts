// A bespoke pool takes the index's base correlations at equivalent strikes (Baheti and Morgan, 2007). Losses that are
// already paid count in neither pool.

import { findRootInSteps } from "../../../math/roots";
import type { Task } from "../../../task";
import { contractStrike, liveRangeOf, liveStrike } from "../live-range";
import { cappedLosses, expectedLoss, lossRange } from "../loss-distribution";
import type { Cdo } from "../tranche-terms";

const STRIKE_TOLERANCE = 1e-12;

/** The bespoke's strike for one point of the index's smile. Both pools must have some risk. */
export type StrikeMapping = (index: Cdo, bespoke: Cdo, strike: number, correlation: number) => number | Task<number>;

/** At the money: the same multiple of the pool's expected loss. */
export const byExpectedLoss: StrikeMapping = (index, bespoke, strike) =>
  contractStrike(bespoke, (liveStrike(index, strike) * expectedLoss(bespoke)) / expectedLoss(index));

/** Tranche loss proportion: the base tranche bears the same share of the pool's expected loss. */
export const byLossProportion: StrikeMapping = function* (index, bespoke, strike, correlation) {
  function* shareBorne(cdo: Cdo, detach: number): Task<number> {
    const [capped] = yield* cappedLosses(cdo, Float64Array.of(detach), correlation);
    return capped / (liveRangeOf(cdo).width * expectedLoss(cdo));
  }
  const share = yield* shareBorne(index, strike);
  const [low, high] = [contractStrike(bespoke, 0), lossRange(bespoke).largest];
  if (share <= 0) return low;
  if (share >= 1 || strike >= lossRange(index).largest) return high;
  const excess = function* (detach: number): Task<number> {
    return (yield* shareBorne(bespoke, detach)) - share;
  };
  return yield* findRootInSteps(excess, { low, high, atLow: -share, atHigh: 1 - share }, STRIKE_TOLERANCE);
};
