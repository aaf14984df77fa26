// Why a book's value changed from one market to the next. It is taken through four markets on the later day: the earlier
// quotes with fixings as projected, the same with the real fixings, the later rows at the earlier quotes, and the later market.

import { followedBook } from "../book/followed";
import { type MarkedBook, bookPricer } from "../book/pricer";
import { productCurve } from "../market/curves/product-curve";
import type { Market } from "../market/market";
import { type CurveFinder, withData } from "../market/market-data";
import { differenced, CURVATURE } from "../math/differences";
import { sumOf } from "../math/vectors";
import type { Book } from "../products/trade";
import { publishedIn, followedOn, rolledQuotes } from "../quoted-market/later";
import { QuotedMarket } from "../quoted-market/quoted-market";
import { type RowType, instrumentKey, isAmong, UNQUOTED_TYPES, type MarketRow } from "../quoted-market/rows";
import type { Task } from "../task";
import type { When } from "../time/timeline";
import { quoteSlopes } from "./quote-risk";

export interface Explanation {
  readonly before: number;
  readonly after: number;
  /** Paid after the first day and up to the second, undiscounted. */
  readonly cash: number;
  /** They add up to after + cash − before. */
  readonly causes: readonly (readonly [cause: string, profit: number])[];
}

const CAUSES: Partial<Record<RowType, string>> = {
  swaption: "volatilities",
  cap: "volatilities",
  option: "volatilities",
  spot: "spot",
  fxswap: "basis",
  xccy: "basis",
  dividend: "dividends",
  cds: "spreads",
  correlation: "correlation",
};
/** Of the whole move in the quotes. */
const CURVATURE_STEP = 0.1;

/** The later rows' quotes as they were before. A row that is new takes what the earlier curves give it, or else stays. */
function earlierQuotes(before: QuotedMarket, after: QuotedMarket): Float64Array {
  const known = new Map(before.rows.map((row, i) => [instrumentKey(row), before.quotes[i]]));
  const { system } = after.layout;
  return after.quotes.map((quote, row) => {
    if (isAmong(UNQUOTED_TYPES, after.rows[row].type)) return quote;
    const own = after.layout.equations.get(row);
    const hasCurves = own?.curve.sums.curves.every(({ name }) =>
      system.productOf(name!).every(({ of }) => before.layout.system.byName.has(of)),
    );
    const curveOf: CurveFinder = (name) =>
      productCurve(system.productOf(name).map(({ of, power }) => ({ of: before.curve(of), power })));
    return (
      known.get(instrumentKey(after.rows[row])) ??
      (hasCurves ? before.solution.reprice(own!.curve, own!.equation, curveOf).quote : quote)
    );
  });
}

/** @param bookOn The book on a later market, with its strikes as they were set on the first. */
export function* explainProfit(
  marked: MarkedBook,
  before: QuotedMarket,
  given: QuotedMarket,
  bookOn: (market: Market) => Book,
): Task<Explanation> {
  const day = given.names.valuationDate;
  const [earlier, later] = [publishedIn(before), publishedIn(given)];
  const after = QuotedMarket.of({ ...given.layout.table, otherFixings: earlier });
  const followed = (quoted: QuotedMarket, what: "paid" | "left" | "both" = "both"): MarkedBook => {
    const market = followedOn(marked.market, quoted);
    return { ...marked, market, book: followedBook(bookOn(market), what) };
  };
  function* valueOf(book: MarkedBook): Task<number> {
    return (yield* (yield* bookPricer(book, "total")).values(book.market))[0];
  }

  const start = yield* valueOf(marked);
  const [end, cash] = [yield* valueOf(followed(after, "left")), yield* valueOf(followed(after, "paid"))];
  const carried = yield* valueOf(followed(rolledQuotes(before, day)));
  const { rows } = before.layout.table;
  const isFixing = ({ type }: MarketRow): boolean => type === "fixing";
  const fixedRows = [
    ...rows.filter(
      (row) => !isFixing(row) || later(row.name, (row.start as When & { kind: "date" }).day) === undefined,
    ),
    ...after.rows.filter((row) => isFixing(row) && before.names.hasFixingsOf(row.name)),
  ];
  const fixed = yield* valueOf(
    followed(QuotedMarket.of({ ...before.layout.table, valuationDate: day, rows: fixedRows, isRolled: true })),
  );

  const from = after.withQuotes(earlierQuotes(before, after));
  const moves = after.quotes.map((quote, row) => quote - from.quotes[row]);
  const unmoved = followed(from);
  const [slopes] = yield* quoteSlopes(unmoved, from, "total");
  const byName = new Map<string, number>();
  after.rows.forEach(({ name, type }, row) => {
    const cause = `${name} ${CAUSES[type] ?? "rates"}`;
    if (!isAmong(UNQUOTED_TYPES, type))
      byName.set(cause, (byName.get(cause) ?? 0) + (slopes.get(row) ?? 0) * moves[row]);
  });
  const pricer = yield* bookPricer(unmoved, "total");
  const [curvature] = yield* differenced(CURVATURE, CURVATURE_STEP, (share) =>
    pricer.values(
      withData(unmoved.market, from.withQuotes(from.quotes.map((quote, row) => quote + share * moves[row]))),
    ),
  );
  const causes = [
    ["Carry", carried - start],
    ["Fixings", fixed - carried],
    ...byName,
    ["Second order", curvature / 2],
  ] as const;
  const unexplained = end + cash - start - sumOf(causes.map(([, profit]) => profit));
  return { before: start, after: end, cash, causes: [...causes, ["Unexplained", unexplained]] };
}
