import { BadInput } from "../errors";
import { type AssetForward, assetForward } from "../market/assets/asset";
import { assetAnchor } from "../market/fitted-surfaces/moneyness";
import { volAtStrike } from "../market/fitted-surfaces/surface";
import { DIVIDENDS, FITTED_VOLS, type Market, partOf, SPOT } from "../market/market";
import { black } from "../market/quoting/black";
import type { Side } from "../market/quoting/strike";
import { SAME_TIME } from "../time/timeline";
import type { Instrument } from "./market";

export function equityForward(now: Market, expiry: number): AssetForward {
  if (!(partOf(now, SPOT) > 0))
    throw new BadInput("its index falls to 0 or below on a path. Fit the index with transform=logdifference.");
  return assetForward(
    { spot: partOf(now, SPOT), discount: now.curves.discount, income: partOf(now, DIVIDENDS) },
    expiry,
  );
}

/** The moneyness is measured from this scenario's own spot and curves. */
export function equityVol(
  now: Market,
  { spot, discount, incomeDiscount, expiry }: AssetForward,
  strike: number,
): number {
  const { form, coefficients } = partOf(now, FITTED_VOLS.equity);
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
      return (_, earlier) => (withCash ? Math.max(side * (partOf(earlier(expiry), SPOT) - strike), 0) : 0);
    return (now) => {
      const asset = equityForward(now, expiry - age);
      const vol = heldVol ?? equityVol(now, asset, strike);
      return asset.discount * black({ forward: asset.forward, strike, expiry: asset.expiry, vol, side });
    };
  };
}
