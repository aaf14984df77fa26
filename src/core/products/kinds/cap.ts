import { at, BadInput } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import { type CapTerms, capSchedule, capletsOn, capRate } from "../../market/underlyings/caplets";
import { type Timeline, type When, rollingFrom } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { type Coupon, type Fixings, floatingCoupons } from "../coupon";
import { positivePart, times, plus, INDEX, constant, isPositive } from "../expression";
import { type StepTerms, settledParRate, sharesOf, struckRates, OVERNIGHT_FEATURES } from "../features";
import { type Product } from "../product";

/** The unpaid periods of a trade's only leg. */
export interface LegCoupons {
  readonly coupons: readonly Coupon[];
  /** Of all its periods: paid or not, and a cap's first one too. */
  readonly accruals: readonly number[];
}

/** @param place What a refusal of the length names. */
export function capCoupons(timeline: Timeline, length: When, terms: CapTerms & Fixings, place: string): LegCoupons {
  const { schedule, first } = at(place, () => capSchedule(timeline, length, terms));
  return {
    coupons: floatingCoupons(timeline, schedule, timeline.conventions.index, terms, first),
    accruals: schedule.accruals,
  };
}

export function capParRate(curves: Curves, { coupons, accruals }: LegCoupons, terms: StepTerms = {}): number {
  const open = coupons.filter(({ observed }) => observed!.end > 0);
  const caplets = capletsOn(
    curves,
    open.map(({ observed }) => observed!),
  );
  return settledParRate(terms, (strike) => {
    const shares = sharesOf(terms, accruals, strike);
    return capRate(
      shares ? caplets.map((one, i) => ({ ...one, annuity: one.annuity * shares[open[i].period] })) : caplets,
    );
  });
}

export function capProduct(
  { coupons, accruals }: LegCoupons,
  strike: number,
  side: Side,
  terms: StepTerms = {},
  payoff = positivePart,
): Product {
  const rate = struckRates(terms, accruals.length, strike, (level) =>
    payoff(times(side, plus(INDEX, constant(-level)))),
  );
  return { legs: [{ coupons, notional: 1, shares: sharesOf(terms, accruals, strike), rate }] };
}

function bookedCap(booking: Booking, payoff: typeof positivePart): Product {
  const { timeline, terms, features } = booking;
  const own = { start: booking.start(), firstPeriod: terms.firstPeriod, ...booking.fixings };
  const length = booking.length(own.start);
  const leg = capCoupons(rollingFrom(timeline, terms.start, length), length, own, "tenor");
  const strike = booking.strike(() => capParRate(booking.curves, leg, features));
  if (leg.coupons.length === 0) throw new BadInput("has made its last payment. Take it out.");
  return capProduct(leg, strike, terms.side, features, payoff);
}

export const capKind: TradeKind = {
  name: "cap",
  sides: 1,
  contradictions: ["floor", "put"],
  start: "start",
  strike: "rate",
  legs: "floating",
  takes: ["firstPeriod", "notionals", "strikes", "vol", "volType", "creditSpread", ...OVERNIGHT_FEATURES],
  product: (booking) => bookedCap(booking, positivePart),
};

export const floorKind: TradeKind = { ...capKind, name: "floor", sides: -1, contradictions: ["cap", "call"] };

/** A cap or a floor whose caplets pay their accrual when they are in the money. */
export const digitalKind: TradeKind = {
  ...capKind,
  name: "digital",
  synonyms: ["binary"],
  sides: { call: 1, put: -1, cap: 1, floor: -1 },
  contradictions: [],
  product: (booking) => bookedCap(booking, isPositive),
};
