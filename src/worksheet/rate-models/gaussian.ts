import { type Argument, each, options, type Range, value, withDefault } from "../../cells/arguments";
import type { OptionValues } from "../../cells/audit";
import { broadcast } from "../../cells/broadcast";
import type { Results } from "../../cells/cell";
import { integer, quantity, rate } from "../../cells/quantities";
import { field, optionalField } from "../../cells/reader";
import { time } from "../../cells/times";
import { gridValue } from "../../core/engines/grid/grid";
import { DEFAULT_DEVIATIONS, DEFAULT_STEPS } from "../../core/engines/tree/layout";
import { treeValue } from "../../core/engines/tree/tree";
import { at, BadInput } from "../../core/errors";
import type { Market } from "../../core/market/market";
import type { Factors } from "../../core/models/gaussian/factors";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { probabilityBelow } from "../../core/models/gaussian/statistics";
import { payment } from "../../core/products/flow-options";
import { stagedFlows } from "../../core/products/stages";
import { bumpedGaussian } from "../../core/sensitivity/model-risk";
import type { Task } from "../../core/task";
import { describeWhen, type When } from "../../core/time/timeline";
import { EXAMPLE_CURVE } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import { BUMPS, NORMAL_MOVES, pricerOutput } from "../vanilla/readers/greeks";
import { oneFactorParams, twoFactorParams } from "./readers/gaussian";
import { defineMethod, exactOrEngine, type Methods, type RateFamily } from "./readers/methods";

export const treeFields = {
  steps: optionalField(
    integer(1, 2000),
    `The least number of time steps in the tree: by default about ${DEFAULT_STEPS.line.least} with one factor and ` +
      `${DEFAULT_STEPS.plane.least} with two, and more for many exercise dates.`,
  ),
  deviations: optionalField(
    quantity({ noun: "a number of standard deviations", example: "5", min: 3, max: 10 }),
    `The tree keeps the nodes within this many standard deviations, ${DEFAULT_DEVIATIONS} by default, and more if ` +
      "long bonds are volatile.",
    ["standard deviations", "stdevs"],
  ),
};

export const tree = defineMethod({
  help: "steps through a recombining tree",
  fields: treeFields,
  engine: (options) => (model: GaussianModel, product) => treeValue(model, product, options),
});

const grid = defineMethod({
  help: "integrates from one exercise date straight to the one before",
  fields: {
    refinement: optionalField(integer(1, 4), "Makes the grid this many times finer, to check a price. 1 by default."),
  },
  engine:
    ({ refinement }) =>
    (model: GaussianModel, product) =>
      gridValue(model, product, refinement),
});

/** The values of `method`, the default first. */
const GAUSSIAN_METHODS: Methods<GaussianModel> = { grid, tree };

const outputWithVegaOf = (volatilities: string): RateFamily<GaussianModel>["output"] =>
  pricerOutput(
    NORMAL_MOVES,
    `Delta and gamma are for 1 bp on every zero rate, and vega for 1 bp on ${volatilities}. Theta is for a day ` +
      `that passes with no move in forward rates. ${BUMPS}`,
  );

export const HW1F: RateFamily<GaussianModel> = {
  prefix: "HW1F",
  title: "the one-factor Hull-White model",
  params: oneFactorParams,
  exampleParams: [
    ["a", 0.03],
    ["sigma", 0.008],
  ],
  output: outputWithVegaOf("sigma"),
  bumped: (model, bump) => bumpedGaussian(model, bump, 1),
  methods: GAUSSIAN_METHODS,
};

export const HW2F: RateFamily<GaussianModel> = {
  prefix: "HW2F",
  title: "the two-factor Hull-White model (G2++)",
  params: twoFactorParams,
  exampleParams: [[0.5, 0.01, 0.05, 0.008, -0.7]],
  output: outputWithVegaOf("both sigma and eta"),
  bumped: (model, bump) => bumpedGaussian(model, bump, 2),
  methods: GAUSSIAN_METHODS,
};

const bondMethod = exactOrEngine(GAUSSIAN_METHODS);

/** The arguments of ZC that stand before and after the factors. */
export const bondArguments = {
  maturity: each(time, "When the bond pays 1: years or a tenor from the valuation date, or a date."),
  time: withDefault(value(time, "When the bond is priced. Today by default."), 0),
};
export const bondOptions = options(bondMethod.fields);

export function factorArgument(name: string): Argument<number> {
  return withDefault(value(rate, `${name} at that time. 0 by default.`), 0);
}

/** The model time at which a bond pays, if it is priced at `time`. */
export function bondMaturity({ timeline }: Market, maturity: When, time: When): number {
  const to = at("maturity", () => timeline.time(maturity));
  if (to >= timeline.time(time)) return to;
  throw new BadInput(
    `${describeWhen(maturity)} is before the time, ${describeWhen(time)}. Both count from today.`,
    "maturity",
  );
}

export function bondPrices(
  market: Market,
  model: GaussianModel,
  maturity: Range<When>,
  time: When,
  factors: Factors,
  chosen: OptionValues,
): Task<Results> {
  const from = at("time", () => market.timeline.time(time));
  const engine = bondMethod.chosen(chosen);
  if (engine && (from !== 0 || factors.x !== 0 || factors.y !== 0))
    throw new BadInput("prices a bond only today, with its factors at 0. Leave it out.", "options", "method");
  const moments = model.moments(0, from);
  return broadcast([maturity], (when) => {
    const to = bondMaturity(market, when, time);
    return engine ? engine(model, stagedFlows(to, payment(to))) : model.bond(from, to, factors, moments);
  });
}

export function negativeRateFunction(family: RateFamily<GaussianModel>): WorksheetFunction {
  return defineFunction({
    name: `${family.prefix}.PROBNEGATIVE`,
    summary: `The probability that the short rate is negative at a time, in ${family.title}.`,
    details: "It is risk-neutral, and for that time alone: not the chance of having been negative by then.",
    arguments: {
      curve: curveArgument,
      params: family.params,
      time: each(time, "Years or a tenor from the valuation date, or a date."),
      options: options({ level: field(rate, 0, "Gives the probability of a short rate below this level.") }),
    },
    example: [EXAMPLE_CURVE, family.exampleParams, [["1Y"], ["5Y"], ["10Y"]]],
    compute({ curve, params, time, options }) {
      const model = params(curve);
      return broadcast([time], (when) => {
        const years = at("time", () => curve.timeline.time(when));
        return probabilityBelow(model, years, options.level);
      });
    },
  });
}
