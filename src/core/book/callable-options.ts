// Rights to enter the rest of a swap, which are valued on its co-terminal swaptions.

import { gridValue } from "../engines/grid/grid";
import type { Curves } from "../market/curves/curve";
import type { Market } from "../market/market";
import { curvesOn } from "../market/market-data";
import { bachelier } from "../market/quoting/bachelier";
import {
  type StripQuote,
  CoterminalStrip,
  USUAL_REVERSION,
  bootstrapSigma,
} from "../models/gaussian/calibration/bootstrap";
import { type CallableSwap, bermudan } from "../products/callable";
import { discountedValue, swapFlows } from "../products/flow-options";
import type { TradePart } from "../products/trade";
import { runToEnd } from "../task";
import { SAME_TIME } from "../time/timeline";
import type { MarketOption } from "./option-value";
import { movedVol, type OptionVols } from "./option-vols";

export interface BermudanMethod {
  /** Hull-White's a. 1% by default. */
  readonly reversion?: number;
  /** Whether a Bermudan is its dearest co-terminal European plus today's difference between the two. */
  readonly holdsSwitch?: boolean;
}

/** The swap's co-terminal Europeans in a state. */
function coterminalQuotes(
  vols: OptionVols,
  swap: CallableSwap,
  part: TradePart,
): (state: Market, curves: Curves) => StripQuote[] {
  const strip = vols.onVols(
    part,
    "swaption",
    (surface, curves) => new CoterminalStrip(curves, swap.legs.timeline, swap, surface),
  );
  const places = strip(vols.market).made.members.map(({ expiry, tenor }) => vols.placeOf(expiry, tenor));
  return (state, curves) => {
    const { quoting, made } = strip(state);
    return made.quotes(curves, (vol, member) => movedVol(state, vol, places[member], quoting));
  };
}

export function dearestEuropean(
  vols: OptionVols,
  swap: CallableSwap,
  part: TradePart,
  quotes = coterminalQuotes(vols, swap, part),
): MarketOption {
  const { exercises, side, legs } = swap;
  const [{ time, period }] = exercises;
  return {
    cost: exercises.length * (1 + legs.fixed.ends.length / 10),
    value(state) {
      const curves = curvesOn(state, part.on);
      let most = time < SAME_TIME ? Math.max(discountedValue(curves.discount, swapFlows(curves, swap, period)), 0) : 0;
      for (const { annuity, forward, strike, expiry, normalVol } of quotes(state, curves))
        most = Math.max(most, annuity * bachelier({ forward, strike, expiry, vol: normalVol, side }));
      return most;
    },
  };
}

export function bermudanOn(
  vols: OptionVols,
  swap: CallableSwap,
  part: TradePart,
  method: BermudanMethod,
): MarketOption {
  const quotes = coterminalQuotes(vols, swap, part);
  const inFull = (state: Market): number => {
    const curves = curvesOn(state, part.on);
    const { model } = bootstrapSigma(curves, method.reversion ?? USUAL_REVERSION, quotes(state, curves));
    return runToEnd(gridValue(model, bermudan(curves, swap)));
  };
  const { exercises, legs } = swap;
  if (!method.holdsSwitch) return { cost: exercises.length * (20 + legs.fixed.ends.length / 2), value: inFull };
  const dearest = dearestEuropean(vols, swap, part, quotes);
  const switchValue = inFull(vols.market) - dearest.value(vols.market);
  return { cost: dearest.cost, value: (state) => dearest.value(state) + switchValue };
}
