// Trades that are legs and nothing else: a floating-rate note, and one leg of any swap.

import { at, BadInput } from "../../errors";
import { type Timeline, type When, rollingFrom, SAME_TIME } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { type Fixings, floatingCoupons, fixedCoupons } from "../coupon";
import {
  type StepTerms,
  type FloatingTerms,
  sharesOf,
  floatingRates,
  FLOATING_FEATURES,
  struckRates,
} from "../features";
import type { Leg } from "../product";
import { withRecovery } from "./bond";
import type { LegCoupons } from "./cap";
import { lastPaymentMade } from "./swap";

/** One floating leg on its index's own schedule, or on `convention`. */
export function floatingLeg(
  timeline: Timeline,
  start: When,
  length: When,
  fixings: Fixings,
  convention = timeline.conventions.floating,
): LegCoupons {
  const from = at("start", () => timeline.fromSpot(start));
  const schedule = at("tenor", () => rollingFrom(timeline, start, length).leg(from, length, convention));
  const coupons = floatingCoupons(timeline, schedule, timeline.conventions.index, fixings);
  if (coupons.length === 0) throw lastPaymentMade();
  return { coupons, accruals: schedule.accruals };
}

export function floatingPayments(
  { coupons, accruals }: LegCoupons,
  notional: number,
  terms: StepTerms & FloatingTerms,
): Leg {
  return { coupons, notional, shares: sharesOf(terms, accruals), rate: floatingRates(terms, accruals.length) };
}

/** The leg with its notional lent at the start, if that is to come, and repaid. */
export function withExchanges(timeline: Timeline, leg: Leg): Leg {
  const [{ start, period }] = leg.coupons;
  const time = timeline.timeOf(start);
  return {
    ...leg,
    isRedeemed: true,
    lentAt: period === 0 && time > timeline.since - SAME_TIME ? { payment: start, time } : undefined,
  };
}

/** Every payment after today of its index's floating leg, and the principal. */
export const floaterKind: TradeKind = {
  name: "frn",
  synonyms: ["floater", "floating rate note"],
  sides: 1,
  start: "start",
  strike: "none",
  legs: "floating",
  takes: ["notionals", "issuer", "creditSpread", ...FLOATING_FEATURES],
  product(booking) {
    const leg = floatingLeg(booking.timeline, booking.terms.start, booking.length(), booking.fixings);
    return withRecovery({ legs: [{ ...floatingPayments(leg, 1, booking.features), isRedeemed: true }] }, booking.on);
  },
};

/** One leg of a trade. Rows that share an Id are one trade. */
export const legKind: TradeKind = {
  name: "leg",
  sides: { payer: -1, receiver: 1 },
  start: "start",
  strike: "formula",
  legs: "floating",
  joinsRows: true,
  takes: ["formula", "principal", "notionals", "strikes", "issuer", "creditSpread", ...FLOATING_FEATURES],
  product(booking) {
    const { timeline, terms, features, on } = booking;
    const { formula, principal = "none" } = features;
    let leg: Leg;
    if (typeof formula === "string") {
      if (formula.toUpperCase() !== "RATE")
        throw new BadInput("is no rate. Enter a fixed rate, or RATE for the index.", "Coupon");
      leg = floatingPayments(
        floatingLeg(timeline, terms.start, booking.length(), booking.fixings),
        terms.side,
        features,
      );
    } else {
      const { fixed } = timeline.conventions;
      const convention = {
        ...fixed,
        months: terms.frequency ?? fixed.months,
        dayCount: terms.dayCount ?? fixed.dayCount,
      };
      const schedule = at("tenor", () => timeline.leg(booking.start(), booking.length(), convention));
      const coupons = fixedCoupons(timeline, schedule, convention.dayCount);
      if (coupons.length === 0) throw lastPaymentMade();
      const rate = struckRates(features, schedule.accruals.length, formula!);
      leg = { coupons, notional: terms.side, shares: sharesOf(features, schedule.accruals, formula), rate };
    }
    return withRecovery(
      { legs: [principal === "both" ? withExchanges(timeline, leg) : { ...leg, isRedeemed: principal === "final" }] },
      on,
    );
  },
};
