// The table of a hybrid model: a row for each factor, or for each of its pieces.

import { type Argument, optional, table } from "../../../cells/arguments";
import { type Grid, quoted, type Spill } from "../../../cells/cell";
import { listed, Vocabulary } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { normalVol, quantity, readable } from "../../../cells/quantities";
import { choice, orBlank, text } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { resolved } from "../../../core/audit";
import { at, BadInput, taskAt } from "../../../core/errors";
import { groupsOf } from "../../../core/lists";
import type { MarketNames } from "../../../core/market/market-data";
import { oneFactorPiece } from "../../../core/models/gaussian/factors";
import {
  atTheMoneyQuotes,
  calibratedFactors,
  HYBRID_DEFAULTS,
  hybridQuoteName,
  missedQuotes,
} from "../../../core/models/hybrid/calibration";
import {
  crossesAmong,
  type FactorSubject,
  type HybridFactor,
  underlyingNamed,
} from "../../../core/models/hybrid/factors";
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

const NAME_SYNONYMS = ["Factor", "Currency", "Index", "Underlying"];
const TWO_FACTORS = "has b or eta, but here each currency has one factor. Give only a and sigma.";

const readTable = tableReader({
  columns: {
    Name: { synonyms: NAME_SYNONYMS, required: true },
    Model: {},
    a: { synonyms: ["Mean reversion", "alpha", "kappa"] },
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
  headless: [["Name", "Model", "a", "sigma"]],
  limit: GUARDS.pieces,
});

const LABELS = new Vocabulary([
  ["Name", NAME_SYNONYMS],
  ["sigma", ["σ", "Vol", "Volatility"]],
]);

/** Whether Name and sigma stand in one row, or in one column of a table of several factors; or a row is a factor's. */
export function isFactorTable(grid: Grid): boolean {
  const hasBoth = (cells: Grid[number]): boolean =>
    new Set(cells.flatMap((cell) => LABELS.find(cell) ?? [])).size === 2;
  const isTurned = (column: number): boolean =>
    hasBoth(grid.map((row) => row[column])) &&
    grid.some((row) => LABELS.find(row[column]) === "Name" && typeof row[column + 2] === "string");
  const isRow = ([name, model, , sigma]: Grid[number]): boolean =>
    typeof name === "string" && !/^model$/i.test(name) && /^(HW1F|lognormal)$/i.test(String(model)) && isFigure(sigma);
  return grid.some(hasBoth) || grid.some(isRow) || grid[0].some((_, column) => isTurned(column));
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

/** The rates that a note's coupon may read, whose correlations are no business of this model. */
const NOTE_RATE = /^((CMS|ZERO)\d+[YM]|RATE)$/;

/** A row that names no factor would count as a correlation of 0. */
function checkCorrelations({ rows, names }: QuotedMarket, factors: readonly HybridFactor[]): void {
  for (const { name, type, place } of rows) {
    const sides = type === "correlation" ? name.split("/") : [];
    if (sides.some((side) => NOTE_RATE.test(side))) continue;
    for (const side of sides)
      at(place, () => {
        if (names.credits.some((credit) => credit.name === side))
          throw new BadInput(
            `${side} is a credit, which this model does not move. Take the row out, and use XVA.CVA's option wrongWay.`,
          );
        const subject = subjectNamed(names, side);
        const isOwn = factors.some(
          ({ pair }) => pair && [pair.foreign, pair.domestic].every((code) => side.includes(code)),
        );
        if (!isOwn && crossesAmong(names.currency, [...factors, subject]).includes(subject))
          throw new BadInput(
            `${side} is a cross of the model's pairs, so its correlations follow from theirs. Give those instead.`,
          );
      });
  }
}

/** @param argument The market's. */
export function hybridModel(
  market: QuotedMarket,
  factors: readonly HybridFactor[],
  isFitted: boolean,
  argument: string,
): HybridModel {
  enforce(GUARDS.hybridFactors, factors.length, isFitted ? argument : "params");
  const { names } = market;
  if (!factors.some(({ kind, currency }) => kind === "rates" && currency === names.currency))
    throw new BadInput(
      isFitted
        ? `is empty, and the market has no swaptions or caps in ${names.currency} to fit it to. Add those, or give it.`
        : `has no row for the rates of the market's own currency. Add one for ${names.discountIndex(names.currency).name}.`,
      "params",
    );
  const [cross] = crossesAmong(names.currency, factors);
  if (cross)
    throw new BadInput(
      `${cross.name} moves as the other pairs and their correlations make it. Take out its row, or one of theirs.`,
      "params",
    );
  return at(argument, () => {
    checkCorrelations(market, factors);
    return new HybridModel(market, factors, isFitted);
  });
}

/** With what must be said of its fit, if anything. */
export interface ModelOnMarket {
  readonly model: HybridModel;
  readonly misfit?: string;
}

/**
 * The model that was given, or else the one that the market's options fix.
 * @param isWanted Whether to keep a factor.
 */
export function* hybridOn(
  market: QuotedMarket,
  source: FactorSource | undefined,
  argument: string,
  isWanted: (factor: FactorSubject) => boolean = () => true,
): Task<ModelOnMarket> {
  if (source)
    return { model: hybridModel(market, at("params", () => source(market)).filter(isWanted), false, argument) };
  const quotes = at(argument, () => atTheMoneyQuotes(market)).filter(({ subject }) => isWanted(subject));
  const factors = yield* taskAt(argument, calibratedFactors(market, quotes, HYBRID_DEFAULTS.reversion));
  resolved("params", "fitted to the market's at-the-money options, as by HYBRID.CALIBRATE");
  const model = hybridModel(market, factors, true, argument);
  const missed = missedQuotes(model, quotes).map(hybridQuoteName);
  return {
    model,
    misfit:
      missed.length > 0
        ? `the fit to the market cannot reach ${missed.join(", ")}. HYBRID.CALIBRATE shows it`
        : undefined,
  };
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
