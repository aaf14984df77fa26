import { type Argument, loneCell } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { type Reader, unreadable } from "../../../cells/reader";
import { VOL_SYNONYMS } from "../../../cells/table/dictionary";
import { sortedRows } from "../../../cells/table/table";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { risingGroups } from "../../../core/lists";
import { type AssetForward, throughSmiles } from "../../../core/market/assets/asset";
import { assetAnchor, type MoneynessRule } from "../../../core/market/fitted-surfaces/moneyness";
import { volAtStrike } from "../../../core/market/fitted-surfaces/surface";
import type { Day } from "../../../core/time/day";
import type { When } from "../../../core/time/timeline";
import { isFittedSurface, readFittedSurface } from "../../fitted-surfaces/readers/table";
import { readOnce } from "../../shared/by-content";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import { ASSET_STRIKES, parseDelta, type StrikeName } from "./levels";
import { type StrikeAxis, strikeQuoteReader } from "./quote-grid";

/** What an option is on, as its volatility needs to know it. */
export interface VolPoint {
  readonly time: number;
  /** Where a strike lies along a quoted smile. */
  place(strike: number): number;
  /** What a fitted surface measures moneyness from. */
  anchor(rule: MoneynessRule): number;
}

/** How a market reads the times and strikes of a table. */
export interface VolMarket<Strike> {
  readonly kind: "equity" | "fx" | "inflation";
  readonly today: Day | undefined;
  /** All that `today` and `locate` depend on. A table is built once on the very same. */
  readonly terms: readonly unknown[];
  readonly strikes: (axis: StrikeAxis) => Reader<Strike>;
  /** A quote's time, and its place along the smile: at the money if it has no strike. */
  locate(when: When, strike: Strike | undefined, vol: number): { time: number; place: number };
}

export interface MarketVols {
  /** For inflation: whether they are caplets' own, and not one for each whole cap. */
  readonly ofCaplets: boolean;
  at(point: VolPoint, strike: number): number;
}

export const inflationVol = quantity({
  noun: "an inflation volatility",
  example: "0.01 or 1%",
  min: 0,
  max: 1000,
  bareAtMost: 0.25,
  zero: "blank",
});
export const fxVol = quantity({
  noun: "a currency's volatility",
  example: "0.08 or 8%",
  min: 0,
  max: 1000,
  bareAtMost: 1,
  ambiguousBelow: 1,
  zero: "blank",
});
const readQuotes = strikeQuoteReader("Vol", [...VOL_SYNONYMS, "ATM vol"]);
/** A smile with no strike within this factor of the forward has its axes mixed up. */
export const NEAREST_QUOTE = 3;

/** The one reader of equity, FX and inflation volatilities: a number, a grid, a list or a fitted surface. */
function readMarketVols<Strike>(grid: Grid, market: VolMarket<Strike>): MarketVols {
  const { kind } = market;
  const reader = { equity: MARKET_VOLS.lognormal, fx: fxVol, inflation: inflationVol }[kind];
  const lone = loneCell(grid);
  if (lone !== undefined) {
    const flat = reader.read(lone);
    return { ofCaplets: false, at: () => flat };
  }
  if (isFittedSurface(grid)) {
    const { form, coefficients } = readFittedSurface(grid, [kind], market.today);
    return {
      ofCaplets: true,
      at: (point, strike) => volAtStrike(form, coefficients, strike, point.anchor(form.moneyness), point.time),
    };
  }

  const { quotes, byExpiry, settings } = readQuotes(grid, market.strikes, reader);
  if (settings.volType === "normal" || settings.shift)
    throw new BadInput(`is normal or shifted, but ${kind} volatilities are plain lognormal. Give those.`);
  if (quotes.length === 0) throw new BadInput("holds no volatility. Fill in at least one.");
  const nodes = quotes.map(({ when, strike, value, source }) =>
    at(source, () => {
      const { time, place } = market.locate(when, strike, value);
      if (time === 0) throw new BadInput("has a time that is empty or today. Enter one such as 6M.");
      if (!Number.isFinite(place)) throw new BadInput("has a strike that is empty or 0. Enter the strike.");
      return { time, place, vol: value, source };
    }),
  );
  if (
    kind !== "inflation" &&
    [1, -1].some((sign) => nodes.every(({ place }) => sign * place > Math.log(NEAREST_QUOTE)))
  )
    throw new BadInput(
      `has no strike within a factor ${figure(NEAREST_QUOTE)} of the forward. Check the spot, or say what the axes are ` +
        `in the corner: Expiry \\ Strike, Strike \\ Expiry or Expiry \\ Moneyness.`,
    );
  const smiles = risingGroups(nodes, ({ time }) => time).map(([time, own]) => {
    const [places, vols] = [own.map(({ place }) => place), own.map(({ vol }) => vol)];
    const order = sortedRows({ place: (i) => own[i].source }, "time and strike", places, vols);
    return { time, places: order.map((i) => places[i]), vols: order.map((i) => vols[i]) };
  });
  const surface = throughSmiles(smiles, kind === "inflation" ? "vol" : "variance");
  return { ofCaplets: byExpiry, at: (point, strike) => surface(point.time, point.place(strike)) };
}

const tableVols = readOnce(readMarketVols<unknown>, ({ kind, terms }) => [kind, ...terms]);

export function marketVolArgument(help: string): Argument<<Strike>(market: VolMarket<Strike>) => MarketVols> {
  return {
    help: `${help}; or what VOL.FIT spills.`,
    kind: "table",
    read: (grid, name) => (market) => at(name, () => tableVols(grid, market)),
  };
}

export function assetPoint({ expiry, forward, spot, discount, incomeDiscount }: AssetForward): VolPoint {
  return {
    time: expiry,
    place: (strike) => Math.log(strike / forward),
    anchor: (rule) => (rule === "forward" ? forward : assetAnchor(rule, spot, discount, incomeDiscount)),
  };
}

/** No table quotes a strike of more than this many times the spot, so a larger moneyness is in percent. */
const LARGEST_MONEYNESS = 10;

/** The readers of an equity or FX table's strikes. */
export function assetStrikes(kind: "equity" | "fx"): (axis: StrikeAxis) => Reader<StrikeName> {
  const plain = ASSET_STRIKES[kind];
  const ofAxis =
    (axis: StrikeAxis): Reader<StrikeName>["read"] =>
    (cell, unit) => {
      const name = axis === "Delta" && typeof cell === "number" ? undefined : plain.read(cell, unit);
      if (axis === "Delta" && kind === "equity")
        throw new BadInput("is a delta, but equity volatilities go by strike or moneyness. Give those.");
      if (!name || (name.kind === "delta" ? !name.side : axis === "Delta" && name.kind !== "atm" && !parseDelta(cell)))
        throw unreadable(cell, "ATM, or a delta with its side, such as 25C or 10P");
      if (axis !== "Moneyness" || name.kind !== "level") return name;
      if (name.size > LARGEST_MONEYNESS)
        throw new BadInput(`${figure(name.size)} is too large for a moneyness. Did you mean ${figure(name.size)}%?`);
      return { ...name, kind: "ofSpot" };
    };
  return (axis) => ({ ...plain, read: ofAxis(axis) });
}
