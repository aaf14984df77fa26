import { BadInput } from "../errors";
import { LEVELS, partOf } from "../market/market";
import type { Side } from "../market/quoting/strike";
import { liquidityConvexity } from "../models/lmn/bond";
import { termCurve } from "../models/lmn/calibration";
import type { CdsTerm } from "../models/lmn/grid";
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

/** Its coupon is paid continuously, as the model has it, so the price is clean. */
export function riskyBond({ issuer, panel }: ScenarioCredit, maturity: number, coupon: number): Instrument {
  if (liquidityConvexity(issuer.eta, maturity) > 1 + termCurve(issuer.gamma0)(maturity) * maturity)
    throw new BadInput("its issuer's eta multiplies the principal's value by more than e. Calibrate with a lower eta.");
  return ({ age, withCash }) => {
    if (maturity <= age + SAME_TIME) return () => (withCash ? 1 + coupon * maturity : 0);
    const pricer = rolledBond(issuer, panel.bound, { maturity: maturity - age, coupon });
    const discounts = new Float64Array(pricer.grid.payments.length);
    const paid = withCash ? coupon * age : 0;
    return (now) =>
      paid + pricer.price(pricer.grid.discounts(now.curves.discount, discounts), partOf(now, LEVELS)[panel.series]);
  };
}
