// A book against its market's own quotes: risk, stress and the explanation of a day's profit.

import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, LIMITS, GUARDS } from "../../cells/limits";
import { field, choice } from "../../cells/reader";
import { bookPricer } from "../../core/book/pricer";
import { at, taskAt, BadInput } from "../../core/errors";
import { risingDistinct, groupsOf } from "../../core/lists";
import { partOf } from "../../core/market/market";
import { withData, MARKET_INDEX } from "../../core/market/market-data";
import { type QuotedMarket, quotedMarketOf } from "../../core/quoted-market/quoted-market";
import { isAmong, UNQUOTED_TYPES } from "../../core/quoted-market/rows";
import { explainProfit } from "../../core/sensitivity/explain";
import { hedgesOf } from "../../core/sensitivity/hedges";
import { type RowSlopes, quoteUnit, quoteSlopes, quoteCurvatures } from "../../core/sensitivity/quote-risk";
import { isoDate } from "../../core/time/day";
import { defineFunction } from "../define";
import { BookStatus } from "../risk/book-status";
import { bookArguments, bookFields, markedBook } from "../risk/readers/marked-book";
import { exampleMarket, EXAMPLE_TRADES } from "./examples/quotes";
import { rowTerms } from "./market";
import { marketArgument, MARKET_HELP } from "./readers/market";
import { scenariosArgument, shiftedQuotes } from "./readers/scenarios";

const SEE = "See [A book's value and risk](../book.md).";
const ROW_LABELS = ["Name", "Type", "Start", "Tenor", "Strike"];

function rowCells({ rows }: QuotedMarket, row: number): Spill[number] {
  return [rows[row].name, rows[row].type, ...rowTerms(rows[row])];
}

const risk = defineFunction({
  name: "PORTFOLIO.RISK",
  summary: "A book's sensitivity to each quote of its market, and the notionals of those instruments that hedge it.",
  details:
    "Returns Name, Type, Start, Tenor, Strike, Sensitivity and Hedge, for each row but fixings, meetings and definitions. " +
    "Sensitivity is a derivative with every curve rebuilt: per basis point of a rate, a spread or a normal volatility (for a " +
    "future, of its rate); per point of a lognormal volatility or a correlation; per pip of forward points; per 1% of a spot. " +
    `Hedge is the notional that pays the quote, or buys the future, the spot or the option. ${SEE}`,
  arguments: {
    market: marketArgument(),
    trades: bookArguments.trades,
    vols: { ...bookArguments.vols, optional: true },
    options: options({
      output: field(
        choice(["book", "trades", "gamma"]),
        "book",
        "The book's risk and hedges; a row for each trade and quote that has any; or Sensitivity and Gamma, the second " +
          "derivative in each quote alone, per move squared.",
      ),
      ...bookFields,
    }),
  },
  formats: { Strike: "rate" },
  example: [exampleMarket(), EXAMPLE_TRADES],
  heavy: true,
  *compute({ market, trades, vols, options }) {
    const status = new BookStatus(markedBook({ curve: market, trades, vols, options }));
    const { marked } = status;
    const quoted = quotedMarketOf(market)!;
    const perMove = (slopes: RowSlopes, row: number, order = 1): number =>
      (slopes.get(row) ?? 0) * quoteUnit(quoted, row) ** order;
    if (options.output === "trades") {
      const table: Spill = [["Id", ...ROW_LABELS, "Sensitivity"]];
      (yield* quoteSlopes(marked, quoted, "trades")).forEach((slopes, trade) => {
        const moves = risingDistinct(slopes.keys()).map((row) => [row, perMove(slopes, row)]);
        const largest = Math.max(...moves.map(([, size]) => Math.abs(size)));
        for (const [row, size] of moves)
          if (Math.abs(size) > ROUNDING * largest) table.push([trades.id(trade), ...rowCells(quoted, row), size]);
        enforce(LIMITS.cellsOut, table.length * table[0].length, "options", "output");
      });
      return status.beside(table);
    }
    const rows = quoted.rows.flatMap(({ type }, row) => (isAmong(UNQUOTED_TYPES, type) ? [] : row));
    enforce(LIMITS.cellsOut, (rows.length + 1) * (ROW_LABELS.length + 2), "market");
    const [slopes] = yield* quoteSlopes(marked, quoted, "total");
    const tableOf = (label: string, last: (row: number) => number | string): Spill =>
      status.beside([
        [...ROW_LABELS, "Sensitivity", label],
        ...rows.map((row) => [...rowCells(quoted, row), perMove(slopes, row), last(row)]),
      ]);
    if (options.output === "gamma") {
      const curvatures = yield* quoteCurvatures(marked, quoted, [...slopes.keys()]);
      return tableOf("Gamma", (row) => perMove(curvatures, row, 2));
    }
    const hedges = yield* hedgesOf(marked, quoted, slopes);
    return tableOf("Hedge", (row) => (hedges.has(row) ? (hedges.get(row) ?? "") : 0));
  },
});

/** A trade's sensitivity that is this small beside its largest is rounding. */
const ROUNDING = 1e-11;

const stress = defineFunction({
  name: "PORTFOLIO.STRESS",
  summary: "A book's profit in each of some scenarios, which shift its market's quotes. It is revalued in full.",
  details:
    "Returns Scenario and P&L. Rows that share a Scenario apply together. With no Type, only outright rates move, unless a Name " +
    `says whose quotes do. A shift adds to a rate or a volatility, and multiplies a spot by 1 + shift. ${SEE}`,
  arguments: {
    market: marketArgument(),
    trades: bookArguments.trades,
    scenarios: scenariosArgument,
    options: options(bookFields),
  },
  example: [
    exampleMarket(),
    EXAMPLE_TRADES,
    [
      ["Scenario", "Name", "Tenor", "Shift"],
      ["Up", null, null, "100bp"],
      ["Steeper", "SOFR", "2Y", "-25bp"],
      ["Steeper", "SOFR", "10Y", "25bp"],
    ],
  ],
  heavy: true,
  *compute({ market: curve, trades, scenarios, options }) {
    const status = new BookStatus(markedBook({ curve, trades, options }));
    const { marked } = status;
    const { market } = marked;
    const quoted = quotedMarketOf(market)!;
    const groups = groupsOf(scenarios, ({ scenario }) => scenario);
    enforce(GUARDS.stressQuotes, groups.size * quoted.rows.length, "scenarios");
    for (const shifts of groups.values()) at("scenarios", () => shiftedQuotes(quoted, shifts));
    const pricer = yield* bookPricer(marked, "total");
    pricer.allow(groups.size);
    const [today] = yield* pricer.values(market);
    const table: Spill = [["Scenario", "P&L"]];
    for (const [name, shifts] of groups) {
      const place = `scenario "${String(name).slice(0, 40)}"`;
      const moved = at(place, () => at("market", () => quoted.withQuotes(shiftedQuotes(quoted, shifts))));
      const [value] = yield* taskAt(place, pricer.values(withData(market, moved)));
      yield { fraction: table.push([name, value - today]) / (groups.size + 1) };
    }
    return status.beside(table);
  },
});

const explanation = defineFunction({
  name: "PORTFOLIO.EXPLAIN",
  summary: "A book's profit from one day's market to a later day's, split by its causes.",
  details:
    "Returns Before, After, Cash (paid after the first date and up to the second) and Total, then Cause and P&L. The causes add up " +
    "to Total: Carry, Fixings, each name's rates, volatilities or spot, Second order and Unexplained. Tenors and ATM strikes are " +
    `those of the first date. ${SEE}`,
  arguments: {
    before: marketArgument(`The earlier market. ${MARKET_HELP}`),
    after: marketArgument("The later market, with the fixings since."),
    trades: bookArguments.trades,
    options: options(bookFields),
  },
  example: [exampleMarket(), exampleMarket("2026-03-03", 0.0004), EXAMPLE_TRADES],
  heavy: true,
  *compute({ before: curve, after: later, trades, options }) {
    const status = new BookStatus(markedBook({ curve, trades, options }));
    const { marked } = status;
    const [first, second] = [quotedMarketOf(curve)!, quotedMarketOf(later)!];
    const [from, to] = [first.names.valuationDate, second.names.valuationDate];
    if (to < from)
      throw new BadInput(
        `is as of ${isoDate(to)}, which is before ${isoDate(from)}. Give the earlier market first.`,
        "after",
      );
    at("after", () => second.names.index(partOf(curve, MARKET_INDEX).name));
    const { before, after, cash, causes } = yield* explainProfit(marked, first, second, (market) =>
      trades.on(market, marked.book),
    );
    return status.beside([
      ["Before", before],
      ["After", after],
      ["Cash", cash],
      ["Total", after + cash - before],
      ["Cause", "P&L"],
      ...causes.map((cause) => [...cause]),
    ]);
  },
});

export const quotedBookFunctions = [risk, stress, explanation];
