import { type Curve, type Curves, forwardGrowth } from "../curves/curve";

/**
 * One payment per unit of notional, free of any curve: `known` + `gearing` × (P(from)/P(to) − 1), where P is the
 * projection curve. Swaps, FRAs and bonds are all lists of these. Times are model years.
 */
export interface CashFlow {
  readonly payment: number;
  readonly known: number;
  /** 0 if the whole amount is known today. */
  readonly gearing: number;
  readonly from: number;
  readonly to: number;
  /** When the whole amount is known. */
  readonly fixing: number;
  /** Set where an overnight rate's days do not multiply to P(from)/P(to). They then take its place. */
  readonly daily?: DailyRates;
}

/** With g = P(from)/P(to) − 1 for each stretch, it comes to ∏(1 + weight·g) − 1, or if averaged to Σ weight·g. */
export interface DailyRates {
  readonly froms: readonly number[];
  readonly tos: readonly number[];
  readonly weights: readonly number[];
  readonly isAveraged: boolean;
}

function dailyGrowth(projection: Curve, { froms, tos, weights, isAveraged }: DailyRates): number {
  let growth = 0;
  for (let i = 0; i < weights.length; i++)
    growth += weights[i] * forwardGrowth(projection, froms[i], tos[i]) * (isAveraged ? 1 : 1 + growth);
  return growth;
}

/** The flow with its daily rates as one period's, and today's difference held. It is how a model of rates moves it. */
export function asOnePeriod({ projection }: Curves, flow: CashFlow): CashFlow {
  const { payment, known, gearing, from, to, fixing, daily } = flow;
  if (!daily) return flow;
  const difference = dailyGrowth(projection, daily) - forwardGrowth(projection, from, to);
  return { payment, known: known + gearing * difference, gearing, from, to, fixing };
}

export function knownFlow(payment: number, known: number): CashFlow {
  return { payment, known, gearing: 0, from: 0, to: 0, fixing: 0 };
}

/** Whether its rate is an overnight one, which is known only as its period ends. */
export function isCompounded({ from, to, fixing }: CashFlow): boolean {
  return fixing === to && from < to;
}

export function projectedAmount({ projection }: Curves, { known, gearing, from, to, daily }: CashFlow): number {
  if (gearing === 0) return known;
  return known + gearing * (daily ? dailyGrowth(projection, daily) : forwardGrowth(projection, from, to));
}

export function presentValue(curves: Curves, flows: readonly CashFlow[]): number {
  let value = 0;
  for (const flow of flows) value += projectedAmount(curves, flow) * curves.discount.discount(flow.payment);
  return value;
}
