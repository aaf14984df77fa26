// Options on a CDS spread. With no coupon the value is A·Black(F, K), where A is today's value of the forward annuity
// (Hull and White, 2003). With a coupon c, a spread X at expiry is worth the upfront U(X) = (X − c)·a(X), where a is the
// annuity on the flat hazard rate whose par spread is X. The option pays U(X) − U(K), and X is lognormal with the mean
// that keeps the forward contract's value (Pedersen, 2003).

import { BadInput, NoSolution } from "../../errors";
import { asPercent } from "../../format";
import { normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { solveRising } from "../../math/roots";
import type { Curve } from "../curves/curve";
import type { LogLinearCurve } from "../curves/log-linear";
import { blackTimeValue } from "../quoting/black";
import type { Side } from "../quoting/strike";
import { cdsLegs, type CreditSchedule, DiscountedCds, maturityOf, survivalCurve } from "./cds";
import { MAX_HAZARD } from "./hazard-bootstrap";

/** The largest σ√T: the spread at expiry then ranges over dozens of powers of ten. */
export const HIGHEST_DEVIATION = 8;
const REACH = 8;
/** In deviations, and in the logarithm of the spread. */
const LONGEST_PANEL = 2;
const PANEL_RULE = gaussLegendre(10);

export interface ForwardCds {
  readonly discount: Curve;
  /** Of the CDS that starts at the expiry, in today's model time. */
  readonly schedule: CreditSchedule;
  readonly expiry: number;
  readonly survival: LogLinearCurve;
  readonly recovery: number;
  /** An option on an index is paid the loss before expiry. One on a name is cancelled by it. */
  readonly isIndex: boolean;
  readonly coupon?: number;
}

/** The options of one expiry, per unit of notional. */
export class SpreadOptions {
  /** Today's value of the forward annuity. */
  readonly annuity: number;
  /** Today's value of the loss before expiry, if it is paid. */
  readonly frontEnd: number;
  /** The forward spread, with that loss spread over the annuity. */
  readonly forward: number;
  /** The chance that there is still an option at expiry. */
  private readonly alive: number;
  private flatContract: DiscountedCds | undefined;

  constructor(private readonly cds: ForwardCds) {
    const { discount, schedule, expiry, survival, recovery, isIndex } = cds;
    const survived = survival.discount(expiry);
    const legs = cdsLegs(discount, schedule, givenSurvival(survival, expiry, maturityOf(schedule)), recovery);
    this.annuity = survived * legs.annuity;
    this.frontEnd = isIndex ? (1 - recovery) * (1 - survived) * discount.discount(expiry) : 0;
    this.forward = (survived * legs.protection + this.frontEnd) / this.annuity;
    this.alive = isIndex ? 1 : survived;
    if (!(this.annuity > 0 && Number.isFinite(this.forward)))
      throw new NoSolution("is sure to default before the forward CDS earns a premium. Check its unit.", "credit");
  }

  /** @param deviation σ√T. */
  value(strike: number, deviation: number, side: Side): number {
    const { annuity, forward, alive } = this;
    const { coupon } = this.cds;
    const isCertain = deviation === 0 || strike === 0 || forward === 0;
    if (coupon === undefined)
      return (
        annuity *
        (Math.max(side * (forward - strike), 0) + (isCertain ? 0 : blackTimeValue(forward, strike, deviation)))
      );
    const [contract, cost] = [(annuity * (forward - coupon)) / alive, this.upfrontAt(strike)];
    const timeValue = isCertain ? 0 : this.exerciseValue(contract, strike, deviation, contract > cost ? -1 : 1);
    return alive * (Math.max(side * (contract - cost), 0) + timeValue);
  }

  /** E[(side × (U(X) − U(K)))⁺], where E[U(X)] is the `contract`'s value. */
  private exerciseValue(contract: number, strike: number, deviation: number, side: Side): number {
    if (deviation > HIGHEST_DEVIATION)
      throw new BadInput(
        `times the root of the expiry is past the limit of ${asPercent(HIGHEST_DEVIATION)}. Lower it.`,
        "vol",
      );
    const integral = (logMedian: number, cost: number, from: number, to: number): number =>
      normalIntegral((z) => this.upfrontAt(Math.exp(logMedian + deviation * z)) - cost, from, to, deviation);
    const logMedian = solveRising((trial) => integral(trial, contract, -REACH, REACH), {
      guess: Math.log(this.forward) - deviation ** 2 / 2,
      step: 0.05,
      min: -100,
      max: 100,
      tolerance: 1e-14,
    });
    if (logMedian === undefined)
      throw new NoSolution(
        "is so near default that no spread at expiry gives its forward value. Leave out coupon.",
        "credit",
      );
    const boundary = Math.min(Math.max((Math.log(strike) - logMedian) / deviation, -REACH), REACH);
    const [from, to] = side > 0 ? [boundary, REACH] : [-REACH, boundary];
    return Math.max(side * integral(logMedian, this.upfrontAt(strike), from, to), 0);
  }

  /** U(spread), discounted to today. */
  private upfrontAt(spread: number): number {
    const { discount, schedule, expiry, recovery, coupon = 0 } = this.cds;
    const contract = (this.flatContract ??= new DiscountedCds(discount, schedule, [expiry, maturityOf(schedule)]));
    const atExpiry = contract.extend(contract.atOutset, 0, 0);
    const valueAt = (hazard: number, running: number): number => {
      const { protection, annuity } = contract.extend(atExpiry, 1, hazard);
      return (1 - recovery) * protection - running * annuity;
    };
    const guess = spread / (1 - recovery);
    const search = { guess, step: 0.02 * guess + Number.MIN_VALUE, min: 0, max: MAX_HAZARD };
    return valueAt(solveRising((hazard) => valueAt(hazard, spread), search) ?? MAX_HAZARD, coupon);
  }
}

/** The survival curve of a name that is known to survive to `start`. */
function givenSurvival(survival: LogLinearCurve, start: number, end: number): LogLinearCurve {
  if (start === 0) return survival;
  const starts = [start, ...Array.from(survival.knots).filter((knot) => knot > start && knot < end)];
  return survivalCurve([...starts, end], [0, ...starts.map((time) => survival.forward(time))]);
}

/** ∫ f(z) n(z) dz, for an f that bends over a change of about 1 in `deviation` × z. */
function normalIntegral(f: (z: number) => number, from: number, to: number, deviation: number): number {
  const panels = Math.ceil(((to - from) * Math.max(deviation, 1)) / LONGEST_PANEL);
  const length = (to - from) / panels;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++)
    PANEL_RULE.nodes.forEach((node, k) => {
      const z = from + (panel + node) * length;
      sum += PANEL_RULE.weights[k] * length * normalDensity(z) * f(z);
    });
  return sum;
}
