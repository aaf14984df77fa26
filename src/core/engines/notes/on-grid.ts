// A note with no memory, in a Gaussian model. What comes before the first call is a sum of Europeans. The rest is stepped
// back on the grid: each call's periods apart from the earlier ones, whose rates may be read after its notice.

import { fineness, noteMethod } from "../../audit";
import { at, BadInput } from "../../errors";
import { covarianceOf } from "../../models/gaussian/factors";
import type { GaussianModel } from "../../models/gaussian/model";
import { addScaled } from "../../math/vectors";
import { type CashFlows, FlowList, payment } from "../../products/flow-options";
import {
  type Formula,
  inputsOf,
  isCurved,
  numeral,
  operation,
  variable,
  withInputs,
} from "../../products/formula/formula";
import { compounds, type Note, noteHorizon, type RateReading } from "../../products/notes/note";
import { type CouponPart, partsIn, type SimpleReading, type SplitNote } from "../../products/notes/parts";
import type { Task } from "../../task";
import { SAME_TIME } from "../../time/timeline";
import { FIRST_FRAME, framesAt, type GridFrame } from "../grid/frame";
import { GridStates, stepBack } from "../grid/grid";
import { meanOnNodes, mendedValues } from "../grid/mending";
import {
  addPlainCoupon,
  addPrincipal,
  callPayment,
  couponSize,
  curvesOfReading,
  forwardReading,
  legsValue,
  type NoteDetail,
  type NoteOutcome,
  type NoteSetting,
  periodLegs,
  type PeriodLegs,
  readingFlows,
  readingIn,
  uncalledOutcome,
} from "./setting";

/** In standard deviations. A range's daily steps would otherwise ask for far more nodes than their small payments need. */
const RANGE_SPACING = { line: 0.04, plane: 0.16 };
/** A note with more dates than this for each period has a range. */
const DATES_A_PERIOD = 12;
/** Nodes × dates × periods: a minute or two. */
const MOST_NODE_STEPS = 1e9;
/** Per unit of notional. Nobody calls for less, or the grid's own error would decide on a floater that is worth par. */
const NO_GAIN = 1e-9;

/** When the grid reads a part. An overnight rate has gained all its variance a third of the way through its period. */
function readTime({ time, formula }: CouponPart): number {
  const [reading] = inputsOf(formula);
  if (!compounds(reading)) return time;
  const { start, end } = (reading as SimpleReading).period;
  return Math.max(start, 0) + (end - Math.max(start, 0)) / 3;
}

/** The parts and the calls of one date. */
interface NoteStage {
  readonly time: number;
  readonly parts: { readonly part: CouponPart; readonly period: number }[];
  /** From the last to the first. */
  readonly calls: number[];
}

/** Values at the nodes, by the number of a call or a period. */
type Layers = Map<number, Float64Array>;

export class NoteGrid {
  private readonly horizon: number;
  private readonly refinement: number;
  private readonly read = new Map<RateReading, Float64Array>();

  constructor(
    private readonly note: Note,
    private readonly split: SplitNote,
    private readonly setting: NoteSetting,
    private readonly model: GaussianModel,
    refinement = 1,
  ) {
    noteMethod("backward integration on a grid", "on a grid");
    this.horizon = noteHorizon(note);
    this.refinement = refinement * fineness() * (partsIn(split).some(({ formula }) => isCurved(formula)) ? 2 : 1);
  }

  /** The first `count` periods, if the trade is never called. */
  legs(count?: number): Task<PeriodLegs[]> {
    const { model, horizon, refinement } = this;
    const meanOf = (part: CouponPart): number => {
      const [frame] = framesAt(model, [readTime(part)], horizon, refinement);
      const states = new GridStates(model, frame.size);
      this.moveTo(states, frame);
      const values = mendedValues(this.worthOf(states, part, 1), frame.u.count, frame.v.count, states.borrow());
      const mean = meanOnNodes(values, frame.u, frame.v);
      states.release();
      const { discount } = model.curves;
      return (mean * discount.discount(frame.time)) / discount.discount(part.coupon.payment);
    };
    return periodLegs(this.note, this.split, this.setting, meanOf, count);
  }

  *outcome(detail: NoteDetail): Task<NoteOutcome> {
    const { calls, periods } = this.note;
    if (calls.length === 0) return uncalledOutcome(this.note, yield* this.legs());
    const sure = calls[0].after + 1;
    const legs = yield* this.legs(detail === "price" ? sure : undefined);
    const { held, values, chances } = yield* this.backward(detail);
    const price = legsValue(legs.slice(0, sure)) + held.get(-1)![0];
    if (detail === "price") return { price, error: 0 };
    if (detail === "figures") return { price, error: 0, legs, life: periods.at(-1)!.coupon.end + chances.get(-1)![0] };
    return {
      price,
      error: 0,
      legs,
      values: legs.map((leg, i) => (i < sure ? legsValue([leg]) : 0) + (values.get(i)?.[0] ?? 0)),
      chances: legs.map((_, i) => Math.min(Math.max(chances.get(i)?.[0] ?? 0, 0), 1)),
    };
  }

  private moveTo(states: GridStates, frame: GridFrame): void {
    states.moveTo(frame);
    this.read.clear();
  }

  /** The value of `size` times the part's formula, paid with its coupon. */
  private worthOf(states: GridStates, { formula, coupon }: CouponPart, size: number): Formula<Float64Array> {
    const rate = withInputs(formula, (reading) => {
      if (!this.read.has(reading))
        this.read.set(
          reading,
          compounds(reading)
            ? this.compounded(states, reading as SimpleReading)
            : readingIn(states, reading, readingFlows(this.setting, reading)),
        );
      return this.read.get(reading)!;
    });
    return operation("*", rate, variable(states.worth(payment(coupon.payment, size))));
  }

  /** The growth over the period is lognormal. So is a power of the bond to its end, which is given that mean and variance. */
  private compounded(states: GridStates, reading: SimpleReading): Float64Array {
    const { model, setting } = this;
    const { accrual, end, start } = reading.period;
    const { time, size } = states;
    const variance = model.compoundingVarianceFrom(0, Math.max(start, 0), end);
    const own = covarianceOf(model.covariance(0, time), model.loadings(time, end));
    const power = own > 0 ? Math.sqrt(variance / own) : 0;
    const { discount } = model.curves;
    const rates = states.worth(payment(end, discount.discount(time) / discount.discount(end)));
    const { projection } = curvesOfReading(setting, reading);
    const growth =
      (1 + (reading.period.earned ?? 0)) * (projection.discount(Math.max(start, 0)) / projection.discount(end));
    const forward = forwardReading(setting, reading);
    for (let i = 0; i < size; i++)
      rates[i] =
        forward + (growth * Math.expm1(power * (own / 2 - Math.log(rates[i])) - (power * power * own) / 2)) / accrual;
    return rates;
  }

  private stages(): NoteStage[] {
    const { periods, calls } = this.note;
    const events: NoteStage[] = calls.map(({ time }, call) => ({ time, parts: [], calls: [call] }));
    periods.forEach(({ coupon, funding }, period) => {
      if (period <= calls[0].after) return;
      for (const one of [coupon, ...funding])
        for (const part of this.split.get(one)!.parts)
          events.push({ time: readTime(part), parts: [{ part, period }], calls: [] });
    });
    const stages: NoteStage[] = [];
    for (const event of events.sort((first, second) => first.time - second.time)) {
      const last = stages.at(-1);
      if (!last || event.time > last.time + SAME_TIME) stages.push(event);
      else {
        last.parts.push(...event.parts);
        last.calls.unshift(...event.calls);
      }
    }
    return stages;
  }

  /** Of the periods from `from` up to `to`: all but their parts. */
  private plainFlows(from: number, to: number): CashFlows {
    const { note, setting, split } = this;
    const flows = new FlowList();
    for (let period = from; period < to; period++) {
      const { coupon, funding } = note.periods[period];
      for (const one of [coupon, ...funding]) addPlainCoupon(flows, setting, one, split.get(one)!);
      addPrincipal(flows, setting, note, period);
    }
    return flows;
  }

  /**
   * `held` is by the last call that can cancel it, and −1 once none can. `values` and `chances` are by period. For the
   * figures, `chances` has only −1: the time by which calls shorten the trade.
   */
  private *backward(detail: NoteDetail): Task<Record<"held" | "values" | "chances", Layers>> {
    const { note, model, setting } = this;
    const { periods, calls } = note;
    const stages = this.stages();
    const times = stages.map(({ time }) => time);
    const isDaily = stages.length > DATES_A_PERIOD * periods.length;
    const spacing = model.pieces.some(({ eta }) => eta !== 0) ? RANGE_SPACING.plane : RANGE_SPACING.line;
    const frames = framesAt(model, times, this.horizon, this.refinement, isDaily ? spacing : 0);
    const capacity = frames.reduce((most, { size }) => Math.max(most, size), 1);
    if (detail === "periods" && capacity * frames.length * periods.length > MOST_NODE_STEPS)
      throw new BadInput("has too many dates and periods to follow each on the grid. Add method=simulation.");
    const states = new GridStates(model, capacity);
    const [held, values, chances] = [0, 1, 2].map((): Layers => new Map());
    const layer = (layers: Layers, key: number): Float64Array =>
      layers.get(key) ?? layers.set(key, new Float64Array(capacity)).get(key)!;
    const callOver = periods.map((_, period) => calls.findLastIndex(({ after }) => after < period));
    let spare: Float64Array = new Float64Array(capacity);
    const [mended, goesOn] = [states.borrow(), states.borrow()];

    const decide = (call: number, frame: GridFrame, own: { worth: Formula<Float64Array>; period: number }[]): void => {
      const { size, u, v } = frame;
      const { after } = calls[call];
      const until = (calls.at(call + 1)?.after ?? periods.length - 1) + 1;
      const later = layer(held, call);
      held.delete(call);
      addScaled(later, 1, states.worth(this.plainFlows(after + 1, until)), size);
      const going = own.reduce((sum, { worth }) => operation("+", sum, worth), variable(later));
      const repaid = states.worth(callPayment(setting, note, periods[after]));
      const best = operation(note.isHolderCall ? "MAX" : "MIN", going, variable(repaid));
      addScaled(layer(held, call - 1), 1, mendedValues(best, u.count, v.count, mended), size);
      if (detail === "price") return;

      const gain = operation("-", going, variable(repaid));
      const test = note.isHolderCall
        ? operation(">=", gain, numeral(-NO_GAIN))
        : operation("<=", gain, numeral(NO_GAIN));
      mendedValues(test, u.count, v.count, goesOn);
      const [key, prize] =
        detail === "figures" ? [-1, periods[after].coupon.end - periods.at(-1)!.coupon.end] : [after, 1];
      for (const chance of chances.values()) for (let i = 0; i < size; i++) chance[i] *= goesOn[i];
      for (let i = 0, chance = layer(chances, key); i < size; i++) chance[i] += prize * (1 - goesOn[i]);
      if (detail === "figures") return;
      for (let period = after + 1; period < until; period++)
        addScaled(layer(values, period), 1, states.worth(this.plainFlows(period, period + 1), mended), size);
      for (const [period, value] of values) if (period > after) for (let i = 0; i < size; i++) value[i] *= goesOn[i];
      for (const { worth, period } of own)
        addScaled(
          layer(values, period),
          1,
          mendedValues(operation("IF", test, worth, numeral(0)), u.count, v.count, mended),
          size,
        );
      for (let i = 0, value = layer(values, after); i < size; i++) value[i] += repaid[i] * (1 - goesOn[i]);
    };

    for (let k = stages.length - 1; k >= -1; k--) {
      const frame = frames[k] ?? FIRST_FRAME;
      this.moveTo(states, frame);
      for (const layers of [held, values, chances])
        for (const [key, later] of layers) {
          stepBack(model, states, frames[k + 1], later, frame, spare, layers === chances);
          layers.set(key, spare);
          spare = later;
        }
      if (k < 0) break;
      const parts = stages[k].parts.map(({ part, period }) => ({
        worth: this.worthOf(states, part, part.weight * couponSize(setting, part.coupon)),
        period,
        key: part.coupon.key,
      }));
      for (const { worth, period, key } of parts) {
        if (stages[k].calls.includes(callOver[period])) continue;
        at(key, () => mendedValues(worth, frame.u.count, frame.v.count, mended));
        addScaled(layer(held, callOver[period]), 1, mended, frame.size);
        if (detail === "periods") addScaled(layer(values, period), 1, mended, frame.size);
      }
      for (const call of stages[k].calls) {
        const own = parts.filter(({ period }) => callOver[period] === call);
        at(own.at(0)?.key ?? "Coupon", () => decide(call, frame, own));
      }
      yield { fraction: 1 - k / stages.length };
    }
    states.release();
    return { held, values, chances };
  }
}
