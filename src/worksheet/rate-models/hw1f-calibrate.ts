import { options, refuseOptions } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { normalVol, readable } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { defaulted } from "../../core/audit";
import { at, BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import type { Market } from "../../core/market/market";
import { swaptionOn } from "../../core/market/underlyings/swaption";
import { AT_THE_MONEY } from "../../core/market/volatility/quote-rows";
import { byInstrument } from "../../core/market/volatility/quotes";
import { type Calibration, joinedStatus } from "../../core/math/calibration/calibrate";
import {
  bootstrapSigma,
  CoterminalStrip,
  type StripQuote,
  USUAL_REVERSION,
} from "../../core/models/gaussian/calibration/bootstrap";
import { fitGaussian } from "../../core/models/gaussian/calibration/gaussian-fit";
import { HW1F_PARAMETERS } from "../../core/models/gaussian/calibration/gaussian-form";
import { searchReversion, stripFit, stripOf } from "../../core/models/gaussian/calibration/strip-fit";
import type { MarketQuote } from "../../core/models/option-targets";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import {
  type CalibrationLayout,
  calibrator,
  diagnosticRows,
  fitTable,
  weighed,
  weighedTable,
  weighingFields,
} from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import { quoteKeys, volQuoteName } from "../vanilla/readers/volatility/rows";
import { volArgument, type Vols } from "../vanilla/readers/volatility/vol";
import { callableSwap } from "./readers/callable";
import { reversion } from "./readers/gaussian";
import { capsArgument, errorsField, marketQuotes, optionTargets, timeCell } from "./readers/option-targets";

const hw1f = calibrator(HW1F_PARAMETERS, { a: { reader: reversion }, sigma: { reader: normalVol } });

const fields = {
  method: field(
    choice(["bestfit", "bootstrap", "search"]),
    "bestfit",
    "bestfit finds a constant a and sigma. bootstrap takes a as given, and finds a sigma for each expiry that " +
      "reprices its quote. search finds a, then bootstraps.",
  ),
  ...hw1f.fields,
  ...weighingFields,
  a: {
    ...hw1f.fields.a,
    help: "The mean reversion of a bootstrap, 1% by default. Otherwise a start value, unless fixed.",
  },
  errors: errorsField,
  strike: optionalField(strike, "Fits each instrument once, at this strike of its smile. By default as quoted."),
  expiry: optionalField(time, "With `tenor`: bootstraps on the co-terminals of this Bermudan, read off `vols`."),
  tenor: optionalField(time, "The length of that Bermudan's swap, or its last date. Its `strike` is ATM by default."),
  ...conventionFields,
};
type Chosen = ValuesOf<typeof fields>;
type Tables = Readonly<{ vols: Vols; caps: Vols | undefined }>;

function refuseIdleOptions(chosen: Chosen, { caps }: Tables): void {
  const { method, expiry, tenor } = chosen;
  const idle = {
    bestfit: ["expiry", "tenor"],
    bootstrap: ["aMin", "aMax", "sigma", "sigmaMin", "sigmaMax"],
    search: ["sigma", "sigmaMin", "sigmaMax"],
  } as const;
  refuseOptions(chosen, idle[method], `means nothing with method=${method}. Change the method, or leave it out.`);
  if (!expiry !== !tenor) throw new BadInput("expiry and tenor go together. Give both, or neither.", "options");
  if (expiry && (chosen.weights || chosen.exclude || chosen.output === "quotes"))
    throw new BadInput(
      "reads co-terminals off the whole surface, so no quote can be weighted or left out. Change the table instead.",
      "options",
      "expiry",
    );
  if (method === "bestfit" || (method === "search" && expiry)) return;
  const remedy = "Use method=bestfit, or method=search with expiry and tenor, or leave it out.";
  if (caps) throw new BadInput(`has no part in a bootstrap. ${remedy}`, "caps");
  if (chosen.errors !== "vol") throw new BadInput(`has no part in a bootstrap. ${remedy}`, "options", "errors");
}

/** A bootstrap takes one quote from each smile. */
function chosenQuotes(market: Market, tables: Tables, chosen: Chosen): (MarketQuote & { name: string })[] {
  const needsOne = chosen.method !== "bestfit" && byInstrument(tables.vols.quotes).some((smile) => smile.length > 1);
  const quotes = marketQuotes(market, tables, chosen.strike ?? (needsOne ? AT_THE_MONEY : undefined));
  return weighed(quotes, volQuoteName, chosen);
}

interface Strip {
  readonly quotes: readonly StripQuote[];
  /** A quote of weight 0 is priced, but not fitted. */
  readonly weights?: readonly number[];
  readonly keys: CalibrationLayout["keys"];
}

/** The co-terminals of the Bermudan in the options, if there is one. */
function coterminalStrip(market: Market, { surface }: Vols, { expiry, tenor, strike }: Chosen): Strip | undefined {
  if (!expiry || !tenor) return undefined;
  const { curves, timeline } = market;
  const swap = at("options", () => {
    const first = swaptionOn(timeline, expiry, tenor);
    const regular = {};
    return callableSwap(market, first.legs, 1, regular, first.expiry)(strike ?? AT_THE_MONEY);
  });
  const strip = at("vols", () => new CoterminalStrip(curves, timeline, swap, surface));
  const { members } = strip;
  if (members.length === 0) throw new BadInput("leaves no exercise after today. Make it later.", "options", "expiry");
  const keys = {
    Expiry: members.map((member) => timeCell(timeline, member.expiry)),
    Tenor: members.map((member) => member.tenor),
    Strike: members.map(() => swap.strike),
  };
  return { quotes: at("vols", () => strip.quotes(curves)), keys };
}

function* bootstrap(market: Market, tables: Tables, chosen: Chosen): Task<Spill> {
  const { curves, timeline } = market;
  const controls = hw1f.controls(chosen);
  const isSearch = chosen.method === "search";
  let a = chosen.a ?? defaulted("a", USUAL_REVERSION);
  let status = "converged";
  let wider: { readonly fit: Calibration; readonly keys: Strip["keys"] } | undefined;

  let strip = coterminalStrip(market, tables.vols, chosen);
  if (!strip) {
    const quotes = chosenQuotes(market, tables, chosen);
    const targets = optionTargets(market, quotes);
    strip = { quotes: stripOf(targets, quotes), weights: targets.weights, keys: quoteKeys(quotes) };
    // Any a reprices the strip, so take the one that comes nearest with a constant sigma.
    if (isSearch) {
      const best = yield* fitGaussian(targets, { parameters: HW1F_PARAMETERS, controls });
      [a, status] = [best.parameters.a, best.status];
    }
  } else if (isSearch) {
    const quotes = marketQuotes(market, tables);
    const targets = optionTargets(market, quotes, chosen.errors);
    const fit = targets.shown(yield* searchReversion(curves, strip.quotes, targets, controls.a));
    [a, status, wider] = [fit.parameters.a, fit.status, { fit, keys: quoteKeys(quotes) }];
  }

  const { quotes, weights, keys } = strip;
  const fitted = quotes.filter((_, i) => weights?.[i] !== 0);
  const { model, floored } = at("vols", () => bootstrapSigma(curves, a, fitted));
  const untils = fitted.map(({ expiry }) => timeCell(timeline, expiry));
  if (floored.length > 0) {
    const ends = floored.map((i) => untils[i]).map((until) => (typeof until === "number" ? figure(until) : until));
    const flag = `sigma floored at 0 for expiry ${ends.join(", ")}`;
    status = joinedStatus([status, flag]);
  }
  const result = { ...(wider?.fit ?? stripFit(model, quotes, weights)), parameters: { a }, status };
  if (chosen.output === "fit") return fitTable(result, wider?.keys ?? keys);
  return [
    ["a", readable(a, reversion)],
    ...diagnosticRows(result),
    ["Until", "sigma"],
    ...model.pieces.map(({ sigma }, i) => [untils[i], readable(sigma, normalVol)]),
  ];
}

export const calibrateOneFactor = defineFunction({
  name: "HW1F.CALIBRATE",
  summary:
    "Fits the one-factor Hull-White model to swaptions, caps or caplets, or bootstraps its sigma on co-terminal " +
    "swaptions. Every HW1F function takes the result.",
  details:
    "A best fit returns a, sigma, RMSE, Max error and Status. A bootstrap returns a, RMSE, Max error and Status, then " +
    "the columns Until and sigma; Status names each quote that is too low to be reached. `output=fit` gives Market, " +
    "Model and Error for each quote. See [Hull-White calibration](../hull-white-calibration.md).",
  arguments: {
    curve: curveArgument,
    vols: volArgument("With the options expiry and tenor, one normal volatility. Otherwise quotes"),
    options: options(fields),
    caps: capsArgument,
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Expiry", "Tenor", "Vol"],
      ["1Y", "3Y", 0.0068],
      ["2Y", "2Y", 0.0071],
      ["3Y", "1Y", 0.0072],
    ],
    "method=bootstrap; a=2%",
  ],
  heavy: true,
  *compute({ curve, vols, options, caps }) {
    const market = marketFor(curve, options);
    const tables = { vols: vols(market), caps: caps?.(market) };
    refuseIdleOptions(options, tables);
    if (options.output === "quotes") return weighedTable(chosenQuotes(market, tables, options));
    if (options.method !== "bestfit") return yield* bootstrap(market, tables, options);
    const controls = hw1f.controls(options);
    const quotes = chosenQuotes(market, tables, options);
    const targets = optionTargets(market, quotes, options.errors);
    const result = yield* fitGaussian(targets, { parameters: HW1F_PARAMETERS, controls });
    return hw1f.spill(targets.shown(result), options, { keys: quoteKeys(quotes) });
  },
});
