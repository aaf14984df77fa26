// What a book holds beyond rates: options on assets and price indices, and protection against default.

import { BadInput } from "../errors";
import { assetOption } from "../market/assets/asset";
import { cdsLegs, rebateValue } from "../market/credit/cds";
import { riskyCurve } from "../market/curves/product-curve";
import { partOf, VOL_SHOCK } from "../market/market";
import { MARKET_DATA, monomialValue, discountCurveOn, curveFinder } from "../market/market-data";
import type { AssetOptionForm, ProtectionForm } from "../products/compile";
import type { TradePart } from "../products/trade";
import type { MarketOption } from "./option-value";

/** Black's formula on the forward, at the trade's own volatility or the market's smile at the strike. A barrier takes the same one. */
export function assetOptionOn(
  { underlying, forward: price, expiry, payment, strike, side, barrier }: AssetOptionForm,
  { on, vol: own }: TradePart,
): MarketOption {
  return {
    cost: barrier ? 3 : 2,
    value(state) {
      const data = partOf(state, MARKET_DATA);
      const forward = monomialValue(data, price);
      const quoted = expiry === 0 ? 0 : (own?.level ?? data.assetVol(underlying, expiry, strike, forward));
      if (quoted === undefined)
        throw new BadInput(
          `is an option, but the market has no volatility of ${underlying}. Give the trade its own Vol, or add option rows for a spot.`,
        );
      const vol = state.part?.(VOL_SHOCK)?.(quoted, -1, "lognormal") ?? quoted;
      const discount = discountCurveOn(curveFinder(state), on).discount(payment);
      const spot = barrier ? monomialValue(data, barrier.spot) : forward;
      return assetOption({ spot, forward, expiry, discount }, { strike, vol, side, barrier });
    },
  };
}

export function protectionOn(
  { issuer, schedule, coupon, paysRecovery }: ProtectionForm,
  { on }: Pick<TradePart, "on">,
): MarketOption {
  return {
    cost: 2 + schedule.ends.length / 4,
    value(state) {
      const data = partOf(state, MARKET_DATA);
      const { recovery } = data.names.credit(issuer);
      const discount = riskyCurve(data.curve(on.discount), on.creditSpread);
      const { protection, annuity } = cdsLegs(
        discount,
        schedule,
        data.survival(issuer),
        paysRecovery ? 1 - recovery : recovery,
      );
      return protection - coupon * (annuity + rebateValue(discount, schedule));
    },
  };
}
