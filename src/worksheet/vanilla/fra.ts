import { each, options } from "../../cells/arguments";
import { optionalField } from "../../cells/reader";
import { time } from "../../cells/times";
import { struck } from "../../core/market/quoting/strike";
import { compile } from "../../core/products/compile";
import { fraCoupon, fraProduct, fraRate } from "../../core/products/kinds/fra";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { calendarFields, conventionFields, dayCount } from "../shared/conventions";
import { strike } from "../shared/strike";
import { fixing, flowOutput, flowValuation, unusedFixing } from "./readers/swap";

const pv = defineFunction({
  name: "FRA.PV",
  summary: "The value of a forward rate agreement, per unit of notional. By default the holder pays the fixed rate.",
  details:
    "A 3x9 FRA has a `start` of 3M and a `tenor` of 6M. It settles at its start, for τ(L − K)/(1 + τL), where L is " +
    "the floating rate, K the strike and τ the accrual.",
  arguments: {
    curve: curveArgument,
    start: each(time, "When the period starts: years or a tenor from spot, or a date."),
    tenor: each(time, "The length of the period from its start, or its last date."),
    strike: each(strike, "The fixed rate, ATM, or an offset such as ATM+25bp."),
    options: options({
      output: flowOutput.field,
      type: swapTypeField,
      notional: notionalField,
      fixing: optionalField(fixing, "The floating rate, in the days between its fixing and the start."),
      ...calendarFields,
      spotLag: conventionFields.spotLag,
      dayCount: optionalField(dayCount, "The day count. By default, that of the curve's floating leg.", [
        "float day count",
      ]),
    }),
  },
  example: [EXAMPLE_CURVE, "3M", "6M", 0.02, "notional=1e6"],
  compute({ curve, start, tenor, strike, options }) {
    const { curves, timeline } = marketFor(curve, { ...options, floatDayCount: options.dayCount });
    return flowOutput.spill([start, tenor, strike], options, (from, length, fixed) => {
      const coupon = fraCoupon(timeline, from, length, options);
      if (options.fixing !== undefined && !coupon.hasFixing) throw unusedFixing("fixing");
      const product = fraProduct(
        coupon,
        struck(fixed, () => fraRate(curves, coupon)),
        SIDES[options.type],
      );
      return flowValuation(curves, compile(product).flows);
    });
  },
});

export const fraFunctions = [pv];
