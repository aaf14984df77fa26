import type { Curves } from "../market/curves/curve";
import { at, BadInput } from "../errors";
import type { FloatingIndex } from "../time/conventions";
import type { Leg, Point, Timeline } from "../time/timeline";
import type { When } from "../time/when";
import { type CashFlow, knownFlow, presentValue, SAME_TIME, scaledFlow } from "../market/underlyings/cash-flows";
import { AS_OPTIONS, missingFixing, termFixing } from "./fixing";
import type { Side } from "../market/quoting/strike";
import { type ParSwap, SwapLegs } from "../market/underlyings/swap-rate";

export interface SwapTerms {
  /** Counted from spot. It may lie in the past. */
  readonly start: When;
  /** A length from the start, or the last date. */
  readonly tenor: When;
  /** Added to the floating rate, and not compounded. */
  readonly spread?: number;
  /** By default, the conventions'. */
  readonly index?: FloatingIndex;
  /** The rate of the first unpaid floating period. For an overnight leg: compounded so far, as a simple rate. */
  readonly fixing?: number;
  /** The same for the period after it, which a spot or payment lag lets begin before the first is paid. */
  readonly nextFixing?: number;
}

export interface SwapPeriod {
  readonly start: Point;
  readonly end: Point;
  readonly payment: Point;
  readonly accrual: number;
  /** When a term rate is fixed. */
  readonly fixingPoint?: Point;
  /** What the period pays per unit of notional: on the fixed leg, at a rate of 1. */
  readonly flow: CashFlow;
}

/** The unpaid periods of a swap, free of any curve. */
export interface SwapTrade {
  readonly fixed: readonly SwapPeriod[];
  readonly floating: readonly SwapPeriod[];
  /** How many of the terms' fixings applied. The rest were for periods that have yet to fix. */
  readonly fixingsUsed: number;
}

export const FIXING_NAMES = ["fixing", "nextFixing"] as const;

/** Refusals name `start` or `tenor`. A payment due today counts as made. */
export function swapTradeOn(timeline: Timeline, terms: SwapTerms, advice = AS_OPTIONS): SwapTrade {
  const { spread = 0, index = timeline.conventions.index } = terms;
  const start = at("start", () => timeline.fromSpot(terms.start));
  const legs = at("tenor", () => {
    const { fixed, floating } = new SwapLegs(timeline, start, terms.tenor);
    return { fixed: unpaidPeriods(fixed), floating: unpaidPeriods(floating) };
  });
  if (legs.fixed.length === 0)
    throw new BadInput("the swap has made its last payment. Check the start and the tenor.", "tenor");

  let fixingsUsed = 0;
  const floating = legs.floating.map((period, i): SwapPeriod => {
    const name = FIXING_NAMES.at(i);
    const given = name && terms[name];
    const { flow, fixingPoint, isUsed } = at("start", () =>
      (index === "term" ? termPayment : overnightPayment)(timeline, period, given, advice.at(i)),
    );
    if (isUsed) fixingsUsed++;
    const { start, end, payment, accrual } = period;
    const withSpread = spread === 0 ? flow : { ...flow, known: flow.known + spread * accrual };
    return { start, end, payment, accrual, fixingPoint, flow: withSpread };
  });
  return { fixed: legs.fixed, floating, fixingsUsed };
}

function unpaidPeriods({ points, paymentPoints, payments, accruals }: Leg): SwapPeriod[] {
  const periods = accruals.map((accrual, i) => ({
    start: points[i],
    end: points[i + 1],
    payment: paymentPoints[i],
    accrual,
    flow: knownFlow(payments[i], accrual),
  }));
  return periods.filter(({ flow }) => flow.payment > SAME_TIME);
}

interface FloatingPayment {
  readonly flow: CashFlow;
  readonly fixingPoint?: Point;
  readonly isUsed: boolean;
}

function termPayment(timeline: Timeline, period: SwapPeriod, given?: number, how?: string): FloatingPayment {
  const { payment } = period.flow;
  const { point: fixingPoint, time: fixing, rate } = termFixing(timeline, period, given, how);
  if (rate !== undefined) return { flow: knownFlow(payment, rate * period.accrual), fixingPoint, isUsed: true };
  const [from, to] = [Math.max(timeline.timeOf(period.start), 0), timeline.timeOf(period.end)];
  return { flow: { payment, known: 0, gearing: 1, from, to, fixing }, fixingPoint, isUsed: false };
}

/** Growth so far a, then g by the curve: (1 + a)(1 + g) − 1 = a + (1 + a)·g. */
export function overnightPayment(
  timeline: Timeline,
  period: Pick<SwapPeriod, "start" | "end" | "accrual" | "flow">,
  given?: number,
  how?: string,
): FloatingPayment {
  const { payment } = period.flow;
  const [from, to] = [timeline.timeOf(period.start), timeline.timeOf(period.end)];
  if (from > -SAME_TIME)
    return { flow: { payment, known: 0, gearing: 1, from: Math.max(from, 0), to, fixing: to }, isUsed: false };

  const until = to > 0 ? (timeline.valuationDate ?? 0) : period.end;
  if (given === undefined)
    throw missingFixing(
      `the overnight rate has compounded from ${timeline.describe(period.start)} to ${timeline.describe(until)}`,
      how,
    );
  if (to <= 0) return { flow: knownFlow(payment, given * period.accrual), isUsed: true };
  const known = given * timeline.accrual(period.start, until, timeline.conventions.floating.dayCount);
  return { flow: { payment, known, gearing: 1 + known, from: 0, to, fixing: to }, isUsed: true };
}

/** The fixed rate at which the unpaid periods are worth nothing together, and the value of a fixed rate of 1. */
export function tradeParRate(curves: Curves, { fixed, floating }: SwapTrade): ParSwap {
  const valueOf = (periods: readonly SwapPeriod[]): number =>
    presentValue(
      curves,
      periods.map(({ flow }) => flow),
    );
  const annuity = valueOf(fixed);
  return { rate: valueOf(floating) / annuity, annuity };
}

/** The holder's cash flows: those of the fixed periods, then of the floating ones. */
export function swapFlows({ fixed, floating }: SwapTrade, fixedRate: number, side: Side): CashFlow[] {
  return [
    ...fixed.map(({ flow }) => scaledFlow(flow, -side * fixedRate)),
    ...floating.map(({ flow }) => scaledFlow(flow, side)),
  ];
}
