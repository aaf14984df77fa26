import type { CallableSwap } from "./callable";
import type { ConventionChoices, RateIndex } from "../time/conventions";
import type { DayCount } from "../time/day-count";
import type { When } from "../time/when";
import type { CapPeriod } from "../market/underlyings/caplets";
import type { CashFlow } from "../market/underlyings/cash-flows";
import type { Side, Strike } from "../market/quoting/strike";
import type { Swaption } from "../market/underlyings/swaption";

export const TRADE_TYPES = [
  "swap",
  "fra",
  "cap",
  "floor",
  "swaption",
  "bermudan",
  "cancellable",
  "bond",
  "zc",
  "zcoption",
] as const;
export type TradeType = (typeof TRADE_TYPES)[number];

/** What a trade keeps from its row to its value. */
export interface Position {
  readonly id: string;
  readonly type: TradeType;
  /** Negative if sold. */
  readonly notional: number;
  readonly counterparty?: string;
  readonly nettingSet?: string;
}

export type DateRules = Pick<
  ConventionChoices,
  "calendar" | "roll" | "stub" | "endOfMonth" | "paymentLag" | "spotLag"
> & {
  /** A lag that is a bare 0, which may be an empty cell. */
  readonly doubtfulLags?: readonly ("paymentLag" | "spotLag")[];
};

/** A trade as it was booked, before any calendar or curve. */
export interface TradeTerms extends Position {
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

interface Struck {
  readonly strike: number;
  readonly side: Side;
}

/** The periods of a cap (1) or floor (−1) that have yet to fix. */
export interface Caplets extends Struck {
  readonly kind: "caplets";
  readonly periods: readonly CapPeriod[];
}

/** Settled physically. */
export interface EuropeanSwaption extends Struck {
  readonly kind: "swaption";
  readonly swaption: Swaption;
}

/** Its exercises are those that are left, so the first need not be into the swap's first period. */
export interface BermudanSwaption {
  readonly kind: "bermudan";
  readonly swap: CallableSwap;
}

/** A call (1) or put (−1) on the bond that pays 1 at `maturity`. */
export interface BondOption extends Struck {
  readonly kind: "bondOption";
  readonly expiry: number;
  readonly maturity: number;
}

export type TradeOption = Caplets | EuropeanSwaption | BermudanSwaption | BondOption;

/**
 * A trade in model years, free of any curve. It is worth `notional` × (its flows + its option). So a cancellable swap
 * is the swap's flows with a Bermudan on the other side, and a seasoned cap has its fixed caplet among its flows.
 */
export interface Trade extends Position {
  /** What is still to be paid whatever the holder decides, in no order. */
  readonly flows: readonly CashFlow[];
  readonly option?: TradeOption;
}

/** Trades that are resolved only when asked for, so that a large book need never be held whole. */
export interface Book {
  readonly size: number;
  trade(index: number): Trade;
  /** How a refusal names the trade: the argument, then its row and Id. */
  within<T>(index: number, action: () => T): T;
}

export function allTrades(book: Book): Trade[] {
  return Array.from({ length: book.size }, (_, index) => book.trade(index));
}
