import { each, options, type Range, refuseIdle } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, flag, optionalField, type ValuesOf } from "../../cells/reader";
import { at } from "../../core/errors";
import { requireTame } from "../../core/esg/model";
import { type Horizon, NO_HORIZON, PathPricer, priceScenarios } from "../../core/esg/pricing";
import { acrossPaths } from "../../core/esg/simulation";
import { asPercent } from "../../core/format";
import { summarise, type Summary } from "../../core/math/sample";
import { seedField } from "../common";
import { defineFunction } from "../define";
import { chooseTimeline, conventionFields } from "../shared/conventions";
import { EXAMPLE_HEDGES, EXAMPLE_INDEX_MODEL } from "./esg-examples";
import { type Ahead, ahead, type Clock, quantilesField, risingLevels, stepsOf, yearsOf } from "./readers/horizon";
import { instrumentsArgument } from "./readers/instruments";
import { enforcePaths, modelArgument } from "./readers/model-table";
import { roleFields, Roles } from "./readers/roles";

export const horizonsArgument = each(
  ahead,
  "How far ahead: numbers of the history's steps, tenors such as 3M, or dates.",
);

export const valuationFields = {
  ageing: optionalField(
    flag,
    "By default trades age, fix and expire. With false they keep today's times to maturity.",
    ["aging"],
  ),
  cash: optionalField(flag, "Whether what a trade has paid since today is part of its value. By default it is."),
  ...roleFields,
};

export function horizonsOf(clock: Clock, steps: Range<Ahead>, given: ValuesOf<typeof valuationFields>): Horizon[] {
  if (given.ageing === false) refuseIdle(given, ["cash"], "with ageing=false");
  enforce(GUARDS.horizons, steps.values.length, "steps");
  return at("steps", () =>
    steps.values.map((until) => ({
      step: stepsOf(clock, until),
      age: given.ageing === false ? 0 : yearsOf(clock, until),
    })),
  );
}

export const TOTAL = "Total";
const USUAL_PATHS = { instruments: 10_000, total: 10_000, paths: 1000 };

export const priceOnScenarios = defineFunction({
  name: "ESG.PRICE",
  summary:
    "What trades will be worth at a horizon: prices them on each real-world scenario of a fitted model, and gives " +
    "the mean and quantiles.",
  details:
    "Returns the total today and its mean and quantiles at the last of `steps`, above a row for each instrument and " +
    "horizon: `Id`, `Step`, `Today`, `Mean`, its `Std error` and the quantiles. With output=total the rows are those " +
    "of the total. With output=paths: `Path`, `Step`, `Total`, then a column for each instrument. Values are not " +
    "discounted to today, and are in the first curve's currency. See [Scenarios](../scenarios.md).",
  arguments: {
    model: modelArgument,
    instruments: instrumentsArgument,
    steps: horizonsArgument,
    options: options({
      output: field(
        choice(["instruments", "total", "paths"]),
        "instruments",
        "Each instrument, the total, or each path.",
      ),
      quantiles: quantilesField("5%, 50% and 95%"),
      paths: optionalField(integer(2, 1_000_000), "How many paths. 10,000 by default, or 1,000 with output=paths."),
      seed: seedField,
      ...valuationFields,
      ...conventionFields,
    }),
  },
  example: [EXAMPLE_INDEX_MODEL, EXAMPLE_HEDGES, "3M", "rate=3%; dividends=2%; paths=200"],
  heavy: true,
  *compute({ model, instruments, steps, options }) {
    const { output, seed, paths = USUAL_PATHS[output] } = options;
    if (output === "paths") refuseIdle(options, ["quantiles"], "with output=paths");
    const levels = risingLevels(options.quantiles, [0.05, 0.5, 0.95]);
    const horizons = horizonsOf(model, steps, options);
    const last = horizons.reduce((most, { step }) => Math.max(most, step), 0);
    const { ids, size } = instruments;
    enforcePaths(model, paths, last);
    enforce(GUARDS.scenarioPrices, paths * horizons.length * (size + 1), "options", "paths");
    if (output === "paths") enforce(LIMITS.cellsOut, (paths * horizons.length + 1) * (size + 3), "options", "paths");
    else enforce(LIMITS.cellsOut, horizons.length * (output === "total" ? 1 : size) * (levels.length + 5), "steps");
    at("model", () => requireTame(model, last));

    const roles = new Roles(model, options, "model");
    const timeline = at("options", () => chooseTimeline(model.lastDate, options));
    const holdings = instruments.holdings({ levels: model.recent[0], timeline, named: model, roles });
    const valuation = { timeline, holdings, horizons, withCash: options.cash ?? true };
    const today = new PathPricer({ ...valuation, horizons: [NO_HORIZON] }).price(() => model.recent[0]);
    const shards = yield* priceScenarios(model, valuation, paths, seed);

    const width = size + 1;
    if (output === "paths") {
      const values = shards.flatMap((shard) => Array.from(shard));
      const rows = Array.from({ length: paths * horizons.length }, (_, row) => [
        Math.floor(row / horizons.length) + 1,
        horizons[row % horizons.length].step,
        values[row * width + size],
        ...values.slice(row * width, row * width + size),
      ]);
      return [["Path", "Step", TOTAL, ...ids], ...rows];
    }
    const summaryOf = (i: number, h: number): Summary =>
      summarise(acrossPaths(shards, horizons.length * width, h * width + i), levels);
    const rows: Spill = [["Id", "Step", "Today", "Mean", "Std error", ...levels.map(asPercent)]];
    for (const i of output === "total" ? [size] : ids.keys())
      for (const [h, { step }] of horizons.entries()) {
        const { mean, standardError, quantiles } = summaryOf(i, h);
        rows.push([ids[i] ?? TOTAL, step, today[i], mean, standardError, ...quantiles]);
        yield;
      }
    if (output === "total") return rows;
    const total = summaryOf(size, horizons.length - 1);
    return [
      ["Total today", today[size]],
      ["Total mean", total.mean],
      ...levels.map((level, q) => [`Total ${asPercent(level)}`, total.quantiles[q]]),
      ...rows,
    ];
  },
});
