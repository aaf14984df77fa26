import type { Side, Strike } from "../market/quoting/strike";
import type { ConventionChoices, RateIndex } from "../time/conventions";
import type { DayCount } from "../time/day-count";
import type { When } from "../time/timeline";
import type { Compiled } from "./compile";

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
  /** Words of the Side column that belong to another type. */
  readonly contradictions?: readonly string[];
  /** What its first date is. An issue may be left out, an expiry may not, and a start is spot by default. */
  readonly start: "start" | "expiry" | "issue";
  readonly strike: "rate" | "price" | "none";
  /** Those of the trade, or of the swap that it is an option on. */
  readonly legs: "none" | "fixed" | "floating" | "both";
  readonly isOnePeriod?: boolean;
  /** Whether it may have several exercises, and so needs a mean reversion. */
  readonly isBermudan?: boolean;
  readonly takes?: readonly ("spread" | "firstCall" | "firstPeriod")[];
}

export const PAYER_OR_RECEIVER = { payer: 1, receiver: -1 } as const;

export type DateRules = Pick<
  ConventionChoices,
  "calendar" | "roll" | "stub" | "endOfMonth" | "paymentLag" | "spotLag"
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
  /** The start of an option's swap, if it is given beside the expiry. It must be the one that follows from that. */
  readonly effective?: When;
  /** A cancellable swap cannot be cancelled before this, which is counted from today. */
  readonly firstCall?: When;
  /** Whether a cap or a floor has its first period. */
  readonly firstPeriod?: boolean;
  /** The floating rate, if the trade names it or is an OIS. */
  readonly index?: RateIndex;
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
  /** Over a swap's floating rate. */
  readonly spread?: number;
  readonly fixing?: number;
  readonly nextFixing?: number;
}

/** A trade in model years, free of any curve. It is worth `notional` times its compiled product. */
export interface Trade extends Position, Compiled {}

/** Trades that are resolved only when asked for, so that a large book need never be held whole. */
export interface Book {
  readonly size: number;
  trade(index: number): Trade;
  /** How a refusal names the trade: the argument, then its row and Id. */
  within<T>(index: number, action: () => T): T;
}
