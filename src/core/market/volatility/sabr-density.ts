// The density that a smile implies is ∂²C/∂K² (Breeden and Litzenberger, 1978). Where it is negative, a butterfly is an
// arbitrage.

import { normalDensity } from "../../math/normal";
import { hasLowerBound, type SabrSmile } from "./sabr";

/** The second derivative of the undiscounted call price in the strike. */
export function sabrDensity(smile: SabrSmile, strike: number, forward: number): number {
  smile.vol(strike, forward);
  const { flat, factor } = densityParts(smile, strike, forward);
  return flat * factor;
}

/** The density under a flat smile, and the factor that the smile's slope and curvature put on it. */
function densityParts(smile: SabrSmile, strike: number, forward: number): { flat: number; factor: number } {
  const { quoting, expiry, parameters } = smile;
  const deviationAt = (rate: number): number => smile.expansion(rate, forward) * Math.sqrt(expiry);
  const w = deviationAt(strike);
  if (!(w > 0)) return { flat: 0, factor: -1 };
  const k = strike + quoting.shift;
  const isNormal = quoting.type === "normal";
  const step = 1e-3 * Math.min(isNormal ? w : w * k, hasLowerBound(quoting, parameters.beta) ? k : Infinity);
  const [below, above] = [deviationAt(strike - step), deviationAt(strike + step)];
  const [slope, bend] = [(above - below) / (2 * step), (above - 2 * w + below) / (step * step)];
  if (isNormal) {
    const d = (forward - strike) / w;
    return { flat: normalDensity(d) / w, factor: (1 + d * slope) ** 2 + w * bend };
  }
  const d1 = Math.log((forward + quoting.shift) / k) / w + w / 2;
  const d2 = d1 - w;
  return {
    flat: normalDensity(d2) / (k * w),
    factor: 1 + 2 * d1 * k * slope + k * k * (d1 * d2 * slope * slope + w * bend),
  };
}

/** The search covers this many at-the-money standard deviations each way, in this many steps. */
const REACH = 6;
const STEPS = 240;
/** And, where rates have a lower bound, no more than this factor either way from the shifted forward. */
const WIDEST_RATIO = 1000;

export type StrikeRange = readonly [from: number, to: number];

/** The ranges of strikes in which the density is negative, or the expansion itself is. */
export function negativeDensity(smile: SabrSmile, forward: number): StrikeRange[] {
  const { quoting, expiry, parameters } = smile;
  const level = forward + quoting.shift;
  const reach = REACH * smile.vol(forward, forward) * Math.sqrt(expiry);
  if (reach === 0) return [];
  const logReach = Math.min(quoting.type === "normal" ? reach / level : reach, Math.log(WIDEST_RATIO));
  const strikeAt = hasLowerBound(quoting, parameters.beta)
    ? (x: number): number => level * Math.exp(x * logReach) - quoting.shift
    : (x: number): number => forward + x * reach;
  const isNegative = (x: number): boolean => densityParts(smile, strikeAt(x), forward).factor < 0;

  let inside = isNegative(-1);
  const edges = inside ? [-1] : [];
  for (let i = 1; i <= STEPS; i++) {
    let [low, high] = [(2 * (i - 1)) / STEPS - 1, (2 * i) / STEPS - 1];
    if (isNegative(high) === inside) continue;
    while (high - low > 1e-8) {
      const middle = (low + high) / 2;
      if (isNegative(middle) === inside) low = middle;
      else high = middle;
    }
    edges.push(high);
    inside = !inside;
  }
  if (inside) edges.push(1);
  return edges.flatMap((x, i) => (i % 2 === 0 ? [[strikeAt(x), strikeAt(edges[i + 1])] as const] : []));
}
