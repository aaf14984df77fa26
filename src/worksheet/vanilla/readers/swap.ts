import type { Curves } from "../../../core/market/curves/curve";
import { FLOATING_INDICES } from "../../../core/time/conventions";
import type { Point, Timeline } from "../../../core/time/timeline";
import type { When } from "../../../core/time/when";
import { type CashFlow, presentValue, projectedAmount } from "../../../core/market/underlyings/cash-flows";
import type { BucketDelta } from "../../../core/sensitivity/flow-risk";
import { FIXING_NAMES, type SwapTrade, swapTradeOn, tradeParRate } from "../../../core/products/swap-trade";
import type { Spill } from "../../../cells/cell";
import { field, optionalField, type ValuesOf } from "../../../cells/fields";
import { BASIS_POINT } from "./greeks";
import { fixing, signedSpread, unusedFixing } from "./linear-trades";
import { choice } from "../../../cells/reader";
import { isAudited } from "../../../core/audit";
import type { Market } from "../../../core/market/market";
import { resolved } from "../../../core/audit";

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
  { spread, fixing, nextFixing, index }: ValuesOf<typeof floatingLegFields>,
): SwapTrade {
  const terms = { start, tenor, spread, fixing, nextFixing, index };
  const trade = swapTradeOn(timeline, terms);
  for (const name of FIXING_NAMES.slice(trade.fixingsUsed)) if (terms[name] !== undefined) throw unusedFixing(name);
  if (isAudited()) resolved("Forward", tradeParRate(curves, trade).rate);
  return trade;
}

/** @param flows As `swapFlows` orders them. */
export function cashFlowTable(
  curves: Curves,
  trade: SwapTrade,
  flows: readonly CashFlow[],
  fixedRate: number,
  notional: number,
): Spill {
  const rows = [...trade.fixed, ...trade.floating].map(({ start, end, payment, accrual, fixingPoint, flow }, i) => {
    const isFixed = i < trade.fixed.length;
    const rate = isFixed ? fixedRate : accrual === 0 ? "" : projectedAmount(curves, flow) / accrual;
    const amount = notional * projectedAmount(curves, flows[i]);
    const discount = curves.discount.discount(flow.payment);
    const dates = [fixingPoint ?? "", start, end, payment];
    return [isFixed ? "fixed" : "floating", ...dates, accrual, rate, amount, discount, amount * discount];
  });
  return [
    ["Total", notional * presentValue(curves, flows)],
    ["Par rate", tradeParRate(curves, trade).rate],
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
