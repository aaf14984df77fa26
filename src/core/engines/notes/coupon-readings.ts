// What a note's coupons read along simulated paths, and the rates that they come to.

import { at } from "../../errors";
import { addScaled } from "../../math/vectors";
import type { Paths } from "../../models/rate-model";
import { type CashFlows, payment } from "../../products/flow-options";
import { formulaValues } from "../../products/formula/evaluation";
import { inputsOf, withInputs } from "../../products/formula/formula";
import { TARGET_MET } from "../../products/notes/booked-note";
import {
  compounds,
  isReading,
  type Note,
  type NoteCoupon,
  type RangeShare,
  type RateReading,
} from "../../products/notes/note";
import { multiplyInto } from "./path-regression";
import { type NoteSetting, readingFlows, readingIn } from "./setting";

/** Some paths on their way, and what has been noted on them, by what it is of. */
export interface Batch {
  readonly paths: Paths;
  readonly discounts: Float64Array;
  readonly notes: Map<object, Float64Array>;
}

/** An overnight rate or a range, which builds up from `from` until it is known. */
interface Accrual {
  readonly from: number;
  readonly until: number;
  readonly soFar: (batch: Batch) => Float64Array;
}

export class CouponReadings<State extends Batch = Batch> {
  /** To be sorted by time. Those of one time keep their order. */
  protected readonly events: { readonly time: number; act(batch: State): void }[] = [];
  protected readonly accruals: Accrual[] = [];

  constructor(protected readonly setting: NoteSetting) {}

  /** Notes all that the coupon reads. Returns when it is known, which is not before `earliest`. */
  protected readAll(coupon: NoteCoupon, earliest: number): number {
    const times = inputsOf(coupon.rate).map((input) =>
      isReading(input) ? this.read(input) : input.kind === "range" ? this.count(input, coupon) : 0,
    );
    return Math.max(earliest, ...times);
  }

  /** Notes today's value of the flows, as seen at `time`. */
  protected value(time: number, key: object, flows: CashFlows): void {
    const isNothing = flows.times.length === 0;
    this.events.push({
      time,
      act({ paths, discounts, notes }) {
        const values = isNothing ? new Float64Array(paths.size) : paths.worth(flows);
        if (!isNothing) multiplyInto(values, values, discounts);
        notes.set(key, values);
      },
    });
  }

  private read(reading: RateReading): number {
    const { time } = reading;
    const [top, bottom] = readingFlows(this.setting, reading);
    if (!compounds(reading)) {
      this.events.push({
        time,
        act: ({ paths, notes }) => notes.set(reading, readingIn(paths, reading, [top, bottom])),
      });
      return time;
    }
    // What stands at the period's start has grown at the short rate since.
    const [[from, ...later], [lent, ...amounts]] = [top.times, top.amounts];
    this.value(from, top, payment(from, lent));
    this.accruals.push({
      from,
      until: time,
      soFar: ({ notes, discounts }) => notes.get(top)!.map((lent, i) => lent / discounts[i]),
    });
    this.events.push({
      time,
      act({ paths, discounts, notes }) {
        const [rates, bond, grown] = [paths.worth({ times: later, amounts }), paths.worth(bottom), notes.get(top)!];
        for (let i = 0; i < paths.size; i++) rates[i] = (rates[i] + grown[i] / discounts[i]) / bond[i];
        notes.set(reading, rates).delete(top);
      },
    });
    return time;
  }

  private count(range: RangeShare, { key }: NoteCoupon): number {
    let [first, last] = [Infinity, 0];
    for (const day of range.days) {
      const readings = inputsOf(day);
      const time = Math.max(...readings.map((reading) => this.read(reading)));
      [first, last] = [Math.min(first, time), Math.max(last, time)];
      this.events.push({
        time,
        act({ paths: { size }, notes }) {
          if (!notes.has(range)) notes.set(range, new Float64Array(size).fill(range.known));
          const test = withInputs(day, (reading) => notes.get(reading)!);
          addScaled(
            notes.get(range)!,
            range.weight,
            at(key, () => formulaValues(test, size)),
            size,
          );
          for (const reading of readings) notes.delete(reading);
        },
      });
    }
    this.accruals.push({ from: first, until: last, soFar: ({ notes }) => notes.get(range)!.slice() });
    return last;
  }
}

/** PREV and PAID on each path. */
export type CouponMemory = Readonly<Record<"previous" | "paid", Float64Array>>;

export function couponRatesOn(
  { rate, key }: NoteCoupon,
  notes: Batch["notes"],
  { previous, paid }: CouponMemory,
): Float64Array {
  const formula = withInputs(rate, (input) =>
    input.kind === "PREV" ? previous : input.kind === "PAID" ? paid : notes.get(input)!,
  );
  return at(key, () => formulaValues(formula, paid.length));
}

/** Whether later flows depend on the last coupon's rate, or on the sum of all so far. */
export function remembers({ target, periods }: Note, name: "PREV" | "PAID"): boolean {
  if (name === "PAID" && target !== undefined) return true;
  return periods.some(({ coupon }) => inputsOf(coupon.rate).some(({ kind }) => kind === name));
}

/**
 * Cuts the `rates` that meet the note's target. Returns PAID after them, and 1 where the trade goes on.
 * @param alive 1 where no earlier coupon has met it.
 */
export function cutToTarget(
  { target = Infinity }: Note,
  accrual: number,
  rates: Float64Array,
  paid: Float64Array,
  alive: Float64Array,
): Record<"total" | "after", Float64Array> {
  const total = new Float64Array(paid.length);
  const after = alive.slice();
  for (let i = 0; i < total.length; i++) {
    const sum = (total[i] = paid[i] + rates[i] * accrual);
    if (!(sum >= target - TARGET_MET && alive[i] === 1)) continue;
    rates[i] = (target - paid[i]) / accrual;
    total[i] = paid[i] + rates[i] * accrual;
    after[i] = 0;
  }
  return { total, after };
}
