// The rows of a table of instruments that are trades of the book's own kinds. They are valued on their compiled forms.

import { marketNormalVol } from "../../../cells/quantities";
import { at, BadInput } from "../../../core/errors";
import { forwardOn } from "../../../core/esg/asset-instruments";
import { assetMarket } from "../../../core/esg/asset-market";
import type { ScenarioAsset } from "../../../core/esg/market";
import { tradeInstrument } from "../../../core/esg/trade-instruments";
import type { Market } from "../../../core/market/market";
import type { Strike } from "../../../core/market/quoting/strike";
import type { OptionForm } from "../../../core/products/compile";
import { tradeResolver } from "../../../core/products/resolve";
import type { Trade, TradeTerms } from "../../../core/products/trade";
import { timelineFor } from "../../../core/products/trade-dates";
import { capLeg } from "../../../core/time/conventions";
import { ASSET_STRIKES, levelOf } from "../../assets/readers/levels";
import type { TradeRows } from "../../risk/readers/trade-columns";
import { termsReader } from "../../risk/readers/trade-terms";
import { oneIndex, sized } from "../../risk/readers/trades";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import type { EquityStrike } from "./instrument-quotes";
import type { InstrumentRow, PricedRow } from "./instrument-row";
import type { Venue } from "./roles";

function hasForm({ parts }: Trade, kind?: OptionForm["kind"]): boolean {
  return parts.some(({ options }) => options.some((option) => option.kind === (kind ?? option.kind)));
}

function requireQuotedPeriod({ layout }: Venue, { timeline }: Market, terms: TradeTerms): void {
  const { conventions } = timelineFor(timeline, terms, terms.index);
  const own = (terms.shape.takes?.includes("firstPeriod") ? capLeg(conventions) : conventions.floating).months;
  const quoted = layout.vols.cap?.capMonths;
  if (quoted !== undefined && quoted !== own)
    throw new BadInput(
      `pays every ${own}M, but the surface is of caps that pay every ${quoted}M. Enter that as its Frequency.`,
    );
}

/** In a table of instruments, '90% is a share of today's spot. */
function assetStrike(row: InstrumentRow, today: Market, asset: ScenarioAsset, booked: Strike): Strike {
  if (booked.fromForward) return booked;
  const name = row.needed("Strike", ASSET_STRIKES.equity) as EquityStrike;
  return { rate: at("Strike", () => levelOf(name, forwardOn(today, asset, 0))), fromForward: false };
}

/** The trades on one curve, which projects one index. */
interface CurveBook {
  readonly market: Market;
  readonly resolve: (terms: TradeTerms) => Trade;
}

export class ScenarioTrades {
  private readonly termsAt: ReturnType<typeof termsReader>;
  private readonly books = new Map<string, CurveBook>();
  private readonly indexChecks = new Map<Venue, ReturnType<typeof oneIndex>>();
  /** That of the row that is being read. */
  private rateName: string | undefined;

  constructor(rows: TradeRows) {
    this.termsAt = termsReader(rows, () => this.rateName);
  }

  private terms(row: InstrumentRow, id: string, rateName?: string): TradeTerms {
    this.rateName = rateName;
    return this.termsAt(row.index, id);
  }

  onRates(row: InstrumentRow, id: string): PricedRow {
    const { venue, rateName } = row.rates();
    const terms = this.terms(row, id, rateName);
    if (!this.indexChecks.has(venue)) this.indexChecks.set(venue, oneIndex());
    this.indexChecks.get(venue)!(terms.index);
    const key = `${venue.currency} ${venue.quotesOnly} ${rateName}`;
    if (!this.books.has(key)) {
      const market = row.market(venue, row.timeline(venue, rateName));
      this.books.set(key, { market, resolve: tradeResolver(market) });
    }
    const { market, resolve } = this.books.get(key)!;
    const trade = sized(resolve(terms));
    const heldVol = hasForm(trade) ? row.filled("Vol", marketNormalVol) : undefined;
    if (hasForm(trade, "caplets") && heldVol === undefined) requireQuotedPeriod(venue, market, terms);
    const credit = row.issuerIn(venue);
    return {
      venue,
      notional: trade.notional,
      instrument: tradeInstrument(trade, { curves: market.curves, credit, heldVol }),
    };
  }

  onAsset(row: InstrumentRow, id: string): PricedRow {
    const terms = this.terms(row, id);
    const venue = terms.shape.isOnInflation ? row.priceIndex() : row.tradedAsset();
    const [today, asset] = [row.market(venue, row.datedTimeline(venue)), row.onScenario(venue)];
    const strike = terms.shape.isOnInflation ? terms.strike : assetStrike(row, today, asset, terms.strike);
    const booked = { ...terms, strike, currency: undefined, features: { ...terms.features, underlying: asset.name } };
    const trade = sized(tradeResolver(assetMarket(today, asset))(booked));
    const heldVol = hasForm(trade) ? row.filled("Vol", MARKET_VOLS.lognormal) : undefined;
    const setting = { curves: today.curves, asset, credit: row.issuerIn(venue), heldVol };
    return { venue, notional: trade.notional, instrument: tradeInstrument(trade, setting) };
  }
}
