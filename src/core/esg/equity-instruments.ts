import { BadInput } from "../errors";
import { type AssetForward, assetForward } from "../market/assets/asset";
import { assetAnchor } from "../market/fitted-surfaces/moneyness";
import { volAtStrike } from "../market/fitted-surfaces/surface";
import { black } from "../market/quoting/black";
import { SAME_TIME } from "../market/underlyings/cash-flows";
import type { Side } from "../market/quoting/strike";
import type { Instrument, Scenario } from "./market";

export function equityForward(now: Scenario, expiry: number): AssetForward {
  if (!(now.spot > 0))
    throw new BadInput("its index falls to 0 or below on a path. Fit the index with transform=logdifference.");
  return assetForward({ spot: now.spot, discount: now.rates, income: now.dividends }, expiry);
}

/** The moneyness is measured from this scenario's own spot and curves. */
export function equityVol(
  now: Scenario,
  { spot, discount, incomeDiscount, expiry }: AssetForward,
  strike: number,
): number {
  const { form, coefficients } = now.surface("equity");
  return volAtStrike(form, coefficients, strike, assetAnchor(form.moneyness, spot, discount, incomeDiscount), expiry);
}

export interface EquityOption {
  readonly expiry: number;
  readonly strike: number;
  readonly side: Side;
  /** To use in place of the scenarios' surface. */
  readonly heldVol?: number;
}

/** A European option on one unit of the index, settled in cash. */
export function equityOption({ expiry, strike, side, heldVol }: EquityOption): Instrument {
  return ({ age, withCash }) => {
    if (age > 0 && expiry <= age + SAME_TIME)
      return (_, earlier) => (withCash ? Math.max(side * (earlier(expiry).spot - strike), 0) : 0);
    return (now) => {
      const asset = equityForward(now, expiry - age);
      const vol = heldVol ?? equityVol(now, asset, strike);
      return asset.discount * black({ forward: asset.forward, strike, expiry: asset.expiry, vol, side });
    };
  };
}
