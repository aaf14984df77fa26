// A call on a normal forward is worth (F − K)·N(d) + σ√T·n(d), with d = (F − K)/(σ√T) (Bachelier, 1900).

import { millsRatio, normalDensity, SQRT_TWO_PI } from "../../math/normal";
import type { Side } from "./strike";

export interface EuropeanOption {
  readonly forward: number;
  readonly strike: number;
  /** Years. */
  readonly expiry: number;
  readonly vol: number;
  readonly side: Side;
}

/** Beyond this many standard deviations the normal density is 0 in floating point. */
export const FARTHEST = 40;

/** Undiscounted value under a normal forward. */
export function bachelier({ forward, strike, expiry, vol, side }: EuropeanOption): number {
  const gap = forward - strike;
  return Math.max(side * gap, 0) + bachelierTimeValue(Math.abs(gap), vol * Math.sqrt(expiry));
}

/** v·(n(d) − d·N(−d)), for the gap |F − K|, the deviation v = σ√T and d = gap/v. */
export function bachelierTimeValue(gap: number, deviation: number): number {
  if (gap >= FARTHEST * deviation) return 0;
  const d = gap / deviation;
  return deviation * (1 - d * millsRatio(d)) * normalDensity(d);
}

/** The σ√T that gives a time value above 0. Halley's method on ln(value) against ln(σ√T) takes two or three steps. */
export function bachelierDeviation(gap: number, timeValue: number): number {
  const target = Math.log(timeValue) + Math.log(SQRT_TWO_PI);
  let deviation = SQRT_TWO_PI * (timeValue + gap / 2);
  if (timeValue < 0.05 * gap) {
    // In the wings the value is near gap·n(d)/d³.
    const square = 2 * (Math.log(gap) - target);
    deviation = gap / Math.sqrt(square - 3 * Math.log(square) + 1.4);
  }
  for (let i = 0; i < 20; i++) {
    const d = gap / deviation;
    const ratio = millsRatio(d);
    const share = 1 - d * ratio;
    const miss = Math.log(deviation * share) - 0.5 * d * d - target;
    const step = (miss * share) / (1 + 0.5 * miss * d * (ratio - d * share));
    deviation *= Math.exp(-step);
    if (Math.abs(step) < 1e-6) break;
  }
  return deviation;
}
