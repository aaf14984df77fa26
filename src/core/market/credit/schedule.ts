import type { Curve } from "../curves/curve";
import type { Periods } from "../../time/periods";

/**
 * The dates of a CDS or a tranche, in model years. Protection runs from 0 to the last period's end. A period's premium
 * is earned evenly from its start, which for the first may lie before 0, to its end.
 */
export interface CreditSchedule extends Periods {
  /** The accrual that the seller hands back at the outset, which makes the annuity clean. */
  readonly rebate: number;
  /** When the rebate and any upfront are paid. */
  readonly settlement: number;
  /** Years added to the time accrued at a CDS's default: half a day in the ISDA model. */
  readonly defaultOffset: number;
}

/** Present values. The par spread is protection / annuity. */
export interface Legs {
  readonly protection: number;
  /** The clean value of a running premium of 1 a year. */
  readonly annuity: number;
}

export function parSpread({ protection, annuity }: Legs): number {
  return protection / annuity;
}

export function maturityOf({ ends }: CreditSchedule): number {
  return ends[ends.length - 1];
}

export function rebateValue(discount: Curve, { rebate, settlement }: CreditSchedule): number {
  return rebate * discount.discount(settlement);
}

/** The rising, distinct times among `candidates` that lie between 0 and `end`, and then `end`. */
export function breaksUpTo(end: number, ...candidates: ArrayLike<number>[]): number[] {
  let breaks = [end];
  for (const times of candidates) if (times.length > 0) breaks = merged(breaks, times);
  return breaks;
}

/** `breaks` with those of `times` that lie between 0 and its last. Times that already rise need no sort. */
function merged(breaks: number[], times: ArrayLike<number>): number[] {
  for (let i = 1; i < times.length; i++)
    if (times[i] < times[i - 1]) return merged(breaks, Float64Array.from(times).sort());
  if (times[0] >= breaks[breaks.length - 1]) return breaks;
  // Sized at once, as growing it would cost more than the merge.
  const all = new Array<number>(breaks.length + times.length);
  let size = 0;
  let next = 0;
  let last = 0;
  for (let i = 0; i < breaks.length; i++) {
    for (; next < times.length && times[next] < breaks[i]; next++)
      if (times[next] > last) all[size++] = last = times[next];
    all[size++] = last = breaks[i];
  }
  all.length = size;
  return all;
}
