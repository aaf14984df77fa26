import { each, options, refuseOptions, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { enforce, GUARDS } from "../../cells/limits";
import { choice, field, flag, optionalField } from "../../cells/reader";
import { date, frequency, time } from "../../cells/times";
import { at } from "../../core/errors";
import { chooseConventions } from "../../core/time/conventions";
import { DatedTimeline } from "../../core/time/dated-timeline";
import { addMonths, type Day, monthEnd } from "../../core/time/day";
import { yearFraction } from "../../core/time/day-count";
import { defineFunction } from "../define";
import { calendarFields, chooseTimeline, dayCount, scheduleFields } from "../shared/conventions";

const isMonthEnd = (day: Day): boolean => day === monthEnd(day);

function onlyFor<Options>(use: string, given: Options, ...names: (keyof Options & string)[]): void {
  refuseOptions(given, names, `matters only to ${use}. Use that, or leave it out.`);
}

const add = defineFunction({
  name: "DATES.ADD",
  summary: "The business day that lies a tenor after a date. D counts business days.",
  details:
    "Returns a date serial: format the cell as a date. Without options, only weekends are holidays and the roll is " +
    "modified following. A tenor of 0 just adjusts the date.",
  arguments: {
    date: each(date, "The date to count from."),
    tenor: each(time, "How far to go, such as 2D, 1W, 6M or 1Y6M. A minus goes back."),
    options: options(calendarFields),
  },
  example: ["2026-03-31", "3D", "calendar=TARGET"],
  compute({ date, tenor, options }) {
    enforce(GUARDS.holidays, options.holidays?.length ?? 0, "options", "holidays");
    let timeline: DatedTimeline | undefined;
    return broadcast([date, tenor], (day, length) =>
      at("tenor", () => (timeline ??= new DatedTimeline(day, chooseConventions(options))).add(day, length)),
    );
  },
});

const yearFrac = defineFunction({
  name: "DATES.YEARFRAC",
  summary: "The years between two dates by a day count. Negative if the end comes first.",
  details:
    "ACT/ACT ICMA counts regular coupon periods back from `end`, or from `couponDate` if given. 30E/360 ISDA leaves " +
    "the end of February alone only on the `termination` date.",
  arguments: {
    start: each(date, "The first date."),
    end: each(date, "The second date."),
    dayCount: value(dayCount, `One of ${dayCount.accepts}.`),
    options: options({
      frequency: optionalField(frequency, "For ACT/ACT ICMA: how often coupons are paid. By default, annually."),
      couponDate: optionalField(date, "For ACT/ACT ICMA: any regular coupon date."),
      endOfMonth: optionalField(
        flag,
        "For ACT/ACT ICMA: whether coupons stay on month ends. By default they do if couponDate is one or, without " +
          "it, if both dates are.",
        ["EOM"],
      ),
      termination: optionalField(date, "For 30E/360 ISDA: the contract's last date."),
    }),
  },
  example: ["2026-02-28", "2026-08-31", "30E/360"],
  compute({ start, end, dayCount, options }) {
    const { frequency: months = 12, couponDate, endOfMonth, termination } = options;
    if (dayCount !== "ACT/ACT ICMA") onlyFor("ACT/ACT ICMA", options, "frequency", "couponDate", "endOfMonth");
    if (dayCount !== "30E/360 ISDA") onlyFor("30E/360 ISDA", options, "termination");
    return broadcast([start, end], (from, to) => {
      const anchor = couponDate ?? Math.max(from, to);
      const onMonthEnds = isMonthEnd(anchor) && (endOfMonth ?? isMonthEnd(couponDate ?? Math.min(from, to)));
      const before = addMonths(anchor, -months);
      const coupon = { months, start: onMonthEnds ? monthEnd(before) : before, end: anchor, endOfMonth: onMonthEnds };
      return yearFraction(dayCount, from, to, { termination, coupon });
    });
  },
});

const schedule = defineFunction({
  name: "DATES.SCHEDULE",
  summary: "The dates of a leg: its start, then the end of each period.",
  details:
    "Returns a column of date serials, or with `output=periods` the table Start, End, Payment, Accrual. Every date is " +
    "rolled from one unadjusted date, so none drifts. By default a short stub comes first.",
  arguments: {
    start: value(date, "The first date."),
    end: value(time, "The last date, or a tenor from the start."),
    frequency: value(frequency, `How often: ${frequency.accepts}.`),
    options: options({
      output: field(choice(["dates", "periods"]), "dates", "A column of dates, or a table of periods."),
      ...scheduleFields,
    }),
  },
  example: ["2026-01-30", "18M", "6M", "calendar=TARGET"],
  compute({ start, end, frequency: months, options }) {
    if (options.output === "dates") onlyFor("output=periods", options, "dayCount", "paymentLag");
    const timeline = at("options", () => chooseTimeline(start, { ...options, frequency: months }));
    const { points, paymentPoints, accruals } = at("end", () => timeline.leg(start, end, timeline.conventions.fixed));
    if (options.output === "dates") return points.map((day) => [day]);
    const rows = accruals.map((accrual, i) => [points[i], points[i + 1], paymentPoints[i], accrual]);
    return [["Start", "End", "Payment", "Accrual"], ...rows];
  },
});

export const dateFunctions = [add, yearFrac, schedule];
