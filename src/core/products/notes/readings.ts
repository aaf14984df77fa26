// What the names in a formula read in one period: a rate to come, or one that has been published.

import { BadInput } from "../../errors";
import { MARKET_DATA, type MarketIndex } from "../../market/market-data";
import { SwapLegs } from "../../market/underlyings/swap-rate";
import { calendarOf } from "../../time/calendar";
import { marketName } from "../../time/indices";
import { inMonths, type Point, SAME_TIME, type Timeline } from "../../time/timeline";
import type { Booking } from "../booking";
import { type Fixings, floatingCoupons } from "../coupon";
import { refusePoles } from "../formula/evaluation";
import { constantIn, type Formula, numeral, substituted, variable } from "../formula/formula";
import type { FormulaName } from "../formula/parser";
import type { CouponInput, RateReading } from "./note";

/** A period of the leg whose formula is read. */
export interface ReadPeriod {
  readonly start: Point;
  readonly end: Point;
  /** Of a regular period of the leg. */
  readonly months: number;
  readonly isInArrears: boolean;
  /** The trade's own index over the period, if the user gave it. */
  readonly fixing?: number;
  /** What follows "Give that rate" where it is past. */
  readonly advice: string;
}

/** On a curve without dates. */
const BUSINESS_DAYS_A_YEAR = 260;

type Named = Exclude<FormulaName, { kind: "RANGE" }>;

export class RateReader {
  /** That of the index's own swaps, whatever the trade's frequency. */
  private readonly standard: Timeline;
  private readonly ownName: string;

  constructor(private readonly booking: Booking) {
    const { index, market, terms } = booking;
    const timeline = index?.timeline ?? market.timeline;
    const { conventions } = timeline;
    const isDated = timeline.valuationDate !== undefined;
    this.standard = isDated
      ? timeline
      : timeline.under({ ...conventions, fixed: { ...conventions.fixed, months: 12 } });
    this.ownName = index?.name ?? marketName(terms.indexName ?? "RATE");
  }

  /** @param formula With N and X known. A name that it has twice is read once. */
  read(formula: Formula<FormulaName>, period: ReadPeriod): Formula<CouponInput> {
    const read = once((one: FormulaName): Formula<CouponInput> => {
      if (one.kind === "RANGE") return this.range(one.test, period);
      if (one.kind === "PREV" || one.kind === "PAID") return variable({ kind: one.kind });
      return this.rate(one, period);
    });
    const rate = substituted(formula, read);
    refusePoles(rate);
    return rate;
  }

  private range(test: Formula<FormulaName>, period: ReadPeriod): Formula<CouponInput> {
    const tests = this.businessDays(period).map((day) =>
      substituted(
        test,
        once((one) => this.rate(one as Named, period, day)),
      ),
    );
    const weight = 1 / tests.length;
    const known = tests.filter((one) => constantIn(one) === 1).length / tests.length;
    const days = tests.filter((one) => constantIn(one) === undefined);
    return days.length === 0 ? numeral(known) : variable({ kind: "range", known, weight, days });
  }

  private businessDays({ start, end }: ReadPeriod): Point[] {
    const { valuationDate, conventions } = this.booking.timeline;
    if (valuationDate === undefined) {
      const length = Math.max(Math.ceil((end - start) * BUSINESS_DAYS_A_YEAR - 1e-6), 1);
      return Array.from({ length }, (_, k) => start + k / BUSINESS_DAYS_A_YEAR);
    }
    const calendar = calendarOf(conventions.calendar, conventions.holidays);
    const days = Array.from({ length: end - start }, (_, k) => start + k).filter((day) => calendar.isBusinessDay(day));
    return days.length > 0 ? days : [start];
  }

  /** @param day Set for a day of a range, on which the rate is read afresh. */
  private rate(one: Named, period: ReadPeriod, day?: Point): Formula<RateReading> {
    const { standard } = this;
    const { timeline } = this.booking;
    const start = day !== undefined ? timeline.spotAfter(day) : period.isInArrears ? period.end : period.start;
    if (one.kind !== "CMS" && one.kind !== "ZERO") return this.floating(one, period, start, day);
    const fixed = day ?? timeline.fixingBefore(start);
    const today = timeline.valuationDate ?? 0;
    if (day === undefined ? start < timeline.spotAfter(today) - SAME_TIME : day < today - SAME_TIME)
      throw new BadInput(
        `${one.name} was read at ${timeline.describe(fixed)}, which the curve cannot tell. Give the running period's whole ` +
          "rate as Current coupon, and with a Target or PAID the earlier ones as Coupons paid.",
      );
    const [time, tenor, length] = [Math.max(timeline.timeOf(fixed), 0), one.months / 12, inMonths(one.months)];
    if (one.kind === "CMS")
      return variable({ kind: "swap", name: one.name, time, tenor, legs: new SwapLegs(standard, start, length) });
    const from = Math.max(timeline.timeOf(start), 0);
    const years = timeline.timeOf(standard.deposit(start, length, "ACT/365F").points[1]) - from;
    return variable({ kind: "zero", name: one.name, time, start: from, tenor: years });
  }

  private otherIndex({ kind, name, at }: Named): MarketIndex | undefined {
    if (kind === "RATE" || name === this.ownName) return undefined;
    const { market, on } = this.booking;
    const other = market.part?.(MARKET_DATA)?.names.indices.find((index) => index.name === name);
    if (other && other.currency === on.currency && !other.isOfBonds) return other;
    throw new BadInput(
      `${name} at position ${at} has no curve in the trade's currency. Give a market that has both indices, or use RATE.`,
    );
  }

  private floating(one: Named, period: ReadPeriod, read: Point, day: Point | undefined): Formula<RateReading> {
    const { booking } = this;
    const other = this.otherIndex(one);
    const timeline = other?.timeline ?? booking.timeline;
    const { index, floating, calendar, holidays } = timeline.conventions;
    const own: Fixings = other ? { history: other.fixings } : booking.fixings;
    const dayCount = own.history?.dayCount ?? floating.dayCount;
    const months = one.kind === "RATE" ? period.months : floating.months;
    const isOvernight = index === "overnight";
    const isNatural = day === undefined && (isOvernight || (!period.isInArrears && months === period.months));
    let [start, end] = [period.start, period.end];
    if (isOvernight && day !== undefined) {
      const isDated = timeline.valuationDate !== undefined;
      [start, end] = [
        day,
        isDated ? calendarOf(calendar, holidays).addBusinessDays(day, 1) : day + 1 / BUSINESS_DAYS_A_YEAR,
      ];
    } else if (!isNatural) [start, end] = timeline.deposit(read, inMonths(months), dayCount).points;

    // The published rates are those of the index's own length.
    const history = isOvernight || months === floating.months ? own.history : undefined;
    const fixing = other || day !== undefined ? undefined : period.fixing;
    const accrual = timeline.accrual(start, end, dayCount);
    const ends = [timeline.timeOf(end)];
    // A period that has been paid is read as well, so its payment is put off.
    const payments = [Math.max(ends[0], 1 / 365)];
    const schedule = { points: [start, end], paymentPoints: [end], starts: [timeline.timeOf(start)], ends, payments };
    const [{ observed, interest }] = floatingCoupons(
      timeline.under({ ...timeline.conventions, floating: { ...floating, dayCount } }),
      { ...schedule, accruals: [accrual] },
      index,
      { ...own, history, fixing, nextFixing: undefined, advice: [period.advice, period.advice] },
    );
    // The division may miss by a rounding a fixing that lies on a barrier.
    if (interest !== undefined) return numeral(Number((interest / accrual).toPrecision(15)));
    const known = !isOvernight ? observed!.fixingPoint : (day ?? Math.max(timeline.fixingBefore(end), start));
    return variable({
      kind: "simple",
      name: other?.name ?? this.ownName,
      time: Math.max(timeline.timeOf(known), 0),
      period: observed!,
      other: other && { index: other.name, projection: other.curves.projection },
      isNatural,
    });
  }
}

/** Gives each name one reading. Each RANGE has its own. */
function once<Result>(read: (one: FormulaName) => Result): (one: FormulaName) => Result {
  const known = new Map<string | FormulaName, Result>();
  return (one) => {
    const key = one.kind === "RANGE" ? one : one.name;
    if (!known.has(key)) known.set(key, read(one));
    return known.get(key)!;
  };
}
