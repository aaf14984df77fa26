import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { quantity, readable } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { defaulted } from "../../core/audit";
import { at, BadInput } from "../../core/errors";
import { asPercent, figure } from "../../core/format";
import {
  ABCD_FORM,
  ABCD_NAMES,
  CORRELATION_NAMES,
  fitMarketModel,
  MARKET_PARAMETERS,
  type MarketFit,
  type MarketName,
  PIECEWISE_NAMES,
  piecewiseForm,
  type VolatilityForm,
} from "../../core/models/lmm/fit";
import { ampleShift, ForwardGrid, gridForwards } from "../../core/models/lmm/grid";
import type { MarketQuote, OptionTargets } from "../../core/models/option-targets";
import { capLeg } from "../../core/time/conventions";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { calibrator, diagnosticRows, fitTable, weighed, weighedTable, weighingFields } from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import { quoteKeys, volQuoteName } from "../vanilla/readers/volatility/rows";
import { calibrationVolsArgument } from "../vanilla/readers/volatility/vol";
import {
  factorCount,
  forwardsTo,
  gridPeriod,
  length,
  LMM_READERS,
  modelShift,
  PERIODS,
  reductionRows,
  USUAL_TERMS,
} from "./readers/lmm";
import { APPROXIMATIONS_HELP } from "./readers/lmm-methods";
import { capsArgument, errorsField, marketQuotes, optionTargets } from "./readers/option-targets";

const lmm = calibrator(MARKET_PARAMETERS, LMM_READERS);

const USUAL_SMOOTHNESS = 0.1;
const USUAL_KNOTS = [0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 40];

const fields = {
  ...lmm.fields,
  ...weighingFields,
  errors: errorsField,
  strike: optionalField(strike, "Fits each instrument once, at this strike of its smile. By default all quotes count."),
  method: field(choice(["convexity", "frozen"]), "convexity", `How the quotes are priced. ${APPROXIMATIONS_HELP}`),
  volatility: field(
    choice(["piecewise", "scaled", "abcd"]),
    "piecewise",
    "The volatility at x years from a forward's fixing: sigma(x)·exp(−lambda·x); the same times a scale that changes " +
      "as time passes, which fits better; or (a + b·x)·exp(−c·x) + d.",
  ),
  knots: listField(
    length,
    `The years to fixing at which sigma changes. By default those of ${USUAL_KNOTS.join(", ")} that the quotes reach.`,
  ),
  smoothness: optionalField(
    quantity({ noun: "a weight", example: "0.1", min: 0, max: 1e6 }),
    `The weight of sigma's mean square slope, ${USUAL_SMOOTHNESS} by default. At 1, a slope of 1 bp of normal ` +
      "volatility a year counts as an error of 1 bp.",
    ["smoothing"],
  ),
  factors: field(factorCount, USUAL_TERMS.factors, "How many principal components of the correlations to keep."),
  shift: optionalField(
    modelShift,
    "The model's shift, which is not fitted. By default that of lognormal quotes; for normal ones 3%, or more if " +
      "a rate or a strike is below −1%.",
  ),
  period: optionalField(
    gridPeriod,
    "The length of the forwards. By default the caps' or the floating leg's, at most 6M, but long enough to span the quotes.",
  ),
  horizon: optionalField(length, "When the last forward fixes. By default 30Y, or as late as the quotes need."),
  ...conventionFields,
};
type Chosen = ValuesOf<typeof fields>;

function refuseUnused(chosen: Chosen): void {
  const refuse = (names: readonly MarketName[], others: readonly (keyof Chosen)[], reason: string): void => {
    const all = [...names.flatMap((name) => [name, `${name}Min`, `${name}Max`] as const), ...others];
    const given = all.find((name) => chosen[name] !== undefined);
    if (given) throw new BadInput(`means nothing with ${reason}. Leave one out.`, given);
  };
  if (chosen.volatility === "abcd") refuse(PIECEWISE_NAMES, ["knots", "smoothness"], "volatility=abcd");
  else refuse(ABCD_NAMES, [], `volatility=${chosen.volatility}`);
  if (chosen.volatility !== "scaled") refuse(["scale"], [], `volatility=${chosen.volatility}`);
  if (chosen.factors === 1) refuse(CORRELATION_NAMES, [], "factors=1");
}

/** The last date on which a quote depends. */
function lastPayment({ options }: OptionTargets): number {
  return options.reduce((last, { flows }) => Math.max(last, flows.times.at(-1)!), 0);
}

function gridFor(targets: OptionTargets, quotes: readonly MarketQuote[], months: number, chosen: Chosen): ForwardGrid {
  const { most } = GUARDS.lmmForwards;
  const end = lastPayment(targets);
  const usual = Math.min(months / 12, USUAL_TERMS.period);
  const spans = (period: number): boolean => period * most >= (chosen.horizon ?? end - period) - 1e-9;
  const period = chosen.period ?? PERIODS.find((one) => one > usual - 1e-9 && spans(one)) ?? 1;
  const needed = end - period;
  if (chosen.horizon !== undefined && forwardsTo(chosen.horizon, period) * period < needed - 1e-9)
    throw new BadInput(`is too short for the quotes, which run for ${figure(end)} years. Raise it.`, "horizon");
  const forwards = forwardsTo(chosen.horizon ?? Math.max(needed, Math.min(USUAL_TERMS.horizon, most * period)), period);

  const lowestStrike = Math.min(...targets.targets.map((target) => target.strike));
  const quoted = quotes.map(({ quoting }) => (quoting.type === "lognormal" ? quoting.shift : undefined));
  const shift =
    chosen.shift ??
    (quoted.every((one) => one !== undefined)
      ? Math.max(...quoted)
      : ampleShift(Math.min(lowestStrike, ...gridForwards(targets.curves, period, forwards))));
  if (!(shift < 1)) throw new BadInput(`would be ${asPercent(shift)}. Set one below 100%.`, "shift");
  if (lowestStrike + shift <= 0)
    throw new BadInput(
      `a strike of ${asPercent(lowestStrike)} is out of the model's reach. Use at least ${asPercent(ampleShift(lowestStrike))}.`,
      "shift",
    );
  return new ForwardGrid(targets.curves, { period, forwards, shift });
}

/** The end of each piece of sigma. The last is the latest fixing on which a quote depends. */
function pieceEnds(grid: ForwardGrid, targets: OptionTargets, knots: readonly number[] | undefined): number[] {
  // A rate that dates push a few days into a period does not reach it.
  const last = Math.max(Math.round(lastPayment(targets) / grid.period) - 1, 1) * grid.period;
  if (!knots) return [...USUAL_KNOTS.filter((knot) => knot >= grid.period && knot < last), last];
  return at("knots", () => {
    enforce(GUARDS.knots, knots.length);
    if (knots.length === 0) throw new BadInput("is empty. Give at least one time, or leave it out.");
    const late = knots.find((knot) => knot > last + 1e-9);
    if (late !== undefined)
      throw new BadInput(`${figure(late)} is past the quotes' last fixing, at ${figure(last)} years. Leave it out.`);
    const ends = [...knots, last].sort((first, second) => first - second);
    return ends.filter((end, i) => i === 0 || end - ends[i - 1] > 1e-3);
  });
}

function formFor(grid: ForwardGrid, targets: OptionTargets, { volatility, knots }: Chosen): VolatilityForm {
  if (volatility === "abcd") return ABCD_FORM;
  const ends = pieceEnds(grid, targets, knots);
  const lastExpiry = targets.options.reduce((last, { expiry }) => Math.max(last, expiry), 0);
  const begun = 1 + ends.filter((end) => end < lastExpiry - grid.period / 2).length;
  return piecewiseForm(ends, volatility === "scaled" ? begun : 0);
}

function paramsTable(grid: ForwardGrid, factors: number, fit: MarketFit): Spill {
  const { volatility, parameters } = fit;
  const isPiecewise = "pieces" in volatility;
  const names = [...(isPiecewise ? (["lambda"] as const) : ABCD_NAMES), ...CORRELATION_NAMES];
  return [
    ["Model", "LMM"],
    ["Period", `${Math.round(12 * grid.period)}M`],
    ["Horizon", grid.forwards * grid.period],
    ["Factors", factors],
    ["Shift", readable(grid.shift, modelShift)],
    ...names.map((name) => [name, parameters[name]]),
    ...reductionRows(fit.factors),
    ...diagnosticRows(fit),
    ...(isPiecewise ? [["Until", "sigma", "scale"]] : []),
    ...(isPiecewise ? volatility.pieces.map(({ until, sigma, scale }) => [until, sigma, scale]) : []),
  ];
}

export const calibrateMarketModel = defineFunction({
  name: "LMM.CALIBRATE",
  summary: "Fits the LIBOR market model to swaptions and caps together. Every LMM function takes the result.",
  details:
    "Returns the grid, the parameters, Variance explained and Least eigenvalue of the correlations, RMSE, Max error " +
    "and Status, and below them Until, sigma and scale. `output=fit` gives Market, Model and Error for each quote. " +
    "See [The LIBOR market model](../market-model.md).",
  arguments: { curve: curveArgument, vols: calibrationVolsArgument(), options: options(fields), caps: capsArgument },
  example: [
    EXAMPLE_CURVE,
    [
      ["Expiry", "1Y", "2Y", "5Y"],
      ["1Y", 0.0066, 0.0068, 0.0067],
      ["3Y", 0.0074, 0.0074, 0.0071],
      ["5Y", 0.0077, 0.0076, 0.0072],
    ],
    "horizon=10Y; nu=0; rhoInf=0.2; fix=nu,rhoInf",
  ],
  heavy: true,
  *compute({ curve, vols, options, caps }) {
    at("options", () => refuseUnused(options));
    const { factors, smoothness = defaulted("smoothness", USUAL_SMOOTHNESS), method: approximation } = options;
    const market = marketFor(curve, options);
    const tables = { vols: vols(market), caps: caps?.(market) };
    const quotes = weighed(marketQuotes(market, tables, options.strike), volQuoteName, options);
    if (options.output === "quotes") return weighedTable(quotes);
    const targets = optionTargets(market, quotes, options.errors);
    const months = tables.caps?.capMonths ?? tables.vols.capMonths ?? capLeg(market.timeline.conventions).months;
    const grid = at("options", () => gridFor(targets, quotes, months, options));
    const form = at("options", () => formFor(grid, targets, options));
    const controls = { ...lmm.controls(options), ...(factors === 1 && { beta: { start: 0 }, rhoInf: { start: 1 } }) };
    const hasSwaptions = quotes.some(({ instrument, weight }) => weight > 0 && instrument.tenor > 1.5 * grid.period);
    const fitsCorrelation = factors > 1 && hasSwaptions;
    const problem = { grid, form, factors, controls, smoothness, approximation, fitsCorrelation };
    const fit = targets.shown(yield* fitMarketModel(targets, problem));
    return options.output === "fit" ? fitTable(fit, quoteKeys(quotes)) : paramsTable(grid, factors, fit);
  },
});
