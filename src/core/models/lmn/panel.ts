import type { CirProcess } from "../../math/cir";
import { logistic, logit } from "../../math/logit";
import { LmnBond } from "./bond";
import { termCurve, type TermStructure } from "./calibration";
import { type CdsTerm, type GridChoices, LmnGrid, lmnSpeed, termMaturity } from "./grid";
import { LmnCds, lmnSurvival } from "./model";

/** All that prices one name's CDS and bonds. */
export interface LmnIssuer extends CirProcess {
  readonly name: string;
  readonly eta: number;
  readonly recovery: number;
  readonly lambda0: TermStructure;
  readonly gamma0: TermStructure;
}

/** Names whose intensities one credit factor moves together, as they stood on the last date. */
export interface LmnPanel {
  readonly issuers: readonly LmnIssuer[];
  /** U, above every λ₀. */
  readonly bound: number;
}

/** A scenario's price, given its discount factors at `grid.payments` and the product of its credit factors b so far. */
export interface RolledPricer {
  /** `grid.discounts(curve, out)` fills the discount factors. */
  readonly grid: LmnGrid;
  price(discounts: Float64Array, product: number): number;
}

/**
 * λ₀ at one maturity against the product of the credit factors: Y = logit(λ₀/U)/√T is multiplied by it at every
 * tenor, and then the curve is read. A product of 1 gives today's, and one above 1 tightens whatever is below U/2.
 */
export function rolledIntensity({ lambda0 }: LmnIssuer, bound: number, maturity: number): (product: number) => number {
  const parts = lambda0.values
    .map((value, k) => ({
      y: logit(value, bound),
      weight: termCurve({ ...lambda0, values: lambda0.values.map((_, j) => Number(j === k)) })(maturity),
    }))
    .filter(({ y, weight }) => weight !== 0 && y > -Infinity);
  return (product) => {
    let sum = 0;
    for (let k = 0; k < parts.length; k++) sum += parts[k].weight * logistic(product * parts[k].y, bound);
    return Math.max(sum, 0);
  };
}

/** A scenario's curve is smooth, so the grid needs no knots. */
function quickChoices(issuer: LmnIssuer, bound: number): GridChoices {
  return { knots: [], speed: lmnSpeed(issuer, bound), quick: true };
}

/** The par spread. */
export function rolledSpread(issuer: LmnIssuer, bound: number, term: CdsTerm): RolledPricer {
  const cds = new LmnCds(new LmnGrid([term], quickChoices(issuer, bound)), issuer, issuer.recovery);
  const intensity = rolledIntensity(issuer, bound, termMaturity(term));
  return { grid: cds.grid, price: (discounts, product) => cds.spread(discounts, intensity(product)) };
}

/** The price per unit of par, with the γ₀ curve frozen. */
export function rolledBond(
  issuer: LmnIssuer,
  bound: number,
  { maturity, coupon }: { readonly maturity: number; readonly coupon: number },
): RolledPricer {
  const { recovery, eta } = issuer;
  const bond = new LmnBond(issuer, { maturity, coupon, recovery }, quickChoices(issuer, bound));
  const intensity = rolledIntensity(issuer, bound, maturity);
  const gamma0 = termCurve(issuer.gamma0)(maturity);
  return { grid: bond.grid, price: (discounts, product) => bond.price(discounts, intensity(product), gamma0, eta) };
}

/** The risk-neutral probability of default by the maturity. */
export function rolledDefault(issuer: LmnIssuer, bound: number, maturity: number): (product: number) => number {
  const { alpha, beta, sigma } = issuer;
  const intensity = rolledIntensity(issuer, bound, maturity);
  return (product) => 1 - lmnSurvival({ alpha, beta, sigma, lambda0: intensity(product) }, maturity);
}
