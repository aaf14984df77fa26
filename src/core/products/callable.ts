import { at, BadInput } from "../errors";
import { risingDistinct } from "../lists";
import type { Curves } from "../market/curves/curve";
import type { SwapLegs } from "../market/underlyings/swap-rate";
import { calendarOf } from "../time/calendar";
import { advance } from "../time/schedule";
import { A_WEEK, isPast, type Point, SAME_TIME, type Tenor, tenorYears, type Timeline } from "../time/timeline";
import { type CallTerms, type StepTerms, type FloatingTerms, swapSteps, settledParRate } from "./features";
import {
  type CashFlows,
  type FlowOption,
  NO_FLOWS,
  parRate,
  swapFlows,
  type SwapSteps,
  type SwapTerms,
} from "./flow-options";
import type { Stage, StagedProduct } from "./stages";

/** A date on which the holder may enter, or cancel, the swap from its fixed period `period` on. */
export interface Exercise {
  readonly time: number;
  readonly period: number;
}

export interface CallableSwap extends SwapTerms {
  /** In order. */
  readonly exercises: readonly Exercise[];
}

/** When a period that starts at `start` is fixed, or today if that has just passed. */
export function fixingTime(timeline: Timeline, start: Point): number {
  return Math.max(timeline.timeOf(timeline.fixingBefore(start)), 0);
}

/** One exercise for each fixed period, as it fixes. A swaption's first one is its `expiry`, whatever day that is. */
export function regularExercises(timeline: Timeline, { fixed }: SwapLegs, expiry?: number): Exercise[] {
  return fixed.starts.map((_, period) => ({
    time:
      period === 0 && expiry !== undefined ? expiry : Math.max(fixingTime(timeline, fixed.points[period]), expiry ?? 0),
    period,
  }));
}

/** Exercises on the given days, each into the periods that start on that day or later. */
export function exercisesOn(timeline: Timeline, { fixed }: SwapLegs, points: readonly Point[]): Exercise[] {
  return risingDistinct(points).map((point) => {
    const time = timeline.timeOf(point);
    const period = fixed.starts.findIndex((start) => start > time - SAME_TIME);
    if (period >= 0) return { time: Math.min(time, fixed.starts[period]), period };
    const last = timeline.describe(fixed.points[fixed.starts.length - 1]);
    throw new BadInput(`${timeline.describe(point)} is after the last period starts, at ${last}. Leave it out.`);
  });
}

/** The model time that lies a notice before `start`. */
export function noticed(timeline: Timeline, start: Point, { months, weeks, days, saysBusiness }: Tenor): number {
  const before: Tenor = { kind: "tenor", months: -months, weeks: -weeks, days: -days, saysBusiness };
  if (timeline.valuationDate === undefined) return start + tenorYears(before);
  const { calendar, holidays } = timeline.conventions;
  return timeline.timeOf(
    advance(start, before, { calendar: calendarOf(calendar, holidays), roll: "preceding", endOfMonth: false }),
  );
}

/**
 * The exercises that the terms leave, of the `regular` ones. One whose notice has passed is no longer open.
 * @param origin What a first call counts from: the start of a cancellable swap, or else today.
 */
export function chosenExercises(
  legs: SwapLegs,
  regular: readonly Exercise[],
  { firstCall, exercises, notice }: CallTerms,
  origin: "start" | "today" | "expiry",
): Exercise[] {
  const { timeline, fixed } = legs;
  if (exercises && firstCall)
    throw new BadInput("and First call both say when it can be exercised. Keep one.", "exercises");
  if (exercises?.length === 0) throw new BadInput("is empty. Give at least one date, or leave it out.", "exercises");
  let chosen = [...regular];
  if (exercises)
    chosen = at("exercises", () => {
      const points = exercises
        .filter((when) => when.kind !== "date" || !isPast(timeline, when))
        .map((when) => timeline.fromToday(when));
      return exercisesOn(timeline, legs, points).filter(({ time }) => time > -SAME_TIME);
    });
  if (firstCall && !isPast(timeline, firstCall)) {
    const place = origin === "expiry" ? origin : "firstCall";
    const point = at(place, () =>
      origin !== "start" || firstCall.kind === "date"
        ? timeline.fromToday(firstCall)
        : timeline.deposit(fixed.points[0], firstCall, "ACT/365F").points[1],
    );
    // A tenor such as 5Y, or the date of a coupon, names the exercise that falls the spot lag from it.
    const earliest = timeline.timeOf(point) - A_WEEK;
    if (fixed.starts.at(-1)! < earliest)
      throw new BadInput("leaves no period to cancel. Enter the first date on which it can be cancelled.", place);
    chosen = chosen.filter(({ period }) => fixed.starts[period] >= earliest);
  }
  if (!notice) return chosen;
  return chosen
    .map(({ period }) => ({ time: noticed(timeline, fixed.points[period], notice), period }))
    .filter(({ time }) => time > -SAME_TIME);
}

/** The swap's steps, and its par rate under them. */
export function steppedSwap(
  curves: () => Curves,
  legs: SwapLegs,
  terms: StepTerms & FloatingTerms,
): { at: (strike: number) => SwapSteps; parRate: () => number } {
  const at = (strike: number): SwapSteps => swapSteps(terms, legs.fixed.accruals, strike);
  return { at, parRate: () => settledParRate(terms, (strike) => parRate(curves(), { legs, ...at(strike) })) };
}

/** The European swaption of each exercise date. */
export function coterminals(curves: Curves, swap: CallableSwap): FlowOption[] {
  return swap.exercises.map(({ time, period }) => ({ expiry: time, flows: swapFlows(curves, swap, period) }));
}

function horizonOf({ legs }: SwapTerms): number {
  return legs.fixed.payments[legs.fixed.payments.length - 1];
}

/** The right to enter the rest of the swap, once. Stage i is exercise i. */
export function bermudan(curves: Curves, swap: CallableSwap): StagedProduct {
  const stages = coterminals(curves, swap).map(({ expiry, flows }): Stage => ({
    time: expiry,
    payoffs: (states) => ({ exercise: states.worth(flows) }),
  }));
  return { stages, horizon: horizonOf(swap) };
}

/** The swap, with the right to cancel the rest of it. Each stage pays the periods up to the next one's. */
export function cancellable(curves: Curves, swap: CallableSwap): StagedProduct {
  const rests = coterminals(curves, swap);
  const stage = (time: number, rest: CashFlows, next: number, mayCancel: boolean): Stage => ({
    time,
    payoffs(states) {
      const coupon = states.worth(rest);
      const later = states.worth(rests[next]?.flows ?? NO_FLOWS);
      for (let i = 0; i < states.size; i++) coupon[i] -= later[i];
      return { coupon, exercise: mayCancel ? later.fill(0) : undefined };
    },
  });
  const stages = rests.map(({ expiry, flows }, i) => stage(expiry, flows, i + 1, true));
  if (swap.exercises[0]?.period !== 0) stages.unshift(stage(0, swapFlows(curves, swap), 0, false));
  return { stages, horizon: horizonOf(swap) };
}
