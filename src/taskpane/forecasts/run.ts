import { type Spill, toGrid } from "../../cells/cell";
import { completeRows, readFactors, type SeriesSample } from "../../worksheet/esg/readers/series";
import { columnOf } from "../calibrate/fit-points";
import { functionNamed } from "../functions/help";
import { bodyOf, readingOf, spillSetting } from "../inputs/call";
import { callOn, only } from "../inputs/form";
import { plural } from "../inputs/kinds";
import type { Answer, Steps } from "../inputs/use-steps";
import type { CallResult } from "../inputs/write-result";
import { type Fan, fanOf } from "../parts/fan";
import { groupsOf } from "../../cells/wording";

export const ESG_FIT = functionNamed("ESG.FIT")!;
export const FORECAST = functionNamed("ESG.FORECAST")!;
export const PRICE = functionNamed("ESG.PRICE")!;

export interface Forecast {
  /** The rows of the history that the model was fitted to. */
  readonly sample: SeriesSample;
  readonly names: readonly string[];
  readonly model: Answer;
  readonly series: Answer;
  /** The smoothed chances, if the model has regimes. */
  readonly regimes?: Answer;
  readonly prices?: Answer;
  readonly total?: Answer;
}

/** Each horizon prices every instrument on every path again. */
const MOST_HORIZONS = 8;
/** Those of ESG.FORECAST's fan, so that the two look alike. */
const QUANTILES = "5%, 25%, 50%, 75%, 95%";

/** Evenly spaced steps before the last. */
export function stepsBefore(last: number): number[] {
  const size = Math.min(last, MOST_HORIZONS);
  return Array.from({ length: size - 1 }, (_, i) => Math.round(((i + 1) * last) / size));
}

/** What sets a model apart from the plain one, in words. */
export function modelFeatures(model: Spill): string[] {
  const [regimes, shocks, parameters] = ["Regimes", "Shocks", "Parameters"].map((label) => spillSetting(model, label));
  return [
    ...(regimes ? [`${regimes} regimes`] : []),
    ...(shocks ? [shocks === "student" ? "Student's shocks" : "shocks drawn from the history"] : []),
    ...(parameters ? ["sampled parameters"] : []),
  ];
}

export async function project({ readings, choices, ask, show }: Steps<Forecast>): Promise<void> {
  const hasRegimes = Number(choices.regimes) > 1;
  const calls = (readings.instruments ? 4 : 2) + Number(hasRegimes);
  const model = await ask("Fitting", callOn(ESG_FIT, readings, choices), calls);
  const fitted = { ...readings, model: readingOf(model.table, model.call) };
  // If the series have a closed form, the paths are the instruments' alone.
  const sharesPaths = modelFeatures(model.table).length > 0;
  const own = only(choices, (name) => sharesPaths || (name !== "paths" && name !== "seed"));
  const series = await ask("Forecasting", callOn(FORECAST, fitted, { ...own, output: "fan" }), calls);
  const { names, rows, dates } = readFactors(toGrid(readings.history!.cells));
  const regimes = hasRegimes
    ? await ask("Dating the regimes", callOn(ESG_FIT, readings, { ...choices, output: "regimes" }), calls)
    : undefined;
  const forecast = { sample: completeRows(rows, dates), names, model, series, regimes };
  show(forecast);
  if (!readings.instruments) return;

  // The last horizon stays as it was given: trades age by a tenor's own time, which is not a whole number of steps.
  const horizons = [...stepsBefore(Number(columnOf(series.table, "Step").at(-1))), readings.steps!.cells[0][0]];
  const priced = { ...fitted, steps: readingOf(horizons.map((horizon) => [horizon])) };
  const chosen = { ...choices, quantiles: choices.quantiles?.trim() || QUANTILES };
  const prices = await ask("Pricing", callOn(PRICE, priced, chosen), calls);
  show({ ...forecast, prices });
  if (bodyOf(prices.table, "Id").length - 1 === horizons.length) return;
  const total = await ask("Pricing the total", callOn(PRICE, priced, { ...chosen, output: "total" }), calls);
  show({ ...forecast, prices, total });
}

/** The steps on the way are the pane's own, and would not follow Horizon. So only the horizon's tables have a formula. */
export function forecastTables({ model, series, regimes, prices, total }: Forecast): CallResult[] {
  const { steps } = series.call.readings;
  const priced = Object.entries({ Instruments: prices, Total: total }).flatMap(([title, answer]) =>
    answer
      ? [
          { title, call: { ...answer.call, readings: { ...answer.call.readings, steps } } },
          { title: `${title}, by step`, ...answer, valuesOnly: true },
        ]
      : [],
  );
  return [
    { title: "Series", ...series },
    { title: "Model", ...model },
    ...(regimes ? [{ title: "Regimes", ...regimes }] : []),
    ...priced,
  ];
}

/** For each regime: its chance on the last date, its share of the history, and the steps that it lasts on average. */
export function regimeFigures({ model, regimes }: Forecast): [label: string, figures: string][] {
  const row = (label: string): Spill[number] => model.table.find(([first]) => first === label)!;
  const whole = (share: number): string => `${Math.round(100 * share)}%`;
  return (regimes?.table[0].slice(1) ?? []).flatMap((label, r): [string, string][] => {
    const chances = columnOf(regimes!.table, String(label)).map(Number);
    const share = chances.reduce((sum, chance) => sum + chance) / chances.length;
    const steps = Math.round(1 / (1 - Number(row(`From regime ${r + 1}`)[r + 1])));
    const today = Number(row("Chances today")[r + 1]);
    return [
      [`${label}, chance today`, whole(today)],
      [`${label}, share of history`, whole(share)],
      [`${label} lasts`, plural(steps, "step")],
    ];
  });
}

/** A table for each name in the first column, under the same header. */
function byName([header, ...rows]: Spill): [name: string, table: Spill][] {
  return [...groupsOf(rows, ([name]) => String(name))].map(([name, group]) => [name, [header, ...group]]);
}

/** By series, from step 0. */
export function seriesFans({ series }: Forecast): Map<string, Fan> {
  return new Map(byName(series.table).map(([name, table]) => [name, fanOf(table, "Step")]));
}

/** By instrument, and then of the total, each from today's value. */
export function priceFans({ prices, total }: Forecast): Map<string, Fan> {
  const tables = [prices, total].flatMap((answer) => (answer ? byName(bodyOf(answer.table, "Id")) : []));
  const fans = new Map<string, Fan>();
  for (const [name, table] of tables) {
    const { levels, points } = fanOf(table, "Step");
    const today = Number(columnOf(table, "Today")[0]);
    const start = { x: 0, mean: today, quantiles: levels.map(() => today) };
    fans.set(fans.has(name) ? `${name} of all` : name, { levels, points: [start, ...points] });
  }
  return fans;
}

const DAY_MS = 86_400_000;
const YEAR_MS = 365.25 * DAY_MS;
const SERIAL_OF_1970 = 25_569;
/** The history shown is this many times as long as the fan, and has at least so many rows. */
const LOOK_BACK = { times: 3, rows: 30 };

export interface PlacedModel {
  readonly fan: Fan;
  readonly history?: [x: number, value: number][];
  readonly along?: string;
}

/** The fan on dates if the history has them, and otherwise on steps. A `series` has its history before it. */
export function placed({ sample, names, model }: Forecast, fan: Fan, series?: string): PlacedModel {
  const stepsPerYear = spillSetting(model.table, "Steps a year");
  const isDated = sample.dates !== undefined && typeof stepsPerYear === "number";
  const times = isDated
    ? sample.dates.map((day) => (day - SERIAL_OF_1970) * DAY_MS)
    : sample.rows.map((row) => row - sample.rows.at(-1)!);
  const step = isDated ? YEAR_MS / stepsPerYear : 1;
  const shown = Math.max(LOOK_BACK.rows, LOOK_BACK.times * fan.points.at(-1)!.x);
  const values = series === undefined ? undefined : sample.series[names.indexOf(series)];
  return {
    fan: { ...fan, points: fan.points.map((point) => ({ ...point, x: times.at(-1)! + step * point.x })) },
    history: values?.map((value, t): [number, number] => [times[t], value]).slice(-shown),
    along: isDated ? undefined : "Steps ahead",
  };
}
