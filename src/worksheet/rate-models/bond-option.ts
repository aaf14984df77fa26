import { each, options, value } from "../../cells/arguments";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { strikeRate } from "../../core/market/quoting/strike";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { optionStrip } from "../../core/products/compile";
import { bondRight } from "../../core/products/kinds/bond";
import { forwardBondPrice } from "../../core/products/product";
import { byBumping } from "../../core/sensitivity/model-risk";
import { describeWhen, inYears, onDate, SAME_TIME } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import { withConventions } from "../shared/conventions";
import { bondFields, coupon } from "../vanilla/readers/bond";
import { bondStrike, callOrPut } from "./rate-options";
import type { RateFamily } from "./readers/methods";

export function bondOptionFunction(family: RateFamily<GaussianModel>): WorksheetFunction {
  const { prefix, title, params, exampleParams, output } = family;
  const { frequency, dayCount } = bondFields;
  return defineFunction({
    name: `${prefix}.BONDOPTION`,
    summary: `The price of a European option on a coupon bond in ${title}, per unit of notional.`,
    details:
      "Coupons roll back from the maturity. Exercise pays the strike plus accrued interest, and a coupon that is due " +
      "at the expiry is the seller's.",
    arguments: {
      curve: curveArgument,
      params,
      expiry: each(time, "When the option expires: years or a tenor from the valuation date, or a date."),
      maturity: value(time, "When the bond repays 1. It counts from the valuation date too."),
      coupon: value(coupon, "The bond's annual coupon rate."),
      strike: each(bondStrike, "The clean price at expiry, such as 0.98, or ATM for the forward price."),
      options: options({
        type: callOrPut,
        notional: notionalField,
        frequency: { ...frequency, help: "How often coupons are paid. Annually by default." },
        dayCount,
        output: output.field,
      }),
    },
    example: [EXAMPLE_CURVE, exampleParams, "2Y", "7Y", 0.03, 1],
    formats: { Result: "number" },
    compute({ curve, params, expiry, maturity, coupon, strike, options }) {
      const choices = { frequency: options.frequency ?? 12, dayCount: options.dayCount };
      const { timeline } = at("options", () => withConventions(curve, choices));
      const model = params(curve);
      // A bond's own dates are not adjusted.
      const unadjusted = timeline.under({ ...timeline.conventions, roll: "unadjusted" });
      const end = at("maturity", () => unadjusted.fromToday(maturity));
      return output.spill([expiry, strike], options, (expires, level) => {
        const from = at("expiry", () => timeline.fromToday(expires));
        if (end < from + SAME_TIME)
          throw new BadInput(
            `${describeWhen(maturity)} is not after the expiry, ${describeWhen(expires)}. Both count from today.`,
            "maturity",
          );
        const last = timeline.valuationDate === undefined ? inYears(end - from) : onDate(end);
        const side = options.type === "call" ? 1 : -1;
        const { accrued, ...right } = at("maturity", () => bondRight(timeline, from, last, coupon, side));
        const clean = strikeRate(level, forwardBondPrice(model.curves.discount, right) - accrued);
        const strip = optionStrip({ rights: [{ ...right, strike: clean + accrued }] });
        return byBumping(
          (bump) => family.bumped(model, bump),
          (bumped) => bumped.option(strip(bumped.curves)[0]),
        );
      });
    },
  });
}
