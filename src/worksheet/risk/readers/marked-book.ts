import { at, BadInput } from "../../../core/errors";
import { VOLS, withPart, type Market } from "../../../core/market/market";
import type { MarkedBook } from "../../../core/book/pricer";
import { USUAL_REVERSION } from "../../../core/models/gaussian/calibration/bootstrap";
import { type Argument, optional } from "../../../cells/arguments";
import type { Spill } from "../../../cells/cell";
import { conventionFields, settleConventions, withConventions } from "../../shared/conventions";
import { curveArgument } from "../../curves/readers/curve";
import { optionalField, type ValuesOf } from "../../../cells/fields";
import { reversion } from "../../rate-models/readers/gaussian";
import { enforce, LIMITS } from "../../../cells/limits";
import { tradesArgument, type TradeTable } from "./trades";
import { volArgument, type VolInput } from "../../vanilla/readers/volatility/vol";
import { isAudited, defaulted } from "../../../core/audit";

const vols = volArgument();
const volsOrNone: Argument<VolInput | undefined> = {
  ...optional(vols),
  optional: false,
  help: `${vols.help} It may be empty if no trade is an option.`,
};

/** The first arguments of every function that values a book on the market. */
export const bookArguments = { curve: curveArgument, trades: tradesArgument, vols: volsOrNone };

export const bookFields = {
  a: optionalField(reversion, "The mean reversion of the Hull-White model that values Bermudans. 1% by default.", [
    "mean reversion",
  ]),
  ...conventionFields,
};

interface BookValues {
  readonly curve: Market;
  readonly trades: TradeTable;
  readonly vols: VolInput | undefined;
  readonly options: ValuesOf<typeof bookFields>;
}

export function markedBook({ curve, trades, vols, options }: BookValues): MarkedBook {
  enforce(LIMITS.markedTrades, trades.size, "trades");
  const market = at("options", () => withConventions(curve, options));
  settleConventions(market.timeline);
  trades.enforcePeriods(market.timeline);
  const { discount, projection } = market.curves;
  enforce(LIMITS.buckets, Math.max(discount.pillars.length, projection.pillars.length), "curve");
  if (options.a !== undefined && !hasCallables(trades))
    throw new BadInput("is for Bermudans and cancellable swaps, and trades has none. Leave it out.", "options", "a");
  return {
    book: trades.on(market),
    market: withPart(market, VOLS, vols?.(market).surface),
    reversion: options.a ?? (isAudited() && hasCallables(trades) ? defaulted("a", USUAL_REVERSION) : USUAL_REVERSION),
    allow: (seconds) => enforce(LIMITS.bookSeconds, Math.round(seconds), "trades"),
  };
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
