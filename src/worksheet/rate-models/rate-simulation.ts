import { each, options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { FRACTION, integer, quantity } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { type RateSimulation, simulatePaths, simulateSummaries, simulationSteps } from "../../core/engines/simulation";
import { at, BadInput } from "../../core/errors";
import { asPercent } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import type { RateModel } from "../../core/models/rate-model";
import { payment } from "../../core/products/flow-options";
import type { Task } from "../../core/task";
import { tenorYears } from "../../core/time/timeline";
import { EXAMPLE_CURVE, seedField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction, type WorksheetFunction } from "../define";
import type { ModelFamily } from "./readers/methods";

const USUAL_PATHS = { quantiles: 10_000, paths: 20 };
const USUAL_LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

const fields = {
  quantity: field(
    choice(["rate", "zero", "bond", "discount"], { rate: ["short rate"], zero: ["zero rate"] }),
    "rate",
    "What to show: the short rate, the continuous zero rate or the bond price for `tenor`, or the discount factor " +
      "exp(−∫r dt) along the path.",
  ),
  tenor: optionalField(time, "The length of the zero rate or the bond, from each of the times."),
  output: field(choice(["quantiles", "paths"]), "quantiles", "The distribution at each time, or the paths themselves."),
  quantiles: listField(
    quantity({ ...FRACTION, noun: "a probability", example: "0.95 or 95%" }),
    "Which quantiles to show. 5%, 25%, 50%, 75% and 95% by default.",
    ["quantile"],
  ),
  paths: optionalField(
    integer(2, 1_000_000),
    "How many paths to simulate. 10,000 by default, or 20 with output=paths.",
  ),
  seed: seedField,
};

function observer({ quantity, tenor }: ValuesOf<typeof fields>): RateSimulation["observe"] {
  if (quantity === "rate" || quantity === "discount") {
    if (tenor) throw new BadInput("belongs to quantity=zero or quantity=bond. Add one, or leave it out.", "tenor");
    return quantity === "rate" ? (paths, into) => paths.shortRates(into) : (paths, into) => paths.discounts(into);
  }
  const years = tenor?.kind === "tenor" ? tenorYears(tenor) : tenor?.kind === "years" ? tenor.years : 0;
  if (years < 1e-6) throw new BadInput(`quantity=${quantity} needs a length above 0. Add tenor=10Y, say.`, "tenor");
  return (paths, into) => {
    paths.worth(payment(paths.time + years), into);
    if (quantity === "zero") for (let i = 0; i < paths.size; i++) into[i] = -Math.log(into[i]) / years;
  };
}

function* simulate(model: RateModel, times: readonly number[], chosen: ValuesOf<typeof fields>): Task<Spill> {
  const { output, quantiles, seed, paths = USUAL_PATHS[output] } = chosen;
  const simulation = { model, paths, seed, observe: at("options", () => observer(chosen)) };
  const rising = risingDistinct(times);
  const places = new Map(rising.map((time, i) => [time, i]));
  const table = (header: string[], rows: number[][]): Spill => [
    ["Time", ...header],
    ...times.map((time) => [time, ...rows[places.get(time)!]]),
  ];

  const enforceSteps = (): void => {
    enforce(GUARDS.ratePathSteps, paths * simulationSteps(model, rising), "options", "paths");
    if (model.pathWidth) enforce(GUARDS.lmmValues, paths * rising.length, "options", "paths");
  };

  if (output === "paths") {
    if (quantiles) throw new BadInput("means nothing with output=paths. Leave one out.", "options", "quantiles");
    enforce(GUARDS.ratePathsShown, paths, "options", "paths");
    enforce(LIMITS.cellsOut, (paths + 1) * (times.length + 1), "options", "paths");
    enforceSteps();
    const header = Array.from({ length: paths }, (_, i) => `Path ${i + 1}`);
    return table(header, yield* simulatePaths(simulation, rising));
  }
  const levels = risingDistinct(quantiles ?? USUAL_LEVELS);
  enforce(GUARDS.quantiles, levels.length, "options", "quantiles");
  enforceSteps();
  enforce(LIMITS.cellsOut, (levels.length + 3) * (times.length + 1), "times");
  const summaries = yield* simulateSummaries(simulation, rising, levels);
  return table(
    ["Mean", "Std error", ...levels.map(asPercent)],
    summaries.map(({ mean, standardError, quantiles }) => [mean, standardError, ...quantiles]),
  );
}

export function simulateFunction<Model extends RateModel>(family: ModelFamily<Model>): WorksheetFunction {
  return defineFunction({
    name: `${family.prefix}.SIMULATE`,
    summary: `Simulates rates in ${family.title}: their mean and quantiles at each time, or the paths.`,
    details:
      "Paths follow the risk-neutral measure. There is a row for each time: `Time` in years, then `Mean`, its " +
      "`Std error` and the quantiles, or a column for each path.",
    arguments: {
      curve: curveArgument,
      params: family.params,
      times: each(time, "When to look: years or tenors from the valuation date, or dates."),
      options: options(fields),
    },
    example: [EXAMPLE_CURVE, family.exampleParams, [["1Y"], ["5Y"], ["10Y"]], "paths=1000"],
    heavy: true,
    compute: ({ curve, params, times, options }) =>
      simulate(
        params(curve),
        at("times", () => times.values.map((when) => curve.timeline.time(when))),
        options,
      ),
  });
}
