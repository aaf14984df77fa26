import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { anyNumber, rate, readable } from "../../cells/quantities";
import { choice, field } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput, taskAt } from "../../core/errors";
import { impliedVol } from "../../core/market/quoting/implied";
import type { VolType } from "../../core/market/quoting/option";
import { capletsOn } from "../../core/market/underlyings/caplets";
import { arrangeCaps, stripCaplets } from "../../core/market/volatility/strip";
import { capLeg } from "../../core/time/conventions";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import { stepFields, overnightFields, currencyFields, creditSpreadField, tradeMarket } from "../shared/features";
import { strike } from "../shared/strike";
import {
  CAP_TERMS,
  capConventionFields,
  capMarketFor,
  capTypeField,
  compiledCap,
  firstPeriodField,
  resolveCap,
} from "./readers/cap";
import {
  capValuation,
  impliedFields,
  impliedQuoting,
  onCurve,
  pricingModel,
  RATE_OPTION_OUTPUTS,
  shiftWithoutBlack,
} from "./readers/volatility/pricing";
import { MARKET_VOLS, quotingFields, quotingRows, shiftField } from "./readers/volatility/quoting";
import { volArgument, volQuotesArgument } from "./readers/volatility/vol";

const terms = {
  curve: curveArgument,
  maturity: each(time, "When the last period ends: years or a tenor from spot, or a date."),
  strike: each(strike, "The rate, ATM, or an offset such as ATM+25bp. ATM is the swap rate on the cap's own periods."),
};

const tradeFields = { type: capTypeField, notional: notionalField, firstPeriod: firstPeriodField };

function checkPeriod(quoted: number | undefined, traded: number, name: string): void {
  if (quoted !== undefined && quoted !== traded)
    throw new BadInput(
      `has a Frequency of ${quoted}M, but the cap's is ${traded}M. Use frequency=${quoted}M, or remove the setting.`,
      name,
    );
}

function pricer(
  type: VolType,
  description: Pick<WorksheetFunction, "name" | "summary" | "example">,
  volHelp?: string,
): WorksheetFunction {
  const output = RATE_OPTION_OUTPUTS[type];
  const modelFields = (type === "lognormal" ? { shift: shiftField } : {}) as { shift: typeof shiftField };
  return defineFunction({
    ...description,
    details:
      `${CAP_TERMS} ` +
      "A number, or a table of caps, gives one flat volatility for all the caplets. The result of CAP.STRIP, a " +
      "swaption table or a SABR cube gives each caplet its own. The Greeks are sums over the caplets, with discount " +
      "factors and volatilities held. See [options](../options.md).",
    arguments: {
      ...terms,
      vol: volArgument(volHelp),
      options: options({
        ...tradeFields,
        ...modelFields,
        output: output.field,
        ...stepFields,
        ...overnightFields,
        ...currencyFields,
        creditSpread: creditSpreadField,
        ...capConventionFields,
      }),
    },
    compute({ curve, maturity, strike, vol, options }) {
      const market = tradeMarket(curve, options, (own) => capMarketFor(own, options));
      const { surface, capMonths } = vol(market, { usual: type, shift: options.shift, ofMarket: "cap" });
      checkPeriod(capMonths, capLeg(market.timeline.conventions).months, "vol");
      const model = pricingModel(type, surface.quoting, options.shift);
      return output.spill([maturity, strike], options, (end, level) =>
        capValuation(market.curves, surface, model, compiledCap(market, end, level, options)),
      );
    },
  });
}

const bach = pricer("normal", {
  name: "CAP.BACH",
  summary: "The price of a cap or a floor in the Bachelier (normal) model, per unit of notional.",
  example: [EXAMPLE_CURVE, "5Y", "3%", "70bp"],
});

const black = pricer(
  "lognormal",
  {
    name: "CAP.BLACK",
    summary: "The price of a cap or a floor in Black's (lognormal) model, shifted or not, per unit of notional.",
    example: [EXAMPLE_CURVE, "5Y", "1.5%", "22%", "floor; shift=1%"],
  },
  "A lognormal volatility, such as 0.25 or 25%",
);

const implied = defineFunction({
  name: "CAP.IMPLIEDVOL",
  summary: "The flat normal or lognormal volatility at which a cap or a floor has a given price.",
  details: "A price equal to intrinsic value, to within rounding, gives 0.",
  arguments: {
    ...terms,
    price: each(anyNumber, "Today's price, per unit of notional unless the options give one."),
    options: options({ ...tradeFields, ...impliedFields, ...capConventionFields }),
  },
  example: [EXAMPLE_CURVE, "5Y", "3%", 0.011],
  compute({ curve, maturity, strike, price, options }) {
    const market = capMarketFor(curve, options);
    const quoting = impliedQuoting(options);

    return broadcast([maturity, strike, price], (end, level, paid) => {
      const { periods, strike: fixed, side } = resolveCap(market, end, level, options);
      const caplets = capletsOn(market.curves, periods);
      const trade = { strike: fixed, side, price: paid, notional: options.notional };
      return onCurve(() => impliedVol(quoting, caplets, trade));
    });
  },
});

const STRIP_HEADER = ["Expiry", "Strike", "Vol", "Forward", "Status"];

const strip = defineFunction({
  name: "CAP.STRIP",
  summary:
    "The volatilities of caplets that reprice a table of flat cap volatilities. CAP.BACH and calibrators take the result.",
  details:
    "Returns the settings Vol type, Shift (if lognormal) and Frequency; then Expiry, Strike, Vol, Forward and Status " +
    "for each caplet and strike. Expiry is the fixing: years, or a date's serial. A Status other than `ok` says " +
    "where the quotes hold an arbitrage. See [options](../options.md#stripping-caplets).",
  arguments: {
    curve: curveArgument,
    vols: volQuotesArgument(
      "Flat volatilities: a list of Maturity, Strike and Vol, or a grid with maturities down and strikes across.",
    ),
    options: options({
      method: field(
        choice(["spline", "constant"], { constant: ["bootstrap", "piecewise constant"] }),
        "spline",
        "Between quoted maturities: a natural cubic spline through the flat volatilities, or one volatility for the new caplets.",
      ),
      ...quotingFields,
      ...capConventionFields,
    }),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Maturity", "2%", "3%"],
      ["1Y", 0.0062, 0.0066],
      ["2Y", 0.0069, 0.0072],
      ["3Y", 0.0072, 0.0076],
    ],
  ],
  heavy: true,
  *compute({ curve, vols, options }) {
    const market = capMarketFor(curve, options);
    const { months } = capLeg(market.timeline.conventions);
    const { surface, quotes, capMonths } = vols(market, { ...options, ofMarket: "cap" });
    const { quoting } = surface;
    if (options.frequency ?? options.floatFrequency) checkPeriod(capMonths, months, "vols");
    if (quoting.type === "normal" && options.shift) throw shiftWithoutBlack("options");
    const caps = at("vols", () => arrangeCaps(market.curves, surface, quotes));
    enforce(GUARDS.strippedCaplets, caps.caplets.length, "vols");
    enforce(LIMITS.cellsOut, caps.caplets.length * caps.ladders.length * STRIP_HEADER.length, "vols");
    const stripped = yield* taskAt("vols", stripCaplets(caps, options.method));
    const rows = stripped.map(({ caplet, strike: level, vol, status }) => [
      caplet.fixingPoint,
      readable(level, rate),
      readable(vol, MARKET_VOLS[quoting.type]),
      caplet.forward,
      status,
    ]);
    return [...quotingRows(quoting), ["Frequency", `${capMonths ?? months}M`], STRIP_HEADER, ...rows];
  },
});

export const capFunctions = [bach, black, implied, strip];
