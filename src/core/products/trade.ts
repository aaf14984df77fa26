import type { CurveNames } from "../market/market-data";
import type { VolType } from "../market/quoting/option";
import type { Side, Strike } from "../market/quoting/strike";
import type { ConventionChoices, RateIndex } from "../time/conventions";
import type { DayCount } from "../time/day-count";
import type { When } from "../time/timeline";
import type { Compiled } from "./compile";
import type { BarrierTerms, Feature, Features } from "./features";
import type { Product } from "./product";

/** What a trade keeps from its row to its value. */
export interface Position {
  readonly id: string;
  readonly type: string;
  /** Negative if sold. */
  readonly notional: number;
  readonly counterparty?: string;
  readonly nettingSet?: string;
}

/** Which terms a type of trade has. The reader of trades goes by this, and knows no type. */
export interface TradeShape {
  /** The words of the Side column, or the one side that it has. */
  readonly sides: Side | Readonly<Record<string, Side>>;
  /** The side of a row that names none, if it may name none. */
  readonly usualSide?: Side;
  /** Words of the Side column that belong to another type. */
  readonly contradictions?: readonly string[];
  /** What its first date is. An issue may be left out, an expiry may not, and a start is spot by default. */
  readonly start: "start" | "expiry" | "issue" | "contract" | "none";
  /** A level is a price of its underlying, and an exchange rate may be left out. */
  readonly strike: "rate" | "price" | "futuresPrice" | "level" | "exchangeRate" | "formula" | "none";
  /** Those of the trade, or of the swap that it is an option on. */
  readonly legs: "none" | "fixed" | "floating" | "both";
  readonly isOnePeriod?: boolean;
  /** Whether it may have several exercises, and so needs a mean reversion. */
  readonly isBermudan?: boolean;
  /** Every type also takes `collateral`. */
  readonly takes?: readonly (Feature | "firstPeriod")[];
  /** Whether it needs what only a table of quotes has: a second index, a spot, a credit or a price index. */
  readonly needsMarket?: boolean;
  /** Whether its Index is a price index. */
  readonly isOnInflation?: boolean;
  /** Whether rows that share an Id are one trade. */
  readonly joinsRows?: boolean;
}

export const PAYER_OR_RECEIVER = { payer: 1, receiver: -1 } as const;

export type DateRules = Pick<
  ConventionChoices,
  "calendar" | "roll" | "rollDay" | "stub" | "endOfMonth" | "paymentLag" | "spotLag"
> & {
  /** A lag that is a bare 0, which may be an empty cell. */
  readonly doubtfulLags?: readonly ("paymentLag" | "spotLag")[];
};

/** A trade as it was booked, before any calendar or curve. */
export interface TradeTerms extends Position {
  readonly shape: TradeShape;
  /** 1 for a payer, a cap or a call, and for a bond. */
  readonly side: Side;
  /** Counted from spot. For a swaption, a Bermudan or a bond option it is the (first) expiry, counted from today. */
  readonly start: When;
  /** The second of a Start and an Expiry: the start of an option's swap, or a cancellable swap's first call. */
  readonly effective?: When;

  /** Whether a cap or a floor has its first period. */
  readonly firstPeriod?: boolean;
  /** The floating rate, if the trade names it or is an OIS. */
  readonly index?: RateIndex;
  /** Its Index as it was typed, which only a market may know. */
  readonly indexName?: string;
  readonly currency?: string;
  /** Its own calendar, roll, stub and lags, if it has any. */
  readonly dateRules?: DateRules;
  /** A length from the start, or the last date. At least one of this and `maturity` is there. */
  readonly tenor?: When;
  /** The end, counted as the start is. */
  readonly maturity?: When;
  /** The fixed rate, the coupon, or the price at which a bond option is struck. */
  readonly strike: Strike;
  /** Months per period of the fixed leg, or of the only leg. */
  readonly frequency?: number;
  readonly dayCount?: DayCount;
  readonly floatFrequency?: number;
  readonly floatDayCount?: DayCount;

  readonly fixing?: number;
  readonly nextFixing?: number;
  readonly features: Features;
  /** The other rows of a trade that has several. */
  readonly otherRows?: readonly TradeTerms[];
}

/** What one set of curves values. Its amounts are in `on.currency`. */
export interface TradePart extends Compiled {
  readonly on: CurveNames;
  /** What it was compiled from. */
  readonly product: Product;
  /** The trade's own volatility, in place of the market's. */
  readonly vol?: { readonly level: number; readonly type: VolType | undefined };
}

/** A trade in model years, free of any curve. It is worth `notional` times its parts. */
export interface Trade extends Position {
  readonly parts: readonly TradePart[];
  /** The strike or the spread at which it is at the money on the market that it was resolved on, if it has one. */
  readonly parRate?: () => number;
  /** The strike that ATM came to. */
  readonly struck?: number;
  /** Its barrier as this market leaves it, for a later one. */
  readonly struckBarrier?: BarrierTerms;
}

/** Trades that are resolved only when asked for, so that a large book need never be held whole. */
export interface Book {
  readonly size: number;
  trade(index: number): Trade;
  /** How a refusal names the trade: the argument, then its row and Id. */
  within<T>(index: number, action: () => T): T;
}
