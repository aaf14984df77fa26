import type { Curves } from "../../../core/market/curves/curve";
import { BadInput } from "../../../core/errors";
import { type CashFlow, presentValue } from "../../../core/market/underlyings/cash-flows";
import { parallelRisk } from "../../../core/sensitivity/flow-risk";
import { BASIS_POINT, DAY, pricerOutput } from "./greeks";
import { quantity } from "../../../cells/quantities";

const SIGNED_RATE = { min: -100, max: 100, bareAtMost: 1 };

export const fixing = quantity({
  ...SIGNED_RATE,
  noun: "a fixing",
  example: "0.025 or 2.5%",
  likelyBpFrom: 20,
  zero: "suspect",
});

export const signedSpread = quantity({ ...SIGNED_RATE, noun: "a spread", example: "0.002 or 20bp", likelyBpFrom: 5 });

export function unusedFixing(name: string): BadInput {
  return new BadInput("is for a period that has yet to fix. Leave it out, or check the start.", "options", name);
}

export const RATE_MOVES = { delta: BASIS_POINT, gamma: BASIS_POINT ** 2, theta: DAY } as const;

export const flowOutput = pricerOutput(
  RATE_MOVES,
  "Delta and gamma are per basis point on every zero rate. Theta is per day, with forward rates unchanged.",
);

/** While forward rates come true, a value grows at the short rate. */
export function flowValuation(
  curves: Curves,
  flows: readonly CashFlow[],
): Record<"price" | keyof typeof RATE_MOVES, () => number> {
  return {
    price: () => presentValue(curves, flows),
    delta: () => parallelRisk(curves, flows).delta,
    gamma: () => parallelRisk(curves, flows).gamma,
    theta: () => presentValue(curves, flows) * curves.discount.forward(0),
  };
}
