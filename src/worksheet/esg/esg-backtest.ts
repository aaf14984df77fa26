import { optional, options, refuseIdle } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import { backtest, type Judge, originsOf, priceJudge, type Rolling, score, seriesJudge } from "../../core/esg/backtest";
import type { Horizon, ScenarioBook } from "../../core/esg/pricing";
import { completeRows, type SeriesSample, stepsPerYear } from "../../core/esg/sample";
import { count, plural } from "../../core/format";
import { seedField } from "../common";
import { defineFunction } from "../define";
import { chooseTimeline } from "../shared/conventions";
import { EXAMPLE_SERIES } from "./esg-examples";
import { horizonsArgument, horizonsOf, TOTAL, valuationFields } from "./esg-price";
import { enforceRegimeWork, fitFields, varRequest } from "./readers/fit-options";
import { bandLevels, confidenceField } from "./readers/horizon";
import { instrumentsArgument, type InstrumentTable } from "./readers/instruments";
import { enforceSampling } from "./readers/model-table";
import { Roles } from "./readers/roles";
import { chosenSeries, factorsArgument, type ModelHistory, orDash, sampleNotes, seriesField } from "./readers/series";

const USUAL_PATHS = 1000;
const rowCount = integer(1, LIMITS.rows.most);

const fields = {
  output: field(
    choice(["summary", "origins"]),
    "summary",
    "The scores over all origins, or each forecast and outcome.",
  ),
  confidence: confidenceField,
  first: optionalField(rowCount, "How many rows the first fit has. By default the window, or half the history."),
  window: optionalField(rowCount, "The most rows in a fit. By default each has all the rows up to its origin."),
  every: optionalField(rowCount, "The steps between origins. By default the furthest horizon, so that none overlap."),
  series: seriesField,
  ...fitFields,
  paths: optionalField(
    integer(2, 1_000_000),
    "With instruments, or a model without a closed form, the paths from each origin: 1,000 by default.",
  ),
  seed: optionalField(seedField.reader as typeof rowCount, "With paths, picks the random numbers: 1 by default."),
  ...valuationFields,
};
type Options = ValuesOf<typeof fields>;

/** What is forecast, by name, and how. */
interface Subject {
  readonly names: readonly string[];
  readonly judge: Judge;
  /** Each horizon's outcomes, which may be more than are shown. */
  readonly width: number;
}

const samplingOf = ({ paths = USUAL_PATHS, seed = 1 }: Options): { paths: number; seed: number } => ({ paths, seed });

function seriesSubject(history: ModelHistory, horizons: readonly Horizon[], given: Options): Subject {
  const series = at("options", () => at("series", () => chosenSeries(history, given.series)));
  const judge = seriesJudge(
    horizons.map(({ step }) => step),
    series,
    bandLevels(given.confidence),
    samplingOf(given),
  );
  return { names: series.map((j) => history.names[j]), judge, width: series.length };
}

function priceSubject(
  history: ModelHistory,
  table: InstrumentTable,
  horizons: readonly Horizon[],
  given: Options,
  { series, dates, rows }: SeriesSample,
): Subject {
  const roles = new Roles(history, given, "history");
  const timeline = chooseTimeline(undefined, {});
  const valuationOn = (levels: readonly number[], origin: number): ScenarioBook => {
    const holdings = table.holdings({ levels, timeline, day: dates?.[origin], named: history, roles });
    return { timeline, holdings, horizons, withCash: given.cash ?? true };
  };
  const last = series.map((values) => values.at(-1)!);
  const positions = valuationOn(last, rows.length - 1).holdings.filter(({ notional }) => notional !== undefined);
  const judge = priceJudge(valuationOn, bandLevels(given.confidence), samplingOf(given));
  return { names: [...table.ids, ...(positions.length > 1 ? [TOTAL] : [])], judge, width: table.size + 1 };
}

function rollingOf(size: number, reach: number, { window = Infinity, first, every = reach }: Options): Rolling {
  const rolling = { window, first: first ?? (window < Infinity ? window : Math.ceil(size / 2)), every, reach };
  if (rolling.first + reach <= size) return rolling;
  throw new BadInput(
    `has too little data: ${plural(size, "whole row")}, where a first fit of ${count(rolling.first)} and ` +
      `${plural(reach, "step")} after it are needed. Add history, look less far, or lower the option first.`,
    "history",
  );
}

export const backtestModel = defineFunction({
  name: "ESG.BACKTEST",
  summary:
    "Fits and forecasts from rolling origins in a history, and scores the bands and errors of its series, or of " +
    "prices, against a forecast of no change.",
  details:
    "Returns the settings Origins and Notes, then a row for each series or instrument and horizon: `Name`, `Step`, " +
    "`Coverage`, the shares `Below` and `Above` the band, `Bias`, `RMSE`, `No-change RMSE` and their `Ratio`, which is " +
    "under 1 where the model does better. With output=origins: `Name`, `Step`, `Origin`, `Actual`, `Mean`, `Lower`, " +
    "`Upper` and `No change`. See [Scenarios](../scenarios.md).",
  arguments: {
    history: factorsArgument,
    steps: horizonsArgument,
    options: options(fields),
    instruments: optional({
      ...instrumentsArgument,
      help: "As for ESG.PRICE, with tenors for times: they are struck anew at each origin.",
    }),
  },
  example: [EXAMPLE_SERIES, 1],
  heavy: true,
  *compute({ history, steps, options, instruments }) {
    if (instruments) refuseIdle(options, ["series"], "with instruments");
    else refuseIdle(options, ["ageing", "cash", "roles", "rate", "dividends"], "without instruments");
    const sample = completeRows(history.rows, history.dates);
    const request = varRequest(history, sample, options);
    const isSimulated =
      instruments !== undefined || request.regimes > 1 || request.shocks.kind !== "normal" || request.isSampled;
    if (!isSimulated) refuseIdle(options, ["paths", "seed"], "without instruments, for a model that has a closed form");
    const clock = { lastDate: undefined, stepsPerYear: options.stepsPerYear ?? stepsPerYear(sample) };
    if (steps.values.some((until) => typeof until !== "number" && until.kind === "date"))
      throw new BadInput("holds a date, but each origin has its own. Enter steps or a tenor.", "steps");
    const horizons = horizonsOf(clock, steps, instruments ? options : { ...options, ageing: false });
    const reach = horizons.reduce((most, { step }) => Math.max(most, step), 0);
    const rolling = rollingOf(sample.rows.length, reach, options);
    const { origins, skipped } = originsOf(sample, rolling);
    if (origins.length === 0)
      throw new BadInput("has a gap after every origin. Look less far, or lower every.", "history");
    enforce(GUARDS.origins, origins.length, "options", "every");
    const fittedRows = origins.length * Math.min(sample.rows.length, rolling.window);
    enforce(GUARDS.backtestData, fittedRows * history.names.length, "options", "every");
    enforceRegimeWork(request, fittedRows);
    const paths = origins.length * samplingOf(options).paths;
    if (isSimulated) enforce(GUARDS.scenarioDraws, paths * reach * history.names.length, "options", "paths");
    if (request.isSampled)
      enforceSampling(paths, request.regimes, history.names.length, request.lags ?? request.maxLags);
    if (instruments)
      enforce(GUARDS.scenarioPrices, paths * horizons.length * (instruments.size + 1), "options", "paths");
    const { names, judge, width } = instruments
      ? priceSubject(history, instruments, horizons, options, sample)
      : seriesSubject(history, horizons, options);
    const shown = names.length * horizons.length;
    enforce(LIMITS.cellsOut, options.output === "origins" ? 8 * shown * origins.length : 9 * shown, "result");
    enforce(GUARDS.backtestOutcomes, shown * origins.length, "steps");

    const byOrigin = yield* backtest(sample, request, rolling, judge);
    const cases = names.flatMap((name, i) =>
      horizons.map(({ step }, h) => ({ name, step, outcomes: byOrigin.map((outcomes) => outcomes[h * width + i]) })),
    );
    if (options.output === "origins") {
      const originAt = (k: number): number => sample.dates?.[origins[k]] ?? sample.rows[origins[k]] + 1;
      const rows = cases.flatMap(({ name, step, outcomes }) =>
        outcomes.map((one, k) => [name, step, originAt(k), one.actual, one.mean, one.lower, one.upper, one.unchanged]),
      );
      return [["Name", "Step", "Origin", "Actual", "Mean", "Lower", "Upper", "No change"], ...rows];
    }
    const notes = [
      ...sampleNotes(history, sample),
      ...(skipped > 0 ? [`${plural(skipped, "origin")} before a gap left out`] : []),
    ];
    const rows: Spill = cases.map(({ name, step, outcomes }) => {
      const { coverage, below, above, bias, rmse, unchangedRmse } = score(outcomes);
      return [name, step, coverage, below, above, bias, rmse, unchangedRmse, orDash(rmse / unchangedRmse)];
    });
    return [
      ["Origins", origins.length],
      ["Notes", notes.join("; ") || "none"],
      ["Name", "Step", "Coverage", "Below", "Above", "Bias", "RMSE", "No-change RMSE", "Ratio"],
      ...rows,
    ];
  },
});
