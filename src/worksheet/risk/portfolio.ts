import { options, refuseIdle } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { choice, field, optionalField } from "../../cells/reader";
import { time } from "../../cells/times";
import { type BookPricer, bookPricer, type MarkedBook, totalOf } from "../../core/book/pricer";
import { VOLS } from "../../core/market/market";
import {
  derivatives,
  parallelMove,
  pillarMoves,
  secondDerivatives,
  volatilityMove,
} from "../../core/sensitivity/book-risk";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE } from "../common";
import { defineFunction } from "../define";
import { BASIS_POINT, POINT } from "../vanilla/readers/greeks";
import { pillarPoints } from "../vanilla/readers/swap";
import { BookStatus } from "./book-status";
import { tradeDetails, bookCashFlows } from "./portfolio-tables";
import { bookArguments, bookFields, markedBook, tradeTable } from "./readers/marked-book";

/** Illustrative. */
export const EXAMPLE_BOOK: Grid = [
  ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"],
  ["S1", "swap", "payer", 10e6, 0, "10Y", 0.027],
  ["O1", "swaption", "receiver", -5e6, "2Y", "5Y", 0.025],
  ["B1", "bermudan", "receiver", 8e6, "1Y", "4Y", 0.026],
];

const LABELS = { price: "PV", delta: "Delta", gamma: "Gamma", vega: "Vega" } as const;
type Figure = keyof typeof LABELS;
const FIGURES = Object.keys(LABELS) as Figure[];

function* figureByTrade(name: Figure, pricer: BookPricer, { market }: MarkedBook): Task<Float64Array> {
  if (name === "price") return yield* pricer.values(market);
  if (name === "gamma")
    return (yield* secondDerivatives(pricer, parallelMove(market))).map((gamma) => gamma * BASIS_POINT ** 2);
  const type = market.part?.(VOLS)?.quoting.type ?? "normal";
  const size = name === "vega" && type === "lognormal" ? POINT : BASIS_POINT;
  const [slopes] = yield* derivatives(pricer, [name === "delta" ? parallelMove(market) : volatilityMove(market, type)]);
  return slopes.map((slope) => slope * size);
}

const portfolioArguments = { ...bookArguments, vols: { ...bookArguments.vols, optional: true } };

const pv = defineFunction({
  name: "PORTFOLIO.PV",
  summary: "The value of a book of trades, in total and trade by trade.",
  details:
    "Returns Total, then Id and PV, in cash. Options are valued on the market's volatilities, and each Bermudan in a " +
    "Hull-White model calibrated to its own co-terminal swaptions. A note with a poor fit adds a Status column. See [A book's value and risk](../book.md).",
  arguments: {
    ...portfolioArguments,
    options: options({
      output: field(
        choice([...FIGURES, "all", "details"], { price: ["PV"] }),
        "price",
        "Delta and gamma are for 1 bp on every zero rate. Vega is for 1 bp on normal volatilities, or a point on " +
          "lognormal ones. Each is a derivative, scaled to its move, and not the change after a bump. `details` gives each trade's PV, Par rate, Accrued, DV01, Carry and Roll-down.",
      ),
      horizon: optionalField(
        time,
        "For output=details: the time over which carry and roll-down are taken. 3M by default.",
      ),
      ...bookFields,
    }),
  },
  formats: { "Par rate": "rate" },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp"],
  heavy: true,
  *compute(values) {
    const { trades, options } = values;
    const status = new BookStatus(markedBook(values));
    const { marked } = status;
    if (options.output === "details")
      return status.byTrade(yield* tradeDetails(marked, trades, options.horizon), trades);
    refuseIdle(options, ["horizon"], "without output=details");
    const names = options.output === "all" ? FIGURES : [options.output];
    enforce(LIMITS.cellsOut, (trades.size + 2) * (names.length + 1), "trades");
    const pricer = yield* bookPricer(marked, "trades");
    const columns: Float64Array[] = [];
    for (const name of names) columns.push(yield* figureByTrade(name, pricer, marked));
    const labels = names.map((name) => LABELS[name]);
    return status.byTrade([["Total", ...columns.map(totalOf)], ...tradeTable(trades, labels, columns)], trades);
  },
});

const delta = defineFunction({
  name: "PORTFOLIO.DELTA",
  summary: "A book's gain for a rise of one basis point in the zero rate at each of the curve's pillars.",
  details:
    "Returns Total, then Maturity and Delta. With `output=trades` it returns a row for each trade and a column for " +
    "each pillar, under a row of totals. Each is a derivative, scaled to 1 bp, and not the change after a bump. Zero rates are continuous, and both curves move. Smiles move with their " +
    "forwards, and Bermudans are calibrated again.",
  arguments: {
    ...portfolioArguments,
    options: options({
      output: field(choice(["book", "trades"]), "book", "The deltas of the whole book, or of each trade."),
      ...bookFields,
    }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp"],
  heavy: true,
  *compute(values) {
    const { trades, options } = values;
    const status = new BookStatus(markedBook(values));
    const { marked } = status;
    const pillars = pillarMoves(marked.market);
    const isByTrade = options.output === "trades";
    if (isByTrade) enforce(LIMITS.cellsOut, (trades.size + 2) * (pillars.length + 1), "options", "output");
    const pricer = yield* bookPricer(marked, isByTrade ? "trades" : "total");
    const slopes = yield* derivatives(
      pricer,
      pillars.map(({ move }) => move),
    );
    const columns = slopes.map((column) => column.map((slope) => slope * BASIS_POINT));
    const totals = columns.map(totalOf);
    const maturities = pillarPoints(
      marked.market.timeline,
      pillars.map(({ time }) => time),
    );
    if (isByTrade) return status.byTrade([["Total", ...totals], ...tradeTable(trades, maturities, columns)], trades);
    return status.beside([
      ["Total", totalOf(totals)],
      ["Maturity", "Delta"],
      ...totals.map((total, i) => [maturities[i], total]),
    ]);
  },
});

const cashFlows = defineFunction({
  name: "PORTFOLIO.CASHFLOWS",
  summary: "Every payment that a book has to come, with its dates, rate and value.",
  details:
    "Returns Id, Leg, Currency, Start, End, Payment, Notional, Rate, Amount, Discount and PV. Amounts are in the leg's currency, " +
    "and negative if paid. PV is in the currency of totals, so the column adds up to `PORTFOLIO.PV`. A coupon includes the expected " +
    "cost of its cap and floor. Any other option is one row, whose Amount is its value carried to its last date. " +
    "See [A book's value and risk](../book.md).",
  arguments: { ...portfolioArguments, options: options(bookFields) },
  formats: { Rate: "rate", Discount: "number" },
  example: [EXAMPLE_CURVE, [EXAMPLE_BOOK[0], ["S1", "swap", "payer", 10e6, 0, "2Y", 0.023]]],
  heavy: true,
  *compute(values) {
    const status = new BookStatus(markedBook(values));
    return status.beside(yield* bookCashFlows(status.marked, values.trades));
  },
});

export const portfolioFunctions = [pv, delta, cashFlows];
