import { type Argument, optional } from "../../../cells/arguments";
import type { Spill } from "../../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { optionalField, type ValuesOf } from "../../../cells/reader";
import { defaulted, isAudited } from "../../../core/audit";
import type { MarkedBook } from "../../../core/book/pricer";
import { at, BadInput } from "../../../core/errors";
import { type Market, VOLS, withPart } from "../../../core/market/market";
import { MARKET_DATA, rateCurves } from "../../../core/market/market-data";
import { USUAL_REVERSION } from "../../../core/models/gaussian/calibration/bootstrap";
import { curveArgument } from "../../curves/readers/curve";
import { reversion } from "../../rate-models/readers/gaussian";
import { conventionFields, declareConventions, withConventions } from "../../shared/conventions";
import { currencyCode } from "../../shared/features";
import { volArgument, type VolInput } from "../../vanilla/readers/volatility/vol";
import { tradesArgument, type TradeTable } from "./trades";

const vols = volArgument();
const volsOrNone: Argument<VolInput | undefined> = {
  ...optional(vols),
  optional: false,
  help: vols.help,
};

/** The first arguments of every function that values a book on the market. */
export const bookArguments = { curve: curveArgument, trades: tradesArgument, vols: volsOrNone };

export const bookFields = {
  a: optionalField(reversion, "The mean reversion of the Hull-White model that values Bermudans. 1% by default.", [
    "mean reversion",
  ]),
  currency: optionalField(
    currencyCode,
    "Where the curve is a market: the currency of the results, at the spot quotes. By default, the market's.",
    ["ccy"],
  ),
  ...conventionFields,
};

interface BookValues {
  readonly curve: Market;
  readonly trades: TradeTable;
  readonly vols?: VolInput;
  readonly options: ValuesOf<typeof bookFields>;
}

export function markedBook({ curve, trades, vols, options }: BookValues): MarkedBook {
  enforce(LIMITS.markedTrades, trades.size, "trades");
  const market = at("options", () => withConventions(curve, options));
  const data = market.part?.(MARKET_DATA);
  if (!data) declareConventions(market.timeline);
  if (!data && options.currency !== undefined) at("options", () => claimCurrency(market, options.currency!));
  trades.enforcePeriods(market.timeline);
  for (const { pillars } of rateCurves(market)) enforce(GUARDS.buckets, pillars.length, "curve");
  if (options.a !== undefined && !hasCallables(trades))
    throw new BadInput("is for Bermudans and cancellable swaps, and trades has none. Leave it out.", "options", "a");
  return {
    book: trades.on(market),
    market: withPart(market, VOLS, vols?.(market).surface),
    currency: data && (options.currency ?? data.names.currency),
    reversion: options.a ?? (isAudited() && hasCallables(trades) ? defaulted("a", USUAL_REVERSION) : USUAL_REVERSION),
    allow: (seconds) => enforce(GUARDS.bookSeconds, Math.round(seconds), "trades"),
  };
}

/** One curve has no exchange rate, so its results are in its own currency. */
function claimCurrency({ timeline }: Market, currency: string): void {
  if (timeline.conventions.currency !== currency)
    throw new BadInput(`needs a spot quote to convert at. Give a market as the curve, or leave it out.`, "currency");
}

function hasCallables(trades: TradeTable): boolean {
  for (let row = 0; row < trades.size; row++) if (trades.terms(row).shape.isBermudan) return true;
  return false;
}

/** A header, and a row for each trade: its Id, and its figure in each column. */
export function tradeTable(
  trades: TradeTable,
  labels: readonly (string | number)[],
  columns: readonly Float64Array[],
): Spill {
  const rows = Array.from({ length: trades.size }, (_, row) => [
    trades.id(row),
    ...columns.map((column) => column[row]),
  ]);
  return [["Id", ...labels], ...rows];
}
