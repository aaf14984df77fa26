import { optional, options } from "../../cells/arguments";
import type { CalibrationLayout } from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { curveArgument } from "../curves/readers/curve";
import { maturityCell } from "../curves/readers/curve-spill";
import { field, listField, optionalField, type ValuesOf } from "../../cells/fields";
import { enforce, LIMITS } from "../../cells/limits";
import { capsArgument, marketQuotes, optionTargets } from "./readers/option-targets";
import { weighed, weighedTable, weighingFields } from "../shared/quote-choice";
import { choice, flag } from "../../cells/reader";
import { SHORT_RATE_KINDS, type ShortRateKind } from "./readers/short-rate";
import { shortRateCalibrator, shortRateControlFields, shortRateName } from "./readers/short-rate-calibration";
import { strike } from "../shared/strike";
import { time } from "../../cells/times";
import { type VolInput, calibrationVolsArgument } from "../vanilla/readers/volatility/vol";
import { quoteKeys, volQuoteName } from "../vanilla/readers/volatility/rows";
import type { Calibration } from "../../core/math/calibration/calibrate";
import { zeroRate } from "../../core/market/curves/curve";
import { at, BadInput } from "../../core/errors";
import { asPercent, figure } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import type { Market } from "../../core/market/market";
import type { MarketQuote } from "../../core/models/option-targets";
import { fitToCurve, fitToOptions, type ShortRateSearch } from "../../core/models/short-rate/fit";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { defineFunction } from "../define";

const fields = {
  model: field(
    shortRateName,
    "Vasicek",
    "CIR++ and Black-Karasinski are fitted to `vols`. The others make their own curve, and are fitted to `curve`.",
  ),
  ...shortRateControlFields,
  ...weighingFields,
  feller: field(
    flag,
    false,
    "For CIR and CIR++: whether to keep sigma² ≤ 2·k·theta, so that the process never reaches 0.",
  ),
  errors: optionalField(
    choice(["rate", "vol", "price", "relative"], {
      rate: ["zero", "zero rate"],
      vol: ["normal vol", "volatility"],
      relative: ["relative price"],
    }),
    "What is fitted: continuous zero rates (the default for a curve), normal volatilities (the default for options), " +
      "prices per unit of notional, or prices relative to the market's.",
    ["error", "measure"],
  ),
  maturities: listField(time, "The bonds of a fit to the curve, separated by commas. Its pillars by default."),
  strike: optionalField(strike, "Fits each option once, at this strike of its smile. By default as quoted."),
  ...conventionFields,
};
type Chosen = ValuesOf<typeof fields>;
type Tables = Readonly<{ vols: VolInput | undefined; caps: VolInput | undefined }>;
type Fit = CalibrationLayout & { readonly result: Calibration };

function bondTimes({ curves, timeline }: Market, { maturities }: Chosen): number[] {
  if (!maturities) {
    enforce(LIMITS.shortRateQuotes, curves.discount.pillars.length, "curve");
    return Array.from(curves.discount.pillars);
  }
  return at("options", () =>
    at("maturities", () => {
      enforce(LIMITS.shortRateQuotes, maturities.length);
      const times = risingDistinct(maturities.map((when) => timeline.time(when)));
      if (!(times[0] > 0)) throw new BadInput("is empty or holds today. List later times, such as 1Y,5Y,10Y,30Y.");
      return times;
    }),
  );
}

function* curveFit(search: ShortRateSearch, market: Market, tables: Tables, chosen: Chosen): Task<Fit> {
  const { model, errors = "rate" } = chosen;
  const why = `${model} makes its own curve, and is fitted to the market's bonds.`;
  for (const name of ["vols", "caps"] as const)
    if (tables[name])
      throw new BadInput(`would be ignored: ${why} Leave it out, or add model=CIR++ or model=Black-Karasinski.`, name);
  const idle = (["strike", "weights", "exclude", ...Object.keys(conventionFields)] as (keyof Chosen)[]).find(
    (name) => chosen[name] !== undefined,
  );
  if (idle) throw new BadInput(`belongs to a fit to options, but ${why} Leave it out.`, "options", idle);
  if (errors === "vol") throw new BadInput(`${why} Use rate, price or relative.`, "options", "errors");

  const { discount } = market.curves;
  const times = bondTimes(market, chosen);
  const negative = search.plan.isPositive ? times.find((time) => zeroRate(discount, time) < 0) : undefined;
  if (negative !== undefined)
    throw new BadInput(
      `has a negative zero rate, ${asPercent(zeroRate(discount, negative))} at ${figure(negative)} years, and ${model} ` +
        "has none. Use Vasicek or CIR++, or leave that bond out with the option maturities.",
      "curve",
    );
  return {
    result: yield* fitToCurve(search, discount, times, errors),
    keys: { Maturity: times.map((years) => maturityCell(years, market.timeline.valuationDate)) },
  };
}

const whyOptions = ({ model }: Chosen): string => `${model} reprices the curve by itself, and is fitted to options.`;

function optionQuotes(market: Market, { vols, caps }: Tables, chosen: Chosen): (MarketQuote & { name: string })[] {
  const why = whyOptions(chosen);
  if (!vols) throw new BadInput(`is empty, but ${why} Select a table of swaption or cap volatilities.`, "vols");
  if (chosen.maturities)
    throw new BadInput(`belongs to a fit to the curve, but ${why} Leave it out.`, "options", "maturities");

  const quotes = marketQuotes(market, { vols: vols(market), caps: caps?.(market) }, chosen.strike);
  enforce(LIMITS.shortRateQuotes, quotes.length, "vols");
  return weighed(quotes, volQuoteName, chosen);
}

function* optionFit(search: ShortRateSearch, curve: Market, tables: Tables, chosen: Chosen): Task<Fit> {
  const { errors = "vol" } = chosen;
  if (errors === "rate") throw new BadInput(`${whyOptions(chosen)} Use vol, price or relative.`, "options", "errors");
  const market = marketFor(curve, chosen);
  const quotes = optionQuotes(market, tables, chosen);
  return { result: yield* fitToOptions(search, optionTargets(market, quotes, errors)), keys: quoteKeys(quotes) };
}

export const calibrateShortRate = defineFunction({
  name: "SHORTRATE.CALIBRATE",
  summary:
    "Fits Vasicek, CIR, Dothan or exponential Vasicek to a curve, or CIR++ or Black-Karasinski to swaptions and caps. " +
    "Every SHORTRATE function takes the result.",
  details:
    "Returns Model, its parameters, RMSE, Max error and Status. `output=fit` gives Market, Model and Error for each " +
    "bond or quote. A curve says little about sigma: fix it before you price options. " +
    "See [Short-rate models](../short-rate-models.md#calibration).",
  arguments: {
    curve: curveArgument,
    vols: optional(
      calibrationVolsArgument(
        "For CIR++ and Black-Karasinski: a grid, a list or a SABR cube of volatilities, normal unless a Vol type setting says lognormal.",
      ),
    ),
    options: options(fields),
    caps: capsArgument,
  },
  example: [EXAMPLE_CURVE, null, "model=CIR; fix=sigma; sigma=5%"],
  heavy: true,
  *compute({ curve, vols, options, caps }) {
    const { model, feller } = options;
    const { fit: plan, build, parameters }: ShortRateKind = SHORT_RATE_KINDS[model];
    if (feller && !plan.hasFeller)
      throw new BadInput(`is a condition of CIR and CIR++, not of ${model}. Leave it out.`, "options", "feller");
    if (options.output === "quotes") {
      if (!("r0" in parameters)) return weighedTable(optionQuotes(marketFor(curve, options), { vols, caps }, options));
      throw new BadInput(
        `${model} is fitted to the curve, whose bonds have no weights. Choose them with the option maturities.`,
        "options",
      );
    }
    const { calibrator, controls } = shortRateCalibrator(model, options);
    const search: ShortRateSearch = { plan, controls, feller, build: (values) => build(values, curve.curves) };
    const { result, keys } = yield* ("r0" in parameters ? curveFit : optionFit)(search, curve, { vols, caps }, options);
    const table = calibrator.spill(result, options, { keys });
    return options.output === "fit" ? table : [["Model", model], ...table];
  },
});
