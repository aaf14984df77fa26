import { BadInput, at } from "../../errors";
import { type CreditSchedule, parSpread, cdsLegs } from "../../market/credit/cds";
import { standardMaturity, creditSchedule } from "../../market/credit/contract";
import { timelineOf } from "../../market/market";
import { sumOf } from "../../math/vectors";
import type { Day } from "../../time/day";
import { tradePoint, onDate, isSpot } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { constant } from "../expression";

/** The standard contract, worth its protection less the whole of its premium. The buyer of protection is long. */
export const cdsKind: TradeKind = {
  name: "cds",
  synonyms: ["credit default swap"],
  sides: { buyer: 1, seller: -1, payer: 1, receiver: -1, long: 1, short: -1 },
  start: "start",
  strike: "rate",
  legs: "none",
  needsMarket: true,
  takes: ["issuer"],
  product(booking) {
    const { timeline, terms, data } = booking;
    const { name: issuer, recovery } = data.names.credit(booking.named("issuer", "Issuer"));
    if (!isSpot(terms.start) && booking.start() > timeline.spotAfter(timeline.valuationDate!))
      throw new BadInput("protection runs from today, and cannot start later. Leave it out.", "start");
    const traded = booking.hasStarted ? booking.start() : tradePoint(timeline);
    const given = terms.maturity ?? terms.tenor!;
    const maturity =
      standardMaturity(terms.maturity ? tradePoint(timeline) : traded, given) ??
      at("maturity", () => timeline.fromToday(given));
    const scheduleOn = (day: Day): CreditSchedule | undefined =>
      maturity > day || day === tradePoint(timeline)
        ? at("maturity", () => creditSchedule(timelineOf(day, timeline.conventions), onDate(maturity), {}))
        : undefined;
    const schedule = scheduleOn(timeline.valuationDate!);
    const coupon = booking.strike(() =>
      parSpread(cdsLegs(booking.curves.discount, schedule!, data.survival(issuer), recovery)),
    );
    const protections = schedule ? [{ issuer, weight: terms.side, schedule, coupon }] : [];
    if (timeline.since === 0) return { protections };
    // A book that is followed from an earlier day has paid the premiums that have left the schedule since.
    const { accruals } = scheduleOn(tradePoint(timeline))!;
    const accrual = sumOf(accruals.slice(0, accruals.length - (schedule?.accruals.length ?? 0)));
    const today = timeline.valuationDate!;
    const paid = { start: today, end: today, payment: today, time: 0, accrual, period: 0 };
    return { protections, legs: [{ coupons: [paid], notional: -terms.side, rate: constant(coupon) }] };
  },
};
