// The table of a hybrid model: a row for each factor, or for each of its pieces.

import { type Argument, optional, table } from "../../../cells/arguments";
import { type Grid, quoted, type Spill } from "../../../cells/cell";
import { listed, Vocabulary } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { normalVol, quantity, readable } from "../../../cells/quantities";
import { choice, orBlank, text } from "../../../cells/reader";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { resolved } from "../../../core/audit";
import { at, BadInput, taskAt } from "../../../core/errors";
import { groupsOf } from "../../../core/lists";
import type { MarketNames } from "../../../core/market/market-data";
import { oneFactorPiece } from "../../../core/models/gaussian/factors";
import { atTheMoneyQuotes, calibratedFactors, HYBRID_DEFAULTS } from "../../../core/models/hybrid/calibration";
import { type FactorSubject, type HybridFactor, underlyingNamed } from "../../../core/models/hybrid/factors";
import { HybridModel } from "../../../core/models/hybrid/model";
import { type QuotedMarket, quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import type { Task } from "../../../core/task";
import { marketName } from "../../../core/time/indices";
import { MARKET_HELP, marketArgument } from "../../market/readers/market";
import { timeCell } from "../../rate-models/readers/option-targets";

export const hybridReversion = quantity({ noun: "a mean reversion", example: "0.03 or 3%", min: -1, max: 10 });
const spotVol = quantity({ noun: "a lognormal volatility", example: "0.1 or 10%", min: 0, max: 10, bareAtMost: 3 });
const modelName = orBlank(
  choice(["HW1F", "lognormal"], { HW1F: ["Hull-White", "HW", "LGM"], lognormal: ["Black-Scholes", "GBM"] }),
);

const TWO_FACTORS = "has b or eta, but here each currency has one factor. Give only a and sigma.";

const readTable = tableReader({
  columns: {
    Name: { synonyms: ["Factor"], required: true },
    Model: {},
    a: { synonyms: ["Mean reversion"] },
    sigma: { synonyms: ["σ", "Vol"], required: true },
    Until: { synonyms: ["Up to"] },
    eta: { synonyms: ["η"], refusal: TWO_FACTORS },
    b: { refusal: TWO_FACTORS },
    rho: {
      synonyms: ["ρ"],
      refusal: "has a rho, but correlations are rows of the market, such as EURUSD/SOFR. Move it there.",
    },
  },
  settings: {},
  headless: [],
  limit: GUARDS.pieces,
});

const LABELS = new Vocabulary([
  ["Name", ["Factor"]],
  ["sigma", ["σ", "Vol"]],
]);

/** Whether Name and sigma stand in one row, or in one column of a table that has more than one factor. */
export function isFactorTable(grid: Grid): boolean {
  const hasBoth = (cells: Grid[number]): boolean =>
    new Set(cells.flatMap((cell) => LABELS.find(cell) ?? [])).size === 2;
  const isTurned = (column: number): boolean =>
    hasBoth(grid.map((row) => row[column])) &&
    grid.some((row) => LABELS.find(row[column]) === "Name" && typeof row[column + 2] === "string");
  return grid.some(hasBoth) || grid[0].some((_, column) => isTurned(column));
}

function subjectNamed(names: MarketNames, given: string): FactorSubject {
  const name = marketName(given);
  const index = names.indices.find((one) => one.name === name || one.currency === name);
  if (index) return { name: index.name, kind: "rates", currency: index.currency };
  const others = [...names.assets, ...names.priceIndices];
  const currencies = names.indices.map(({ currency }) => currency);
  const isPair = [name.slice(0, 3), name.slice(3)].every((code) => currencies.includes(code));
  if (isPair || others.some((one) => one.name === name)) return underlyingNamed(names, name);
  const known = [...names.indices, ...others].slice(0, 8).map((one) => one.name);
  throw new BadInput(
    `the market has no index, spot or price index ${quoted(given)}. Enter ${listed(known)}, or add its quotes.`,
  );
}

function readFactors(grid: Grid): (market: QuotedMarket) => HybridFactor[] {
  const rows = readTable(grid);
  return ({ names }) => {
    const subjects = rows.column("Name").map(text, (name) => subjectNamed(names, name));
    const isRates = (row: number): boolean => subjects[row].kind === "rates";
    rows.find("Model")?.map(modelName, (given, row) => {
      const own = isRates(row) ? "HW1F" : "lognormal";
      if ((given ?? own) !== own)
        throw new BadInput(`${subjects[row].name} takes ${own}, and no other model. Enter that.`);
    });
    rows.find("a")?.map(orBlank(hybridReversion), (a, row) => {
      if (a !== undefined && !isRates(row))
        throw new BadInput("a lognormal price has no mean reversion. Leave it empty.");
    });
    const reversions = subjects.some((_, row) => isRates(row))
      ? rows.column("a").readWhere(hybridReversion, isRates)
      : [];
    const rateSigmas = rows.column("sigma").readWhere(normalVol, isRates);
    const sigmas = rows
      .column("sigma")
      .readWhere(spotVol, (row) => !isRates(row))
      .map((sigma, row) => sigma ?? rateSigmas[row]!);
    const { timeline } = names.indices[0];
    const untils = rows.find("Until")?.map(orBlank(time), (when) => {
      const until = when ? timeline.time(when) : Infinity;
      if (until > 0) return until;
      throw new BadInput("is today. Enter the time up to which the row holds.");
    });
    const groups = groupsOf(subjects.keys(), (row) =>
      isRates(row) ? `${subjects[row].currency} rates` : subjects[row].name,
    );
    return [...groups.values()].map((own) => {
      const ends = own.map((row) => Math.min(untils?.[row] ?? Infinity, Number.MAX_VALUE));
      const values = [reversions, sigmas].map((column) => own.map((row) => column[row]));
      const what = `${isRates(own[0]) ? "currency" : "name"}${untils ? " and Until" : ""}`;
      const order = sortedRows({ place: (i) => rows.place(own[i]) }, what, ends, ...values);
      const pieces = order.map((i, k) =>
        oneFactorPiece(reversions[own[i]] ?? 0, sigmas[own[i]], k + 1 < order.length ? ends[i] : Infinity),
      );
      return { ...subjects[own[0]], pieces };
    });
  };
}

export type FactorSource = ReturnType<typeof readFactors>;

export const FACTOR_HELP =
  "A row for each factor: Name, Model (HW1F for a currency's rates, lognormal for a spot or a price index), a, sigma " +
  "and an optional Until. Left empty, the model is fitted to the market's at-the-money options.";

export const hybridParams: Argument<FactorSource | undefined> = {
  ...optional(table(readFactors, FACTOR_HELP)),
  optional: false,
};

/** The factors that were given, or else those that the market's options fix. */
export function* factorsOn(market: QuotedMarket, source: FactorSource | undefined): Task<HybridFactor[]> {
  if (source) return at("params", () => source(market));
  const factors = yield* taskAt(
    "params",
    calibratedFactors(market, atTheMoneyQuotes(market), HYBRID_DEFAULTS.reversion),
  );
  resolved("params", "fitted to the market's at-the-money options, as by HYBRID.CALIBRATE");
  return factors;
}

export function hybridModel(market: QuotedMarket, factors: readonly HybridFactor[], argument: string): HybridModel {
  enforce(GUARDS.hybridFactors, factors.length, argument);
  return at(argument, () => {
    const model = new HybridModel(market, factors);
    model.ratesOf(model.currency);
    return model;
  });
}

/** A table that reads back as the factors. */
export function hybridTable({ names }: QuotedMarket, factors: readonly HybridFactor[]): Spill {
  const { timeline } = names.indices[0];
  const rows = factors.flatMap(({ name, kind, pieces }) =>
    pieces.map(({ a, sigma, until }) => [
      name,
      ...(kind === "rates"
        ? ["HW1F", readable(a, hybridReversion), readable(sigma, normalVol)]
        : ["lognormal", "", readable(sigma, spotVol)]),
      until === Infinity ? "" : timeCell(timeline, until),
    ]),
  );
  return [["Name", "Model", "a", "sigma", "Until"], ...rows];
}

/** The model is of the whole market, so there is no option `index`. */
export const wholeMarket: Argument<QuotedMarket> = table(
  (grid) => quotedMarketOf(marketArgument().read(grid, "market"))!,
  MARKET_HELP,
);

/** For the functions' examples. Illustrative. */
export const HYBRID_MARKET: Grid = [
  ["Valuation date", "2026-03-16", null, null, null],
  ["Name", "Type", "Start", "Tenor", "Quote"],
  ["SOFR", "ois", null, "10Y", 0.039],
  ["ESTR", "ois", null, "10Y", 0.025],
  ["EURUSD", "spot", null, null, 1.1],
  ["SOFR", "swaption", "5Y", "10Y", 0.0085],
  ["ESTR", "swaption", "5Y", "10Y", 0.007],
  ["EURUSD", "option", "1Y", null, 0.08],
  ["EURUSD", "option", "5Y", null, 0.09],
];
