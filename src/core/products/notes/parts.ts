// A coupon as a sum of parts that each depend on the rates of one date. Only simulation values any other.

import { SAME_TIME } from "../../time/timeline";
import { constantIn, type Formula, inputsOf, summands } from "../formula/formula";
import { compounds, couponsOf, isReading, type Note, type NoteCoupon, type RateReading } from "./note";

export type SimpleReading = Extract<RateReading, { kind: "simple" }>;

/** `weight` times a formula of the rates at `time`, which is added to its coupon's rate. */
export interface CouponPart {
  readonly coupon: NoteCoupon;
  readonly time: number;
  readonly weight: number;
  readonly formula: Formula<RateReading>;
}

export interface SplitCoupon {
  readonly level: number;
  /** Multiples of rates over the coupon's own period, which need no model. */
  readonly floating: readonly { readonly weight: number; readonly reading: SimpleReading }[];
  readonly parts: readonly CouponPart[];
}

/** Undefined for a coupon that depends on the path of rates. */
export function splitCoupon(coupon: NoteCoupon): SplitCoupon | undefined {
  let level = 0;
  const floating: SplitCoupon["floating"][number][] = [];
  const parts: CouponPart[] = [];
  const isAdded = (weight: number, formula: Formula<RateReading>): boolean => {
    const [first, ...others] = inputsOf(formula);
    parts.push({ coupon, time: first.time, weight, formula });
    return others.every((one) => Math.abs(one.time - first.time) < SAME_TIME && compounds(one) === compounds(first));
  };
  for (const { weight, formula } of summands(coupon.rate)) {
    const inputs = inputsOf(formula);
    const lone = formula.length === 1 ? inputs.at(0) : undefined;
    if (inputs.length === 0) level += weight * constantIn(formula)!;
    else if (lone?.kind === "simple" && lone.isNatural) floating.push({ weight, reading: lone });
    else if (lone?.kind === "range") {
      level += weight * lone.known;
      if (!lone.days.every((day) => isAdded(weight * lone.weight, day))) return undefined;
    } else if (!inputs.every(isReading) || !isAdded(weight, formula as Formula<RateReading>)) return undefined;
  }
  return { level, floating, parts };
}

export type SplitNote = ReadonlyMap<NoteCoupon, SplitCoupon>;

/** Undefined for a note with memory. */
export function splitNote(note: Note): SplitNote | undefined {
  const splits = couponsOf(note).map((coupon) => [coupon, splitCoupon(coupon)] as const);
  return note.target === undefined && splits.every(([, split]) => split) ? (new Map(splits) as SplitNote) : undefined;
}

export function partsIn(split: SplitNote): CouponPart[] {
  return [...split.values()].flatMap(({ parts }) => parts);
}
