import { options, refuseIdle, refuseOptions, table } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { quantity } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { date } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { WEIGHTINGS } from "../../core/market/fitted-surfaces/fit";
import { MONEYNESS_RULES } from "../../core/market/fitted-surfaces/moneyness";
import { EXTRAPOLATIONS, type Link, volFloor } from "../../core/market/fitted-surfaces/surface";
import {
  type PresetName,
  PRESETS,
  type Term,
  type Transform,
  TRANSFORMS,
} from "../../core/market/fitted-surfaces/terms";
import { stage } from "../../core/task";
import { defineFunction } from "../define";
import { bound, checkTerms, term } from "./readers/fields";
import { FIT_TABLES } from "./readers/fit-tables";
import { determinedTerms } from "./readers/fitting";
import { onlyDate, quoteFields, type QuoteHistory, readQuoteHistory } from "./readers/history";
import { carryArgument, curvesArgument, spotArgument } from "./readers/markets";

const USUAL_HEADROOM = 0.1;
const headroom = quantity({ noun: "a headroom", example: "0.25 or 25%", min: 1e-6, max: 100, bareAtMost: 5 });

/** The options that say what is regressed, and how. */
export const regressionFields = {
  transform: optionalField(
    choice(TRANSFORMS),
    "What is regressed: the bounded logit of the volatility (the default), its log, or itself.",
  ),
  bound: optionalField(
    bound,
    "What no volatility of a logit surface can reach. By default the largest quote plus the headroom, and for equity at least 1.",
  ),
  headroom: optionalField(
    headroom,
    "How far the bound lies above the largest quote, as a share of it. 10% by default.",
  ),
  weights: field(
    choice(WEIGHTINGS, { vega2: ["vega squared"], none: ["equal"] }),
    "vega",
    "Each quote's weight: none, its price's sensitivity, or the square of that, which gives the least price errors.",
    ["weighting"],
  ),
  moneyness: field(
    choice(MONEYNESS_RULES),
    "forward",
    "For equity, fx and inflation: measured from the forward, or from the legacy S(exp(qT) + exp(rT) − 1).",
  ),
};

/** A bare bound above this many times the largest quote is in the wrong unit. */
const FAR_ABOVE = 1000;

export function linkFor(
  { placing, days }: QuoteHistory,
  transform: Transform,
  given: ValuesOf<typeof regressionFields>,
): Link {
  const floor = volFloor(placing.quoting);
  if (transform !== "logit") {
    refuseIdle(given, ["bound", "headroom"], "unless the transform is logit");
    return { transform, bound: Infinity, floor };
  }
  if (given.bound !== undefined)
    refuseOptions(given, ["headroom"], "would do nothing, as the bound is given. Keep one of the two.");
  let largest = { vol: 0, day: days[0], quote: 0 };
  for (const day of days)
    day.quotes.values.forEach((vol, quote) => {
      if (vol > largest.vol) largest = { vol, day, quote };
    });
  const { vol, day, quote } = largest;
  if (given.bound === undefined) {
    const isPlainLogit = placing.kind === "equity" && given.headroom === undefined;
    return { transform, floor, bound: Math.max(isPlainLogit ? 1 : 0, vol * (1 + (given.headroom ?? USUAL_HEADROOM))) };
  }
  if (vol >= given.bound)
    throw new BadInput(
      `${figure(vol)} is not below the bound, ${figure(given.bound)}. Raise the bound, or leave it out.`,
      "vols",
      day.source(quote),
    );
  if (given.bound > FAR_ABOVE * vol)
    throw new BadInput(
      `${figure(given.bound)} is far above the largest quote, ${figure(vol)}. Give it a unit, as in 180bp.`,
      "options",
      "bound",
    );
  return { transform, floor, bound: given.bound };
}

const QUOTES_HELP =
  "A grid with expiries down and strikes (for swaptions, tenors) across; a list of Expiry or Maturity, Tenor, Strike " +
  "and Vol, with a Date column for a history; or a row for each date under header rows of Expiry and Strike.";

export const quotesArgument = table((grid) => grid, QUOTES_HELP);

/** For the functions' examples. Illustrative. */
export const EXAMPLE_EQUITY_VOLS: Grid = [
  ["Expiry \\ Strike", 80, 90, 100, 110, 120],
  ["3M", 0.292, 0.241, 0.197, 0.171, 0.166],
  ["6M", 0.273, 0.235, 0.201, 0.177, 0.166],
  ["1Y", 0.259, 0.231, 0.206, 0.186, 0.173],
  ["2Y", 0.25, 0.23, 0.212, 0.197, 0.185],
  ["5Y", 0.244, 0.232, 0.221, 0.211, 0.202],
];

const fields = {
  ...quoteFields,
  terms: listField(
    term,
    "The monomials in moneyness M and time T, such as 1, M, T, MT, M2. Swaptions have M, expiry E and length L.",
  ),
  // A kind's name alone is the kind.
  preset: optionalField(
    { ...choice(Object.keys(PRESETS) as PresetName[], { fx: ["eurusd"] }), recognises: undefined },
    "A named list of terms. By default that of the kind.",
  ),
  ...regressionFields,
  extrapolation: field(
    choice(EXTRAPOLATIONS),
    "flat",
    "Outside the quotes' range of moneyness and time: held at the edge, or the polynomial.",
  ),
  output: field(
    choice(Object.keys(FIT_TABLES) as (keyof typeof FIT_TABLES)[]),
    "params",
    "The surface; market against model for each quote; a t-test of each coefficient; each date's errors and tests; or their summary.",
  ),
  date: optionalField(date, "Shows only this date of a history. The bound and the terms are still those of the whole."),
};

function termsFor(history: QuoteHistory, given: ValuesOf<typeof fields>): { terms: readonly Term[]; notes: string[] } {
  const { kind } = history.placing;
  const { terms, preset } = given;
  if (terms && preset)
    throw new BadInput("would do nothing, as the terms are given. Keep one of the two.", "options", "preset");
  const asked = at("options", () =>
    at(terms ? "terms" : "preset", () => checkTerms(terms ?? PRESETS[preset ?? kind].terms, kind)),
  );
  return terms ? { terms: asked, notes: [] } : determinedTerms(history, asked);
}

export const fitSurface = defineFunction({
  name: "VOL.FIT",
  summary:
    "Fits a polynomial surface to equity, FX, inflation, cap or swaption volatilities, on one date or on each date of " +
    "a history. The pricers take the result as vol.",
  details:
    "Returns what is frozen (Kind, Vol type, Terms, Transform, Bound, Moneyness, Extrapolation and the fitted range), " +
    "the coefficients, then Weights, Quotes, RMSE, Max error, Price RMSE, Adjusted R2, Status and Notes. For quotes " +
    "with dates the coefficients come last, in a row for each date. Notes says what was done about gaps. See " +
    "[Volatility surfaces](../surfaces.md).",
  arguments: {
    curve: curvesArgument,
    vols: quotesArgument,
    options: options(fields),
    carry: carryArgument,
    spot: spotArgument,
  },
  example: [0.03, EXAMPLE_EQUITY_VOLS, "terms=1,M,T,M2", 0.02, 100],
  heavy: true,
  *compute({ vols, options: given, ...inputs }) {
    const history = yield* stage(readQuoteHistory(vols, inputs, given, given.moneyness), 0, 0.5);
    const { terms, notes } = termsFor(history, given);
    const link = linkFor(history, given.transform ?? PRESETS[given.preset ?? history.placing.kind].transform, given);
    const shown = onlyDate({ ...history, notes: [...history.notes, ...notes] }, given.date);
    const request = { link, terms, weighting: given.weights, extrapolation: given.extrapolation };
    return yield* stage(FIT_TABLES[given.output](shown, request), 0.5, 1);
  },
});
