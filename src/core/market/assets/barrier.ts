// Calls and puts with one barrier, watched continuously, with no rebate (Merton, 1973; Reiner and Rubinstein, 1991).
// The log of the spot is a Brownian motion y with mean m and variance v at the expiry. By reflection in a barrier b > 0,
// the chance that it has touched b and ends below a ≤ b is exp(2mb/v)·N((a − 2b − m)/√v).

import { millsRatio, normalCdf, normalDensity } from "../../math/normal";
import { blackTimeValue } from "../quoting/black";
import type { Side } from "../quoting/strike";

export const KNOCKS = ["up-in", "up-out", "down-in", "down-out"] as const;
export type Knock = (typeof KNOCKS)[number];

export interface Barrier {
  readonly level: number;
  /** 1 if the spot rises to it, and −1 if it falls to it. */
  readonly direction: 1 | -1;
  /** Whether a touch brings the option to life. Otherwise it ends it. */
  readonly knocksIn: boolean;
}

export function barrierAt(level: number, knock: Knock): Barrier {
  return { level, direction: knock.startsWith("up") ? 1 : -1, knocksIn: knock.endsWith("in") };
}

/** Whether a spot is at the barrier or past it. */
export function touches(spot: number, { level, direction }: Barrier): boolean {
  return direction * (spot - level) >= 0;
}

/**
 * The undiscounted value, if the barrier was not touched before now. A spot that touches it has knocked. The drift from
 * the spot to the forward is taken to build up in step with the variance. It allocates nothing.
 * @param variance σ²T, which may be 0.
 */
export function barrierValue(
  spot: number,
  forward: number,
  strike: number,
  variance: number,
  side: Side,
  barrier: Barrier,
): number {
  const { level, direction, knocksIn } = barrier;
  const deviation = Math.sqrt(variance);
  if (variance === 0 || touches(spot, barrier)) {
    const isAlive = knocksIn === (touches(spot, barrier) || touches(forward, barrier));
    return isAlive ? Math.max(side * (forward - strike), 0) + blackTimeValue(forward, strike, deviation) : 0;
  }

  // Logs are turned so that the barrier lies above, at b. The option pays where y ends between `from` and `to`.
  const b = direction * Math.log(level / spot);
  const k = direction * Math.log(strike / spot);
  const from = side === direction ? k : -Infinity;
  const to = side === direction ? Infinity : k;
  const drift = direction * Math.log(forward / spot);
  const half = (direction * variance) / 2;
  const inAsset = chanceOfPayment(from, to, b, drift + half, deviation, knocksIn);
  const inCash = chanceOfPayment(from, to, b, drift - half, deviation, knocksIn);
  return Math.max(side * (forward * inAsset - strike * inCash), 0);
}

/** The chance that y ends between `from` and `to`, having touched b, or never having touched it. */
function chanceOfPayment(
  from: number,
  to: number,
  b: number,
  mean: number,
  deviation: number,
  isTouched: boolean,
): number {
  const top = Math.min(to, b);
  const returned = from < top ? touchedBelow(top, b, mean, deviation) - touchedBelow(from, b, mean, deviation) : 0;
  return isTouched
    ? chanceBetween(Math.max(from, b), to, mean, deviation) + returned
    : chanceBetween(from, top, mean, deviation) - returned;
}

/** Taken from the nearer tail, so that a small chance keeps its digits. */
function chanceBetween(from: number, to: number, mean: number, deviation: number): number {
  if (from >= to) return 0;
  return from > mean
    ? normalCdf((mean - from) / deviation) - normalCdf((mean - to) / deviation)
    : normalCdf((to - mean) / deviation) - normalCdf((from - mean) / deviation);
}

/** Past this the reflection's weight may overflow, as it does at a tiny variance, and is merged with the normal tail. */
const LARGEST_EXPONENT = 300;

function touchedBelow(a: number, b: number, mean: number, deviation: number): number {
  if (a === -Infinity) return 0;
  const variance = deviation * deviation;
  const exponent = (2 * mean * b) / variance;
  const z = (2 * b + mean - a) / deviation;
  if (exponent < LARGEST_EXPONENT) return Math.exp(exponent) * normalCdf(-z);
  return normalDensity((a - mean) / deviation) * Math.exp((-2 * b * (b - a)) / variance) * millsRatio(z);
}
