import { type Argument, loneCell, refuseOptions, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { Vocabulary } from "../../../cells/labels";
import { GUARDS } from "../../../cells/limits";
import { hazard, likelyBlank, quantity, rate, recovery, spread } from "../../../cells/quantities";
import { choice, optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { sharedSynonyms } from "../../../cells/table/dictionary";
import { isFigure } from "../../../cells/table/frame";
import type { ColumnSpec } from "../../../cells/table/header";
import { MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { frequency, time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { LMN_PARAMETER_LIMIT } from "../../../core/models/lmn/calibration";
import type { CdsTerm } from "../../../core/models/lmn/grid";
import type { LmnIntensity } from "../../../core/models/lmn/model";
import type { DayCount } from "../../../core/time/day-count";
import { describeWhen, inYears, type Point, type Timeline, type When } from "../../../core/time/timeline";
import { marketFor } from "../../common";
import { readWeights } from "../../shared/calibration";
import { calendarFields, dayCount, scheduleFields } from "../../shared/conventions";
import { type ParamSpec, paramsReader } from "../../shared/params";

/** The months per period of a premium that is paid continuously. */
export const CONTINUOUS = 0;
const continuous = choice(["continuous"], { continuous: ["continuously", "cont"] });

/** Months per period. */
export const premiumFrequency: Reader<number> = {
  accepts: `continuous, ${frequency.accepts}`,
  choices: ["continuous", ...frequency.choices!],
  recognises: (word) => continuous.recognises!(word) || frequency.recognises!(word),
  read: (cell) => (typeof cell === "string" && continuous.recognises!(cell) ? CONTINUOUS : frequency.read(cell)),
};

const RANGE = { min: 0, max: LMN_PARAMETER_LIMIT };
const volatility = quantity({ ...RANGE, noun: "an intensity's volatility", example: "0.07 or 7%", bareAtMost: 5 });
const variance = quantity({ ...RANGE, noun: "a variance", example: "0.005" });

export const LMN_READERS = {
  alpha: { reader: quantity({ ...RANGE, noun: "a drift", example: "0.003" }), synonyms: ["α"] },
  beta: { reader: quantity({ ...RANGE, noun: "a mean reversion", example: "0.3" }), synonyms: ["β"] },
  sigma: { reader: volatility, synonyms: ["σ"], optional: true as const },
  lambda0: { reader: hazard, synonyms: ["λ0", "lambda", "λ"] },
};

export const LMN_FIELDS = {
  ...LMN_READERS,
  eta: { reader: volatility, synonyms: ["η"], optional: true },
  gamma0: { reader: rate, synonyms: ["γ0", "gamma", "γ"], optional: true },
  sigma2: { reader: variance, synonyms: ["σ2", "sigma squared"], optional: true, named: true },
  eta2: { reader: variance, synonyms: ["η2", "eta squared"], optional: true, named: true },
  recovery: { reader: recovery, synonyms: ["Recovery rate"], optional: true, named: true },
  frequency: { reader: premiumFrequency, optional: true, named: true },
} satisfies Record<string, ParamSpec>;

const readParams = paramsReader({ model: ["LMN", "Longstaff-Mithal-Neis"], parameters: LMN_FIELDS });

/** The intensity, with the liquidity process and the terms of the quotes that it was fitted to, if the table has them. */
export interface LmnParams {
  readonly intensity: LmnIntensity;
  readonly eta?: number;
  readonly gamma0?: number;
  readonly recovery?: number;
  readonly frequency?: number;
}

export function completeLmnParams(given: Readonly<Record<string, number | undefined>>): LmnParams {
  const [sigma, eta] = ["sigma", "eta"].map((name) => {
    const square = given[`${name}2`];
    if (given[name] !== undefined && square !== undefined)
      throw new BadInput(`has both ${name} and its square, ${name}2. Keep one.`);
    return square === undefined ? given[name] : Math.sqrt(square);
  });
  const { alpha, beta, lambda0, gamma0, recovery, frequency } = given;
  const intensity = { alpha, beta, sigma, lambda0 };
  // A bare list of three passes the reader, for which sigma is optional.
  const missing = Object.entries(intensity).find(([, value]) => value === undefined);
  if (missing) throw new BadInput(`lacks ${missing[0]}. Give alpha, beta, sigma (or sigma2) and lambda0.`);
  return { intensity: intensity as LmnIntensity, eta, gamma0, recovery, frequency };
}

export const ISSUER: ColumnSpec = { synonyms: ["Issuer", "Entity", "Reference entity", "Ticker"] };

const HEADER_LABELS = new Vocabulary([
  ["Maturity", MATURITY.synonyms],
  ["Name", sharedSynonyms(ISSUER.synonyms!, false)],
  ["start", ["lambda0", "gamma0", ...LMN_FIELDS.lambda0.synonyms, ...LMN_FIELDS.gamma0.synonyms]],
]);

/** Whether lambda0 or gamma0 heads a column, beside Maturity or Name. */
export function isLmnTable(grid: Grid): boolean {
  return grid.some((row) => {
    const labels = row.map((cell) => HEADER_LABELS.find(cell));
    return labels.includes("start") && (labels.includes("Maturity") || labels.includes("Name")) && !row.some(isFigure);
  });
}

function readLmnParams(grid: Grid): LmnParams {
  if (isLmnTable(grid) && grid.filter((row) => row.some(isFigure)).length > 1)
    throw new BadInput(
      "varies by maturity or by name, but one process is needed. Give one alpha, beta, sigma and lambda0.",
    );
  return completeLmnParams(readParams(grid));
}

export function premiumCell(months: number): string {
  return months === CONTINUOUS ? "continuous" : `${months}M`;
}

export const lmnParams: Argument<LmnParams> = table(
  readLmnParams,
  "alpha, beta, sigma (or sigma2) and lambda0: as names with values, as numbers in that order, or as LMN.CALIBRATE " +
    "spills them. The liquidity parameters eta (or eta2) and gamma0 may follow, and have no effect here.",
);

/** How a CDS's premium is paid. */
export interface Premium {
  readonly timeline: Timeline;
  readonly months: number;
  readonly dayCount: DayCount;
}

/** A CDS whose protection runs from today to `maturity`. */
export function cdsTerm({ timeline, months, dayCount }: Premium, maturity: When): CdsTerm {
  const end = timeline.timeOf(timeline.fromToday(maturity));
  if (months === CONTINUOUS || end === 0) return end;
  return timeline.leg(timeline.fromToday(inYears(0)), maturity, { months, dayCount, paymentLag: 0 });
}

export const SPREAD: ColumnSpec = {
  synonyms: ["Par spread", "CDS", "CDS spread", "Quote", "Mid"],
  required: true,
  takesUnit: true,
  isQuote: true,
};

export const UPFRONT: ColumnSpec = {
  synonyms: ["Points upfront", "Clean upfront"],
  refusal: "has an Upfront column, but the fit takes par spreads. Get them from CDS.SPREAD first.",
};

const readQuoteTable = tableReader({
  columns: {
    Name: ISSUER,
    Upfront: UPFRONT,
    Maturity: MATURITY,
    Spread: SPREAD,
    Weight: { synonyms: ["Weights"] },
  },
  settings: { recovery: optionalField(recovery, "The recovery rate of the quotes.", ["Recovery rate"]) },
  headless: [
    ["Maturity", "Spread"],
    ["Maturity", "Spread", "Weight"],
  ],
  limit: GUARDS.cdsQuotes,
});

/** In order of maturity. */
export interface CdsQuotes {
  /** Each maturity as it was typed. */
  readonly names: readonly string[];
  readonly maturities: readonly Point[];
  readonly terms: readonly CdsTerm[];
  readonly spreads: readonly number[];
  readonly weights: readonly number[];
  readonly recovery: number | undefined;
}

/** A lone spread is quoted at each of these. */
const FLAT_TENORS = ["1Y", "3Y", "5Y", "7Y", "10Y"];

function readCdsQuotes(grid: Grid): (premium: Premium) => CdsQuotes {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Select a table of Maturity and Spread.");
  if (lone !== undefined) spread.read(lone);
  const quotes = readQuoteTable(lone === undefined ? grid : FLAT_TENORS.map((tenor) => [tenor, lone]));
  if (new Set(quotes.find("Name")?.cells.filter(Boolean)).size > 1)
    throw new BadInput("has several names. Keep one, or add a Date column to fit each of them.");
  const spreadColumn = quotes.column("Spread");
  const spreads = spreadColumn.read(spread);
  const blank = spreadColumn.cells.indexOf(0);
  if (blank >= 0) throw likelyBlank(quotes.place(blank), spreadColumn.label);
  const weights = readWeights(quotes.find("Weight"), quotes.size);

  const resolve = (premium: Premium): CdsQuotes => {
    const { timeline } = premium;
    const contracts = quotes.column("Maturity").map(time, (when) => {
      const maturity = timeline.fromToday(when);
      if (timeline.timeOf(maturity) === 0) throw new BadInput("is empty or today. Enter the maturity, such as 5Y.");
      return { name: describeWhen(when), maturity, term: cdsTerm(premium, when) };
    });
    const times = contracts.map(({ maturity }) => timeline.timeOf(maturity));
    const rows = sortedRows(quotes, "maturity", times, spreads, weights);
    return {
      names: rows.map((row) => contracts[row].name),
      maturities: rows.map((row) => contracts[row].maturity),
      terms: rows.map((row) => contracts[row].term),
      spreads: rows.map((row) => spreads[row]),
      weights: rows.map((row) => weights[row]),
      recovery: quotes.settings.recovery,
    };
  };
  return (premium) => at("cds", () => resolve(premium));
}

export const lmnQuotes: Argument<(premium: Premium) => CdsQuotes> = table(
  readCdsQuotes,
  "One date's par spreads: a table of Maturity, Spread and optional Weight, with an optional Recovery setting " +
    "above it. Or one flat spread.",
);

export const contractFields = {
  recovery: optionalField(recovery, "The share of par recovered at default. By default the table's Recovery, or 40%."),
  frequency: optionalField(
    premiumFrequency,
    "How often the premium is paid. By default the Frequency in params, or continuously.",
  ),
  dayCount: optionalField(dayCount, "The day count of a periodic premium on a dated curve. ACT/360 by default."),
  stub: scheduleFields.stub,
  ...calendarFields,
};

export function premiumFor(curve: Market, options: ValuesOf<typeof contractFields>, tableFrequency?: number): Premium {
  const months = options.frequency ?? tableFrequency ?? CONTINUOUS;
  const { timeline } = marketFor(curve, { ...options, frequency: undefined });
  if (months === CONTINUOUS)
    refuseOptions(
      options,
      ["dayCount", "stub"],
      "means nothing for a continuous premium. Add frequency=quarterly, or leave it out.",
    );
  return { timeline, months, dayCount: options.dayCount ?? "ACT/360" };
}
