// A note along paths, date by date: what it owes so far, and with which period it has ended.

import {
  type Batch,
  type CouponMemory,
  couponRatesOn,
  CouponReadings,
  cutToTarget,
  remembers,
} from "../../engines/notes/coupon-readings";
import { addPrincipal, callPayment, couponSize, type NoteSetting } from "../../engines/notes/setting";
import type { Paths } from "../../models/rate-model";
import { FlowList, payment } from "../../products/flow-options";
import { inputsOf } from "../../products/formula/formula";
import { couponsOf, type Note, type NoteCoupon, noteHorizon } from "../../products/notes/note";
import { SAME_TIME } from "../../time/timeline";

/** The repayment on an early end counts as this much later than its period. */
export const ENDING = 0.5;

/** A payment whose amounts are known. It is made on the paths where the trade lasts for its period. */
export interface Owed {
  readonly period: number;
  readonly payment: number;
  readonly amounts: Float64Array;
}

export interface NoteProgress extends Batch {
  paths: Paths;
  /** How many events have passed. */
  passed: number;
  /** As each of the latest periods starts. */
  readonly memories: Map<number, CouponMemory>;
  /** 1 where no target has been met. */
  alive: Float64Array;
  /** The last period that each path pays, as far as is known. */
  readonly lasts: Float64Array;
  owed: Owed[];
}

export class NoteWalk extends CouponReadings<NoteProgress> {
  /** The number of the last period. */
  readonly final: number;
  readonly payments: readonly number[];
  readonly horizon: number;
  /** For each period: from when the trade may be known to end with it, and its last payment. */
  private readonly endings: readonly (readonly [known: number, paid: number])[];
  private readonly memory: readonly (keyof CouponMemory)[];

  constructor(
    readonly note: Note,
    setting: NoteSetting,
  ) {
    super(setting);
    const { periods, calls, target } = note;
    const payments: number[] = [];
    let known = 0;
    this.endings = periods.map(({ coupon, funding, opens }, period) => {
      const earliest = Math.max(opens, known);
      const { times, amounts } = addPrincipal(new FlowList(), setting, note, period);
      times.forEach((time, i) => this.owe(opens, period, time, ({ lasts }) => lasts.map(() => amounts[i])));
      for (const one of funding)
        this.owe(this.readAll(one, earliest), period, one.payment, ({ notes, memories }) =>
          this.amountsOf(one, couponRatesOn(one, notes, memories.get(period)!)),
        );
      known = this.readAll(coupon, earliest);
      this.events.push({ time: known, act: (progress) => this.settle(period, progress) });
      const own = [...times, coupon.payment, ...funding.map((one) => one.payment)];
      payments.push(...own);
      const call = calls.find(({ after }) => after === period)?.time ?? Infinity;
      return [Math.min(call, target === undefined ? Infinity : known), Math.max(...own)] as const;
    });
    this.events.sort((first, second) => first.time - second.time);
    [this.final, this.payments, this.horizon] = [periods.length - 1, payments, noteHorizon(note)];
    this.memory = (["previous", "paid"] as const).filter((name) => remembers(note, name === "paid" ? "PAID" : "PREV"));
  }

  /** When paths must stop. */
  get times(): number[] {
    return [...this.events, ...this.note.calls].map(({ time }) => time);
  }

  start(paths: Paths): NoteProgress {
    const filled = (value: number): Float64Array => new Float64Array(paths.size).fill(value);
    const memories = new Map([[0, { previous: filled(this.note.previous), paid: filled(this.note.paid) }]]);
    return {
      paths,
      discounts: filled(1),
      notes: new Map(),
      passed: 0,
      memories,
      alive: filled(1),
      lasts: filled(this.final),
      owed: [],
    };
  }

  /** Does all but the calls that falls due where the paths are. They must have stopped at each earlier time. */
  catchUp(progress: NoteProgress, paths: Paths): void {
    const { events } = this;
    progress.paths = paths;
    paths.discounts(progress.discounts);
    progress.owed = progress.owed.filter((one) => one.payment > paths.time - 2 * SAME_TIME);
    while (events[progress.passed]?.time < paths.time + SAME_TIME) events[progress.passed++].act(progress);
  }

  /** The last periods that a path may have at `time`, with something left to pay after `paidBy`. */
  lastsAt(time: number, paidBy: number): number[] {
    return this.endings.flatMap(([known, paid], period) =>
      period === this.final || (known < time + SAME_TIME && paid > paidBy) ? period : [],
    );
  }

  /** What the rest of the trade's value depends on. The level of rates comes first. */
  variables(progress: NoteProgress): Float64Array[] {
    const { paths, memories } = progress;
    const now = paths.time + SAME_TIME;
    const near = this.note.periods.find(({ coupon }) => coupon.payment > now)?.coupon.payment ?? this.horizon;
    const bonds = [this.horizon, near].map((time) => paths.worth(payment(Math.max(time, paths.time))).map(Math.log));
    const latest = memories.get(Math.max(...memories.keys()))!;
    const accruing = this.accruals.filter(({ from, until }) => from < now && until >= now);
    return [...bonds, ...this.memory.map((name) => latest[name]), ...accruing.map(({ soFar }) => soFar(progress))];
  }

  /** The value of what is known and unpaid, up to one last period, or else up to each path's own end. */
  owedValue({ paths, owed, lasts }: NoteProgress, paidBy: number, last?: number): Float64Array {
    const values = new Float64Array(paths.size);
    for (const { period, payment: time, amounts } of owed) {
      if (time <= paidBy || period > (last ?? Infinity)) continue;
      const bonds = paths.worth(payment(Math.max(time, paths.time)));
      for (let i = 0; i < values.length; i++) if (period <= lasts[i] + ENDING) values[i] += amounts[i] * bonds[i];
    }
    return values;
  }

  /** What a call at the end of a period repays, and when. */
  repayment(period: number): { readonly time: number; readonly amount: number } {
    const { times, amounts } = callPayment(this.setting, this.note, this.note.periods[period]);
    return { time: times[0], amount: amounts[0] };
  }

  private owe(time: number, period: number, paid: number, amountsIn: (progress: NoteProgress) => Float64Array): void {
    this.events.push({
      time,
      act: (progress) => progress.owed.push({ period, payment: paid, amounts: amountsIn(progress) }),
    });
  }

  private amountsOf(coupon: NoteCoupon, rates: Float64Array): Float64Array {
    const size = couponSize(this.setting, coupon);
    return rates.map((rate) => size * rate);
  }

  private settle(period: number, progress: NoteProgress): void {
    const { note, setting } = this;
    const { notes, memories, alive, lasts, owed } = progress;
    const { coupon, outstanding } = note.periods[period];
    const memory = memories.get(period)!;
    const rates = couponRatesOn(coupon, notes, memory);
    const { total, after } = cutToTarget(note, coupon.accrual, rates, memory.paid, alive);
    owed.push({ period, payment: coupon.payment, amounts: this.amountsOf(coupon, rates) });
    memories.set(period + 1, { previous: rates, paid: total }).delete(period - 2);
    for (const past of couponsOf({ periods: note.periods.slice(Math.max(period - 2, 0), Math.max(period - 1, 0)) }))
      for (const input of inputsOf(past.rate)) notes.delete(input);
    progress.alive = after;
    if (note.target === undefined) return;
    const repaid = new Float64Array(lasts.length);
    for (let i = 0; i < lasts.length; i++)
      if (after[i] === 0 && lasts[i] > period)
        [lasts[i], repaid[i]] = [period, outstanding * setting.credit(coupon.payment)];
    owed.push({ period: period + ENDING, payment: coupon.payment, amounts: repaid });
  }
}
