// From a row's terms to its note.

import { at, BadInput } from "../../errors";
import { asPercent, count } from "../../format";
import { risingDistinct } from "../../lists";
import { SwapLegs } from "../../market/underlyings/swap-rate";
import { countAtMost } from "../../math/search";
import type { LegConvention } from "../../time/conventions";
import { type LegSchedule, rollingFrom, SAME_TIME, type Timeline } from "../../time/timeline";
import type { Booking } from "../booking";
import { fixingTime } from "../callable";
import { sharesOf } from "../features";
import { constantIn, type Formula, numeral, substituted, variable } from "../formula/formula";
import { inPeriod, typedFormula } from "../formula/leg-formula";
import { type FormulaName, namesIn } from "../formula/parser";
import { callablePeriods, decisionTime } from "./calls";
import type { CouponInput, Note, NoteCoupon, NotePeriod } from "./note";
import { RateReader } from "./readings";

/** What bounds the work of a note. A range of 50 years has about so many days. */
export const NOTE_LIMITS = { periods: 600, rangeDays: 13_100, steps: 500_000 } as const;
/** Coupons that are this close to the target meet it. */
export const TARGET_MET = 1e-12;

const AS_FIXING = "under Fixing, or the running period's whole rate as Current coupon";
const AS_HISTORY = "as a fixing in a market, or give Current coupon and Coupons paid";

export interface NoteForm {
  readonly coupon: Formula<FormulaName>;
  readonly convention: LegConvention;
  readonly isBond: boolean;
}

export interface BookedNote {
  readonly note: Note;
  /** For a book that is followed from an earlier day: what it has been paid since. */
  readonly received: readonly { readonly time: number; readonly amount: number }[];
}

function checkSize({ starts, ends }: LegSchedule, formula: Formula<FormulaName>): void {
  const ranges = namesIn(formula).flatMap((one) => (one.kind === "RANGE" ? [one.test.length] : []));
  const days = 262 * (ends.at(-1)! - Math.max(starts[0], 0));
  const sizes = [
    [ends.length, NOTE_LIMITS.periods, "periods in a leg of a note"],
    [ranges.length * days, NOTE_LIMITS.rangeDays, "days in the ranges of a note"],
    [
      ranges.reduce((sum, size) => sum + size * days, formula.length * ends.length),
      NOTE_LIMITS.steps,
      "steps in all its formulas",
    ],
  ] as const;
  for (const [size, most, of] of sizes)
    if (size > most)
      throw new BadInput(`${count(Math.round(size))} is past the limit of ${count(most)} ${of}. Use fewer.`);
}

/** The funding's schedule, cut at each of the coupon's periods `cuts` that ends inside one of its own. */
function fundingSchedule(timeline: Timeline, { fixed, floating }: SwapLegs, cuts: readonly number[]): LegSchedule {
  const isInside = (cut: number): boolean => floating.ends.every((end) => Math.abs(end - fixed.ends[cut]) > SAME_TIME);
  const added = cuts.filter(isInside);
  if (added.length === 0) return floating;
  const paidOn = new Map(floating.paymentPoints.map((point, i) => [floating.points[i + 1], point]));
  for (const cut of added) paidOn.set(fixed.points[cut + 1], fixed.paymentPoints[cut]);
  const points = risingDistinct([floating.points[0], ...paidOn.keys()]);
  const paymentPoints = points.slice(1).map((end) => paidOn.get(end)!);
  const [times, payments] = [points, paymentPoints].map((list) => list.map((point) => timeline.timeOf(point)));
  const { dayCount } = timeline.conventions.floating;
  const accruals = payments.map((_, i) => timeline.accrual(points[i], points[i + 1], dayCount));
  return { points, paymentPoints, starts: times.slice(0, -1), ends: times.slice(1), payments, accruals };
}

/** The funding's coupons that are still counted, each with the coupon's period that it starts in. */
function fundingCoupons(
  booking: Booking,
  legs: SwapLegs,
  cuts: readonly number[],
  shareOf: (period: number) => number,
): { period: number; coupon: NoteCoupon }[] {
  const { timeline, terms, features } = booking;
  if (features.funding === undefined) return [];
  const formula = typedFormula(booking.market, "Funding", features.funding, features.unknown);
  const reader = new RateReader(booking);
  return at("Funding", () => {
    const stray = namesIn(formula).find(({ kind }) => kind === "PREV" || kind === "PAID");
    if (stray) throw new BadInput(`${stray.name} at position ${stray.at} is for the Coupon. Leave it out.`);
    checkSize(legs.floating, formula);
    const { points, starts, ends, payments, accruals } = fundingSchedule(timeline, legs, cuts);
    const { months } = timeline.conventions.floating;
    const unpaid = [...payments.keys()].filter((i) => payments[i] > timeline.since + SAME_TIME);
    return unpaid.map((i, place) => {
      const period = countAtMost(legs.fixed.starts, starts[i] + SAME_TIME) - 1;
      const own = inPeriod(formula, countAtMost(legs.floating.starts, starts[i] + SAME_TIME) - 1, features.unknown);
      const rate = reader.read(own, {
        start: points[i],
        end: points[i + 1],
        months,
        isInArrears: false,
        fixing: [terms.fixing, terms.nextFixing].at(place),
        advice: place === 0 ? "under Fixing" : "under Next fixing",
      });
      const [notional, accrual, end, payment] = [-shareOf(period), accruals[i], ends[i], payments[i]];
      return { period, coupon: { key: "Funding", rate, notional, accrual, end, payment } };
    });
  });
}

/** The rate of each period that is counted, with PREV and PAID in the first that is unpaid. */
function couponRates(
  booking: Booking,
  { coupon, convention }: NoteForm,
  { points, payments, accruals }: LegSchedule,
): { rates: Formula<CouponInput>[]; previous: number; paid: number } {
  const { timeline, terms, features } = booking;
  const { currentCoupon, couponsPaid, target, funding, unknown } = features;
  const reader = new RateReader(booking);
  const [counted, unpaid] = [timeline.since, 0].map((time) => countAtMost(payments, time + SAME_TIME));
  if (currentCoupon !== undefined && fixingTime(timeline, points[counted]) > 0)
    throw new BadInput("is for a period that has yet to fix. Leave it out, or check the Start.", "Current coupon");
  if (couponsPaid !== undefined && counted === 0)
    throw new BadInput("is for a note that has paid a coupon. Leave it out, or check the Start.", "Coupons paid");
  const reads = (name: string): boolean => namesIn(coupon).some(({ kind }) => kind === name);
  const needsPast =
    (reads("PREV") && currentCoupon === undefined) ||
    ((reads("PAID") || target !== undefined) && couponsPaid === undefined);
  const rates: Formula<CouponInput>[] = [];
  const memory = { PREV: 0, PAID: 0 };
  for (let i = needsPast ? 0 : counted; i < payments.length; i++) {
    if (i === counted) memory.PAID = couponsPaid ?? memory.PAID;
    rates[i] = at("Coupon", () => {
      if (i === counted && currentCoupon !== undefined) return numeral(currentCoupon);
      const rate = reader.read(inPeriod(coupon, i, unknown), {
        start: points[i],
        end: points[i + 1],
        months: convention.months,
        isInArrears: features.observed === "arrears",
        fixing: funding === undefined ? [terms.fixing, terms.nextFixing][i - counted] : undefined,
        advice: i < counted ? AS_HISTORY : funding === undefined ? AS_FIXING : "in the running period's Current coupon",
      });
      if (i > unpaid) return rate;
      return substituted(rate, (input) =>
        input.kind === "PREV" || input.kind === "PAID" ? numeral(memory[input.kind]) : variable(input),
      );
    });
    if (i >= unpaid) continue;
    memory.PREV = constantIn(rates[i])!;
    memory.PAID += memory.PREV * accruals[i];
  }
  if (target !== undefined && memory.PAID >= target - TARGET_MET)
    throw new BadInput(
      `was met by the ${asPercent(memory.PAID)} paid so far, so the trade has ended. Take it out.`,
      "Target",
    );
  return { rates, previous: memory.PREV, paid: memory.PAID };
}

export function bookedNote(booking: Booking, form: NoteForm): BookedNote {
  const { timeline, terms, features } = booking;
  const { coupon, convention, isBond } = form;
  const [start, length] = [booking.start(), booking.length()];
  const conventions = { fixed: convention, floating: timeline.conventions.floating };
  const legs = at("tenor", () => new SwapLegs(rollingFrom(timeline, terms.start, length), start, length, conventions));
  const { points, ends, payments, accruals } = legs.fixed;
  at("Coupon", () => checkSize(legs.fixed, coupon));
  if (payments.at(-1)! <= timeline.since + SAME_TIME)
    throw new BadInput(`ended at ${timeline.describe(points.at(-1)!)}. Take it out, or check its Start and Tenor.`);
  const shares = sharesOf(features, accruals, constantIn(coupon));
  const shareOf = (period: number): number => (period < ends.length ? (shares?.[period] ?? 1) : 0);
  const callable = callablePeriods(timeline, legs.fixed, features);
  const steps = [...ends.keys()].filter((i) => features.target !== undefined || callable.includes(i));
  const funding = fundingCoupons(booking, legs, steps, shareOf);
  const { rates, previous, paid } = couponRates(booking, form, legs.fixed);

  const periods: NotePeriod[] = [];
  const received = funding
    .filter(({ coupon: { payment } }) => payment < SAME_TIME)
    .map(({ coupon: one }) => ({ time: one.payment, amount: one.notional * one.accrual * constantIn(one.rate)! }));
  const unpaid = countAtMost(payments, SAME_TIME);
  for (let i = countAtMost(payments, timeline.since + SAME_TIME); i < ends.length; i++) {
    const [notional, accrual, payment] = [shareOf(i), accruals[i], payments[i]];
    const [outstanding, repaid] = isBond ? [shareOf(i + 1), notional - shareOf(i + 1)] : [0, 0];
    if (i < unpaid) received.push({ time: payment, amount: notional * accrual * constantIn(rates[i])! + repaid });
    else
      periods.push({
        index: i,
        start: points[i],
        end: points[i + 1],
        opens: fixingTime(timeline, points[i]),
        coupon: { key: "Coupon", rate: rates[i], notional, accrual, end: ends[i], payment },
        funding: funding
          .filter(({ period, coupon: one }) => Math.max(period, unpaid) === i && one.payment >= SAME_TIME)
          .map((one) => one.coupon),
        outstanding,
        repaid,
      });
  }
  const calls = callable
    .map((period) => ({ time: decisionTime(timeline, legs.fixed, period, features), after: period - unpaid }))
    .filter(({ time, after }) => time > -SAME_TIME && after >= 0)
    .map(({ time, after }) => ({ time: Math.max(time, 0), after }));
  const { callPrice = 1, calledBy, target } = features;
  const isHolderCall = calledBy === "holder";
  return { note: { legs, shares, periods, isBond, calls, callPrice, isHolderCall, target, previous, paid }, received };
}
