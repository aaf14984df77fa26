import { each, options } from "../../cells/arguments";
import type { OptionValues } from "../../cells/audit";
import { GUARDS, type Limit } from "../../cells/limits";
import { quantity } from "../../cells/quantities";
import { choice, field } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { type Strike, strikeRate } from "../../core/market/quoting/strike";
import { parSwap } from "../../core/market/underlyings/swap-rate";
import { swaptionOn } from "../../core/market/underlyings/swaption";
import type { RateModel } from "../../core/models/rate-model";
import { flowOptions, optionStrip } from "../../core/products/compile";
import type { OptionStrip } from "../../core/products/flow-options";
import { stagedOptions } from "../../core/products/stages";
import { byBumping, type ModelGreek } from "../../core/sensitivity/model-risk";
import { describeWhen } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swaptionTerms, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import {
  CAP_TERMS,
  capConventionFields,
  capMarketFor,
  capTypeField,
  firstPeriodField,
  resolveCap,
} from "../vanilla/readers/cap";
import type { Valuation } from "../vanilla/readers/greeks";
import { exactOrEngine, type RateFamily, type SelfValuedFamily } from "./readers/methods";

const bondPrice = quantity({
  noun: "a bond price per unit of notional",
  example: "0.95",
  above: 0,
  bareAtMost: 10,
  zero: "blank",
});

/** A bond's price, or the forward price. */
export const bondStrike: typeof strike = {
  accepts: "a bond price per unit of notional, such as 0.95, or ATM",
  read: (cell): Strike =>
    typeof cell === "string" && /^\s*atm/i.test(cell)
      ? strike.read(cell)
      : { rate: bondPrice.read(cell), fromForward: false },
};

export const callOrPut = field(choice(["call", "put"]), "call", "The right to buy the bond, or to sell it.", ["side"]);

/** ZCOPTION, CAP and SWAPTION. */
export function europeanFunctions<Model extends RateModel>(
  family: RateFamily<Model> | SelfValuedFamily<Model>,
): WorksheetFunction[] {
  const { prefix, title, params, exampleParams, output } = family;
  const heavy = "valuation" in family;
  const method = exactOrEngine(heavy ? {} : family.methods);
  const pricerFields = { notional: notionalField, output: output.field, ...method.fields };

  const limitFor = (chosen: OptionValues): Limit | undefined =>
    heavy || method.chosen(chosen) ? GUARDS.latticePrices : undefined;

  function valuer(model: Model, chosen: OptionValues): (strip: OptionStrip) => Valuation<ModelGreek> {
    if ("valuation" in family) return (strip) => family.valuation(model, strip);
    const engine = method.chosen(chosen);
    return (strip) =>
      byBumping(
        (bump) => family.bumped(model, bump),
        (bumped) =>
          engine
            ? engine(bumped, stagedOptions(bumped, strip(bumped.curves)))
            : strip(bumped.curves).reduce((sum, option) => sum + bumped.option(option), 0),
      );
  }

  const zeroCouponOption = defineFunction({
    name: `${prefix}.ZCOPTION`,
    summary: `The price of a European option on a zero-coupon bond in ${title}, per unit of notional.`,
    arguments: {
      curve: curveArgument,
      params,
      expiry: each(time, "When the option expires: years or a tenor from the valuation date, or a date."),
      maturity: each(time, "When the bond pays 1. It counts from the valuation date too."),
      strike: each(bondStrike, "The bond's price at expiry, such as 0.95, or ATM for its forward price."),
      options: options({ type: callOrPut, ...pricerFields }),
    },
    example: [EXAMPLE_CURVE, exampleParams, "2Y", "7Y", 0.87, "put"],
    heavy,
    compute({ curve, params, expiry, maturity, strike, options }) {
      const model = params(curve);
      const value = valuer(model, options);
      const { discount } = model.curves;
      return output.spill(
        [expiry, maturity, strike],
        { ...options, limit: limitFor(options) },
        (expires, matures, price) => {
          const from = at("expiry", () => curve.timeline.time(expires));
          const to = at("maturity", () => curve.timeline.time(matures));
          if (to <= from)
            throw new BadInput(
              `${describeWhen(matures)} is not after the expiry, ${describeWhen(expires)}. Both count from today.`,
              "maturity",
            );
          const forward = Math.exp(discount.logDiscount(to) - discount.logDiscount(from));
          const side = options.type === "call" ? 1 : -1;
          return value(
            optionStrip({ rights: [{ expiry: from, maturity: to, strike: strikeRate(price, forward), side }] }),
          );
        },
      );
    },
  });

  const cap = defineFunction({
    name: `${prefix}.CAP`,
    summary: `The price of a cap or a floor in ${title}, per unit of notional.`,
    details: CAP_TERMS,
    arguments: {
      curve: curveArgument,
      params,
      maturity: each(time, "The length of the cap, or its last date."),
      strike: each(strike, "The strike rate, ATM, or an offset such as ATM+25bp."),
      options: options({ type: capTypeField, firstPeriod: firstPeriodField, ...pricerFields, ...capConventionFields }),
    },
    example: [EXAMPLE_CURVE, exampleParams, "5Y", 0.03],
    heavy,
    compute({ curve, params, maturity, strike, options }) {
      const market = capMarketFor(curve, options);
      const model = params(market);
      const value = valuer(model, options);
      return output.spill([maturity, strike], { ...options, limit: limitFor(options) }, (length, level) => {
        const caplets = resolveCap({ ...market, curves: model.curves }, length, level, options);
        return value((curves) => flowOptions(curves, caplets));
      });
    },
  });

  const swaption = defineFunction({
    name: `${prefix}.SWAPTION`,
    summary: `The price of a European swaption in ${title}, per unit of notional.`,
    arguments: {
      curve: curveArgument,
      params,
      ...swaptionTerms,
      options: options({ type: swapTypeField, ...pricerFields, ...conventionFields }),
    },
    example: [EXAMPLE_CURVE, exampleParams, "5Y", "10Y", "ATM", "receiver"],
    heavy,
    compute({ curve, params, expiry, tenor, strike, options }) {
      const market = marketFor(curve, options);
      const model = params(market);
      const value = valuer(model, options);
      return output.spill(
        [expiry, tenor, strike],
        { ...options, limit: limitFor(options) },
        (expires, length, level) => {
          const trade = swaptionOn(market.timeline, expires, length);
          const rate = strikeRate(level, parSwap(model.curves, trade.legs).rate);
          return value(optionStrip({ rights: [{ swaption: trade, strike: rate, side: SIDES[options.type] }] }));
        },
      );
    },
  });

  return [zeroCouponOption, cap, swaption];
}
