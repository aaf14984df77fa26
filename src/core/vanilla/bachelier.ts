import { normalCdf, normalDensity } from "../math/normal";
import type { Side } from "./strike";

export interface EuropeanOption {
  readonly forward: number;
  readonly strike: number;
  /** Years. */
  readonly expiry: number;
  readonly vol: number;
  readonly side: Side;
}

/** Undiscounted value under a normal forward: intrinsic value + v·(n(d) − d·N(−d)), with v = σ√T and d = |F − K|/v. */
export function bachelier({ forward, strike, expiry, vol, side }: EuropeanOption): number {
  const intrinsic = Math.max(side * (forward - strike), 0);
  const deviation = vol * Math.sqrt(expiry);
  if (deviation === 0) return intrinsic;
  const distance = Math.abs(forward - strike) / deviation;
  return intrinsic + deviation * Math.max(normalDensity(distance) - distance * normalCdf(-distance), 0);
}
