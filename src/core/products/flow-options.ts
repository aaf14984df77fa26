import { BadInput } from "../errors";
import { forwardGrowth, type Curve, type Curves } from "../market/curves/curve";
import type { Side } from "../market/quoting/strike";
import { type RatePeriod, varianceTime } from "../market/underlyings/caplets";
import { projectedAmount } from "../market/underlyings/cash-flows";
import type { SwapLegs } from "../market/underlyings/swap-rate";
import type { Swaption } from "../market/underlyings/swaption";
import { countAtMost } from "../math/search";
import { type Periods, SAME_TIME } from "../time/timeline";

/** Known amounts at rising model times. A floating coupon is a pair of them: see `swapFlows`. */
export interface CashFlows {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

/** The right to take cash flows, none of which is earlier than the expiry. Bond options, caplets and swaptions are such. */
export interface FlowOption {
  readonly expiry: number;
  readonly flows: CashFlows;
  /**
   * Set for a caplet on an overnight rate: two flows, the first of which earns that rate until the second, when the holder
   * decides. A Gaussian model prices these. For other models, `flows` stand in: the same present values, on a period
   * that is moved so that it fixes after the same variance.
   */
  readonly compounded?: CashFlows;
}

/** Options that are valued together. Their flows depend on the curves through the basis. */
export type OptionStrip = (curves: Curves) => FlowOption[];

export const NO_FLOWS: CashFlows = { times: [], amounts: [] };

export function payment(time: number, amount = 1): CashFlows {
  return { times: [time], amounts: [amount] };
}

export function discountedValue(curve: Curve, { times, amounts }: CashFlows): number {
  let value = 0;
  for (let i = 0; i < times.length; i++) value += amounts[i] * curve.discount(times[i]);
  return value;
}

/** Gathers flows that come roughly in order, with one amount for each time. */
export class FlowList implements CashFlows {
  readonly times: number[] = [];
  readonly amounts: number[] = [];

  add(time: number, amount: number): this {
    if (amount === 0) return this;
    const { times, amounts } = this;
    let place = times.length;
    while (place > 0 && times[place - 1] > time) place--;
    if (place > 0 && times[place - 1] === time) amounts[place - 1] += amount;
    else if (place === times.length) {
      times.push(time);
      amounts.push(amount);
    } else {
      times.splice(place, 0, time);
      amounts.splice(place, 0, amount);
    }
    return this;
  }
}

/** What may change through a swap's life. Each list has a value for each fixed period. */
export interface SwapSteps {
  /** On both legs. Without them the notional is 1. */
  readonly notionals?: readonly number[];
  /** In place of the one strike. */
  readonly strikes?: readonly number[];
  /** Over the floating rate. */
  readonly spreads?: readonly number[];
}

export function hasSteps({ notionals, strikes, spreads }: SwapSteps): boolean {
  return (notionals ?? strikes ?? spreads) !== undefined;
}

/** A swap's terms, which do not depend on the curves. */
export interface SwapTerms extends SwapSteps {
  readonly legs: SwapLegs;
  readonly strike: number;
  readonly side: Side;
}

/** The known payments of the swap from its fixed period `first` on: the fixed leg, and the spread over the floating rate. */
export function knownPayments(
  { legs, strike, side, notionals, strikes, spreads }: SwapTerms,
  first: number,
  add: (time: number, amount: number) => void,
): void {
  const { starts, payments, accruals } = legs.fixed;
  const sizeOf = (period: number): number => side * (notionals ? notionals[period] : 1);
  for (let i = first; i < payments.length; i++)
    add(payments[i], -sizeOf(i) * (strikes ? strikes[i] : strike) * accruals[i]);
  if (!spreads) return;
  const { floating } = legs;
  floating.starts.forEach((start, i) => {
    const period = countAtMost(starts, start + SAME_TIME) - 1;
    if (period >= first) add(floating.payments[i], sizeOf(period) * spreads[period] * floating.accruals[i]);
  });
}

/**
 * Adds a floating coupon, which until it fixes is worth β·P(start) − P(end), where β is today's growth on the
 * projection curve over that on the discount curve. A payment lag is discounted at today's forward rates.
 */
export function addFloating(
  flows: FlowList,
  curves: Curves,
  start: number,
  end: number,
  paid: number,
  size: number,
): void {
  const { discount, projection } = curves;
  const lagged = paid === end ? size : size * Math.exp(discount.logDiscount(paid) - discount.logDiscount(end));
  const logBasis =
    projection === discount
      ? 0
      : projection.logDiscount(start) -
        projection.logDiscount(end) -
        (discount.logDiscount(start) - discount.logDiscount(end));
  flows.add(start, lagged * Math.exp(logBasis)).add(end, -lagged);
}

/** Adds the floating leg from `from` to `to`. A period that lies across either is cut there. */
function addFloatingLeg(flows: FlowList, curves: Curves, legs: SwapLegs, from: number, to: number, size: number): void {
  // A payment lag applies to both legs.
  if (curves.projection === curves.discount && legs.fixed.payments[0] === legs.fixed.ends[0]) {
    flows.add(from, size).add(to, -size);
    return;
  }
  const { starts, ends, payments } = legs.floating;
  for (let i = 0; i < ends.length && starts[i] < to - SAME_TIME; i++)
    if (ends[i] > from + SAME_TIME) {
      const start = starts[i] < from + SAME_TIME ? from : starts[i];
      const end = ends[i] > to - SAME_TIME ? to : ends[i];
      addFloating(flows, curves, start, end, end + (payments[i] - ends[i]), size);
    }
}

/** Flows that are worth as much as the swap from its fixed period `first` on, at any time until that starts. */
export function swapFlows(curves: Curves, terms: SwapTerms, first = 0): CashFlows {
  const { legs, side, notionals } = terms;
  const { starts, ends } = legs.fixed;
  const flows = new FlowList();
  knownPayments(terms, first, (time, amount) => flows.add(time, amount));
  for (let i = first, from = first; i < ends.length; i++) {
    if (i + 1 < ends.length && (!notionals || notionals[i + 1] === notionals[i])) continue;
    addFloatingLeg(flows, curves, legs, starts[from], ends[i], side * (notionals ? notionals[i] : 1));
    from = i + 1;
  }
  return flows;
}

/** The strike at which the swap is worth nothing. */
export function parRate(curves: Curves, terms: Pick<SwapTerms, "legs" | "notionals" | "spreads">): number {
  const valueAt = (strike: number): number =>
    discountedValue(curves.discount, swapFlows(curves, { ...terms, strike, strikes: undefined, side: 1 }));
  const floating = valueAt(0);
  return floating / (floating - valueAt(1));
}

export function annuityFlows({ payments, accruals }: Periods): CashFlows {
  return { times: payments, amounts: accruals };
}

export function swaptionOption(curves: Curves, { expiry, legs }: Swaption, strike: number, side: Side): FlowOption {
  return { expiry, flows: swapFlows(curves, { legs, strike, side }) };
}

/** A call (1) or put (−1) on the bond that pays 1 at `maturity`. */
export function bondOption(
  expiry: number,
  maturity: number,
  strike: number,
  side: Side,
  coupons = NO_FLOWS,
): FlowOption {
  const flows = new FlowList().add(expiry, -side * strike);
  coupons.times.forEach((time, i) => flows.add(time, side * coupons.amounts[i]));
  return { expiry, flows: flows.add(maturity, side) };
}

/**
 * The period as one that simply compounds to its end, with what it has earned set so that its forward is the period's
 * own, so a model of rates values a lookback, a lockout or an average with the plain rate's variance.
 */
export function asPlainPeriod(curves: Curves, period: RatePeriod): RatePeriod {
  const { interest, ...plain } = period;
  if (!interest) return period;
  const [owed, growth] = [
    projectedAmount(curves, interest),
    forwardGrowth(curves.projection, Math.max(period.start, 0), period.end),
  ];
  if (period.earned !== undefined) return { ...plain, earned: (1 + owed) / (1 + growth) - 1 };
  throw new BadInput("a model of rates values a caplet only on its index's own day count. Leave the Day count out.");
}

/** A caplet (1) or floorlet (−1). On one curve, the caplet is 1 + Kτ puts on the bond, struck at 1/(1 + Kτ). */
export function capletOption(curves: Curves, given: RatePeriod, strike: number, side: Side): FlowOption {
  const period = asPlainPeriod(curves, given);
  const { fixing, start, end, payment, accrual, earned } = period;
  const { discount } = curves;
  const from = earned === undefined ? start : Math.max(start, 0);
  const flows = new FlowList();
  addFloating(flows, curves, from, end, payment, side);
  const lag = Math.exp(discount.logDiscount(payment) - discount.logDiscount(end));
  flows.add(end, -side * strike * accrual * lag);
  if (earned === undefined) return { expiry: Math.max(fixing, 0), flows };

  flows.amounts[0] *= 1 + earned;
  const expiry = varianceTime(period);
  const times = [expiry, expiry + end - start];
  const amounts = flows.amounts.map(
    (amount, i) => amount * Math.exp(discount.logDiscount(flows.times[i]) - discount.logDiscount(times[i])),
  );
  return { expiry, flows: { times, amounts }, compounded: flows };
}
