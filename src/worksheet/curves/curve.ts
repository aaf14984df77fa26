import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { calendarFields, conventionFields } from "../shared/conventions";
import { compounding, curveArgument } from "./readers/curve";
import { field } from "../../cells/fields";
import { choice } from "../../cells/reader";
import { time } from "../../cells/times";
import { compounded } from "../../core/market/curves/compounding";
import { forwardGrowth, zeroRate } from "../../core/market/curves/curve";
import { at, BadInput } from "../../core/errors";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { bootstrapCurve } from "./curve-bootstrap";
import { fitCurve } from "./curve-fit";
import { defineFunction } from "../define";

const maturity = each(time, "Years, a tenor from the valuation date, or a date.");
const whichCurve = choice(["discount", "projection"]);

const discountFactor = defineFunction({
  name: "CURVE.DF",
  summary: "The discount factor to a maturity.",
  arguments: { curve: curveArgument, maturity },
  example: [EXAMPLE_CURVE, "7Y"],
  compute: ({ curve: { curves, timeline }, maturity }) =>
    broadcast([maturity], (when) => curves.discount.discount(at("maturity", () => timeline.time(when)))),
});

const zero = defineFunction({
  name: "CURVE.ZERO",
  summary: "The zero rate to a maturity, compounded continuously unless the options say otherwise.",
  details:
    "The rate is per year of model time, which is ACT/365F on a dated curve. At maturity 0 it is the short rate.",
  arguments: {
    curve: curveArgument,
    maturity,
    options: options({
      compounding: field(compounding, "continuous", "How the result compounds."),
      curve: field(whichCurve, "discount", "Which of a table's two curves to read."),
    }),
  },
  example: [EXAMPLE_CURVE, "7Y", "annual"],
  compute: ({ curve: { curves, timeline }, maturity, options }) =>
    broadcast([maturity], (when) => {
      const years = at("maturity", () => timeline.time(when));
      return compounded(zeroRate(curves[options.curve], years), years, options.compounding);
    }),
});

const forward = defineFunction({
  name: "CURVE.FORWARD",
  summary: "The simple forward rate from a start to an end, on the projection curve if there is one.",
  details:
    "On a dated curve both ends count from spot, so 1Y and 18M give the six-month rate a year from now, and the day " +
    "count is the floating leg's.",
  arguments: {
    curve: curveArgument,
    start: each(time, "When the period starts: years or a tenor from spot, or a date."),
    end: each(time, "When it ends, counted from the same day as the start."),
    options: options({
      curve: field(whichCurve, "projection", "Which of a table's two curves to read."),
      ...calendarFields,
      dayCount: conventionFields.dayCount,
      spotLag: conventionFields.spotLag,
    }),
  },
  example: [EXAMPLE_CURVE, "1Y", "18M"],
  compute({ curve, start, end, options }) {
    const { curves, timeline } = marketFor(curve, options);
    const dayCount = options.dayCount ?? timeline.conventions.floating.dayCount;
    return broadcast([start, end], (from, to) => {
      const [first, last] = [at("start", () => timeline.fromSpot(from)), at("end", () => timeline.fromSpot(to))];
      if (timeline.timeOf(first) < 0) throw new BadInput("is in the past. Enter today or a later time.", "start");
      const accrual = timeline.accrual(first, last, dayCount);
      if (!(accrual > 0))
        throw new BadInput(
          `${timeline.describe(last)} is not after the start, ${timeline.describe(first)}. Enter an end, not a length.`,
          "end",
        );
      return forwardGrowth(curves[options.curve], timeline.timeOf(first), timeline.timeOf(last)) / accrual;
    });
  },
});

export const curveFunctions = [discountFactor, zero, forward, bootstrapCurve, fitCurve];
