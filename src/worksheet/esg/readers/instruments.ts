import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { notional } from "../../../cells/quantities";
import { choice } from "../../../cells/reader";
import { at, BadInput, located } from "../../../core/errors";
import { deliveryPrice, forwardOn, optionOnAsset } from "../../../core/esg/asset-instruments";
import { cdsSpread, creditDefaultSwap, riskyBond } from "../../../core/esg/credit-instruments";
import type { ScenarioHolding } from "../../../core/esg/pricing";
import { LEVELS, partOf } from "../../../core/market/market";
import { strikeRate } from "../../../core/market/quoting/strike";
import { forwardKind } from "../../../core/products/kinds/asset";
import { KINDS_BY_NAME } from "../../../core/products/resolve";
import { isSameCurrency } from "../../../core/time/conventions";
import { ASSET_STRIKES, levelOf } from "../../assets/readers/levels";
import { type TradeRows, TRADE_COLUMNS } from "../../risk/readers/trade-columns";
import { featuresReader } from "../../risk/readers/trade-features";
import { holding, signed, style } from "../../risk/readers/trade-words";
import { TradeTable } from "../../risk/readers/trades";
import { strike } from "../../shared/strike";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import {
  type InstrumentRows,
  instrumentType,
  type QuoteType,
  readInstrumentRows,
  SCENARIO_FEATURES,
} from "./instrument-columns";
import { type EquityStrike, QUOTES } from "./instrument-quotes";
import { InstrumentRow, type PricedRow, type Today } from "./instrument-row";
import { ScenarioTrades } from "./instrument-trades";
import type { AssetVenue, Venue } from "./roles";

const LEG_TERMS = [
  "Frequency",
  "Day count",
  "Float frequency",
  "Float day count",
  "Calendar",
  "Roll",
  "Roll day",
  "Stub",
  "Payment lag",
] as const;

const protection = choice(["buyer", "seller"], {
  buyer: ["buy", "bought", "payer"],
  seller: ["sell", "sold", "receiver"],
});

function quote(row: InstrumentRow, type: QuoteType): PricedRow {
  if (type === "equity forward" && row.filled("Notional", notional))
    throw new BadInput(
      "an equity forward is a quote, and no part of the total. For a trade, enter the Type forward.",
      "Notional",
    );
  const { venue, valuer } = QUOTES[type](row, type);
  const hasLegs = type === "swap rate" || type === "cap vol" || type === "swaption vol" || type === "cds spread";
  row.refuse(type, "Spread", ...(hasLegs ? LEG_TERMS : []));
  return { venue, instrument: () => valuer, notional: undefined };
}

function level(row: InstrumentRow): PricedRow {
  row.refuse("index", "Spread");
  const [series, { roles }] = [row.series(), row.today];
  return {
    venue: roles.assetAt(series) ?? roles.home,
    instrument: () => (now) => partOf(now, LEVELS)[series],
    notional: row.filled("Notional", notional) && sizeOf(row, true),
  };
}

/** Its expiry is not rolled, and its strike may be a share of the spot. */
function equityOption(row: InstrumentRow, type: "call" | "put"): PricedRow {
  row.refuse(type, "Spread");
  if (row.filled("Style", style) === "bermudan") row.refuse(type, "Style");
  const venue = row.tradedAsset();
  const [asset, expiry] = [row.onScenario(venue), row.expiry()];
  const [name, today] = [row.needed("Strike", ASSET_STRIKES.equity), forwardOn(row.market(venue), asset, expiry)];
  const right = {
    underlying: asset.name,
    forward: deliveryPrice(asset, expiry),
    expiry,
    payment: expiry,
    strike: at("Strike", () => levelOf(name as EquityStrike, today)),
    side: type === "call" ? 1 : -1,
  } as const;
  const instrument = optionOnAsset(asset, right, row.filled("Vol", MARKET_VOLS.lognormal));
  return { venue, instrument, notional: sizeOf(row, true) };
}

function cds(row: InstrumentRow): PricedRow {
  row.refuse("cds", "Spread", ...LEG_TERMS);
  const [credit, maturity] = [row.credit(), row.maturity()];
  const today = row.market(credit);
  const par = cdsSpread(credit, maturity)(today, () => today);
  const coupon = strikeRate(row.filled("Coupon", strike) ?? row.needed("Strike", strike), par);
  const instrument = creditDefaultSwap(credit, maturity, coupon, row.needed("Side", protection) === "buyer" ? 1 : -1);
  return { venue: credit, instrument, notional: sizeOf(row, false) };
}

function issuersBond(row: InstrumentRow): PricedRow {
  row.refuse("bond", "Spread", ...LEG_TERMS);
  const coupon = row.filled("Coupon", strike) ?? row.needed("Strike", strike);
  if (coupon.fromForward) throw new BadInput("a bond has no ATM coupon. Enter its rate.", "Strike");
  const credit = row.credit();
  return { venue: credit, instrument: riskyBond(credit, row.maturity(), coupon.rate), notional: sizeOf(row, true) };
}

/** Undefined for a row that is a trade of the book's own kinds. */
function plainRow(row: InstrumentRow, type: string): PricedRow | undefined {
  if (type in QUOTES) return quote(row, type as QuoteType);
  if (type === "index") return level(row);
  if (type === "cds") return cds(row);
  if (type === "call" || type === "put") return row.tradedAsset().pair ? undefined : equityOption(row, type);
  if (type !== "bond" && type !== "zc") return undefined;
  if (row.underlying === undefined || row.today.roles.curveCalled(row.underlying)) return undefined;
  if (type === "bond") return issuersBond(row);
  throw new BadInput("a zc is free of default. For an issuer's, enter a bond with a Coupon of '0%.", "Underlying");
}

/** A pair's trade may be said to be in either of its currencies. */
function checkCurrency({ currency: given }: InstrumentRow, { currency, pair }: Venue & Partial<AssetVenue>): void {
  if (given && currency && given !== currency && given !== pair?.foreign)
    throw new BadInput(`is ${given}, but what the row is priced on is in ${currency}. Make them agree.`, "Currency");
}

/** @param sideHolds Whether Side may say long or short, as it has nothing else to say. */
function sizeOf(row: InstrumentRow, sideHolds: boolean): number {
  const words = [row.filled("Position", holding), sideHolds ? row.filled("Side", holding) : undefined];
  return signed(row.needed("Notional", notional), words.includes("short"));
}

/** The columns that the reader of trades shares. An instrument reads its Underlying and its Vol itself. */
function tradeRowsOf(rows: InstrumentRows, sendsBlanks: boolean): TradeRows {
  const isShared = (label: string): label is keyof typeof TRADE_COLUMNS =>
    label in TRADE_COLUMNS || SCENARIO_FEATURES.some((feature) => feature === label);
  return { ...rows, sendsBlanks, find: (label) => (isShared(label) ? rows.find(label) : undefined) };
}

/** A table of trades, of which some may be on an index or a credit, and of quotes. */
export class InstrumentTable extends TradeTable {
  readonly ids = Array.from({ length: this.size }, (_, row) => this.id(row));

  constructor(
    private readonly cells: InstrumentRows,
    sendsBlanks: boolean,
  ) {
    // What a row is depends on the model's names too, so the rows are read with that.
    super(tradeRowsOf(cells, sendsBlanks), "instruments", () => false);
    if (cells.find("Convention"))
      throw new BadInput("has a Convention column, but all trades share one. Give it in the options.");
  }

  /** With strikes such as ATM fixed on today's market. */
  holdings(today: Today): ScenarioHolding[] {
    const { cells: rows, ids } = this;
    const { roles, timeline } = today;
    if (roles.home.currency === undefined) at("instruments", () => this.requireOneCurve());
    if (!isSameCurrency(roles.home.currency, timeline.conventions.currency))
      throw new BadInput(
        `is for ${timeline.conventions.currency}, but the first curve is of ${roles.home.currency}. Make them agree.`,
        "options",
        "convention",
      );
    const typeAt = rows.column("Type").byRow(instrumentType);
    const featuresAt = featuresReader(
      (label) => (SCENARIO_FEATURES.some((feature) => feature === label) ? this.rows.find(label) : undefined),
      false,
    );
    let trades: ScenarioTrades | undefined;

    const priced = (row: InstrumentRow, type: string): PricedRow => {
      const plain = plainRow(row, type);
      if (plain) {
        // Read only to refuse them: such a row takes no features.
        featuresAt(row.index, { ...forwardKind, name: type, takes: [] });
        return plain;
      }
      trades ??= new ScenarioTrades(this.rows);
      return KINDS_BY_NAME.get(type)!.needsMarket
        ? trades.onAsset(row, ids[row.index])
        : trades.onRates(row, ids[row.index]);
    };
    const holdingAt = (index: number): Omit<ScenarioHolding, "places"> => {
      const type = typeAt(index);
      const row = new InstrumentRow(rows, index, today, type === "frn" || type === "linker");
      const { venue, instrument, notional } = priced(row, type);
      checkCurrency(row, venue);
      return {
        instrument,
        notional,
        layout: venue.layout,
        conversion: notional === undefined ? [] : roles.conversion(venue),
      };
    };

    return ids.map((_, index) => {
      const places = ["instruments", this.place(index)];
      try {
        return { ...holdingAt(index), places };
      } catch (error) {
        throw places.reduceRight(located, error);
      }
    });
  }
}

export const instrumentsArgument: Argument<InstrumentTable> = table(
  (grid: Grid) =>
    new InstrumentTable(
      readInstrumentRows(grid),
      grid.some((line) => line.includes(null)),
    ),
  "A table of trades: Id, Type, Side, Notional, Start or Expiry, Tenor or Maturity, Strike, and optionally Underlying and Vol. " +
    "Type is a rate trade without early exercise, forward, call, put, index, inflation swap, inflation cap, linker or cds; or a quote, such as zero rate.",
);
