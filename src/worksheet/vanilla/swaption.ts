import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { anyNumber } from "../../cells/quantities";
import { choice, field, optionalField, orBlank, type ValuesOf } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import type { Market } from "../../core/market/market";
import { impliedVol, type Optionlet } from "../../core/market/quoting/implied";
import { NORMAL, type VolType } from "../../core/market/quoting/option";
import { type Strike, strikeRate } from "../../core/market/quoting/strike";
import { cashOptionlet, swaptionOptionlet } from "../../core/market/underlyings/swaption";
import { swaptionSmile, type VolSurface } from "../../core/market/volatility/surface";
import { CoterminalStrip } from "../../core/models/gaussian/calibration/bootstrap";
import { steppedSwap } from "../../core/products/callable";
import { compile, type EuropeanSwaption } from "../../core/products/compile";
import { checkStrikes } from "../../core/products/features";
import { hasSteps } from "../../core/products/flow-options";
import { swaptionFrom, cashWithSteps } from "../../core/products/kinds/swaption";
import type { When } from "../../core/time/timeline";
import { marketFor, notionalField, SIDES, swaptionTerms, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { startTime } from "../curves/readers/futures-quotes";
import { defineFunction, type WorksheetFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import { callFields, stepFields, spreadFields, currencyFields, tradeMarket } from "../shared/features";
import {
  impliedFields,
  impliedQuoting,
  onCurve,
  pricingModel,
  RATE_OPTION_OUTPUTS,
  valuationOf,
  type QuotedOptions,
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

const swapFields = {
  start: optionalField(
    orBlank(startTime),
    "For a midcurve: when the swap starts, if that is later than spot from the expiry. The volatility is then its own rate's.",
  ),
  notice: {
    ...callFields.notice,
    help: "How long before the swap starts the holder decides, if that is not the expiry itself.",
  },
  ...stepFields,
  ...spreadFields,
  ...currencyFields,
};

function resolveSwaption(
  market: Market,
  [expiry, tenor, fixed]: readonly [When, When, Strike],
  terms: ValuesOf<typeof tradeFields> & Partial<ValuesOf<typeof swapFields>>,
): { form: EuropeanSwaption; option: Optionlet } {
  const { curves, timeline } = market;
  const swaption = swaptionFrom(timeline, expiry, () => tenor, terms.start, terms.notice);
  const isCash = terms.settlement === "cash";
  const option = (isCash ? cashOptionlet : swaptionOptionlet)(curves, swaption);
  const right = at("options", () => {
    checkStrikes(terms, fixed);
    const steps = steppedSwap(() => curves, swaption.legs, terms);
    const isStepped = hasSteps(steps.at(0));
    if (isStepped && isCash) throw cashWithSteps();
    const strike = strikeRate(fixed, isStepped ? steps.parRate() : option.forward);
    return { swaption, strike, side: SIDES[terms.type], ...steps.at(strike) };
  });
  return { form: compile({ rights: [right] }).options[0] as EuropeanSwaption, option };
}

/** A swaption with steps is a plain one at the strike and the normal volatility that its layers come to. */
function quotedSwaption(
  { curves, timeline }: Market,
  surface: VolSurface,
  { form, option }: ReturnType<typeof resolveSwaption>,
): QuotedOptions {
  const { swaption, swap, strike, side } = form;
  const smile = swaptionSmile(surface, swaption, option.forward);
  if (!hasSteps(swap))
    return { options: [option], strike, side, vols: [smile.vol(strike, option.forward)], quoting: surface.quoting };
  const quote = new CoterminalStrip(curves, timeline, swap, surface).quotes(curves).at(0);
  if (!quote) throw new BadInput("means nothing to a swaption with steps that expires today. Use SWAP.PV.");
  return { options: [quote], strike: quote.strike, side, vols: [quote.normalVol], quoting: NORMAL };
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
        ...swapFields,
        ...conventionFields,
      }),
    },
    compute({ curve, expiry, tenor, strike, vol, options }) {
      const market = tradeMarket(curve, options, (own) => marketFor(own, options));
      const { surface } = vol(market, { usual: type, shift: options.shift });
      const { quoting } = surface;
      const model = pricingModel(type, quoting, options.shift);
      return output.spill([expiry, tenor, strike], options, (...trade) => {
        const resolved = resolveSwaption(market, trade, options);
        return valuationOf(
          model,
          at("vol", () => quotedSwaption(market, surface, resolved)),
        );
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
