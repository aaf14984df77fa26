import { countAtMost } from "../../math/search";
import { intrinsicValue } from "../quoting/implied";
import type { SurfaceKind } from "./moneyness";
import type { SurfaceQuotes, Underlying } from "./quotes";

export const ARBITRAGES = ["butterfly", "spread", "calendar"] as const;

/** A quote that is dearer than other options whose payoff is never less than its own. */
export interface Violation {
  readonly type: (typeof ARBITRAGES)[number];
  readonly quote: number;
  /** What selling it and buying those pays today, per unit. */
  readonly amount: number;
}

/** One underlying's prices. For an asset, strikes are shares of the forward, and prices of the discounted forward. */
interface Ladder {
  readonly underlying: Underlying;
  readonly quotes: readonly number[];
  readonly strikes: readonly number[];
  /** Of calls, then of puts. */
  readonly prices: readonly (readonly number[])[];
  readonly unit: number;
}

/** Strikes this close are one, and a gain below this many units is rounding. */
const [SAME_STRIKE, ROUNDING] = [1e-10, 1e-12];

function laddersOf(all: SurfaceQuotes, isAsset: boolean): Ladder[] {
  return all.slices().map(({ from, to }) => {
    const underlying = all.underlyings[from];
    const level = isAsset ? underlying.forward : 1;
    const unit = isAsset ? level * underlying.options[0].annuity : 1;
    const quotes = Array.from({ length: to - from }, (_, i) => from + i)
      .filter((quote) => all.weights?.[quote] !== 0)
      .filter((quote, i, list) => i === 0 || all.strikes[quote] - all.strikes[list[i - 1]] > SAME_STRIKE * level);
    const timeValues = quotes.map((quote) => all.price(quote, all.values[quote]));
    const prices = ([1, -1] as const).map((side) =>
      quotes.map((quote, i) => (timeValues[i] + intrinsicValue(underlying.options, all.strikes[quote], side)) / unit),
    );
    return { underlying, quotes, strikes: quotes.map((quote) => all.strikes[quote] / level), prices, unit };
  });
}

/** The price of the mix of two options whose mean strike is `strike`. Payoffs are convex, so it is an upper bound. */
function chord({ strikes, prices }: Ladder, side: number, left: number, right: number, strike: number): number {
  const share = left === right ? 0 : (strike - strikes[left]) / (strikes[right] - strikes[left]);
  return (1 - share) * prices[side][left] + share * prices[side][right];
}

/** How much dearer a quote is than the first later expiry that has strikes on both sides of it. */
function calendarGain(ladders: readonly Ladder[], index: number, i: number): number {
  const { strikes, prices, underlying } = ladders[index];
  const last = underlying.options.length - 1;
  for (let next = index + 1; next < ladders.length; next++) {
    const later = ladders[next];
    const left = countAtMost(later.strikes, strikes[i] + SAME_STRIKE) - 1;
    const right = strikes[i] - later.strikes[left] <= SAME_STRIKE ? left : left + 1;
    // A longer cap covers a shorter only if it has the same caplets.
    const { options } = later.underlying;
    const isNested = options.length === 1 || Math.abs(options[last].expiry - underlying.options[last].expiry) < 1e-9;
    if (left < 0 || right === later.strikes.length || !isNested) continue;
    const gains = [0, 1].map((side) => prices[side][i] - chord(later, side, left, right, strikes[i]));
    return Math.max(...gains);
  }
  return 0;
}

/**
 * Butterflies and spreads along each smile; and calendars for assets, at one share of the forward, and for caps, at
 * one strike. Swaptions and inflation caplets of different expiries are on different underlyings, and bound nothing.
 * @param tolerance Gains up to this, in price, are not reported.
 */
export function findArbitrage(kind: SurfaceKind, all: SurfaceQuotes, tolerance: number): Violation[] {
  const isAsset = kind === "equity" || kind === "fx";
  const ladders = laddersOf(all, isAsset);
  const violations: Violation[] = [];
  ladders.forEach((ladder, index) => {
    const { quotes, strikes, prices, unit } = ladder;
    const [calls, puts] = prices;
    quotes.forEach((quote, i) => {
      const [hasLower, hasHigher] = [i > 0, i + 1 < quotes.length];
      const cheaperSide = Number(puts[i] < calls[i]);
      const gains = {
        butterfly:
          hasLower && hasHigher ? prices[cheaperSide][i] - chord(ladder, cheaperSide, i - 1, i + 1, strikes[i]) : 0,
        spread: Math.max(hasLower ? calls[i] - calls[i - 1] : 0, hasHigher ? puts[i] - puts[i + 1] : 0),
        calendar: isAsset || kind === "cap" ? calendarGain(ladders, index, i) : 0,
      };
      for (const type of ARBITRAGES)
        if (gains[type] > Math.max(ROUNDING, tolerance / unit))
          violations.push({ type, quote, amount: gains[type] * unit });
    });
  });
  return violations;
}
