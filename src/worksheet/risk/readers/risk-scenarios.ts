// From a call's history or model to its scenarios, on one curve or on a market. What they leave unmoved is refused or told.

import { refuseIdle } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { choice, optionalField, type ValuesOf } from "../../../cells/reader";
import { isAudited, resolved } from "../../../core/audit";
import type { MarkedBook } from "../../../core/book/pricer";
import { at, BadInput } from "../../../core/errors";
import { historicalScenarios } from "../../../core/market-risk/curve-scenarios";
import { CURVE_AND_SPOT_TYPES, familiesRead, type QuoteFamily } from "../../../core/market-risk/quote-families";
import { quoteScenarios } from "../../../core/market-risk/quote-scenarios";
import type { Scenarios } from "../../../core/market-risk/scenarios";
import { type Market, partOf, VOLS } from "../../../core/market/market";
import { type QuotedMarket, quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import { isAmong, OUTRIGHT_TYPES, type RowType } from "../../../core/quoted-market/rows";
import type { Task } from "../../../core/task";
import type { Day } from "../../../core/time/day";
import type { History } from "../../shared/history";
import { readPastQuotes } from "./quote-history";
import { quoteLabel } from "./quote-labels";
import {
  horizonField,
  horizonRows,
  type LaterReading,
  readRiskHistory,
  readVolHistory,
  refuseLikelyPercent,
} from "./risk-history";

export const missingField = optionalField(
  choice(["refuse", "hold"]),
  "On a market: whether a curve or a spot that the book depends on, and that the scenarios do not move, is refused " +
    "(the default) or held as it is.",
);

export const windowFields = {
  horizon: horizonField,
  volChanges: optionalField(
    choice(["absolute", "relative"]),
    "Whether the changes in volHistory add to today's volatilities (the default) or scale them.",
  ),
  missing: missingField,
};

interface Histories {
  readonly history: LaterReading;
  readonly volHistory: Grid | undefined;
  readonly options: ValuesOf<typeof windowFields>;
}

export interface HistoryWindows {
  readonly scenarios: Scenarios;
  /** Of the observations, the last of which ends the last window. */
  readonly dates: readonly Day[] | undefined;
}

const RATE_TYPES: readonly RowType[] = [...OUTRIGHT_TYPES, "basis"];
const RATE_VOL_TYPES: readonly RowType[] = ["swaption", "cap"];
const MOST_NAMED = 6;
const WITHOUT_MARKET = "unless the curve is a market";

/** The labels of the curves and spots among them, in words. Undefined if there are none. */
function curvesAndSpots(families: readonly QuoteFamily[]): string | undefined {
  const labels = families.filter(({ type }) => isAmong(CURVE_AND_SPOT_TYPES, type)).map(({ label }) => label);
  if (labels.length === 0) return undefined;
  const more = labels.length > MOST_NAMED ? [`${labels.length - MOST_NAMED} more`] : [];
  return listed([...labels.slice(0, MOST_NAMED), ...more], "and");
}

/** What values the book but is no quote of its market. The volatilities of rates are left out if they move. */
function unquotedInputs({ book, market }: MarkedBook, movesRateVols: boolean): string[] {
  const labels = new Set(market.part?.(VOLS) && !movesRateVols ? ["vols"] : []);
  for (let row = 0; row < book.size; row++)
    for (const { vol, on, options } of book.trade(row).parts) {
      if (vol && options.some(({ kind }) => !movesRateVols || kind === "assetOption")) labels.add("trades' own Vol");
      if (on.creditSpread) labels.add("trades' own Credit spread");
    }
  return [...labels];
}

function curveWindows({ history: read, volHistory, options }: Histories, { market }: MarkedBook): HistoryWindows {
  const { horizon, volChanges } = options;
  const history = read(readRiskHistory);
  refuseIdle(options, ["missing"], WITHOUT_MARKET);
  if (volHistory && !market.part?.(VOLS))
    throw new BadInput("has nothing to move, as vols is empty. Leave it out.", "volHistory");
  refuseLikelyPercent(history, market.curves.discount);
  const steps = horizonRows(history, horizon);
  const vols =
    volHistory && readVolHistory(volHistory, history, partOf(market, VOLS).quoting.type, volChanges ?? "absolute");
  const past = { tenors: history.tenors, rates: history.rows, vols, place: (row: number) => history.place(row) };
  return { scenarios: at("history", () => historicalScenarios(market, past, steps)), dates: history.dates };
}

function* quoteWindows(given: Histories, marked: MarkedBook, quoted: QuotedMarket): Task<HistoryWindows> {
  const { market } = marked;
  if (given.volHistory)
    throw new BadInput(
      "is not read beside a market. Put its columns in history, with labels such as SOFR swaption 5Y 10Y.",
      "volHistory",
    );
  const history = given.history((grid) => readPastQuotes(grid, market, quoted));
  const ofRateVols = history.series.find(({ rows }) => isAmong(RATE_VOL_TYPES, quoted.rows[rows[0]].type));
  if (ofRateVols && market.part?.(VOLS))
    throw new BadInput(
      `stands in for the market's volatilities, so the history of ${ofRateVols.label} may move nothing. Leave it empty.`,
      "vols",
    );
  const steps = horizonRows(history, given.options.horizon);
  const families = yield* familiesRead(marked, quoted);
  const { scenarios, held } = at("history", () => quoteScenarios(market, quoted, families, history, steps));
  const lacking = curvesAndSpots(held);
  if (lacking && given.options.missing !== "hold") {
    const { rows } = held.find(({ type }) => isAmong(CURVE_AND_SPOT_TYPES, type))!;
    throw new BadInput(
      `has no column for ${lacking}, which the book depends on. Add one such as ` +
        `${quoteLabel(quoted.rows[rows[rows.length >> 1]])}, or set missing=hold.`,
      "history",
    );
  }
  if (isAudited()) {
    for (const { label } of held) resolved(label, "held: history has no column for it");
    for (const label of unquotedInputs(marked, false)) resolved(label, "held: it is no quote of the market");
  }
  return { scenarios, dates: history.dates };
}

/** For the pane, which says what was read before anything is run. */
export function historyBeside(grid: Grid, market: Market): History {
  const quoted = quotedMarketOf(market);
  return quoted ? readPastQuotes(grid, market, quoted) : readRiskHistory(grid);
}

/** A scenario for each window of the horizon's length. */
export function* historyWindows(given: Histories, marked: MarkedBook): Task<HistoryWindows> {
  const quoted = quotedMarketOf(marked.market);
  if (given.options.volChanges && !given.volHistory)
    throw new BadInput(
      quoted
        ? "means nothing beside a market, where a volatility moves as it is quoted. Leave it out."
        : "needs a history of volatilities. Give volHistory, or leave it out.",
      "options",
      "volChanges",
    );
  return quoted ? yield* quoteWindows(given, marked, quoted) : curveWindows(given, marked);
}

/**
 * What a model of one curve leaves unmoved in a market, of all that the book depends on. Undefined on a plain curve.
 * @param movesVols Whether the volatilities of rates are shocked.
 */
export function* heldInSimulation(
  marked: MarkedBook,
  options: { readonly missing: ValuesOf<typeof windowFields>["missing"] },
  movesVols: boolean,
): Task<string[] | undefined> {
  const quoted = quotedMarketOf(marked.market);
  if (!quoted) return void refuseIdle(options, ["missing"], WITHOUT_MARKET);
  const families = yield* familiesRead(marked, quoted);
  const moved: readonly RowType[] = movesVols ? [...RATE_TYPES, ...RATE_VOL_TYPES] : RATE_TYPES;
  const held = families.filter(({ type }) => !isAmong(moved, type));
  const lacking = curvesAndSpots(held);
  if (lacking && options.missing !== "hold")
    throw new BadInput(
      `draws rates only, but the book depends on ${lacking} too. Use RISK.HISTORICAL, or set missing=hold.`,
      "params",
    );
  const curves = families.filter(({ type }) => isAmong(RATE_TYPES, type));
  const indices = [...new Set(curves.map(({ rows }) => quoted.rows[rows[0]].name))];
  const labels = [
    ...(indices.length > 1 ? [`spreads between ${listed(indices, "and")}`] : []),
    ...held.map(({ label }) => label),
    ...unquotedInputs(marked, movesVols),
  ];
  for (const label of labels) resolved(label, "held: the model does not move it");
  return labels;
}
