import { toGrid } from "../../src/cells/cell";
import type { CashFlow } from "../../src/core/market/underlyings/cash-flows";
import { RandomStream } from "../../src/core/math/random";
import { sampleOf, standardError } from "../../src/core/math/sample";
import { FlowList, payment } from "../../src/core/products/flow-options";
import { inMonths, SAME_TIME } from "../../src/core/time/timeline";
import { curveArgument } from "../../src/worksheet/curves/readers/curve";
import { oneFactorParams } from "../../src/worksheet/rate-models/readers/gaussian";
import { readTrades } from "../../src/worksheet/risk/readers/trades";
import type { Argument } from "../workload";

export interface PlainJob {
  readonly curve: Argument;
  readonly trades: Argument;
  readonly params: Argument;
  readonly hazard: number;
  readonly paths: number;
  readonly months: number;
}

/**
 * The CVA of one netting set of swaps, with each swap revalued in closed form on every path and date. It has the
 * product's own paths and bond prices, and nothing of its ladders.
 */
export function tradeByTrade({
  curve,
  trades,
  params,
  hazard,
  paths: size,
  months,
}: PlainJob): [cva: number, error: number] {
  const market = curveArgument.read(toGrid(curve), "curve");
  const { discount, projection } = market.curves;
  const book = readTrades(toGrid(trades)).on(market);
  const swaps = Array.from({ length: book.size }, (_, row) => book.trade(row)).map(({ parts, notional }) => ({
    flows: parts[0].flows,
    notional,
  }));
  const paths = oneFactorParams.read(toGrid(params), "params")(market).paths(size);
  const random = new RandomStream(1);
  const basisOf = ({ from, to }: CashFlow): number =>
    (projection.discount(from) / projection.discount(to)) * (discount.discount(to) / discount.discount(from));
  const coupons = swaps.flatMap(({ flows }) => flows.filter(({ gearing }) => gearing !== 0));
  coupons.sort((first, second) => second.fixing - first.fixing);
  const fixed = new Map<CashFlow, Float64Array>();
  const [losses, total, values] = [0, 1, 2].map(() => new Float64Array(size));

  for (let month = 1; month <= months; month++) {
    const [before, time] = [month - 1, month].map((count) => market.timeline.time(inMonths(count)));
    while (coupons.length > 0 && coupons[coupons.length - 1].fixing < time - SAME_TIME) {
      const coupon = coupons.pop()!;
      if (coupon.fixing > paths.time + SAME_TIME) paths.advance(coupon.fixing, random);
      const [growths, ends] = [paths.worth(payment(coupon.from, basisOf(coupon))), paths.worth(payment(coupon.to))];
      for (let path = 0; path < size; path++) growths[path] = coupon.gearing * (growths[path] / ends[path] - 1);
      fixed.set(coupon, growths);
    }
    paths.advance(time, random);
    total.fill(0);
    for (const { flows, notional } of swaps) {
      const bonds = new FlowList();
      for (const flow of flows) {
        if (flow.payment < time + SAME_TIME) {
          fixed.delete(flow);
          continue;
        }
        bonds.add(flow.payment, flow.known);
        const amounts = fixed.get(flow);
        if (amounts) {
          paths.worth(payment(flow.payment, notional), values);
          for (let path = 0; path < size; path++) total[path] += amounts[path] * values[path];
        } else if (flow.gearing !== 0) bonds.add(flow.from, flow.gearing * basisOf(flow)).add(flow.to, -flow.gearing);
      }
      if (bonds.times.length === 0) continue;
      paths.worth(bonds, values);
      for (let path = 0; path < size; path++) total[path] += notional * values[path];
    }
    const lost = 0.6 * (Math.exp(-hazard * before) - Math.exp(-hazard * time));
    paths.discounts(values);
    for (let path = 0; path < size; path++) losses[path] += lost * values[path] * Math.max(total[path], 0);
  }
  const sample = sampleOf(losses);
  return [sample.mean, standardError(sample)];
}
