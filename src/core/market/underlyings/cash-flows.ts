import { type Curves, forwardGrowth } from "../curves/curve";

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
}

export function knownFlow(payment: number, known: number): CashFlow {
  return { payment, known, gearing: 0, from: 0, to: 0, fixing: 0 };
}

/** Whether its rate is an overnight one, which is known only as its period ends. */
export function isCompounded({ from, to, fixing }: CashFlow): boolean {
  return fixing === to && from < to;
}

export function projectedAmount({ projection }: Curves, { known, gearing, from, to }: CashFlow): number {
  return gearing === 0 ? known : known + gearing * forwardGrowth(projection, from, to);
}

export function presentValue(curves: Curves, flows: readonly CashFlow[]): number {
  let value = 0;
  for (const flow of flows) value += projectedAmount(curves, flow) * curves.discount.discount(flow.payment);
  return value;
}
