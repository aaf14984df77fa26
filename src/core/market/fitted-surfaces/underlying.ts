import type { Curve, Curves } from "../curves/curve";
import type { AssetForward } from "../assets/asset";
import { indexGrowth } from "../assets/inflation";
import { type RatePeriod, capletsOn, capRate } from "../underlyings/caplets";
import type { Optionlet } from "../quoting/implied";
import type { Quoting } from "../quoting/option";
import { type Swaption, swaptionOptionlet } from "../underlyings/swaption";
import { assetAnchor, inflationAnchor, type MoneynessRule } from "./moneyness";

/** What the quotes of one expiry and tenor are options on, on one date. */
export interface Underlying {
  readonly t: number;
  readonly l: number;
  /** The at-the-money strike. */
  readonly forward: number;
  /** What moneyness is measured from. */
  readonly anchor: number;
  /** One, or a cap's caplets. */
  readonly options: readonly Optionlet[];
}

/** Black's formula on 1 + the rate of inflation. */
export const ON_INDEX_RATIO: Quoting = { type: "lognormal", shift: 1 };

export function assetUnderlying(rule: MoneynessRule, asset: AssetForward): Underlying {
  const { spot, expiry, forward, discount, incomeDiscount } = asset;
  const anchor = rule === "forward" ? forward : assetAnchor(rule, spot, discount, incomeDiscount);
  return { t: expiry, l: 0, forward, anchor, options: [{ forward, expiry, annuity: discount }] };
}

/** The year-on-year caplet from `start` to `t`. Its variance accrues over that year only. */
export function inflationUnderlying(
  rule: MoneynessRule,
  start: number,
  t: number,
  nominal: Curve,
  real: Curve,
): Underlying {
  const forward = indexGrowth({ nominal, real }, start, t) - 1;
  const annuity = nominal.discount(t);
  const anchor = inflationAnchor(rule, forward, annuity, real.discount(t));
  return { t, l: 0, forward, anchor, options: [{ forward, expiry: t - start, annuity }] };
}

export function capUnderlying(curves: Curves, periods: readonly RatePeriod[]): Underlying {
  const options = capletsOn(curves, periods);
  const { end, forward } = options[options.length - 1];
  return { t: end, l: 0, forward: capRate(options), anchor: forward, options };
}

export function swaptionUnderlying(curves: Curves, swaption: Swaption): Underlying {
  const option = swaptionOptionlet(curves, swaption);
  const { forward } = option;
  return { t: swaption.expiry, l: swaption.tenor, forward, anchor: forward, options: [option] };
}
