import type { Spill } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../../cells/reader";
import { isAudited, resolved } from "../../../core/audit";
import { BadInput } from "../../../core/errors";
import type { Curves } from "../../../core/market/curves/curve";
import type { Market } from "../../../core/market/market";
import { type CashFlow, presentValue, projectedAmount } from "../../../core/market/underlyings/cash-flows";
import { compile } from "../../../core/products/compile";
import { FIXING_NAMES } from "../../../core/products/coupon";
import { couponParRate, type SwapCoupons, swapCoupons } from "../../../core/products/kinds/swap";
import type { Product } from "../../../core/products/product";
import { type BucketDelta, parallelRisk } from "../../../core/sensitivity/flow-risk";
import { FLOATING_INDICES } from "../../../core/time/conventions";
import type { Point, Timeline, When } from "../../../core/time/timeline";
import { BASIS_POINT, DAY, pricerOutput } from "./greeks";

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

export const floatingLegFields = {
  spread: field(signedSpread, 0, "Added to the floating rate, and not compounded.", ["margin", "floating spread"]),
  fixing: optionalField(
    fixing,
    "The rate of the first unpaid floating period, once it is fixed. For an overnight leg: the rate compounded " +
      "from that period's start to the valuation date, as a simple rate.",
    ["current fixing"],
  ),
  nextFixing: optionalField(fixing, "The same for the period after it, in the few days when both are known."),
  index: optionalField(
    choice(FLOATING_INDICES, { term: ["IBOR"], overnight: ["compounded", "RFR"] }),
    "Whether the floating rate is fixed in advance or compounds daily. By default overnight for ESTR, SOFR and " +
      "SONIA, and otherwise term.",
  ),
};

/** Refuses a fixing that would be ignored. */
export function resolveSwap(
  { curves, timeline }: Market,
  start: When,
  tenor: When,
  terms: ValuesOf<typeof floatingLegFields>,
): SwapCoupons {
  const coupons = swapCoupons(timeline, start, tenor, terms, terms.index);
  for (const [i, name] of FIXING_NAMES.entries())
    if (terms[name] !== undefined && !coupons.floating.at(i)?.hasFixing) throw unusedFixing(name);
  if (isAudited()) resolved("Forward", couponParRate(curves, coupons, terms.spread).rate);
  return coupons;
}

export function cashFlowTable(curves: Curves, { legs = [] }: Product, parRate: number, notional: number): Spill {
  const rows = legs.flatMap((leg) => {
    const { flows } = compile({ legs: [leg] });
    return leg.coupons.map(({ start, end, payment, time, accrual, observed }, i) => {
      const [paid, discount] = [projectedAmount(curves, flows[i]), curves.discount.discount(time)];
      const rate = leg.rate.kind === "constant" ? leg.rate.value : accrual === 0 ? "" : paid / leg.notional / accrual;
      const dates = [observed && observed.earned === undefined ? observed.fixingPoint : "", start, end, payment];
      return [
        observed ? "floating" : "fixed",
        ...dates,
        accrual,
        rate,
        notional * paid,
        discount,
        notional * paid * discount,
      ];
    });
  });
  return [
    ["Total", notional * presentValue(curves, compile({ legs }).flows)],
    ["Par rate", parRate],
    ["Leg", "Fixing date", "Start", "End", "Payment", "Accrual", "Rate", "Amount", "Discount", "PV"],
    ...rows,
  ];
}

/** Deltas per basis point, a row for each pillar. */
export function deltaTable(timeline: Timeline, buckets: readonly BucketDelta[], notional: number): Spill {
  const maturities = pillarPoints(
    timeline,
    buckets.map(({ time }) => time),
  );
  const scale = notional * BASIS_POINT;
  const rows = buckets.map(({ discount, projection }, i) => [
    maturities[i],
    scale * (discount + projection),
    scale * discount,
    scale * projection,
  ]);
  const total = rows.reduce((sum, row) => sum + row[1], 0);
  return [["Total", total], ["Maturity", "Delta", "Discount delta", "Projection delta"], ...rows];
}

/** Dates if every pillar falls on one, and otherwise years. */
export function pillarPoints({ valuationDate }: Timeline, times: readonly number[]): readonly Point[] {
  const isWholeDay = (time: number): boolean => Math.abs(time * 365 - Math.round(time * 365)) < 1e-6;
  if (valuationDate === undefined || !times.every(isWholeDay)) return times;
  return times.map((time) => valuationDate + Math.round(time * 365));
}
