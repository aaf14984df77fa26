// The default intensity follows dλ = (α − βλ) dt + σ√λ dW, so that survival is exp(A(t) + B(t)·λ₀) (Longstaff, Mithal
// and Neis, 2005).

import type { Curve } from "../../market/curves/curve";
import { type CirProcess, cirTerms } from "../../math/cir";
import { type CdsTerm, LmnGrid, lmnSpeed } from "./grid";

/** The default intensity of Longstaff, Mithal and Neis (2005): a square-root process that starts at `lambda0`. */
export interface LmnIntensity extends CirProcess {
  readonly lambda0: number;
}

export function lmnSurvival(intensity: LmnIntensity, time: number): number {
  const { logA, b } = cirTerms(intensity, time);
  return Math.exp(logA + b * intensity.lambda0);
}

/** At each of some times, survival is Q = exp(alpha·drift + b·λ₀), and the hazard −Q′/Q is −alpha·b + fade·λ₀. */
export interface SurvivalTerms {
  readonly drift: Float64Array;
  readonly b: Float64Array;
  readonly fade: Float64Array;
}

export function survivalTerms({ beta, sigma }: CirProcess, times: readonly number[]): SurvivalTerms {
  const [drift, b, fade] = [0, 1, 2].map(() => new Float64Array(times.length));
  const unit = { alpha: 1, beta, sigma };
  for (let i = 0; i < times.length; i++) {
    const terms = cirTerms(unit, times[i]);
    drift[i] = terms.logA;
    b[i] = terms.b;
    fade[i] = -terms.bSlope;
  }
  return { drift, b, fade };
}

/**
 * The CDS of a grid, for any curve and λ₀, at one exponential a node and no allocation. The loss and any accrued
 * premium are paid at default. The fields hold the figures of the contract that was priced last.
 */
export class LmnCds {
  /** Per unit of spread. */
  annuity = 0;
  protection = 0;
  /** ∂spread/∂λ₀. */
  slope = 0;
  /** The process's, until it is set to try another. */
  alpha: number;
  private readonly terms: SurvivalTerms;
  /** ∫P·q, the annuity before any rebate, and their slopes in λ₀. */
  private readonly sums = new Float64Array(4);

  constructor(
    readonly grid: LmnGrid,
    process: CirProcess,
    readonly recovery: number,
  ) {
    this.alpha = process.alpha;
    this.terms = survivalTerms(process, grid.times);
  }

  /** The par spread of one contract: protection over risky annuity. `discounts` are the grid's. */
  spread(discounts: Float64Array, lambda0: number, contract = 0): number {
    this.sums.fill(0);
    return this.finish(discounts, lambda0, contract, this.grid.contracts[contract].from);
  }

  /** The first contracts at one λ₀, as many as `spreads` holds. */
  spreads(discounts: Float64Array, lambda0: number, spreads: Float64Array, slopes?: Float64Array): void {
    const { contracts } = this.grid;
    for (let k = 0; k < spreads.length; k++) {
      const goesOn = k > 0 && contracts[k].from === contracts[k - 1].from;
      spreads[k] = goesOn
        ? this.finish(discounts, lambda0, k, contracts[k - 1].to)
        : this.spread(discounts, lambda0, k);
      if (slopes) slopes[k] = this.slope;
    }
  }

  /** The λ₀ at which a contract has this spread, or 0 if even that gives more. The spread rises with λ₀. */
  intensityOf(discounts: Float64Array, quote: number, contract: number): number {
    let [low, high] = [-1, Infinity];
    let lambda0 = quote / (1 - this.recovery);
    for (let i = 0; i < 100; i++) {
      const miss = this.spread(discounts, lambda0, contract) - quote;
      if (Math.abs(miss) <= 1e-14 * quote || (lambda0 === 0 && miss > 0)) break;
      if (miss > 0) high = lambda0;
      else low = lambda0;
      const next = Math.max(lambda0 - miss / this.slope, 0);
      if (Math.abs(next - lambda0) <= 1e-9 * lambda0) return next;
      lambda0 = next > low && next < high ? next : high < Infinity ? (Math.max(low, 0) + high) / 2 : 2 * lambda0;
    }
    return lambda0;
  }

  /** Adds the contract's nodes from `start` on to the sums. */
  private finish(discounts: Float64Array, lambda0: number, contract: number, start: number): number {
    const { alpha, sums } = this;
    const { widths, premiums, accrued, contracts } = this.grid;
    const { drift, b, fade } = this.terms;
    const { from, to, rebate } = contracts[contract];
    let defaults = sums[0];
    let annuity = sums[1];
    let defaultsSlope = sums[2];
    let annuitySlope = sums[3];
    for (let i = start; i < to; i++) {
      const surviving = discounts[i] * Math.exp(alpha * drift[i] + b[i] * lambda0);
      const defaulting = surviving * (fade[i] * lambda0 - alpha * b[i]);
      const defaultingSlope = b[i] * defaulting + surviving * fade[i];
      defaults += widths[i] * defaulting;
      annuity += premiums[i] * surviving + accrued[i] * defaulting;
      defaultsSlope += widths[i] * defaultingSlope;
      annuitySlope += premiums[i] * b[i] * surviving + accrued[i] * defaultingSlope;
    }
    sums[0] = defaults;
    sums[1] = annuity;
    sums[2] = defaultsSlope;
    sums[3] = annuitySlope;

    const loss = 1 - this.recovery;
    this.annuity = annuity - rebate;
    this.protection = loss * defaults;
    // A contract that ends today has the limit of the spread.
    const spread = to === from ? loss * lambda0 : this.protection / this.annuity;
    this.slope = to === from ? loss : (loss * defaultsSlope - spread * annuitySlope) / this.annuity;
    return spread;
  }
}

/** A pricer of these contracts on one curve, exact to rounding. */
export function exactCds(curve: Curve, intensity: LmnIntensity, recovery: number, terms: readonly CdsTerm[]): LmnCds {
  const grid = new LmnGrid(terms, { knots: curve.knots, speed: lmnSpeed(intensity, intensity.lambda0) });
  return new LmnCds(grid, intensity, recovery);
}

/** The par spread of each CDS. */
export function lmnSpreads(
  curve: Curve,
  intensity: LmnIntensity,
  recovery: number,
  terms: readonly CdsTerm[],
): number[] {
  const cds = exactCds(curve, intensity, recovery, terms);
  const spreads = new Float64Array(terms.length);
  cds.spreads(cds.grid.discounts(curve), intensity.lambda0, spreads);
  return [...spreads];
}
