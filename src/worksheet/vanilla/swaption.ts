import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { anyNumber } from "../../cells/quantities";
import { choice, field, type ValuesOf } from "../../cells/reader";
import { at } from "../../core/errors";
import type { Market } from "../../core/market/market";
import { impliedVol, type Optionlet } from "../../core/market/quoting/implied";
import type { VolType } from "../../core/market/quoting/option";
import { type Strike, strikeRate } from "../../core/market/quoting/strike";
import { cashOptionlet, swaptionOn, swaptionOptionlet } from "../../core/market/underlyings/swaption";
import { swaptionSmile } from "../../core/market/volatility/surface";
import { compile, type EuropeanSwaption } from "../../core/products/compile";
import type { When } from "../../core/time/timeline";
import { marketFor, notionalField, SIDES, swaptionTerms, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import {
  impliedFields,
  impliedQuoting,
  onCurve,
  pricingModel,
  RATE_OPTION_OUTPUTS,
  valuationOf,
} from "./readers/volatility/pricing";
import { shiftField } from "./readers/volatility/quoting";
import { volArgument } from "./readers/volatility/vol";

const terms = {
  curve: curveArgument,
  ...swaptionTerms,
};

const tradeFields = {
  type: swapTypeField,
  notional: notionalField,
  settlement: field(
    choice(["physical", "cash"], { cash: ["par yield"] }),
    "physical",
    "Cash uses the par-yield annuity. Cash at the collateralised price is worth the same as physical.",
  ),
};

function resolveSwaption(
  market: Market,
  [expiry, tenor, fixed]: readonly [When, When, Strike],
  { type, settlement }: ValuesOf<typeof tradeFields>,
): { form: EuropeanSwaption; option: Optionlet } {
  const swaption = swaptionOn(market.timeline, expiry, tenor);
  const option = (settlement === "cash" ? cashOptionlet : swaptionOptionlet)(market.curves, swaption);
  const right = { swaption, strike: strikeRate(fixed, option.forward), side: SIDES[type] };
  return { form: compile({ rights: [right] }).options[0] as EuropeanSwaption, option };
}

type Description = Pick<WorksheetFunction, "name" | "summary" | "example">;

function pricer(type: VolType, description: Description, volHelp?: string): WorksheetFunction {
  const output = RATE_OPTION_OUTPUTS[type];
  const modelFields: { shift?: typeof shiftField } = type === "lognormal" ? { shift: shiftField } : {};
  return defineFunction({
    ...description,
    details:
      "The Greeks hold the annuity and the volatility fixed. Volatilities whose `Vol type` is of the other model " +
      "are converted, so that the price is theirs. See [options](../options.md).",
    arguments: {
      ...terms,
      vol: volArgument(volHelp),
      options: options({
        ...tradeFields,
        ...(modelFields as Required<typeof modelFields>),
        output: output.field,
        ...conventionFields,
      }),
    },
    compute({ curve, expiry, tenor, strike, vol, options }) {
      const market = marketFor(curve, options);
      const { surface } = vol(market, { usual: type, shift: options.shift });
      const { quoting } = surface;
      const model = pricingModel(type, quoting, options.shift);
      return output.spill([expiry, tenor, strike], options, (...trade) => {
        const { form, option } = resolveSwaption(market, trade, options);
        const [{ swaption, strike: rate, side }, { forward }] = [form, option];
        const vols = [at("vol", () => swaptionSmile(surface, swaption, forward).vol(rate, forward))];
        return valuationOf(model, { options: [option], strike: rate, side, vols, quoting });
      });
    },
  });
}

const bach = pricer("normal", {
  name: "SWAPTION.BACH",
  summary: "The price of a European swaption in the Bachelier (normal) model, per unit of notional.",
  example: [0.03, "5Y", "10Y", "ATM+25bp", "65bp", "receiver"],
});

const black = pricer(
  "lognormal",
  {
    name: "SWAPTION.BLACK",
    summary: "The price of a European swaption in Black's (lognormal) model, shifted or not, per unit of notional.",
    example: [0.03, "5Y", "10Y", "ATM+25bp", "18%", "receiver; shift=1%"],
  },
  "A lognormal volatility, such as 0.25 or 25%",
);

const implied = defineFunction({
  name: "SWAPTION.IMPLIEDVOL",
  summary: "The normal or lognormal volatility at which a European swaption has a given price.",
  details: "A price equal to intrinsic value, to within rounding, gives 0.",
  arguments: {
    ...terms,
    price: each(anyNumber, "Today's price, per unit of notional unless the options give one."),
    options: options({ ...tradeFields, ...impliedFields, ...conventionFields }),
  },
  example: [0.03, "5Y", "10Y", "ATM+25bp", 0.035],
  compute({ curve, expiry, tenor, strike, price, options }) {
    const market = marketFor(curve, options);
    const quoting = impliedQuoting(options);

    return broadcast([expiry, tenor, strike, price], (when, length, fixedRate, paid) => {
      const { form, option } = resolveSwaption(market, [when, length, fixedRate], options);
      const trade = { strike: form.strike, side: form.side, price: paid, notional: options.notional };
      return onCurve(() => impliedVol(quoting, [option], trade));
    });
  },
});

export const swaptionFunctions = [bach, black, implied];
