import { resolved } from "../audit";
import { type Curves, forwardGrowth } from "../market/curves/curve";
import { at, BadInput } from "../errors";
import { asPercent } from "../format";
import type { Timeline } from "../time/timeline";
import type { When } from "../time/when";
import { type CashFlow, knownFlow, SAME_TIME, scaledFlow } from "../market/underlyings/cash-flows";
import { AS_OPTIONS, termFixing } from "./fixing";
import type { Side } from "../market/quoting/strike";

export interface FraTerms {
  /** Counted from spot. */
  readonly start: When;
  /** A length from the start, or the last date. */
  readonly tenor: When;
  /** The rate, if it has been fixed. */
  readonly fixing?: number;
}

/** A forward rate agreement that has yet to settle, free of any curve. Times are model years. */
export interface Fra {
  readonly start: number;
  readonly end: number;
  readonly accrual: number;
  readonly fixingTime: number;
  /** The terms' fixing, if it applied. */
  readonly fixedAt: number | undefined;
}

/** Refusals name `start` or `tenor`. One that settles today still counts. */
export function fraOn(timeline: Timeline, terms: FraTerms, advice = AS_OPTIONS): Fra {
  const from = at("start", () => timeline.fromSpot(terms.start));
  const { starts, ends, accruals, points } = at("tenor", () =>
    timeline.deposit(from, terms.tenor, timeline.conventions.floating.dayCount),
  );
  if (starts[0] < -SAME_TIME)
    throw new BadInput(`a FRA settles at its start, and ${timeline.describe(from)} has passed. Check it.`, "start");
  const { time, rate } = at("start", () =>
    termFixing(timeline, { start: points[0], end: points[1] }, terms.fixing, advice[0]),
  );
  if (rate !== undefined && rate * accruals[0] <= -1)
    throw new BadInput(`a fixing of ${asPercent(rate)} loses more than everything over it. Check its unit.`, "tenor");
  return { start: Math.max(starts[0], 0), end: ends[0], accrual: accruals[0], fixingTime: time, fixedAt: rate };
}

export function fraRate({ projection }: Curves, { start, end, accrual, fixedAt }: Fra): number {
  return resolved("Forward", fixedAt ?? forwardGrowth(projection, start, end) / accrual);
}

/**
 * The payer of K gets τ(L − K)/(1 + τL) at the start. Since 1/(1 + τL) = P(end)/P(start), that is
 * −τK − (1 + τK)·(P(end)/P(start) − 1): a flow that runs `from` the end `to` the start.
 */
export function fraFlow({ start, end, accrual, fixingTime, fixedAt }: Fra, fixedRate: number, side: Side): CashFlow {
  if (fixedAt !== undefined)
    return knownFlow(start, (side * accrual * (fixedAt - fixedRate)) / (1 + accrual * fixedAt));
  const interest = accrual * fixedRate;
  const flow = { payment: start, known: -interest, gearing: -1 - interest, from: end, to: start, fixing: fixingTime };
  return scaledFlow(flow, side);
}
