import { BadInput } from "../../core/errors";
import { impliedVol } from "../../core/market/quoting/implied";
import { optionValue, type Quoting } from "../../core/market/quoting/option";
import type { Side } from "../../core/market/quoting/strike";
import { oneOf, refuseOthers, within, years } from "./checks";

export interface EuropeanOption {
  /** Bachelier's formula, or Black's. */
  readonly model: "normal" | "lognormal";
  readonly type: "call" | "put";
  readonly forward: number;
  readonly strike: number;
  readonly expiry: number;
  /** Added to the forward and the strike in the lognormal model. */
  readonly shift?: number;
}

const LARGEST = 1e18;

/** Undiscounted. */
export function optionPrice(option: EuropeanOption, vol: number): number {
  const { quoting, forward, strike, expiry, side } = termsOf(option);
  return optionValue(quoting, forward, strike, within("vol", vol, 0, LARGEST) * Math.sqrt(expiry), side);
}

/** From an undiscounted price. Throws `NoSolution`, with the bound, if no volatility gives it. */
export function impliedVolatility(option: EuropeanOption, price: number): number {
  const { quoting, forward, strike, expiry, side } = termsOf(option);
  const trade = { strike, side, price: within("price", price, -LARGEST, LARGEST) };
  return impliedVol(quoting, [{ forward, expiry, annuity: 1 }], trade);
}

type Terms = Pick<EuropeanOption, "forward" | "strike" | "expiry"> & { quoting: Quoting; side: Side };

function termsOf({ model, type, forward, strike, expiry, shift = 0, ...others }: EuropeanOption): Terms {
  refuseOthers(others);
  if (model === "normal" && shift !== 0) throw new BadInput("is for the lognormal model. Leave it out.", "shift");
  return {
    quoting: { type: oneOf("model", model, ["normal", "lognormal"]), shift: within("shift", shift, 0, LARGEST) },
    side: oneOf("type", type, ["call", "put"]) === "call" ? 1 : -1,
    forward: within("forward", forward, -LARGEST, LARGEST),
    strike: within("strike", strike, -LARGEST, LARGEST),
    expiry: years("expiry", expiry),
  };
}
