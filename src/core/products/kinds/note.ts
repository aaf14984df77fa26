// A term sheet: a coupon that is a formula, with calls or a target, as a bond or against a funding leg.

import { BadInput } from "../../errors";
import type { Booking, TradeKind } from "../booking";
import { constant, INDEX, plus, times } from "../expression";
import { CALL_FEATURES, OVERNIGHT_FEATURES } from "../features";
import { typedFormula } from "../formula/leg-formula";
import { bookedNote, type BookedNote } from "../notes/booked-note";
import { couponsOf, type Note } from "../notes/note";
import { splitNote } from "../notes/parts";
import type { Leg, Product } from "../product";
import { withRecovery } from "./bond";

export function termSheet(booking: Booking): BookedNote {
  const { timeline, terms, features } = booking;
  const isBond = features.funding === undefined;
  if (terms.effective) throw new BadInput("a note has none. Label its first call date First call.", "Expiry");
  if (isBond && (terms.floatFrequency ?? terms.floatDayCount) !== undefined)
    throw new BadInput("has a funding leg's frequency or day count, but no Funding. Add that, or leave them out.");
  if (!isBond && (features.callPrice ?? 1) !== 1)
    throw new BadInput("is what a bond repays, but with Funding this is a swap. Leave one out.", "Call price");
  const coupon = typedFormula(booking.market, "Coupon", features.formula!, features.unknown);
  return bookedNote(booking, { coupon, convention: timeline.conventions.fixed, isBond });
}

/** A known amount, as a leg. */
function amountAt(time: number, amount: number): Leg {
  const coupons = [{ start: 0, end: 0, payment: 0, time, accrual: 0, period: 0 }];
  return { coupons, notional: amount, rate: constant(0), isRedeemed: true };
}

/** The note as legs of one coupon each, if it is no more than fixed and floating payments on its own index. */
function plainLegs(note: Note): Leg[] | undefined {
  const split = note.calls.length === 0 ? splitNote(note) : undefined;
  const isPlain = [...(split?.values() ?? [])].every(
    ({ parts, floating }) => parts.length === 0 && floating.every(({ reading }) => !reading.other),
  );
  if (!split || !isPlain) return undefined;
  const { timeline, fixed } = note.legs;
  const pointAt = (time: number): number =>
    timeline.valuationDate === undefined ? time : timeline.valuationDate + Math.round(365 * time);
  return note.periods.flatMap((period) =>
    couponsOf({ periods: [period] }).flatMap((coupon, i, all): Leg[] => {
      const { level, floating } = split.get(coupon)!;
      const { notional, accrual, payment: time } = coupon;
      const observed = floating.at(0)?.reading.period;
      const gearing = floating.reduce(
        (sum, { weight, reading }) => sum + (weight * accrual) / reading.period.accrual,
        0,
      );
      const start = observed ? pointAt(observed.start) : i > 1 ? pointAt(all[i - 1].end) : period.start;
      const [end, today] = [pointAt(coupon.end), pointAt(0)];
      const years = (accrual * (Math.min(today, end) - start)) / (end - start);
      const accrued = years > 0 ? { years, interest: observed?.earned ?? observed?.interest?.known ?? 0 } : undefined;
      const coupons = [{ start, end, payment: pointAt(time), time, accrual, period: 0, observed, accrued }];
      const leg = { coupons, notional, rate: plus(times(gearing, INDEX), constant(level)) };
      return i === 0 && period.repaid !== 0 ? [leg, amountAt(fixed.payments[period.index], period.repaid)] : [leg];
    }),
  );
}

/** @param weight The holder's side. */
export function noteProduct({ note, received }: BookedNote, { on }: Booking, weight = 1): Product {
  const cash = received.map(({ time, amount }) => amountAt(time, weight * amount));
  const legs = plainLegs(note)?.map((leg) => ({ ...leg, notional: weight * leg.notional }));
  return legs ? withRecovery({ legs: [...cash, ...legs] }, on) : { legs: cash, rights: [{ note, weight }] };
}

export const noteKind: TradeKind = {
  name: "note",
  synonyms: ["structured note", "term sheet"],
  sides: 1,
  contradictions: ["payer", "call", "put", "cap", "floor"],
  start: "start",
  strike: "formula",
  legs: "both",
  isBermudan: true,
  takes: [
    ...(["formula", "funding", "observed", "calledBy", "callPrice", "target", "currentCoupon", "couponsPaid"] as const),
    ...(["notionals", "issuer", "creditSpread", "vol", "volType"] as const),
    ...CALL_FEATURES,
    ...OVERNIGHT_FEATURES,
  ],
  product: (booking) => noteProduct(termSheet(booking), booking),
};
