import { choice, field } from "../../cells/reader";
import { NoSolution } from "../../core/errors";
import { figure } from "../../core/format";
import { type AssetForward, LOGNORMAL } from "../../core/market/assets/asset";
import { impliedVol } from "../../core/market/quoting/implied";
import type { Side } from "../../core/market/quoting/strike";
import { DAY, POINT } from "../vanilla/readers/greeks";

export const OPTION_SIDES = { call: 1, put: -1 } as const;

export const callOrPutField = field(choice(["call", "put"]), "call", "The right to buy, or to sell.", ["side"]);

/** What an equity or FX option's sensitivities are quoted for. */
export const SPOT_MOVES = { delta: 1, gamma: 1, vega: POINT, theta: DAY } as const;

export const IMPLIED_DETAILS =
  "A price equal to intrinsic value, to within rounding, gives 0. One outside the no-arbitrage bounds gives #N/A, with the bound.";

/** The volatility at which `notional` options are worth `price`. */
export function assetImpliedVol(
  { forward, expiry, discount }: AssetForward,
  trade: { strike: number; side: Side; price: number; notional: number },
): number {
  const { strike, side, price, notional } = trade;
  const most = discount * (side > 0 ? forward : strike);
  if (expiry > 0 && price / notional >= most * (1 - 1e-14))
    throw new NoSolution(
      `${figure(price)} is at or beyond ${figure(notional * most)}, the value at an infinite volatility. Check the price and its unit.`,
      "price",
    );
  return impliedVol(LOGNORMAL, [{ forward, expiry, annuity: discount }], trade);
}
