import { BadInput } from "../errors";
import { curvesOn } from "../market/market-data";
import { equivalentVol } from "../market/quoting/implied";
import { optionValue, NORMAL } from "../market/quoting/option";
import { type Bond, yieldOf, atYield } from "../market/underlyings/bond";
import { knownFlow } from "../market/underlyings/cash-flows";
import type { BondOption } from "../products/compile";
import { NO_FLOWS } from "../products/flow-options";
import { forwardBondPrice } from "../products/product";
import type { TradePart } from "../products/trade";
import type { MarketOption } from "./option-value";
import { movedVol, type OptionVols } from "./option-vols";
import { LOGNORMAL } from "../market/assets/asset";

/**
 * Black's formula on the forward bond. Its annual yield takes the volatility σ of the swaption with the same expiry and
 * length, so that the price's own is σ times the modified duration. A trade's own lognormal volatility is the price's.
 */
export function bondOptionOn(vols: OptionVols, option: BondOption, part: TradePart): MarketOption {
  const { expiry, maturity, strike, side, coupons = NO_FLOWS } = option;
  const length = maturity - expiry;
  const flows = [...coupons.times.map((time, i) => knownFlow(time, coupons.amounts[i])), knownFlow(maturity, 1)];
  const bond: Bond = {
    settlement: expiry,
    accrued: 0,
    flows,
    paymentPoints: [],
    yieldTimes: flows.map(({ payment }) => payment - expiry),
    couponsAYear: 1,
  };
  const yieldAt = (price: number): number =>
    flows.length === 1 ? price ** (-1 / length) - 1 : yieldOf(bond, price, 1);
  const smile = vols.onVols(part, "swaption", ({ swaptions }, { discount }) => {
    if (!swaptions)
      throw new BadInput("needs the volatilities of swaptions, but vols holds those of caps only. Add them.");
    return swaptions(expiry, length, yieldAt(forwardBondPrice(discount, option)));
  });
  const [place, strikeYield] = [vols.placeOf(expiry, length), yieldAt(strike)];
  return {
    cost: flows.length,
    value(state) {
      const [{ discount }, { quoting, made }] = [curvesOn(state, part.on), smile(state)];
      const price = forwardBondPrice(discount, option);
      const forward = yieldAt(price);
      const vol = movedVol(state, made.vol(strikeYield, forward), place, quoting);
      const priceVol =
        part.vol?.type === "lognormal"
          ? vol
          : atYield(bond, forward, 1).modifiedDuration *
            equivalentVol(quoting, NORMAL, { forward, strike: strikeYield, expiry, vol });
      return discount.discount(expiry) * optionValue(LOGNORMAL, price, strike, priceVol * Math.sqrt(expiry), side);
    },
  };
}
