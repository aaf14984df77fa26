import { type Argument, each, type Range, value } from "../../../cells/arguments";
import { declareTopic } from "../../../cells/call-record";
import { FRACTION, type Quantity, quantity, recovery } from "../../../cells/quantities";
import { field, optionalField, orBlank, text, type ValuesOf } from "../../../cells/reader";
import { frequency, time } from "../../../cells/times";
import { isAudited, resolved } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { maturityOf } from "../../../core/market/credit/cds";
import { creditSchedule, standardMaturity } from "../../../core/market/credit/contract";
import type { CdsPillar } from "../../../core/market/credit/hazard-bootstrap";
import type { Curve } from "../../../core/market/curves/curve";
import type { Market } from "../../../core/market/market";
import {
  describeWhen,
  inMonths,
  inYears,
  onDate,
  type Point,
  type Timeline,
  type When,
} from "../../../core/time/timeline";
import { calendarFields, dayCount, withConventions } from "../../shared/conventions";

/** The options that go with a `credit` argument. */
export const creditFields = {
  recovery: optionalField(recovery, "The share of par recovered at default. By default the table's Recovery, or 40%.", [
    "recovery rate",
  ]),
  frequency: field(frequency, "quarterly", "How often the premium is paid, on the trade and on the quotes."),
  dayCount: optionalField(dayCount, "The premium's day count on a dated curve. ACT/360 by default."),
  convention: { ...calendarFields.convention, help: "Takes the calendar from a market's conventions." },
  calendar: calendarFields.calendar,
  holidays: calendarFields.holidays,
  roll: {
    ...calendarFields.roll,
    help: "Where a premium date that is no business day moves to. Following by default.",
  },
};

const indexFactor = quantity({
  ...FRACTION,
  noun: "an index factor",
  example: "0.96 or 96%",
  min: undefined,
  above: 0,
  zero: "blank",
});
export const factorSetting = optionalField(orBlank(indexFactor), "The share of an index that has not defaulted.", [
  "index factor",
]);

/** The options of a CDS on one credit, which may be an index. */
export const cdsFields = {
  ...creditFields,
  factor: optionalField(
    indexFactor,
    "The share of an index that has not defaulted. It scales the notional, and moves no spread. By default the table's Factor, or 1.",
    ["index factor"],
  ),
  issuer: optionalField(
    text,
    "Where the curve is a market: the name whose cds rows, recovery and currency to use. Leave credit empty.",
    ["reference entity"],
  ),
};

/** The maturity of a lone spread where there is no trade. */
export const BENCHMARK_TENOR = inMonths(60);

/** A bare 1 is far likelier to mean the standard coupon of 1% than 100%. */
export const COUPON: Quantity = {
  noun: "a coupon",
  example: "0.01 or 100bp",
  min: 0,
  max: 1000,
  bareAtMost: 1 - Number.EPSILON,
  likelyBpFrom: 20,
};

export const CDS_MATURITY =
  "When protection ends: years, a tenor or a date. On a dated curve, 5Y is the standard contract.";
export const maturitiesArgument: Argument<Range<When>> = each(time, CDS_MATURITY);
export const couponArgument: Argument<number> = value(quantity(COUPON), "The running premium a year, such as 100bp.");

/** The curve and the terms that a name's CDS are priced on. */
export interface CreditContext {
  readonly discount: Curve;
  readonly timeline: Timeline;
  /** The option, if it is given. */
  readonly recovery: number | undefined;
  /** The option, if it is given. Left out where a factor would be ignored. */
  readonly factor?: { readonly given: number | undefined };
  /** Months between premiums. */
  readonly frequency: number;
  /** The CDS from today to `maturity`. Its refusals name no argument. */
  contractTo(maturity: When): CdsPillar;
}

/** @param options Any that are left out are those of the standard contract. */
export function creditContext(curve: Market, options: Partial<ValuesOf<typeof cdsFields>>): CreditContext {
  const changesDates = options.convention ?? options.calendar ?? options.holidays ?? options.roll ?? options.dayCount;
  const { curves, timeline } = changesDates ? at("options", () => withConventions(curve, options)) : curve;
  if (timeline.valuationDate !== undefined && options.frequency !== undefined && 12 % options.frequency !== 0)
    throw new BadInput("must divide the year, to keep to the roll dates. Enter 3M, say.", "options", "frequency");
  const months = options.frequency ?? creditFields.frequency.absent;
  declareTopic(
    "frequency",
    () => `the premium's frequency, ${months}M`,
    (cell) => frequency.read(cell) === months,
  );
  const accrual = options.dayCount ?? "ACT/360";
  declareTopic(
    "day count",
    () => `the premium's day count, ${accrual}`,
    (cell) => dayCount.read(cell) === accrual,
  );
  return {
    discount: curves.discount,
    timeline,
    recovery: options.recovery,
    factor: "factor" in options ? { given: options.factor } : undefined,
    frequency: months,
    contractTo(maturity) {
      const label = maturityLabel(maturity);
      const schedule = creditSchedule(timeline, maturity, options);
      if (isAudited())
        resolved(`Last day of protection, ${label}`, timeline.describe(pointAt(timeline, maturityOf(schedule))));
      return { label, schedule };
    },
  };
}

/** "5Y" or "2031-06-20", however it was entered. */
export function maturityLabel(maturity: When): string {
  return describeWhen(maturity) + (maturity.kind === "years" ? "Y" : "");
}

/** The maturity of the CDS that ends at a model time: a tenor if one gives it. */
export function pillarMaturity(timeline: Timeline, years: number): When {
  const { valuationDate } = timeline;
  const months = Math.round(12 * years);
  if (valuationDate === undefined) return months / 12 === years ? inMonths(months) : inYears(years);
  const lastDay = pointAt(timeline, years);
  const tenors = [-3, -2, -1, 0, 1, 2, 3, 4].flatMap((more) => (months + more > 0 ? [inMonths(months + more)] : []));
  return tenors.find((tenor) => standardMaturity(valuationDate, tenor) === lastDay) ?? onDate(lastDay);
}

/** A model time as a table shows it: years, or on a dated curve the serial of the last day that ends by then. */
export function pointAt({ valuationDate }: Timeline, years: number): Point {
  return valuationDate === undefined ? years : valuationDate + Math.floor(365 * years + 1e-6);
}
