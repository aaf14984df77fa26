import { options, refuseIdle, value } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, optionalField, type Reader } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import { isNormalModel, requireTame } from "../../core/esg/model";
import { type Outlook, seriesOutlooks, seriesSummaries, simulateValues } from "../../core/esg/simulation";
import { asPercent } from "../../core/format";
import { seedField } from "../common";
import { defineFunction } from "../define";
import { EXAMPLE_MODEL } from "./esg-examples";
import {
  type Ahead,
  ahead,
  bandLevels,
  confidenceField,
  FAN,
  quantilesField,
  risingLevels,
  stepsOf,
} from "./readers/horizon";
import type { ScenarioModel } from "./model-spill";
import { enforcePaths, modelArgument } from "./readers/model-table";
import { chosenSeries, seriesField } from "./readers/series";

const MOST_PATHS = 10_000_000;
const USUAL_PATHS = { quantiles: 10_000, paths: 20 };

const stepsArgument = value(ahead, "How far ahead: a number of the history's steps, a tenor such as 3M, or a date.");

function scope(model: ScenarioModel, until: Ahead, wanted?: readonly string[]): { last: number; series: number[] } {
  const last = at("steps", () => stepsOf(model, until));
  at("model", () => requireTame(model, last));
  return { last, series: at("options", () => at("series", () => chosenSeries(model, wanted))) };
}

export const forecastSeries = defineFunction({
  name: "ESG.FORECAST",
  summary: "Forecasts each series of a fitted model, in its own units: the mean or a band at each step.",
  details:
    "Returns `Step`, from 1, then a column for each series. With output=fan there is a row for each series and step, " +
    "from 0: `Series`, `Step`, `Mean` and the quantiles. It is in closed form, unless the model has regimes, other shocks " +
    "than normal ones or sampled parameters. Then it is simulated, and ESG.SIMULATE gives the standard errors. See " +
    "[Scenarios](../scenarios.md).",
  arguments: {
    model: modelArgument,
    steps: stepsArgument,
    options: options({
      output: field(
        choice(["mean", "median", "lower", "upper", "deviation", "fan"], { deviation: ["sd", "standard deviation"] }),
        "mean",
        "One figure of every series; or with fan, the mean and quantiles together.",
      ),
      confidence: confidenceField,
      quantiles: quantilesField("For output=fan: 5%, 25%, 50%, 75% and 95%"),
      series: seriesField,
      paths: optionalField(integer(2, MOST_PATHS), "For a model without a closed form: 10,000 by default."),
      seed: optionalField(seedField.reader as Reader<number>, "For a model without a closed form: 1 by default."),
    }),
  },
  example: [EXAMPLE_MODEL, 3],
  heavy: true,
  *compute({ model, steps, options }) {
    const { output } = options;
    if (output !== "fan") refuseIdle(options, ["quantiles"], "without output=fan");
    if (output !== "lower" && output !== "upper") refuseIdle(options, ["confidence"], "without output=lower or upper");
    const { last, series } = scope(model, steps, options.series);
    const [lower, upper] = bandLevels(options.confidence);
    const levels =
      output === "fan"
        ? risingLevels(options.quantiles, FAN)
        : [output === "lower" ? lower : output === "upper" ? upper : 0.5];
    enforce(LIMITS.cellsOut, last * series.length * (output === "fan" ? levels.length + 3 : 1), "steps");
    const { paths = USUAL_PATHS.quantiles, seed = 1 } = options;
    if (isNormalModel(model)) refuseIdle(options, ["paths", "seed"], "for a model that has a closed form");
    else {
      enforce(GUARDS.simulatedCells, last * series.length, "steps");
      enforcePaths(model, paths, last);
    }
    const all = Array.from({ length: last }, (_, i) => i + 1);
    const outlooks = yield* seriesOutlooks({ model, seed, firstPath: 0, paths, steps: all, series }, levels);
    const outlook = (step: number, column: number): Outlook => outlooks[(step - 1) * series.length + column];
    if (output === "fan") {
      const fan = (j: number, column: number): Spill => [
        [model.names[j], 0, model.recent[0][j], ...levels.map(() => model.recent[0][j])],
        ...all.map((step) => [model.names[j], step, outlook(step, column).mean, ...outlook(step, column).quantiles]),
      ];
      return [["Series", "Step", "Mean", ...levels.map(asPercent)], ...series.flatMap(fan)];
    }
    const figure = (law: Outlook): number =>
      output === "mean" || output === "deviation" ? law[output] : law.quantiles[0];
    return [
      ["Step", ...series.map((j) => model.names[j])],
      ...all.map((step) => [step, ...series.map((_, column) => figure(outlook(step, column)))]),
    ];
  },
});

export const simulateSeries = defineFunction({
  name: "ESG.SIMULATE",
  summary:
    "Simulates the series of a fitted model: their mean and quantiles at each step, or the scenarios themselves.",
  details:
    "The scenarios are real-world, not risk-neutral. Returns `Series`, `Step`, `Mean`, its `Std error` and the " +
    "quantiles. With output=paths: `Path`, `Step`, then a column for each series. A path depends only on its number " +
    "and the seed. See [Scenarios](../scenarios.md).",
  arguments: {
    model: modelArgument,
    steps: stepsArgument,
    options: options({
      output: field(choice(["quantiles", "paths"]), "quantiles", "The distribution at each step, or the paths."),
      quantiles: quantilesField("5%, 25%, 50%, 75% and 95%"),
      series: seriesField,
      every: field(integer(1, GUARDS.scenarioSteps.most), 1, "Shows only the multiples of this step, and the last."),
      paths: optionalField(integer(1, MOST_PATHS), "How many paths. 10,000 by default, or 20 with output=paths."),
      firstPath: field(integer(1, 1e9), 1, "The number of the first path, to fetch a large set in parts."),
      seed: seedField,
    }),
  },
  example: [EXAMPLE_MODEL, 3, "paths=100"],
  heavy: true,
  *compute({ model, steps: until, options }) {
    const { output, every, firstPath, seed, paths = USUAL_PATHS[output] } = options;
    const { last, series } = scope(model, until, options.series);
    const steps = Array.from({ length: Math.ceil(last / every) }, (_, i) => Math.min((i + 1) * every, last));
    enforcePaths(model, paths, last);
    const simulation = { model, seed, firstPath: firstPath - 1, paths, steps, series };
    if (output === "paths") {
      refuseIdle(options, ["quantiles"], "with output=paths");
      enforce(LIMITS.cellsOut, (paths * steps.length + 1) * (series.length + 2), "options", "paths");
      const values = (yield* simulateValues(simulation)).flatMap((shard) => Array.from(shard));
      const rows = Array.from({ length: paths * steps.length }, (_, row) => [
        firstPath + Math.floor(row / steps.length),
        steps[row % steps.length],
        ...values.slice(row * series.length, (row + 1) * series.length),
      ]);
      return [["Path", "Step", ...series.map((j) => model.names[j])], ...rows];
    }
    if (paths < 2) throw new BadInput("is too few for a distribution. Enter 2 or more.", "options", "paths");
    const levels = risingLevels(options.quantiles, FAN);
    enforce(LIMITS.cellsOut, (steps.length * series.length + 1) * (levels.length + 4), "steps");
    if (!isNormalModel(model)) enforce(GUARDS.simulatedCells, steps.length * series.length, "steps");
    const summaries = yield* seriesSummaries(simulation, levels);
    const rows = series.flatMap((j, column) =>
      steps.map((step, k) => {
        const { mean, standardError, quantiles } = summaries[k * series.length + column];
        return [model.names[j], step, mean, standardError, ...quantiles];
      }),
    );
    return [["Series", "Step", "Mean", "Std error", ...levels.map(asPercent)], ...rows];
  },
});
