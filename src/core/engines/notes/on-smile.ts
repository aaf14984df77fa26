// Coupons on market volatilities. A swap rate's payment is weighed by a linear terminal swap rate model (Andersen and
// Piterbarg, 2010, section 16.3), and two rates are joined by a Gaussian copula.

import { fineness, noteMethod } from "../../audit";
import { BadInput } from "../../errors";
import { groupsOf } from "../../lists";
import { equivalentVol } from "../../market/quoting/implied";
import { NORMAL, type Quoting } from "../../market/quoting/option";
import { capletsOn, varianceTime } from "../../market/underlyings/caplets";
import { FlatSmile, type Smile } from "../../market/volatility/smile";
import { capletSmiles, type VolSurface } from "../../market/volatility/surface";
import { decayIntegral } from "../../math/exponentials";
import { type Formula, inputsOf, withInputs } from "../../products/formula/formula";
import { couponsOf, type Note, type NoteCoupon, type RateReading, readingsOf } from "../../products/notes/note";
import type { CouponPart, SimpleReading } from "../../products/notes/parts";
import { meanOnNodes, mendedValues } from "../grid/mending";
import { RateLaw } from "./replication";
import { curvesOfReading, forwardReading, type NoteSetting } from "./setting";

export interface NoteVols {
  /** @param index Set for another than the trade's. */
  surface(kind: "swaption" | "cap", index?: string): VolSurface;
  correlation(first: string, second: string): number | undefined;
  /** Of the terminal swap rate model, and of the model that is calibrated. */
  readonly reversion: number;
}

interface QuotedRate {
  readonly quoting: Quoting;
  readonly smile: Smile;
  /** The years over which it has its variance. */
  readonly expiry: number;
}

/** In standard deviations of the copula's two independent variables. */
const COPULA = { reach: 5.6, spacing: 0.16 };

export class NoteSmiles {
  private readonly caplets = new Map<RateReading, QuotedRate>();
  private readonly caps: readonly SimpleReading[][];

  constructor(
    note: Note,
    private readonly setting: NoteSetting,
    private readonly vols: NoteVols,
  ) {
    // A flat cap volatility is that of the whole leg.
    const all = couponsOf(note).flatMap((coupon) =>
      readingsOf(coupon).flatMap((reading) => (reading.kind === "simple" ? [{ key: coupon.key, reading }] : [])),
    );
    this.caps = [...groupsOf(all, ({ key, reading }) => `${key} ${reading.name}`).values()].map((cap) =>
      cap.map(({ reading }) => reading),
    );
  }

  correlation(first: RateReading, second: RateReading): number {
    if (first.name === second.name) return 1;
    const found = this.vols.correlation(first.name, second.name);
    if (found !== undefined) return found;
    throw new BadInput(
      `needs the correlation of ${first.name} and ${second.name}. Add the row ${first.name}/${second.name} of Type ` +
        "correlation to a market, or give a NOTE function the option correlation.",
    );
  }

  /** At the money. */
  normalVol(reading: RateReading): number {
    const [{ quoting, smile, expiry }, forward] = [this.quoted(reading), forwardReading(this.setting, reading)];
    const vol = smile.vol(forward, forward);
    return equivalentVol(quoting, NORMAL, { forward, strike: forward, expiry: Math.max(expiry, 1 / 365), vol });
  }

  /** A part of one rate or two, in the measure of its payment date. */
  mean({ formula, coupon }: CouponPart): number {
    const readings = inputsOf(formula);
    const laws = readings.map((reading) => this.law(reading, coupon));
    if (laws.length === 1) return laws[0].mean(formula);
    const correlation = this.correlation(readings[0], readings[1]);
    return jointMean(
      withInputs(formula, (reading) => readings.indexOf(reading)),
      laws,
      correlation,
    );
  }

  private quoted(reading: RateReading): QuotedRate {
    const { setting, vols, caplets } = this;
    if (reading.kind !== "simple") {
      const { quoting, swaptions } = vols.surface("swaption");
      if (!swaptions)
        throw new BadInput(`${reading.name} needs the volatilities of swaptions, and there are only caps. Add them.`);
      return {
        quoting,
        smile: swaptions(reading.time, reading.tenor, forwardReading(setting, reading)),
        expiry: reading.time,
      };
    }
    if (!caplets.has(reading)) {
      const cap = this.caps.find((readings) => readings.includes(reading))!;
      const surface = vols.surface("cap", reading.other?.index);
      const periods = cap.map(({ period }) => period);
      capletSmiles(surface, capletsOn(curvesOfReading(setting, reading), periods)).forEach((smile, i) =>
        caplets.set(cap[i], { quoting: surface.quoting, smile, expiry: varianceTime(periods[i]) }),
      );
    }
    return caplets.get(reading)!;
  }

  private law(reading: RateReading, coupon: NoteCoupon): RateLaw {
    const [{ quoting, smile, expiry }, forward] = [this.quoted(reading), forwardReading(this.setting, reading)];
    if (reading.kind === "swap")
      return new RateLaw(forward, this.annuitySlope(reading, forward, coupon), expiry, quoting, smile);
    if (reading.kind === "zero") {
      // It is normal in the measure of its own bond, whose inverse has its forward for a mean there.
      const vol = this.normalVol(reading);
      const drift = vol * vol * expiry * (reading.tenor / 2 - (coupon.payment - reading.start));
      return new RateLaw(forward + drift, 0, expiry, NORMAL, new FlatSmile(vol));
    }
    // Paid as it starts, a simple rate weighs (1 + τL)/(1 + τL₀), and paid as it ends, 1.
    const { start, end, accrual } = reading.period;
    const early = reading.isNatural ? 0 : (end - coupon.end) / (end - start);
    return new RateLaw(forward, (early * accrual) / (1 + accrual * forward), expiry, quoting, smile);
  }

  /** k over P(pay)/A, where P(T, pay)/A(T) = P(pay)/A + k·(S − S₀). */
  private annuitySlope({ legs }: Extract<RateReading, { kind: "swap" }>, forward: number, coupon: NoteCoupon): number {
    const { discount } = this.setting.curves;
    const { starts, payments, accruals } = legs.fixed;
    const loading = (time: number): number => decayIntegral(this.vols.reversion, time - starts[0]);
    let [annuity, loaded] = [0, 0];
    payments.forEach((time, i) => {
      annuity += accruals[i] * discount.discount(time);
      loaded += accruals[i] * discount.discount(time) * loading(time);
    });
    const last = payments.at(-1)!;
    return (loaded - annuity * loading(coupon.payment)) / (discount.discount(last) * loading(last) + forward * loaded);
  }
}

/** On a grid of the sum and the difference of the two normal variables, which are independent. */
function jointMean(formula: Formula<number>, laws: readonly RateLaw[], correlation: number): number {
  noteMethod("a Gaussian copula", "on a grid");
  const spacing = COPULA.spacing / fineness();
  const half = Math.ceil(COPULA.reach / spacing);
  const count = 2 * half + 1;
  const [along, across] = [1, -1].map((sign) => spacing * Math.sqrt((1 + sign * correlation) / 2));
  const rates = laws.map((law, k) => {
    const [rateAt, values] = [law.quantiles(), new Float64Array(count * count)];
    for (let j = -half, node = 0; j <= half; j++)
      for (let i = -half; i <= half; i++) values[node++] = rateAt(along * i + (k === 0 ? across : -across) * j);
    return values;
  });
  const onNodes = withInputs(formula, (k) => rates[k]);
  const axis = { count, spacing };
  return meanOnNodes(mendedValues(onNodes, count, count, new Float64Array(count * count)), axis, axis);
}
