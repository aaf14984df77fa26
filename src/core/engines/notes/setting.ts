// What every engine needs of today's market, and the value of what needs no engine.

import { at } from "../../errors";
import type { Curve, Curves } from "../../market/curves/curve";
import { interestFlow } from "../../market/underlyings/caplets";
import { asOnePeriod, projectedAmount } from "../../market/underlyings/cash-flows";
import { parRateFlows } from "../../models/spread-option";
import { addFloating, type CashFlows, discountedValue, FlowList, payment } from "../../products/flow-options";
import type { Note, NoteCoupon, NotePeriod, RateReading } from "../../products/notes/note";
import type { CouponPart, SimpleReading, SplitCoupon, SplitNote } from "../../products/notes/parts";
import type { States } from "../../products/stages";
import type { Task } from "../../task";

export interface NoteSetting {
  /** Free of the issuer's credit: the rates that a coupon reads come from these, and a model moves them. */
  readonly curves: Curves;
  /** Another index's, by its name. */
  projection(name: string): Curve;
  /** The share of a payment at `time` that a credit spread and the chance of default leave. */
  credit(time: number): number;
  /** Today's value of the recovery on a principal of 1 that is owed until `time`. Unset without an issuer. */
  readonly recovery?: (time: number) => number;
}

/** One period if the trade is never called. */
export interface PeriodLegs {
  /** Its coupon's expected rate, in the measure of the payment date. */
  readonly rate: number;
  /** Today's value, with any principal. */
  readonly coupon: number;
  readonly funding: number;
}

/** What is asked of an engine: the price; the figures about it; or those and each period's. */
export type NoteDetail = "price" | "figures" | "periods";

/** Per unit of notional. */
export interface NoteOutcome {
  readonly price: number;
  readonly error: number;
  readonly paths?: number;
  /** The rest may be left out unless they were asked for. */
  readonly legs?: readonly PeriodLegs[];
  /** The risk-neutral mean of the time of its end. */
  readonly life?: number;
  /** By period: today's value of its flows, and the risk-neutral chance that the trade ends early with it. */
  readonly values?: readonly number[];
  readonly chances?: readonly number[];
}

export function legsValue(legs: readonly PeriodLegs[]): number {
  return legs.reduce((sum, { coupon, funding }) => sum + coupon + funding, 0);
}

/** For a note that runs to its end. */
export function uncalledOutcome({ periods }: Note, legs: readonly PeriodLegs[]): NoteOutcome {
  const values = legs.map(({ coupon, funding }) => coupon + funding);
  return {
    price: legsValue(legs),
    error: 0,
    legs,
    life: periods.at(-1)!.coupon.end,
    values,
    chances: legs.map(() => 0),
  };
}

export function curvesOfReading(setting: NoteSetting, { other }: SimpleReading): Curves {
  const { curves } = setting;
  return other ? { discount: curves.discount, projection: setting.projection(other.projection) } : curves;
}

/** Adds `size` times the rate, paid at `paid`. */
function addRate(flows: FlowList, setting: NoteSetting, reading: SimpleReading, paid: number, size: number): FlowList {
  const curves = curvesOfReading(setting, reading);
  const { known, gearing, from, to } = asOnePeriod(curves, interestFlow(reading.period));
  const { accrual } = reading.period;
  addFloating(flows, curves, from, to, paid, (size * gearing) / accrual);
  return flows.add(paid, (size * known) / accrual);
}

/** A simple or a swap rate is the value of the first over that of the second. A zero rate is the logarithm of that, by the year. */
export function readingFlows(setting: NoteSetting, reading: RateReading): [CashFlows, CashFlows] {
  if (reading.kind === "swap") return parRateFlows(setting.curves, reading.legs);
  if (reading.kind === "zero") return [payment(reading.start), payment(reading.start + reading.tenor)];
  const { end } = reading.period;
  return [addRate(new FlowList(), setting, reading, end, 1), payment(end)];
}

export function forwardReading(setting: NoteSetting, reading: RateReading): number {
  if (reading.kind === "simple")
    return projectedAmount(curvesOfReading(setting, reading), interestFlow(reading.period)) / reading.period.accrual;
  const [top, bottom] = readingFlows(setting, reading).map((flows) => discountedValue(setting.curves.discount, flows));
  return reading.kind === "zero" ? Math.log(top / bottom) / reading.tenor : top / bottom;
}

export function readingIn(states: States, reading: RateReading, flows: readonly CashFlows[]): Float64Array {
  const [rates, bottom] = [states.worth(flows[0]), states.worth(flows[1])];
  for (let i = 0; i < states.size; i++) rates[i] /= bottom[i];
  if (reading.kind === "zero") for (let i = 0; i < states.size; i++) rates[i] = Math.log(rates[i]) / reading.tenor;
  return rates;
}

/** What a rate of 1 pays. */
export function couponSize(setting: NoteSetting, { notional, accrual, payment: paid }: NoteCoupon): number {
  return notional * accrual * setting.credit(paid);
}

/** Adds flows that are worth what the coupon is without its parts, at any time until its period starts. */
export function addPlainCoupon(flows: FlowList, setting: NoteSetting, coupon: NoteCoupon, split: SplitCoupon): void {
  const size = couponSize(setting, coupon);
  flows.add(coupon.payment, size * split.level);
  for (const { weight, reading } of split.floating) addRate(flows, setting, reading, coupon.payment, size * weight);
}

/** Adds a period's repayment, and its recovery on default as one payment in its middle. */
export function addPrincipal(flows: FlowList, setting: NoteSetting, { periods }: Note, period: number): FlowList {
  const { coupon, repaid, outstanding, opens } = periods[period];
  const { recovery, curves } = setting;
  if (recovery) {
    const from = period > 0 ? periods[period - 1].coupon.payment : 0;
    const middle = (Math.max(from, opens) + coupon.payment) / 2;
    const value = recovery(coupon.payment) - (period > 0 ? recovery(from) : 0);
    flows.add(middle, ((repaid + outstanding) * value) / curves.discount.discount(middle));
  }
  return flows.add(coupon.payment, repaid * setting.credit(coupon.payment));
}

/** What the holder is paid if the trade is called at the period's end. */
export function callPayment(setting: NoteSetting, { callPrice }: Note, { coupon, outstanding }: NotePeriod): CashFlows {
  return payment(coupon.payment, callPrice * outstanding * setting.credit(coupon.payment));
}

const PARTS_BETWEEN_YIELDS = 8;

/**
 * The legs of the first `count` periods.
 * @param meanOf A part's formula, in the measure of its payment date.
 */
export function* periodLegs(
  note: Note,
  split: SplitNote,
  setting: NoteSetting,
  meanOf: (part: CouponPart) => number,
  count = note.periods.length,
): Task<PeriodLegs[]> {
  const { discount } = setting.curves;
  const legs: PeriodLegs[] = [];
  let done = 0;
  for (const { coupon, funding } of note.periods.slice(0, count)) {
    const leg = {
      rate: 0,
      coupon: discountedValue(discount, addPrincipal(new FlowList(), setting, note, legs.length)),
      funding: 0,
    };
    for (const one of [coupon, ...funding]) {
      const { level, floating, parts } = split.get(one)!;
      let rate = floating.reduce((sum, { weight, reading }) => sum + weight * forwardReading(setting, reading), level);
      for (const part of parts) {
        rate += part.weight * at(one.key, () => meanOf(part));
        if (++done % PARTS_BETWEEN_YIELDS === 0) yield;
      }
      leg[one === coupon ? "coupon" : "funding"] += rate * couponSize(setting, one) * discount.discount(one.payment);
      if (one === coupon) leg.rate = rate;
    }
    legs.push(leg);
  }
  return legs;
}
