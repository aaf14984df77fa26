// A note's flows on simulated paths of any model. Each is valued as soon as it is known, and discounted to today.

import type { RandomStream } from "../../math/random";
import type { RateModel } from "../../models/rate-model";
import { type CashFlows, FlowList, payment } from "../../products/flow-options";
import type { Note, NoteCoupon } from "../../products/notes/note";
import { splitCoupon } from "../../products/notes/parts";
import type { Task } from "../../task";
import { SAME_TIME } from "../../time/timeline";
import { type Batch, couponRatesOn, CouponReadings, cutToTarget, remembers } from "./coupon-readings";
import { addPlainCoupon, addPrincipal, callPayment, type NoteSetting } from "./setting";

/** One period on each path, if the trade is never called. */
export interface PeriodPaths {
  /** 1 where no target has ended the trade before it. */
  readonly alive: Float64Array;
  readonly rate: Float64Array;
  /** Today's value of 1 paid with its coupon. */
  readonly unit: Float64Array;
  readonly coupon: Float64Array;
  readonly funding: Float64Array;
}

export interface CallPaths {
  /** Today's value of what the call repays. */
  readonly repaid: Float64Array;
  readonly discount: Float64Array;
  /** What the caller knows. */
  readonly variables: readonly Float64Array[];
}

export interface PathFlows {
  readonly periods: readonly PeriodPaths[];
  readonly calls: readonly CallPaths[];
}

const EVENTS_BETWEEN_YIELDS = 64;

function logarithms(values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = Math.log(values[i]);
  return values;
}

/**
 * Adds the coupon to a period that holds its principal, and clears the paths that have ended.
 * @param size What a rate of 1 pays.
 * @param after 0 where the target is met, which repays what is `outstanding`.
 */
function payCoupon(period: PeriodPaths, size: number, outstanding: number, after: Float64Array): void {
  const { alive, rate, unit, coupon, funding } = period;
  for (let i = 0; i < alive.length; i++)
    if (alive[i] === 0) coupon[i] = funding[i] = 0;
    else coupon[i] += unit[i] * (size * rate[i] + (after[i] === 0 ? outstanding : 0));
}

export class NotePaths extends CouponReadings {
  /** By period. `known` is when its coupon is, and the rest are keys of notes. */
  private readonly plans: { known: number; principal: CashFlows; plain: CashFlows; formulas: NoteCoupon[] }[] = [];
  private readonly callKeys: Record<"repaid" | "discount" | "long" | "short", object>[];

  constructor(
    private readonly note: Note,
    setting: NoteSetting,
    private readonly model: RateModel,
  ) {
    super(setting);
    const { periods, calls } = note;
    periods.forEach(({ coupon, funding, opens }, period) => {
      const known = this.watch(coupon, Math.max(opens, this.plans.at(-1)?.known ?? 0));
      const [plain, formulas] = [new FlowList(), [] as NoteCoupon[]];
      for (const one of funding) {
        const split = splitCoupon(one);
        if (split?.parts.length === 0) addPlainCoupon(plain, setting, one, split);
        else this.watch(formulas[formulas.push(one) - 1], opens);
      }
      const principal = addPrincipal(new FlowList(), setting, note, period);
      for (const flows of [principal, plain]) this.value(opens, flows, flows);
      this.plans.push({ known, principal, plain, formulas });
    });
    this.callKeys = calls.map(({ time, after }) => {
      const [long, short] = [periods.at(-1)!, periods[after + 1]].map(({ coupon }) => payment(coupon.payment));
      const [repaid, discount] = [callPayment(setting, note, periods[after]), payment(time)];
      for (const flows of [repaid, discount]) this.value(time, flows, flows);
      for (const bond of [long, short])
        this.events.push({ time, act: ({ paths, notes }) => notes.set(bond, logarithms(paths.worth(bond))) });
      return { repaid, discount, long, short };
    });
    this.events.sort((first, second) => first.time - second.time);
  }

  /** When its paths stop, in order. */
  get times(): number[] {
    return this.events.map(({ time }) => time);
  }

  *flows(size: number, random: RandomStream): Task<PathFlows> {
    const batch: Batch = { paths: this.model.paths(size), discounts: new Float64Array(size).fill(1), notes: new Map() };
    for (const [i, event] of this.events.entries()) {
      if (event.time >= batch.paths.time + SAME_TIME) {
        batch.paths.advance(event.time, random);
        batch.paths.discounts(batch.discounts);
      }
      event.act(batch);
      if (i % EVENTS_BETWEEN_YIELDS === 0) yield;
    }
    return this.paidOn(batch);
  }

  /** Notes all that the coupon reads, and the value of 1 paid with it. Returns when it is known. */
  private watch(coupon: NoteCoupon, earliest: number): number {
    const known = this.readAll(coupon, earliest);
    this.value(known, coupon, payment(coupon.payment, this.setting.credit(coupon.payment)));
    return known;
  }

  private paidOn({ paths: { size }, notes }: Batch): PathFlows {
    const { note, plans } = this;
    const filled = (value: number): Float64Array => new Float64Array(size).fill(value);
    let [alive, previous, paid] = [filled(1), filled(note.previous), filled(note.paid)];
    const rateOf = (coupon: NoteCoupon): Float64Array => couponRatesOn(coupon, notes, { previous, paid });
    const totals: Float64Array[] = [];
    const periods = note.periods.map(({ coupon: own, outstanding }, period): PeriodPaths => {
      const { principal, plain, formulas } = plans[period];
      const [rate, unit, coupon, funding] = [rateOf(own), notes.get(own)!, notes.get(principal)!, notes.get(plain)!];
      for (const one of formulas) {
        const [rates, units] = [rateOf(one), notes.get(one)!];
        for (let i = 0; i < size; i++) funding[i] += one.notional * one.accrual * rates[i] * units[i];
      }
      const { total, after } = cutToTarget(note, own.accrual, rate, paid, alive);
      const result = { alive, rate, unit, coupon, funding };
      payCoupon(result, own.notional * own.accrual, outstanding, after);
      [alive, previous, paid] = [after, rate, total];
      totals.push(total);
      return result;
    });
    const countsPaid = remembers(note, "PAID");
    const calls = note.calls.map(({ time }, call): CallPaths => {
      const { repaid, discount, long, short } = this.callKeys[call];
      const last = plans.findLastIndex(({ known }) => known < time + SAME_TIME);
      const memory = last < 0 ? [] : countsPaid ? [periods[last].rate, totals[last]] : [periods[last].rate];
      return {
        repaid: notes.get(repaid)!,
        discount: notes.get(discount)!,
        variables: [notes.get(long)!, notes.get(short)!, ...memory],
      };
    });
    return { periods, calls };
  }
}
