import { each, options, value } from "../cells/arguments";
import { broadcast } from "../cells/broadcast";
import { conventionFields } from "../cells/conventions";
import { curveArgument } from "../cells/curve";
import { marketNormalVol } from "../cells/quantities";
import { strike } from "../cells/strike";
import { time } from "../cells/times";
import { bachelierSwaption, swaptionOn } from "../core/vanilla/swaption";
import { marketFor, notionalField, SIDES, swapTypeField } from "./common";
import { defineFunction } from "./define";

const bach = defineFunction({
  name: "SWAPTION.BACH",
  summary: "The price of a European swaption in the Bachelier (normal) model, per unit of notional.",
  arguments: {
    curve: curveArgument,
    expiry: each(time, "When the option expires: years or a tenor from the valuation date, or a date."),
    tenor: each(time, "The length of the swap, which starts at spot from the expiry. Or its last date."),
    strike: each(strike, "The fixed rate, ATM, or an offset such as ATM+25bp."),
    vol: value(marketNormalVol, "The normal volatility, such as 0.0065 or 65bp."),
    options: options({ type: swapTypeField, notional: notionalField, ...conventionFields }),
  },
  example: [0.03, "5Y", "10Y", "ATM+25bp", "65bp", "receiver"],
  compute({ curve, expiry, tenor, strike, vol, options }) {
    const { curves, timeline } = marketFor(curve, options);
    return broadcast(
      [expiry, tenor, strike],
      (when, length, fixedRate) =>
        options.notional *
        bachelierSwaption(curves, swaptionOn(timeline, when, length), fixedRate, SIDES[options.type], vol),
    );
  },
});

export const swaptionFunctions = [bach];
