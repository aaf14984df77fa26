// SABR: dF = α·(F + shift)^β dW and dα = ν·α dZ, with correlation ρ (Hagan, Kumar, Lesniewski and Woodward, 2002).

import { NoSolution } from "../../errors";
import { figure } from "../../format";
import { findRoot } from "../../math/roots";
import { belowShift, type Quoting } from "../quoting/option";
import type { Smile } from "./smile";

/** All but the level. */
export interface SabrShape {
  readonly beta: number;
  readonly rho: number;
  readonly nu: number;
}

export interface SabrParameters extends SabrShape {
  readonly alpha: number;
}

/** Hagan, Kumar, Lesniewski and Woodward's (2002) expansions. As the forward moves, the parameters are held. */
export class SabrSmile implements Smile {
  constructor(
    readonly quoting: Quoting,
    readonly expiry: number,
    readonly parameters: SabrParameters,
  ) {}

  vol(strike: number, forward: number): number {
    const vol = this.expansion(strike, forward);
    if (vol > 0) return vol;
    checkSabrDomain(this.quoting, this.parameters.beta, forward, strike);
    throw new NoSolution(
      `SABR's expansion has failed: at the strike ${figure(strike)} it gives a negative volatility, ${figure(vol)}. ` +
        `It needs a smaller nu, a weaker rho or a shorter expiry.`,
    );
  }

  /** The formula as it stands: it may be negative, and is NaN where the rates are too low for the model. */
  expansion(strike: number, forward: number): number {
    const { alpha, beta, rho, nu } = this.parameters;
    const { type, shift } = this.quoting;
    const volOfVol = ((2 - 3 * rho * rho) * nu * nu) / 24;
    if (type === "normal" && beta === 0)
      return alpha * zOverX((nu / alpha) * (forward - strike), rho) * (1 + volOfVol * this.expiry);

    const f = forward + shift;
    const k = strike + shift;
    if (!(f > 0 && k > 0)) return NaN;
    const log = Math.log(f / k);
    const mean = Math.sqrt(f * k);
    const local = alpha * mean ** (beta - 1);
    const curvature = type === "normal" ? -beta * (2 - beta) : (1 - beta) ** 2;
    const growth = 1 + ((curvature * local * local) / 24 + (rho * beta * nu * local) / 4 + volOfVol) * this.expiry;
    if (type === "lognormal") {
      const square = ((1 - beta) * log) ** 2;
      return (local * zOverX((nu / local) * log, rho) * growth) / (1 + square / 24 + (square * square) / 1920);
    }
    // α(1 − β)(F − K)/(F^(1−β) − K^(1−β)), in a form that holds at the money and at β = 1.
    const level = (local * mean * sinhOverX(log / 2)) / sinhOverX(((1 - beta) * log) / 2);
    return level * zOverX((nu * (f - k)) / (local * mean), rho) * growth;
  }
}

/** Only the normal formula with β = 0 takes any rate. */
export function hasLowerBound({ type }: Quoting, beta: number): boolean {
  return type === "lognormal" || beta > 0;
}

export function checkSabrDomain(quoting: Quoting, beta: number, forward: number, strike: number): void {
  if (hasLowerBound(quoting, beta) && Math.min(forward, strike) + quoting.shift <= 0)
    throw belowShift(forward, strike, quoting.shift, "this SABR model", "or normal volatilities with beta=0");
}

function sinhOverX(x: number): number {
  return x === 0 ? 1 : Math.sinh(x) / x;
}

/** z/x(z), with x = ln((√(1 − 2ρz + z²) + z − ρ)/(1 − ρ)), which is odd under (z, ρ) → (−z, −ρ). */
function zOverX(signedZ: number, signedRho: number): number {
  const z = Math.abs(signedZ);
  const rho = signedZ < 0 ? -signedRho : signedRho;
  if (z < 1e-6) return 1 - (rho * z) / 2 + ((2 - 3 * rho * rho) * z * z) / 12;
  const root = Math.sqrt((z - rho) ** 2 + (1 - rho) * (1 + rho));
  // The logarithm's argument, and that less 1, in forms that subtract no near-equal numbers.
  const argument = z >= rho ? (root + z - rho) / (1 - rho) : (1 + rho) / (root + rho - z);
  return z / Math.log1p((z * (argument + 1)) / (root + 1));
}

/** The smallest α above 0 that gives `atmVol` at the money, where the expansion is a cubic in α. */
export function sabrAlpha(
  quoting: Quoting,
  expiry: number,
  { beta, rho, nu }: SabrShape,
  forward: number,
  atmVol: number,
): number {
  checkSabrDomain(quoting, beta, forward, forward);
  const isNormal = quoting.type === "normal";
  const f = hasLowerBound(quoting, beta) ? forward + quoting.shift : 1;
  const local = smallestRoot(
    ((isNormal ? -beta * (2 - beta) : (1 - beta) ** 2) * expiry) / 24,
    (rho * beta * nu * expiry) / 4,
    1 + ((2 - 3 * rho * rho) * nu * nu * expiry) / 24,
    isNormal ? atmVol / f : atmVol,
  );
  if (local !== undefined) return local * f ** (1 - beta);
  throw new NoSolution(
    `SABR's expansion has failed: no alpha gives the at-the-money volatility ${figure(atmVol)}. ` +
      `It needs a smaller nu, a weaker rho or a shorter expiry.`,
  );
}

/** The smallest x above 0 with a·x³ + b·x² + c·x = target, for a target above 0. */
function smallestRoot(a: number, b: number, c: number, target: number): number | undefined {
  if (a === 0 && b === 0) return c > 0 ? target / c : undefined;
  const miss = (x: number): number => ((a * x + b) * x + c) * x - target;
  // The cubic is monotone between its turning points, and has no root beyond Cauchy's bound.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 3 * a * c));
  const turns = [q / (3 * a), c / q].filter((x) => x > 0 && x < Infinity).sort((x, y) => x - y);
  const bound = 1 + Math.max(Math.abs(b), Math.abs(c), target) / Math.abs(a || b);
  let low = 0;
  for (const end of [...turns, bound])
    while (low < end) {
      const high = Math.min(end, Math.max(2 * target, 4 * low));
      if (miss(high) >= 0) return findRoot(miss, { low, atLow: miss(low), high, atHigh: miss(high) });
      low = high;
    }
  return undefined;
}
