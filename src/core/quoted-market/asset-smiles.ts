// The lognormal volatilities of a spot, from quotes by strike, by delta, or as risk reversals and butterflies.

import { at, BadInput } from "../errors";
import { asPercent, figure } from "../format";
import { risingGroups, groupsOf, risingDistinct } from "../lists";
import { type QuotedSmile, throughSmiles, type AssetForward, type AssetOption } from "../market/assets/asset";
import { marketDeltaType, strikeOfDelta, atmStrike } from "../market/assets/fx";
import { type MarketAsset, type MarketData, monomialValue } from "../market/market-data";
import type { Side } from "../market/quoting/strike";
import { assetRight } from "../products/kinds/asset";
import type { AssetRight } from "../products/product";
import type { Day } from "../time/day";
import { type MarketRow, contradiction } from "./rows";

/** One of the options behind a quote. A risk reversal buys a call and sells a put, and a butterfly buys both. */
export interface QuotedOption extends AssetRight {
  readonly weight: number;
}

interface ExpiryQuotes {
  readonly day: Day;
  readonly rows: readonly number[];
}

export class AssetSmiles {
  private readonly expiries: readonly ExpiryQuotes[];

  constructor(
    private readonly asset: MarketAsset,
    private readonly all: readonly MarketRow[],
    /** Each row's expiry. */
    readonly days: ReadonlyMap<number, Day>,
  ) {
    this.expiries = risingGroups([...days.keys()], (row) => days.get(row)!).map(([day, rows]) => {
      const byStrike = groupsOf(rows, (row) => JSON.stringify(all[row].assetStrike));
      for (const [first, ...others] of byStrike.values())
        for (const row of others)
          if (all[row].quote !== all[first].quote) throw contradiction(all[row], all[first], "expiry and strike");
      return { day, rows: [...byStrike.values()].map(([first]) => first) };
    });
  }

  /** The volatility for an expiry and ln(K/F), and the options behind each row. */
  on(
    data: MarketData,
    quotes: Float64Array,
  ): { vol: (expiry: number, place: number) => number; options: Map<number, QuotedOption[]> } {
    const options = new Map<number, QuotedOption[]>();
    const smiles = this.expiries.map(({ day, rows }): QuotedSmile => {
      const right = assetRight(this.asset, this.asset.timeline, day, 1);
      const market = this.forwardAt(data, right);
      const points = new Map<number, number>();
      for (const row of rows) {
        const own = at(this.all[row].place, () => this.optionsOf(row, rows, market, quotes));
        for (const { strike, vol } of own) points.set(Math.log(strike / market.forward), vol);
        options.set(
          row,
          own.map(({ strike, side, weight }) => ({ ...right, strike, side, weight })),
        );
      }
      const places = risingDistinct(points.keys());
      return { time: right.expiry, places, vols: places.map((place) => points.get(place)!) };
    });
    return { vol: throughSmiles(smiles, "variance"), options };
  }

  private forwardAt(data: MarketData, { forward: price, expiry, payment }: Omit<AssetRight, "strike">): AssetForward {
    const { timeline, currency } = this.asset;
    const spotTime = timeline.timeOf(timeline.spotAfter(timeline.valuationDate!));
    const [spot, forward] = [this.asset.forward(spotTime), price].map((level) => monomialValue(data, level));
    const curve = data.curve(data.names.discountIndex(currency).name);
    const discount = curve.discount(payment);
    return {
      spot,
      expiry,
      forward,
      discount,
      incomeDiscount: (forward * discount) / (spot * curve.discount(spotTime)),
    };
  }

  /** The butterfly is the smile's own: the call's volatility is ATM + BF + RR/2, and the put's ATM + BF − RR/2. */
  private optionsOf(
    row: number,
    beside: readonly number[],
    market: AssetForward,
    quotes: Float64Array,
  ): (AssetOption & { weight: number })[] {
    const name = this.all[row].assetStrike!;
    const { pair } = this.asset;
    const deltaType = pair ? marketDeltaType(pair, market.expiry) : "spot";
    const option = (side: Side, vol: number, strike: () => number, weight = 1): AssetOption & { weight: number } => {
      if (!(vol > 0)) throw new BadInput(`gives a volatility of ${asPercent(vol)}. Check its unit.`);
      return { side, vol, strike: strike(), weight };
    };
    const byDelta = (side: Side, size: number, vol: number, weight?: number): AssetOption & { weight: number } =>
      option(side, vol, () => strikeOfDelta(market, side * size, vol, deltaType), weight);
    const own = quotes[row];
    if (name.kind === "atm")
      return [option(1, own, () => atmStrike(market, own, pair ? "delta-neutral" : "forward", deltaType))];
    if (name.kind === "delta") return [byDelta(name.side, name.size, own)];
    const { kind, size } = name;
    if (kind !== "RR" && kind !== "BF") {
      const { spot, forward } = market;
      const strike = { level: size, ofSpot: size * spot, ofForward: size * forward, fromForward: forward + size }[kind];
      if (!(strike > forward / FARTHEST && strike < forward * FARTHEST))
        throw new BadInput(
          `${figure(strike)} is far from the forward, ${figure(forward)}. Enter a price, or a share of spot as text ('105%).`,
          "Strike",
        );
      return [option(1, own, () => strike)];
    }
    const [atm, reversal, butterfly] = (["atm", "RR", "BF"] as const).map((wanted) => {
      const found = beside.find((other) => {
        const strike = this.all[other].assetStrike!;
        return strike.kind === wanted && (strike.kind === "atm" || strike.size === size);
      });
      if (found !== undefined) return quotes[found];
      throw new BadInput(
        `needs the ${wanted === "atm" ? "ATM" : `${figure(100 * size)}${wanted}`} quote of the same expiry. Add it.`,
      );
    });
    return [
      byDelta(1, size, atm + butterfly + reversal / 2),
      byDelta(-1, size, atm + butterfly - reversal / 2, kind === "RR" ? -1 : 1),
    ];
  }
}

/** A strike this many times from the forward is a share of it, or a delta, that was typed as a number. */
const FARTHEST = 50;
