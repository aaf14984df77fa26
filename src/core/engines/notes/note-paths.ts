// A note's flows on simulated paths of any model. Each is valued as soon as it is known, and discounted to today.

import { at } from "../../errors";
import { RandomStream } from "../../math/random";
import type { DrawPlan } from "../../math/sobol";
import { addScaled } from "../../math/vectors";
import type { Paths, RateModel } from "../../models/rate-model";
import { type CashFlows, FlowList, payment } from "../../products/flow-options";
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
import { splitCoupon } from "../../products/notes/parts";
import type { Task } from "../../task";
import { SAME_TIME } from "../../time/timeline";
import { addPlainCoupon, addPrincipal, callPayment, type NoteSetting, readingFlows, readingIn } from "./setting";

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

/** Some paths on their way, and what has been noted on them, by what it is of. */
interface Batch {
  readonly paths: Paths;
  readonly discounts: Float64Array;
  readonly notes: Map<object, Float64Array>;
}

const EVENTS_BETWEEN_YIELDS = 64;

function logarithms(values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = Math.log(values[i]);
  return values;
}

class DrawCounter extends RandomStream {
  draws = 0;
  width = 0;

  override fillNormals(target: Float64Array): void {
    this.draws++;
    this.width = target.length;
    target.fill(0);
  }
}

export class NotePaths {
  private readonly events: { readonly time: number; act(batch: Batch): void }[] = [];
  /** By period. `known` is when its coupon is, and the rest are keys of notes. */
  private readonly plans: { known: number; principal: CashFlows; plain: CashFlows; formulas: NoteCoupon[] }[] = [];
  private readonly callKeys: Record<"repaid" | "discount" | "long" | "short", object>[];

  constructor(
    private readonly note: Note,
    private readonly setting: NoteSetting,
    private readonly model: RateModel,
  ) {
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

  /** How the model draws its normal variables along these dates, and how many dates there are. */
  drawPlan(): DrawPlan & { readonly dates: number } {
    const [paths, counter, times] = [this.model.paths(1), new DrawCounter(0), [0]];
    let dates = 0;
    for (const { time } of this.events) {
      const from = paths.time;
      if (time < from + SAME_TIME) continue;
      counter.draws = 0;
      paths.advance(time, counter);
      for (let draw = 1; draw <= counter.draws; draw++) times.push(from + ((time - from) * draw) / counter.draws);
      dates++;
    }
    return { times, width: counter.width, dates };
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

  /** Notes today's value of the flows, as seen at `time`. */
  private value(time: number, key: object, flows: CashFlows): void {
    this.events.push({
      time,
      act({ paths, discounts, notes }) {
        const values = flows.times.length > 0 ? paths.worth(flows) : new Float64Array(paths.size);
        for (let i = 0; i < paths.size; i++) values[i] *= discounts[i];
        notes.set(key, values);
      },
    });
  }

  /** Notes all that the coupon reads, and the value of 1 paid with it. Returns when it is known. */
  private watch(coupon: NoteCoupon, earliest: number): number {
    const times = inputsOf(coupon.rate).map((input) =>
      isReading(input) ? this.read(input) : input.kind === "range" ? this.count(input, coupon) : 0,
    );
    const known = Math.max(earliest, ...times);
    this.value(known, coupon, payment(coupon.payment, this.setting.credit(coupon.payment)));
    return known;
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
    this.events.push({
      time,
      act({ paths, discounts, notes }) {
        const [rates, bond, grown] = [paths.worth({ times: later, amounts }), paths.worth(bottom), notes.get(top)!];
        for (let i = 0; i < paths.size; i++) rates[i] = (rates[i] + grown[i] / discounts[i]) / bond[i];
        notes.set(reading, rates);
      },
    });
    return time;
  }

  private count(range: RangeShare, { key }: NoteCoupon): number {
    let last = 0;
    for (const day of range.days) {
      const readings = inputsOf(day);
      const time = Math.max(...readings.map((reading) => this.read(reading)));
      last = Math.max(last, time);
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
    return last;
  }

  private paidOn({ paths: { size }, notes }: Batch): PathFlows {
    const { note, plans } = this;
    const { target = Infinity } = note;
    const filled = (value: number): Float64Array => new Float64Array(size).fill(value);
    let [alive, previous, paid] = [filled(1), filled(note.previous), filled(note.paid)];
    const rateOf = ({ rate, key }: NoteCoupon): Float64Array => {
      const formula = withInputs(rate, (input) =>
        input.kind === "PREV" ? previous : input.kind === "PAID" ? paid : notes.get(input)!,
      );
      return at(key, () => formulaValues(formula, size));
    };
    const totals: Float64Array[] = [];
    const periods = note.periods.map(({ coupon: own, outstanding }, period): PeriodPaths => {
      const { principal, plain, formulas } = plans[period];
      const [rate, unit, coupon, funding] = [rateOf(own), notes.get(own)!, notes.get(principal)!, notes.get(plain)!];
      for (const one of formulas) {
        const [rates, units] = [rateOf(one), notes.get(one)!];
        for (let i = 0; i < size; i++) funding[i] += one.notional * one.accrual * rates[i] * units[i];
      }
      const [{ notional, accrual }, total, after] = [own, new Float64Array(size), new Float64Array(size)];
      for (let i = 0; i < size; i++) {
        const isMet = paid[i] + rate[i] * accrual >= target - TARGET_MET;
        if (isMet && alive[i] === 1) rate[i] = (target - paid[i]) / accrual;
        total[i] = paid[i] + rate[i] * accrual;
        after[i] = isMet ? 0 : alive[i];
        coupon[i] = alive[i] * (coupon[i] + unit[i] * (notional * accrual * rate[i] + (isMet ? outstanding : 0)));
        funding[i] *= alive[i];
      }
      const result = { alive, rate, unit, coupon, funding };
      [alive, previous, paid] = [after, rate, total];
      totals.push(total);
      return result;
    });
    const countsPaid =
      target < Infinity || note.periods.some(({ coupon }) => inputsOf(coupon.rate).some(({ kind }) => kind === "PAID"));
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
