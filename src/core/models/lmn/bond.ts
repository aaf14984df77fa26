import type { CirProcess } from "../../math/cir";
import { type SurvivalTerms, survivalTerms } from "./model";
import { type GridChoices, LmnGrid } from "./grid";

/** A bond whose coupon is paid continuously, and which pays `recovery` of par at default. */
export interface LmnBondTerms {
  readonly maturity: number;
  readonly coupon: number;
  readonly recovery: number;
}

/** Expected cash, discounted at the risk-free rate but not yet for liquidity. */
export interface RiskyFlows {
  readonly times: readonly number[];
  readonly values: Float64Array;
}

/** ln C(t) = η²t³/6: what the liquidity spread's volatility adds to the log of a payment's value. */
export function liquidityConvexity(eta: number, time: number): number {
  return (eta * eta * time * time * time) / 6;
}

/** Past this convexity, a price owes more to eta than a liquidity premium plausibly does. */
export const LARGE_CONVEXITY = 0.1;

/** Σ value·J(t), with J = exp(η²t³/6 − γ₀t). It leaves ∂/∂γ₀ in `slope[0]`. */
export function liquidValue({ times, values }: RiskyFlows, gamma0: number, eta: number, slope?: Float64Array): number {
  let price = 0;
  let timed = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] * Math.exp(liquidityConvexity(eta, times[i]) - gamma0 * times[i]);
    price += value;
    timed -= times[i] * value;
  }
  if (slope) slope[0] = timed;
  return price;
}

/** CB = c∫P·Q·J + P·Q·J(T) + recovery·∫P·q·J, per unit of par, for any curve, λ₀ and γ₀. It allocates nothing. */
export class LmnBond {
  readonly grid: LmnGrid;
  private readonly terms: SurvivalTerms;
  private readonly buffer: RiskyFlows;

  constructor(
    private readonly process: CirProcess,
    private readonly bond: LmnBondTerms,
    choices: GridChoices,
  ) {
    this.grid = new LmnGrid([bond.maturity], choices);
    this.grid.addPayment(bond.maturity, bond.maturity, 0);
    this.terms = survivalTerms(process, this.grid.times);
    this.buffer = { times: this.grid.times, values: new Float64Array(this.grid.times.length) };
  }

  /** `discounts` are the grid's. */
  price(discounts: Float64Array, lambda0: number, gamma0: number, eta: number): number {
    return liquidValue(this.flows(discounts, lambda0), gamma0, eta);
  }

  /** The next call overwrites them. With `slopes`, they are the flows' derivatives in λ₀. */
  flows(discounts: Float64Array, lambda0: number, slopes = false): RiskyFlows {
    const { alpha } = this.process;
    const { coupon, recovery } = this.bond;
    const { drift, b, fade } = this.terms;
    const { widths } = this.grid;
    const { values } = this.buffer;
    for (let i = 0; i < values.length; i++) {
      const surviving = discounts[i] * Math.exp(alpha * drift[i] + b[i] * lambda0);
      const principal = i === values.length - 1 ? 1 : 0;
      const cash = principal + widths[i] * (coupon + recovery * (fade[i] * lambda0 - alpha * b[i]));
      values[i] = surviving * (slopes ? b[i] * cash + widths[i] * recovery * fade[i] : cash);
    }
    return this.buffer;
  }
}
