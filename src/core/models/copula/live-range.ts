// A contract's strikes stay as they were written. Defaults eat them from below, and recoveries from above, so a
// seasoned base tranche is a fresh one on the live names, at a restated strike and on a smaller notional.

/** Where the live names' notional lies among the contract's strikes. */
export interface LiveRange {
  /** The loss that is already paid. */
  readonly from: number;
  readonly width: number;
}

interface Seasoned {
  readonly live?: LiveRange;
}

const WHOLE: LiveRange = { from: 0, width: 1 };
/** A strike this near an end of the range is that end but for rounding. */
const ROUNDING = 1e-12;

export function liveRangeOf({ live = WHOLE }: Seasoned): LiveRange {
  return live;
}

/** A contract's strike as a share of the live names' notional, from 0 to 1. */
export function liveStrike({ live }: Seasoned, strike: number): number {
  if (!live) return strike;
  const share = (strike - live.from) / live.width;
  return share < ROUNDING ? 0 : share > 1 - ROUNDING ? 1 : share;
}

/** The contract's strike at a share of the live names' notional. */
export function contractStrike(cdo: Seasoned, share: number): number {
  const { from, width } = liveRangeOf(cdo);
  return from + width * share;
}

/** What is left of a tranche, as a share of its original notional. */
export function outstandingShare(cdo: Seasoned, tranche: { attach: number; detach: number }): number {
  const { attach, detach } = tranche;
  const left = liveRangeOf(cdo).width * (liveStrike(cdo, detach) - liveStrike(cdo, attach));
  return left > (detach - attach) * (1 - ROUNDING) ? 1 : left / (detach - attach);
}
