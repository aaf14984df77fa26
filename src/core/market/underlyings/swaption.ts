import { at, BadInput } from "../../errors";
import { asPercent } from "../../format";
import type { LegSchedule, Timeline, When } from "../../time/timeline";
import type { Curves } from "../curves/curve";
import type { Optionlet } from "../quoting/implied";
import { parSwap, SwapLegs } from "./swap-rate";

export interface Swaption {
  /** Model years. */
  readonly expiry: number;
  /** The swap's length as a volatility surface measures it: see `tenorOf`. */
  readonly tenor: number;
  readonly legs: SwapLegs;
  /** Set if the swap starts later than spot from the expiry, so that no quoted volatility is its own. */
  readonly isMidcurve?: boolean;
}

/** The expiry counts from today, and the swap starts at spot from there. */
export function swaptionOn(timeline: Timeline, expiry: When, tenor: When): Swaption {
  const exercise = at("expiry", () => timeline.fromToday(expiry));
  const legs = at("tenor", () => new SwapLegs(timeline, timeline.spotAfter(exercise), tenor));
  return { expiry: timeline.timeOf(exercise), tenor: tenorOf(timeline, legs.fixed), legs };
}

/** Years from a leg's start to its end. With dates, a length within a week of whole months is those months. */
export function tenorOf({ valuationDate }: Timeline, { points }: LegSchedule): number {
  const length = points[points.length - 1] - points[0];
  if (valuationDate === undefined) return length;
  const whole = Math.round((12 * length) / 365.25) / 12;
  return whole > 0 && Math.abs(length - 365.25 * whole) < 7 ? whole : length / 365.25;
}

/** A physically settled swaption is an option on the swap rate, times the swap's annuity. */
export function swaptionOptionlet(curves: Curves, { expiry, legs }: Swaption): Optionlet {
  const { rate, annuity } = parSwap(curves, legs);
  return { forward: rate, expiry, annuity };
}

/** The par-yield annuity at the swap's start: discounted at the swap rate itself, compounded as the fixed leg pays. */
export function cashAnnuity({ legs: { timeline, fixed } }: Swaption): (rate: number) => number {
  const { points, accruals } = fixed;
  const { months, dayCount } = timeline.conventions.fixed;
  let elapsed = 0;
  // ICMA's count is defined only period by period.
  const years = accruals.map((accrual, i) =>
    dayCount === "ACT/ACT ICMA" ? (elapsed += accrual) : timeline.accrual(points[0], points[i + 1], dayCount),
  );
  return (rate) => {
    const yieldRate = (12 / months) * Math.log1p((rate * months) / 12);
    if (!Number.isFinite(yieldRate))
      throw new BadInput(`the swap rate, ${asPercent(rate)}, is too low for a cash annuity. Check its unit.`, "curve");
    return accruals.reduce((annuity, accrual, i) => annuity + accrual * Math.exp(-yieldRate * years[i]), 0);
  };
}

/** Settled in cash at the swap's start by the par-yield method, and discounted from then on the curve. */
export function cashOptionlet(curves: Curves, swaption: Swaption): Optionlet {
  const { forward, expiry } = swaptionOptionlet(curves, swaption);
  const settlement = curves.discount.discount(swaption.legs.fixed.starts[0]);
  return { forward, expiry, annuity: cashAnnuity(swaption)(forward) * settlement };
}
