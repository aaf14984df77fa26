// A term sheet in model years, free of any curve.

import type { RatePeriod } from "../../market/underlyings/caplets";
import type { SwapLegs } from "../../market/underlyings/swap-rate";
import type { Point } from "../../time/timeline";
import { type Formula, inputsOf } from "../formula/formula";
import type { FormulaKey } from "../formula/leg-formula";

/** A rate that has yet to be read. `name` is what a correlation calls it, and it is known at `time`. */
export type RateReading = { readonly name: string; readonly time: number } & (
  | {
      readonly kind: "simple";
      readonly period: RatePeriod;
      /** Set for another index than the trade's. */
      readonly other?: { readonly index: string; readonly projection: string };
      /** Whether it runs over its coupon's own period, and so needs no adjustment for convexity. */
      readonly isNatural: boolean;
    }
  | { readonly kind: "swap"; readonly legs: SwapLegs; readonly tenor: number }
  | { readonly kind: "zero"; readonly start: number; readonly tenor: number }
);

/** The share of a period's days that are in a range. */
export interface RangeShare {
  readonly kind: "range";
  /** That of the days which have passed. */
  readonly known: number;
  /** One day's. */
  readonly weight: number;
  /** For each day to come: 1 if it is in the range. */
  readonly days: readonly Formula<RateReading>[];
}

export type CouponInput = RateReading | RangeShare | { readonly kind: "PREV" } | { readonly kind: "PAID" };

export interface NoteCoupon {
  readonly key: FormulaKey;
  readonly rate: Formula<CouponInput>;
  /** Negative if the holder pays. */
  readonly notional: number;
  readonly accrual: number;
  readonly end: number;
  readonly payment: number;
}

export interface NotePeriod {
  /** Its place from the original start, from 0. */
  readonly index: number;
  readonly start: Point;
  readonly end: Point;
  /** When its rates are read in advance, or today if that has passed. */
  readonly opens: number;
  readonly coupon: NoteCoupon;
  readonly funding: readonly NoteCoupon[];
  /** The principal that is owed after it. A swap has none. */
  readonly outstanding: number;
  /** The principal that is paid with its coupon. */
  readonly repaid: number;
}

/** A decision, at `time`, to end the trade with the coupon of `periods[after]`. */
export interface NoteCall {
  readonly time: number;
  readonly after: number;
}

export interface Note {
  /** The coupon's schedule from the original start, against the index's floating leg. */
  readonly legs: SwapLegs;
  /** The notional of each of that schedule's periods, if it changes. */
  readonly shares?: readonly number[];
  /** Those that are unpaid. */
  readonly periods: readonly NotePeriod[];
  readonly isBond: boolean;
  /** In order. */
  readonly calls: readonly NoteCall[];
  readonly callPrice: number;
  readonly isHolderCall: boolean;
  readonly target?: number;
  /** PREV and PAID in the first of the periods. */
  readonly previous: number;
  readonly paid: number;
}

export function couponsOf({ periods }: Pick<Note, "periods">): NoteCoupon[] {
  return periods.flatMap(({ coupon, funding }) => [coupon, ...funding]);
}

export function isReading(input: CouponInput): input is RateReading {
  return "time" in input;
}

/** With those of each day of a range. */
export function readingsOf({ rate }: NoteCoupon): RateReading[] {
  return inputsOf(rate).flatMap((input) =>
    isReading(input) ? [input] : input.kind === "range" ? input.days.flatMap(inputsOf) : [],
  );
}

/** Whether it is an overnight rate, which compounds for a while before it is known. */
export function compounds(reading: RateReading): boolean {
  return reading.kind === "simple" && reading.time > Math.max(reading.period.start, 0);
}

/** The last date whose bond any of its rates or payments depends on. */
export function noteHorizon(note: Note): number {
  const endOf = (reading: RateReading): number => {
    if (reading.kind === "simple") return reading.period.end;
    return reading.kind === "swap" ? reading.legs.fixed.payments.at(-1)! : reading.start + reading.tenor;
  };
  return couponsOf(note).reduce(
    (last, coupon) =>
      readingsOf(coupon).reduce((most, one) => Math.max(most, endOf(one)), Math.max(last, coupon.payment)),
    0,
  );
}
