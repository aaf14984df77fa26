import { quoted } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { choice, optionalField, type Reader, unreadable, type ValuesOf } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { type Asset, assetForward, type AssetForward, type Settlement } from "../../../core/market/assets/asset";
import {
  ATM_TYPES,
  atmStrike,
  type AtmType,
  type CurrencyPair,
  DELTA_TYPES,
  type DeltaType,
  marketDeltaType,
  marketPremiumType,
  pipOf,
  PREMIUM_TYPES,
  type PremiumType,
  strikeOfDelta,
} from "../../../core/market/assets/fx";
import type { Market } from "../../../core/market/market";
import type { Side } from "../../../core/market/quoting/strike";
import type { Day } from "../../../core/time/day";
import { inYears, type Timeline, type When } from "../../../core/time/timeline";
import { sharedDay } from "../../curves/readers/curve-history";
import { calendarFields, conventionFields, withConventions } from "../../shared/conventions";
import { requireSameDate } from "./dividends";
import { ASSET_STRIKES, levelOf, parseDelta, type StrikeName } from "./levels";

const PAIR = /^([a-z]{3}) ?[-/.]? ?([a-z]{3})$/i;
const pair: Reader<CurrencyPair> = {
  accepts: "a currency pair, such as EURUSD or USD/JPY",
  recognises: (word) => PAIR.test(word) && /USD|EUR|GBP|JPY|CHF|AUD/.test(word),
  read(cell) {
    const [, foreign, domestic] = PAIR.exec(String(cell).toUpperCase()) ?? [];
    if (foreign === domestic) throw unreadable(cell, pair.accepts);
    return { foreign, domestic };
  },
};

/** Spot and forward are values of two options, so neither may stand alone. */
const named = <T>(reader: Reader<T>): Reader<T> => ({ ...reader, recognises: undefined });

export const pairFields = {
  pair: optionalField(pair, "Foreign currency first. It sets deltaType to the market's, and the size of a pip."),
  ...calendarFields,
  spotLag: conventionFields.spotLag,
};

export const fxFields = {
  deltaType: optionalField(
    choice(DELTA_TYPES, { "spot-pa": ["spot premium-adjusted"], "forward-pa": ["forward premium-adjusted"] }),
    "The convention of deltas; pa is premium-adjusted. By default the pair's, or spot.",
  ),
  atm: optionalField(
    named(choice(ATM_TYPES, { "delta-neutral": ["DNS", "straddle"] })),
    "Which strike ATM means. By default delta-neutral: that of a straddle with no delta.",
  ),
  ...pairFields,
};

const premiumWord = choice([...PREMIUM_TYPES, "market"]);
/** A label loses its % sign, without which "% foreign" would not say which quotation it is. */
const premiumType: Reader<PremiumType | "market"> = {
  ...premiumWord,
  read: (cell) =>
    premiumWord.read(typeof cell === "string" ? cell.replace(/^(?:%|pct|percent)\W*(\w+)$/i, "$1-share") : cell),
};

export const premiumFields = {
  premium: optionalField(
    premiumType,
    "How the price is quoted: in domestic units per foreign unit (the default); in pips; as a decimal share of the " +
      "foreign or the domestic notional; in foreign units per domestic unit; or as the pair's market does.",
  ),
  pip: optionalField(
    quantity({ noun: "a pip", example: "0.0001", min: 1e-12, max: 1e6 }),
    "For premium=pips: 0.0001, or 0.01 for a pair priced in yen.",
  ),
};

/** A currency at one expiry, with the conventions in force there. */
export interface FxExpiry extends AssetForward {
  readonly settlement: Settlement;
  readonly deltaType: DeltaType;
  readonly atm: AtmType;
}

export interface FxMarket {
  readonly asset: Asset;
  readonly timeline: Timeline;
  /** The day that a history of volatilities is matched to. */
  readonly today: Day | undefined;
  at(expiry: When): FxExpiry;
}

/** Dates follow the domestic curve, or the foreign one if only that has them. */
export function fxMarket(
  domestic: Market,
  foreign: Market,
  spot: number,
  options: ValuesOf<typeof fxFields>,
): FxMarket {
  const today = domestic.timeline.valuationDate;
  at("foreignCurve", () => requireSameDate(foreign.timeline.valuationDate, today));
  const dated = today === undefined && foreign.timeline.valuationDate !== undefined ? foreign : domestic;
  const { timeline } = at("options", () => withConventions(dated, options));
  const asset = { spot, discount: domestic.curves.discount, income: foreign.curves.discount };
  const spotTime = timeline.timeOf(timeline.spotAfter(timeline.fromToday(inYears(0))));
  return {
    asset,
    timeline,
    today: sharedDay({ domesticCurve: domestic, foreignCurve: foreign }),
    at(when) {
      const expiry = timeline.time(when);
      const delivery =
        timeline.conventions.spotLag === 0 ? expiry : timeline.timeOf(timeline.spotAfter(timeline.fromToday(when)));
      const settlement = { spotTime: timeline.conventions.spotLag === 0 ? 0 : spotTime, delivery };
      const deltaType = options.deltaType ?? (options.pair ? marketDeltaType(options.pair, expiry) : "spot");
      return { ...assetForward(asset, expiry, settlement), settlement, deltaType, atm: options.atm ?? "delta-neutral" };
    },
  };
}

/** @param side That of a delta which names none. */
export function fxStrike(name: StrikeName, expiry: FxExpiry, vol: number, side: Side = 1): number {
  if (name.kind === "atm") return atmStrike(expiry, vol, expiry.atm, expiry.deltaType);
  if (name.kind !== "delta") return levelOf(name, expiry);
  if (!(vol * expiry.expiry > 0))
    throw new BadInput("gives no strike when no time or no volatility is left. Enter an expiry and a vol above 0.");
  return strikeOfDelta(expiry, (name.side ?? side) * name.size, vol, expiry.deltaType);
}

export function needsVol({ kind }: StrikeName, { atm }: FxExpiry): boolean {
  return kind === "delta" || (kind === "atm" && atm === "delta-neutral");
}

export function premiumTerms(
  options: ValuesOf<typeof premiumFields> & { readonly pair?: CurrencyPair; readonly notional: number },
): { type: PremiumType; pip: number } {
  const { premium = "domestic-per-foreign", pair: given, pip, notional } = options;
  if (premium === "market" && !given)
    throw new BadInput("needs a pair for market. Add one, as in pair=EURUSD.", "options", "premium");
  const type = premium === "market" ? marketPremiumType(given!) : premium;
  if (pip !== undefined && type !== "pips")
    throw new BadInput("is only for premium=pips. Leave it out.", "options", "pip");
  if (Math.abs(notional) !== 1 && type !== "domestic-per-foreign" && type !== "foreign-share")
    throw new BadInput(
      `means nothing to a quotation in ${type}. Leave premium out for domestic cash, or set it to foreign-share for foreign cash.`,
      "options",
      "notional",
    );
  return { type, pip: pip ?? pipOf(given) };
}

const deltaSize = quantity({
  noun: "a delta",
  example: "0.25, -0.25, 25C, 25P or ATM",
  min: -100,
  max: 100,
  bareAtMost: 1,
  zero: "blank",
});

/** Above 0 for a call, and below for a put. */
export const signedDelta: Reader<StrikeName> = {
  accepts: deltaSize.accepts,
  read(cell) {
    const name = typeof cell === "string" && /^atmf?$/i.test(cell) ? ASSET_STRIKES.fx.read(cell) : parseDelta(cell);
    if (name?.kind === "delta" && !name.side)
      throw new BadInput(
        `${quoted(cell)} has no side. Enter ${figure(100 * name.size)}C for a call, or ${figure(100 * name.size)}P for a put.`,
      );
    if (name) return name;
    const delta = deltaSize.read(cell);
    if (delta === 0) throw unreadable(cell, deltaSize.accepts);
    return { text: delta, kind: "delta", size: Math.abs(delta), side: delta > 0 ? 1 : -1 };
  },
};
