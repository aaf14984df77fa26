import { BadInput } from "../errors";
import type { Curve } from "../market/curves/curve";
import { ModelCurve } from "../market/curves/smooth-curve";
import { LEVELS, partOf, withCurves } from "../market/market";
import type { Side } from "../market/quoting/strike";
import { cirTerms } from "../math/cir";
import { liquidityConvexity, LmnBond } from "../models/lmn/bond";
import { termCurve } from "../models/lmn/calibration";
import { type CdsTerm, lmnSpeed } from "../models/lmn/grid";
import { LmnCds } from "../models/lmn/model";
import { type LmnIssuer, rolledBond, rolledDefault, rolledIntensity, rolledSpread } from "../models/lmn/panel";
import { chooseConventions } from "../time/conventions";
import { inYears, SAME_TIME } from "../time/timeline";
import { UndatedTimeline } from "../time/undated-timeline";
import type { Instrument, MovingPanel, Valuer } from "./market";

/** One name, and the panel whose factor moves it. No scenario defaults: values are those if it survives. */
export interface ScenarioCredit {
  readonly issuer: LmnIssuer;
  readonly panel: MovingPanel;
}

const PLAIN_YEARS = new UndatedTimeline(chooseConventions({}));

function termOf({ frequency: months }: MovingPanel, maturity: number): CdsTerm {
  if (months === 0) return maturity;
  return PLAIN_YEARS.leg(0, inYears(maturity), { ...PLAIN_YEARS.conventions.fixed, months });
}

export function cdsSpread({ issuer, panel }: ScenarioCredit, maturity: number): Valuer {
  const pricer = rolledSpread(issuer, panel.bound, termOf(panel, maturity));
  const discounts = new Float64Array(pricer.grid.payments.length);
  return (now) =>
    pricer.price(pricer.grid.discounts(now.curves.discount, discounts), partOf(now, LEVELS)[panel.series]);
}

export function defaultProbability({ issuer, panel }: ScenarioCredit, maturity: number): Valuer {
  const probability = rolledDefault(issuer, panel.bound, maturity);
  return (now) => probability(partOf(now, LEVELS)[panel.series]);
}

export function startingIntensity({ issuer, panel }: ScenarioCredit, maturity: number): Valuer {
  const intensity = rolledIntensity(issuer, panel.bound, maturity);
  return (now) => intensity(partOf(now, LEVELS)[panel.series]);
}

/** Its clean value. The premium that has accrued since today counts as cash. @param side 1 buys protection. */
export function creditDefaultSwap(credit: ScenarioCredit, maturity: number, coupon: number, side: Side): Instrument {
  const { issuer, panel } = credit;
  return ({ age, withCash }) => {
    const paid = withCash ? coupon * Math.min(age, maturity) : 0;
    if (maturity <= age + SAME_TIME) return () => -side * paid;
    const { grid } = rolledSpread(issuer, panel.bound, termOf(panel, maturity - age));
    const cds = new LmnCds(grid, issuer, issuer.recovery);
    const intensity = startingIntensity(credit, maturity - age);
    const discounts = new Float64Array(grid.payments.length);
    return (now, earlier) => {
      const spread = cds.spread(grid.discounts(now.curves.discount, discounts), intensity(now, earlier));
      return side * ((spread - coupon) * cds.annuity - paid);
    };
  };
}

function requireModestEta({ eta, gamma0 }: LmnIssuer, maturity: number): void {
  if (liquidityConvexity(eta, maturity) > 1 + termCurve(gamma0)(maturity) * maturity)
    throw new BadInput("its issuer's eta multiplies the principal's value by more than e. Calibrate with a lower eta.");
}

/** Its coupon is paid continuously, as the model has it, so the price is clean. */
export function riskyBond({ issuer, panel }: ScenarioCredit, maturity: number, coupon: number): Instrument {
  requireModestEta(issuer, maturity);
  return ({ age, withCash }) => {
    if (maturity <= age + SAME_TIME) return () => (withCash ? 1 + coupon * maturity : 0);
    const pricer = rolledBond(issuer, panel.bound, { maturity: maturity - age, coupon });
    const discounts = new Float64Array(pricer.grid.payments.length);
    const paid = withCash ? coupon * age : 0;
    return (now) =>
      paid + pricer.price(pricer.grid.discounts(now.curves.discount, discounts), partOf(now, LEVELS)[panel.series]);
  };
}

/** P·Q·J: what the issuer's promise of 1 is worth, for default and for liquidity, with nothing recovered. */
class PromiseCurve extends ModelCurve {
  constructor(
    private readonly riskFree: Curve,
    private readonly issuer: LmnIssuer,
    private readonly lambda0: number,
    private readonly gamma0: number,
  ) {
    super();
  }

  logDiscount(time: number): number {
    const { logA, b } = cirTerms(this.issuer, time);
    const liquidity = liquidityConvexity(this.issuer.eta, time) - this.gamma0 * time;
    return this.riskFree.logDiscount(time) + logA + b * this.lambda0 + liquidity;
  }

  forward(time: number): number {
    const { alpha, eta } = this.issuer;
    const { b, bSlope } = cirTerms(this.issuer, time);
    return this.riskFree.forward(time) - alpha * b - bSlope * this.lambda0 + this.gamma0 - (eta * time) ** 2 / 2;
  }
}

/** A sum that is repaid at its maturity. */
export interface Principal {
  readonly maturity: number;
  /** What is owed on a default at `time`, as it is expected at the horizon `age`. */
  owedAt(time: number, age: number): Valuer;
}

/** What `promised` pays while its issuer survives, plus the recovery on its principals. λ₀ and γ₀ are those of the last. */
export function issuedBy(credit: ScenarioCredit, promised: Instrument, principals: readonly Principal[]): Instrument {
  const { issuer, panel } = credit;
  const last = principals.reduce((latest, { maturity }) => Math.max(latest, maturity), 0);
  requireModestEta(issuer, last);
  const choices = { knots: [], speed: lmnSpeed(issuer, panel.bound), quick: true };
  return (ageing) => {
    const { age } = ageing;
    const value = promised(ageing);
    if (last <= age + SAME_TIME) return value;
    const [intensity, gamma0] = [startingIntensity(credit, last - age), termCurve(issuer.gamma0)(last - age)];
    const recoveries = principals
      .filter(({ maturity }) => maturity > age + SAME_TIME)
      .map((principal) => {
        const bond = new LmnBond(
          issuer,
          { maturity: principal.maturity - age, coupon: 0, recovery: issuer.recovery },
          choices,
        );
        // The last node is the repayment itself, which is among the promised flows. Its discount factor stays 0.
        const owed = bond.grid.payments.slice(0, -1).map((time) => principal.owedAt(age + time, age));
        return { bond, owed, discounts: new Float64Array(bond.grid.payments.length) };
      });
    return (now, earlier) => {
      const [{ discount, projection }, lambda0] = [now.curves, intensity(now, earlier)];
      let total = value(
        withCurves(now, { discount: new PromiseCurve(discount, issuer, lambda0, gamma0), projection }),
        earlier,
      );
      for (const { bond, owed, discounts } of recoveries) {
        owed.forEach((amount, i) => (discounts[i] = amount(now, earlier) * discount.discount(bond.grid.payments[i])));
        total += bond.price(discounts, lambda0, gamma0, issuer.eta);
      }
      return total;
    };
  };
}
