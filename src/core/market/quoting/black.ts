// A call on a lognormal forward is worth F·N(d₁) − K·N(d₂), with d = ln(F/K)/(σ√T) ± σ√T/2 (Black, 1976).

import { millsRatio, normalCdf, normalDensity } from "../../math/normal";
import { bachelierDeviation, type EuropeanOption, FARTHEST } from "./bachelier";

/** Undiscounted value under a lognormal forward. The forward and the strike are above 0: add any shift first. */
export function black({ forward, strike, expiry, vol, side }: EuropeanOption): number {
  return Math.max(side * (forward - strike), 0) + blackTimeValue(forward, strike, vol * Math.sqrt(expiry));
}

/** The value of whichever of the call and the put is out of the money, for the deviation σ√T. */
export function blackTimeValue(forward: number, strike: number, deviation: number): number {
  return Math.sqrt(forward * strike) * scaledValue(logDistance(forward, strike), deviation);
}

/**
 * The σ√T that gives a time value above 0 and below both the forward and the strike. Bachelier's deviation for the same
 * scaled value is a close lower bound, and from there Newton's method on ln(value) against ln(σ√T) rises to the root.
 */
export function blackDeviation(forward: number, strike: number, timeValue: number): number {
  const x = logDistance(forward, strike);
  const target = timeValue / Math.sqrt(forward * strike);
  let deviation = bachelierDeviation(x, target);
  for (let i = 0; i < 100; i++) {
    const [a, t] = [x / deviation, deviation / 2];
    const logVega = Math.log(normalDensity(0)) - 0.5 * (a * a + t * t);
    const valuePerVega = isSaturating(a, t) ? scaledValue(x, deviation) / Math.exp(logVega) : millsDifference(a, t);
    const miss = isSaturating(a, t)
      ? Math.log(target / scaledValue(x, deviation))
      : Math.log(target) - Math.log(valuePerVega) - logVega;
    const step = (miss * valuePerVega) / deviation;
    // At the upper bound rounding alone is left to miss by.
    if (t > 1 && miss < Number.EPSILON) break;
    deviation *= Math.exp(step);
    if (step < 1e-9) break;
  }
  return deviation;
}

/** |ln(F/K)|, with full relative accuracy near the money. */
function logDistance(forward: number, strike: number): number {
  return Math.log1p(Math.abs(forward - strike) / Math.min(forward, strike));
}

const SMALL_HALF_DEVIATION = 0.25;

/** Whether the value is a large share of its upper bound, so that the textbook formula cancels no digits. */
function isSaturating(a: number, t: number): boolean {
  return t > a && t >= SMALL_HALF_DEVIATION;
}

/** The time value over √(FK), for x = |ln(F/K)|. */
function scaledValue(x: number, deviation: number): number {
  if (x >= FARTHEST * deviation) return 0;
  const a = x / deviation;
  const t = deviation / 2;
  if (isSaturating(a, t)) return Math.exp(-x / 2) * normalCdf(t - a) - Math.exp(x / 2) * normalCdf(-t - a);
  return normalDensity(Math.sqrt(a * a + t * t)) * millsDifference(a, t);
}

/** R(a − t) − R(a + t) for Mills' ratio R. For small t it is Taylor's series, in which nothing cancels. */
function millsDifference(a: number, t: number): number {
  if (t >= SMALL_HALF_DEVIATION || a * t > 1) return millsRatio(a - t) - millsRatio(a + t);
  // The terms are tᵏMₖ/k!, where Mₖ = |R⁽ᵏ⁾(a)| and Mₖ₊₁ = k·Mₖ₋₁ − a·Mₖ.
  let even = millsRatio(a);
  let odd = t * (1 - a * even);
  let sum = odd;
  for (let k = 2; k < 24 && Math.abs(odd) > 1e-17 * sum; k += 2) {
    even = (t * (t * even - a * odd)) / k;
    odd = (t * (t * odd - a * even)) / (k + 1);
    sum += odd;
  }
  return 2 * sum;
}

/** E[(X + Y)⁺] for two amounts with these means, whose ratio is lognormal with this deviation. */
export function exchangeValue(first: number, second: number, deviation: number): number {
  const intrinsic = Math.max(first + second, 0);
  return first * second < 0 ? intrinsic + blackTimeValue(Math.abs(first), Math.abs(second), deviation) : intrinsic;
}
