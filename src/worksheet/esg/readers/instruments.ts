import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { marketNormalVol, notional } from "../../../cells/quantities";
import { choice } from "../../../cells/reader";
import { time } from "../../../cells/times";
import { at, BadInput, located } from "../../../core/errors";
import {
  cdsSpread,
  creditDefaultSwap,
  defaultProbability,
  riskyBond,
  startingIntensity,
} from "../../../core/esg/credit-instruments";
import { equityForward, equityOption, equityVol } from "../../../core/esg/equity-instruments";
import type { Instrument, Valuer } from "../../../core/esg/market";
import type { ScenarioHolding } from "../../../core/esg/pricing";
import { capVol, rateTrade, swaptionVol } from "../../../core/esg/rate-instruments";
import { zeroRate } from "../../../core/market/curves/curve";
import { DIVIDENDS, LEVELS, partOf } from "../../../core/market/market";
import { type Strike, strikeRate } from "../../../core/market/quoting/strike";
import { capPeriods } from "../../../core/market/underlyings/caplets";
import { swaptionOn, swaptionOptionlet } from "../../../core/market/underlyings/swaption";
import { tradeResolver } from "../../../core/products/resolve";
import { timelineFor } from "../../../core/products/trade-dates";
import { asRateTrade, type Trade, type TradeTerms } from "../../../core/products/trade";
import { capLeg } from "../../../core/time/conventions";
import { inYears } from "../../../core/time/timeline";
import { ASSET_STRIKES, levelOf, type StrikeName } from "../../assets/readers/levels";
import { holding, signed, style, termsReader } from "../../risk/readers/trade-terms";
import { oneIndex, sized, TradeTable } from "../../risk/readers/trades";
import { chooseTimeline } from "../../shared/conventions";
import { strike } from "../../shared/strike";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import {
  InstrumentRow,
  type InstrumentRows,
  instrumentType,
  QUOTE_TYPES,
  type QuoteType,
  readInstrumentRows,
  type Today,
} from "./instrument-row";
import { type TradeRows, TRADE_COLUMNS } from "../../risk/readers/trade-columns";

const AT_THE_MONEY: Strike = { rate: 0, fromForward: true };
const expiryOf = (row: InstrumentRow): number => row.years("Expiry", "Start", "Maturity", "Tenor");
const rateStrikeOf = (row: InstrumentRow): Strike => row.filled("Strike", strike) ?? AT_THE_MONEY;
type EquityStrike = Exclude<StrikeName, { kind: "delta" }>;

const QUOTES: Record<QuoteType, (row: InstrumentRow) => Valuer> = {
  "zero rate"(row) {
    const years = row.maturity();
    return (now) => zeroRate(now.curves.discount, years);
  },
  "swap rate"(row) {
    const start = row.filled("Start", time) ?? row.filled("Expiry", time) ?? inYears(0);
    const swap = swaptionOn(row.today.timeline, start, row.needed("Tenor", time));
    return (now) => swaptionOptionlet(now.curves, swap).forward;
  },
  "dividend yield"(row) {
    const years = row.maturity();
    return (now) => zeroRate(partOf(now, DIVIDENDS), years);
  },
  "equity forward"(row) {
    row.requireMainIndex();
    const years = expiryOf(row);
    return (now) => equityForward(now, years).forward;
  },
  "equity vol"(row) {
    row.requireMainIndex();
    const [years, name] = [expiryOf(row), row.filled("Strike", ASSET_STRIKES.equity) as EquityStrike | undefined];
    return (now) => {
      const asset = equityForward(now, years);
      return equityVol(now, asset, name ? levelOf(name, asset) : asset.forward);
    };
  },
  "cap vol"(row) {
    const { timeline, scenario } = row.today;
    const quoted = chooseTimeline(
      timeline.valuationDate,
      { floatFrequency: scenario.layout.vols.cap?.capMonths },
      timeline.conventions,
    );
    return capVol(capPeriods(quoted, row.when("Maturity", "Tenor")), rateStrikeOf(row));
  },
  "swaption vol": (row) =>
    swaptionVol(
      swaptionOn(row.today.timeline, row.when("Expiry", "Start"), row.needed("Tenor", time)),
      rateStrikeOf(row),
    ),
  "cds spread": (row) => cdsSpread(row.credit(), row.maturity()),
  "default probability": (row) => defaultProbability(row.credit(), row.maturity()),
  lambda0: (row) => startingIntensity(row.credit(), row.maturity()),
};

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

function option(row: InstrumentRow, side: 1 | -1): Instrument {
  row.requireMainIndex();
  const expiry = expiryOf(row);
  const [name, asset] = [row.needed("Strike", ASSET_STRIKES.equity), equityForward(row.today.scenario, expiry)];
  const level = at("Strike", () => levelOf(name as EquityStrike, asset));
  return equityOption({ expiry, strike: level, side, heldVol: row.filled("Vol", MARKET_VOLS.lognormal) });
}

function cds(row: InstrumentRow): Instrument {
  const { scenario } = row.today;
  const [credit, maturity] = [row.credit(), row.maturity()];
  const par = cdsSpread(credit, maturity)(scenario, () => scenario);
  const coupon = strikeRate(row.filled("Coupon", strike) ?? row.needed("Strike", strike), par);
  return creditDefaultSwap(credit, maturity, coupon, row.needed("Side", protection) === "buyer" ? 1 : -1);
}

function bond(row: InstrumentRow): Instrument {
  const coupon = row.filled("Coupon", strike) ?? row.needed("Strike", strike);
  if (coupon.fromForward) throw new BadInput("a bond has no ATM coupon. Enter its rate.", "Strike");
  return riskyBond(row.credit(), row.maturity(), coupon.rate);
}

function requireQuotedPeriod({ scenario, timeline }: Today, terms: TradeTerms): void {
  const [quoted, own] = [scenario.layout.vols.cap?.capMonths, capLeg(timelineFor(timeline, terms).conventions).months];
  if (quoted !== undefined && quoted !== own)
    throw new BadInput(
      `pays every ${own}M, but the surface is of caps that pay every ${quoted}M. Enter that as its Frequency.`,
    );
}

/** @param sideHolds Whether Side may say long or short, as it has nothing else to say. */
function sizeOf(row: InstrumentRow, sideHolds: boolean): number {
  const words = [row.filled("Position", holding), sideHolds ? row.filled("Side", holding) : undefined];
  return signed(row.needed("Notional", notional), words.includes("short"));
}

/** The columns that the reader of trades shares. An instrument reads its Underlying and its Vol itself. */
function tradeRowsOf(rows: InstrumentRows): TradeRows {
  return {
    ...rows,
    find: (label) => (label in TRADE_COLUMNS ? rows.find(label as keyof typeof TRADE_COLUMNS) : undefined),
  };
}

/** A table of trades, of which some may be on an index or a credit, and of quotes. */
export class InstrumentTable extends TradeTable {
  readonly ids = Array.from({ length: this.size }, (_, row) => this.id(row));

  constructor(private readonly cells: InstrumentRows) {
    // What a row is depends on the model's names too, so the rows are read with that.
    super(tradeRowsOf(cells), "instruments", () => false);
    if (cells.find("Convention"))
      throw new BadInput("has a Convention column, but all trades share one. Give it in the options.");
    this.requireOneCurve();
  }

  /** With strikes such as ATM fixed on today's market. */
  holdings(today: Today): ScenarioHolding[] {
    const { cells: rows, ids } = this;
    const { scenario } = today;
    const checkIndex = oneIndex();
    const typeAt = rows.column("Type").byRow(instrumentType);
    let trades: { termsAt: ReturnType<typeof termsReader>; resolve: (terms: TradeTerms) => Trade } | undefined;

    const holdingAt = (index: number): Omit<ScenarioHolding, "places"> => {
      const [row, type] = [new InstrumentRow(rows, index, today), typeAt(index)];
      if ((QUOTE_TYPES as readonly string[]).includes(type)) {
        if (type === "equity forward" && row.filled("Notional", notional))
          throw new BadInput(
            "an equity forward is a quote, and no part of the total. For a trade, enter a call and a sold put.",
            "Notional",
          );
        if (/rate|cap|swaption/.test(type) && row.rateName() !== undefined) row.refuse(type, "Underlying", "Index");
        if (type === "dividend yield") row.requireMainIndex();
        row.refuse(
          type,
          "Spread",
          ...(type === "swap rate" || type === "cap vol" || type === "swaption vol" || type === "cds spread"
            ? LEG_TERMS
            : []),
        );
        const valuer = QUOTES[type as QuoteType](row);
        return { instrument: () => valuer, notional: undefined };
      }
      if (type === "index" || type === "call" || type === "put") row.refuse(type, "Spread");
      if (row.filled("Style", style) === "bermudan" && (type === "call" || type === "put")) row.refuse(type, "Style");
      if (type === "cds" || (type === "bond" && row.underlying !== undefined)) row.refuse(type, "Spread", ...LEG_TERMS);
      if (type === "index") {
        const series = row.series();
        const size = row.filled("Notional", notional) && sizeOf(row, true);
        return { instrument: () => (now) => partOf(now, LEVELS)[series], notional: size };
      }
      if (type === "call" || type === "put")
        return { instrument: option(row, type === "call" ? 1 : -1), notional: sizeOf(row, true) };
      if (type === "cds") return { instrument: cds(row), notional: sizeOf(row, false) };
      if (type === "bond" && row.underlying !== undefined)
        return { instrument: bond(row), notional: sizeOf(row, true) };
      if (type === "zc" && row.underlying !== undefined)
        throw new BadInput(
          "a zc is free of default. For an issuer's, enter a bond with a Coupon of '0%.",
          "Underlying",
        );

      trades ??= {
        termsAt: termsReader(this.rows, (other) => new InstrumentRow(rows, other, today).rateName()),
        resolve: tradeResolver(scenario),
      };
      const terms = trades.termsAt(index, ids[index]);
      checkIndex(terms.index);
      const trade = asRateTrade(sized(trades.resolve(terms)), scenario);
      const heldVol = trade.options.length > 0 ? row.filled("Vol", marketNormalVol) : undefined;
      if (trade.options.some(({ kind }) => kind === "caplets") && heldVol === undefined)
        requireQuotedPeriod(today, terms);
      return { instrument: rateTrade(trade, heldVol), notional: trade.notional };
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
  (grid: Grid) => new InstrumentTable(readInstrumentRows(grid)),
  "A table of trades: Id, Type, Side, Notional, Start or Expiry, Tenor or Maturity, Strike, and optionally Underlying and Vol. " +
    "Type is swap, fra, cap, floor, swaption, straddle, bond, zc, call, put, index or cds; or a quote, such as zero rate.",
);
