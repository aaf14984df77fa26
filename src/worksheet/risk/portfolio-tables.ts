// A book trade by trade: its cash flows, and the figures that a desk keeps beside each value.

import type { Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { followedBook } from "../../core/book/followed";
import { type ValuedPayment, valuedPayments, paymentRate, incomeOf, accruedOf } from "../../core/book/payments";
import { type MarkedBook, type BookPricer, bookPricer } from "../../core/book/pricer";
import { BadInput, at } from "../../core/errors";
import { withData } from "../../core/market/market-data";
import { sumOf } from "../../core/math/vectors";
import type { Trade, TradeTerms } from "../../core/products/trade";
import { unchangedOn } from "../../core/quoted-market/later";
import { quotedMarketOf } from "../../core/quoted-market/quoted-market";
import { isAmong, OUTRIGHT_TYPES } from "../../core/quoted-market/rows";
import { type Move, derivatives, parallelMove } from "../../core/sensitivity/book-risk";
import type { Task } from "../../core/task";
import { type When, inMonths } from "../../core/time/timeline";
import { BASIS_POINT } from "../vanilla/readers/greeks";
import { pillarPoints } from "../vanilla/readers/swap";
import type { TradeTable } from "./readers/trades";

const CASH_FLOW_LABELS = [
  "Id",
  "Leg",
  "Currency",
  "Start",
  "End",
  "Payment",
  "Notional",
  "Rate",
  "Amount",
  "Discount",
  "PV",
];

function* paymentsIn(marked: MarkedBook, row: number, trade: Trade): Task<ValuedPayment[]> {
  try {
    return yield* valuedPayments(marked, trade);
  } catch (error) {
    return marked.book.within(row, () => {
      throw error;
    });
  }
}

export function* bookCashFlows(marked: MarkedBook, trades: TradeTable): Task<Spill> {
  const { timeline } = marked.market;
  const table: Spill = [CASH_FLOW_LABELS];
  for (let row = 0; row < trades.size; row++) {
    for (const payment of yield* paymentsIn(marked, row, marked.book.trade(row))) {
      const { leg, coupon, time, notional, amount, discount, value, part } = payment;
      const currency = part.on.currency ?? timeline.conventions.currency ?? "";
      const [paid] = pillarPoints(timeline, [time]);
      table.push([
        trades.id(row),
        leg,
        currency,
        coupon?.start ?? "",
        coupon?.end ?? "",
        paid,
        notional ?? "",
        paymentRate(payment) ?? "",
        amount,
        discount,
        value,
      ]);
    }
    enforce(LIMITS.cellsOut, table.length * CASH_FLOW_LABELS.length, "trades");
    yield { fraction: row / trades.size };
  }
  return table;
}

/** The gain for a rise of a basis point in every outright rate of a market, or in every zero rate of a curve. */
function* ratesDelta({ market }: MarkedBook, pricer: BookPricer): Task<Float64Array> {
  const quoted = quotedMarketOf(market);
  const raised: Move = (size) =>
    withData(
      market,
      quoted!.withQuotes(
        quoted!.quotes.map((quote, row) => quote + (isAmong(OUTRIGHT_TYPES, quoted!.rows[row].type) ? size : 0)),
      ),
    );
  const [slopes] = yield* derivatives(pricer, [quoted ? raised : parallelMove(market)]);
  return slopes.map((slope) => slope * BASIS_POINT);
}

/** A rate that follows from the trade's own terms alone. A future's is given as its price. */
function parRateOf({ parRate, parts }: Trade, { shape }: TradeTerms): number | string {
  const hasCollar = shape.takes?.includes("floor") && parts.some(({ options }) => options.length > 0);
  if (!parRate || hasCollar) return "";
  return shape.strike === "futuresPrice" ? 100 - 100 * parRate() : parRate();
}

/** Carry is the interest earned up to the horizon. Roll-down is the rest of the gain by then, if the market stays as it is. */
export function* tradeDetails(marked: MarkedBook, trades: TradeTable, horizon: When | undefined): Task<Spill> {
  const { market, book } = marked;
  const today = market.timeline.valuationDate;
  if (today === undefined && horizon)
    throw new BadInput("needs dates. Give the curve a Valuation date, or leave it out.", "options", "horizon");
  const labels = ["PV", "Par rate", "Accrued", "DV01", "Carry", "Roll-down"];
  enforce(LIMITS.cellsOut, (trades.size + 2) * (labels.length + 1), "trades");
  const pricer = yield* bookPricer(marked, "trades");
  const [values, deltas] = [yield* pricer.values(market), yield* ratesDelta(marked, pricer)];
  const day = today && at("options", () => at("horizon", () => market.timeline.fromToday(horizon ?? inMonths(3))));
  const later = day ? at("curve", () => unchangedOn(market, day)) : undefined;
  const followed =
    later &&
    (yield* bookPricer({ ...marked, market: later, book: followedBook(trades.on(later, book), "both") }, "trades"));
  const laterValues = followed && (yield* followed.values(later));

  const rows: Spill = [];
  for (let row = 0; row < trades.size; row++) {
    const trade = book.trade(row);
    const payments = yield* paymentsIn(marked, row, trade);
    const carry = laterValues && sumOf(payments.map((payment) => incomeOf(payment, trade, today!, day!)));
    rows.push([
      values[row],
      book.within(row, () => parRateOf(trade, trades.terms(row))),
      sumOf(payments.map((payment) => accruedOf(payment, trade))),
      deltas[row],
      carry ?? "",
      laterValues ? laterValues[row] - values[row] - carry! : "",
    ]);
    yield;
  }
  const totals = labels.map((label, column) =>
    label === "Par rate" || rows[0][column] === "" ? "" : sumOf(rows.map((row) => row[column] as number)),
  );
  return [["Total", ...totals], ["Id", ...labels], ...rows.map((figures, row) => [trades.id(row), ...figures])];
}
