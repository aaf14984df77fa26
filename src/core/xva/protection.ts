// Protection on a name that has survived so far, at today's hazard rates. Only the discounting of its legs is random.

import { breaksUpTo, DiscountedCds, maturityOf } from "../market/credit/cds";
import type { Curve } from "../market/curves/curve";
import { riskyCurve } from "../market/curves/product-curve";
import type { CurveNames, MarketData } from "../market/market-data";
import { countAtMost } from "../math/search";
import type { ProtectionForm } from "../products/compile";
import type { Registry } from "./ladder";
import type { Claim } from "./valuation";

/** Years. What falls due between two nodes is shared between their bonds. */
const NODE_SPACING = 0.25;
const NO_AMOUNTS = { places: new Int32Array(0), amounts: new Float64Array(0) };

/** @param pathCurve Today's prices of the bonds that the registry stands for. */
export function protectionClaim(
  { issuer, schedule, coupon, paysRecovery }: ProtectionForm,
  on: CurveNames,
  data: MarketData,
  pathCurve: Curve,
  registry: Registry,
): Claim {
  const { recovery } = data.names.credit(issuer);
  const payout = paysRecovery ? recovery : 1 - recovery;
  const [discount, survival] = [riskyCurve(data.curve(on.discount), on.creditSpread), data.survival(issuer)];
  const maturity = maturityOf(schedule);
  const even = Array.from({ length: Math.ceil(maturity / NODE_SPACING) }, (_, i) => i * NODE_SPACING);
  const nodes = breaksUpTo(maturity, schedule.ends.length > 1 ? schedule.ends : even);
  const places = Int32Array.from(nodes, (time) => registry.placeOf(time));

  /** Today's value of what falls due after `time`: that which is as good as cash then, and that of each node. */
  function valuesAfter(time: number): { cash: number; values: Float64Array } {
    const knots = breaksUpTo(maturity, nodes, survival.knots, [time]);
    const cds = new DiscountedCds(discount, schedule, knots);
    const values = new Float64Array(nodes.length);
    let [legs, cash] = [cds.atOutset, 0];
    knots.forEach((_, stretch) => {
      const [before, start] = [legs, knots[stretch - 1] ?? 0];
      legs = cds.extend(before, stretch, survival.forward(start));
      if (start < time) return;
      const node = countAtMost(nodes, start);
      const half = (payout * (legs.protection - before.protection)) / 2;
      values[node] += half - coupon * (legs.annuity - before.annuity);
      if (nodes[node - 1] > time) values[node - 1] += half;
      else cash += half;
    });
    return { cash, values };
  }

  return {
    stops: [],
    payments: schedule.ends,
    at(valuation) {
      const { time, paidBy } = valuation;
      if (maturity <= paidBy) return ({ size }, into) => into.fill(0, 0, size);
      const { cash, values } = valuesAfter(time === 0 ? 0 : paidBy);
      const growth = 1 / (discount.discount(time) * survival.discount(time));
      const amounts = values.map(
        (value, i) => (growth * value * pathCurve.discount(time)) / pathCurve.discount(nodes[i]),
      );
      const bonds = valuation.of({ known: { places, amounts }, floating: NO_AMOUNTS });
      return (block, into) => {
        bonds(block, into);
        for (let path = 0; path < block.size; path++) into[path] += growth * cash;
      };
    },
  };
}
