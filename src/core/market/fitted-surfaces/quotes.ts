import { normalDensity } from "../../math/normal";
import type { AssetForward } from "../assets/asset";
import { indexGrowth } from "../assets/inflation";
import type { Curve, Curves } from "../curves/curve";
import { flatTimeValue, type Optionlet } from "../quoting/implied";
import type { Quoting } from "../quoting/option";
import { capletsOn, capRate, type RatePeriod } from "../underlyings/caplets";
import { type Swaption, swaptionOptionlet } from "../underlyings/swaption";
import type { Observations } from "./fit";
import { assetAnchor, inflationAnchor, moneyness, type MoneynessRule, type SurfaceKind } from "./moneyness";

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
const ON_INDEX_RATIO: Quoting = { type: "lognormal", shift: 1 };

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

/** The quotes on one underlying, in rising order of strike. */
export interface ExpirySlice {
  readonly underlying: Underlying;
  readonly strikes: readonly number[];
  readonly vols: readonly number[];
  readonly weights?: readonly number[];
}

/** The formula that prices a kind's options from its strikes as users write them. */
export function pricingOf(kind: SurfaceKind, quoting: Quoting): Quoting {
  return kind === "inflation" ? ON_INDEX_RATIO : quoting;
}

/** ∂price/∂vol, with one volatility for all the options. */
function flatVega({ type, shift }: Quoting, { options }: Underlying, strike: number, vol: number): number {
  let sum = 0;
  for (const { forward, expiry, annuity } of options) {
    if (expiry <= 0) continue;
    const root = Math.sqrt(expiry);
    const deviation = vol * root;
    const density =
      type === "normal"
        ? normalDensity((forward - strike) / deviation)
        : (forward + shift) * normalDensity(Math.log((forward + shift) / (strike + shift)) / deviation + deviation / 2);
    sum += annuity * root * density;
  }
  return sum;
}

/** One date's volatilities, in order of expiry, tenor and strike. Prices are time values, per unit. */
export class SurfaceQuotes implements Observations {
  readonly m: number[] = [];
  readonly t: number[] = [];
  readonly l: number[] = [];
  readonly values: number[] = [];
  readonly vegas: number[] = [];
  readonly strikes: number[] = [];
  readonly underlyings: Underlying[] = [];
  readonly weights: number[] | undefined;
  readonly importance: number[] | undefined;
  readonly pricing: Quoting;
  /** The most strikes that any underlying is quoted at. */
  readonly widestSmile: number = 0;

  /** @param slices In order of expiry and tenor. */
  constructor(kind: SurfaceKind, quoting: Quoting, slices: readonly ExpirySlice[]) {
    this.pricing = pricingOf(kind, quoting);
    this.weights = slices.some(({ weights }) => weights) ? slices.flatMap(({ weights }) => weights!) : undefined;
    for (const { underlying, strikes, vols, weights } of slices) {
      const { anchor, t, l } = underlying;
      this.widestSmile = Math.max(this.widestSmile, weights?.filter((weight) => weight > 0).length ?? strikes.length);
      for (let i = 0; i < strikes.length; i++) {
        this.m.push(moneyness(kind, strikes[i], anchor, t, l));
        this.t.push(t);
        this.l.push(l);
        this.values.push(vols[i]);
        this.vegas.push(flatVega(this.pricing, underlying, strikes[i], vols[i]));
        this.strikes.push(strikes[i]);
        this.underlyings.push(underlying);
      }
    }
    this.importance = kind === "inflation" ? this.capVegas() : undefined;
  }

  price(quote: number, vol: number): number {
    return flatTimeValue(this.pricing, this.underlyings[quote].options, this.strikes[quote], vol);
  }

  /** Each underlying's quotes are those from `from` up to `to`. */
  slices(): { readonly from: number; readonly to: number }[] {
    const { underlyings } = this;
    const starts = [...underlyings.keys()].filter((i) => underlyings[i] !== underlyings[i - 1]);
    return starts.map((from, k) => ({ from, to: starts[k + 1] ?? underlyings.length }));
  }

  /**
   * For each year-on-year caplet, the vega of the cap that it ends: an error in a caplet is felt in a cap's price.
   * A caplet stands in for the years since the last one quoted at its strike.
   */
  private capVegas(): number[] {
    const sums = new Map<number, { t: number; vega: number }>();
    return this.strikes.map((strike, i) => {
      const before = sums.get(strike) ?? { t: 0, vega: 0 };
      const vega = before.vega + this.vegas[i] * Math.max(this.t[i] - before.t, 1);
      sums.set(strike, { t: this.t[i], vega });
      return vega;
    });
  }
}
