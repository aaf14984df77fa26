// Options on a lognormal asset: D·Black(F, K, σ√T), with F = S·e^((r − q)T) (Black and Scholes, 1973; Garman and
// Kohlhagen, 1983).

import { resolved } from "../../audit";
import type { Interpolant } from "../../math/interpolation/interpolant";
import { interpolate } from "../../math/interpolation/interpolate";
import type { Curve } from "../curves/curve";
import { black } from "../quoting/black";
import { optionGreeks, type Quoting } from "../quoting/option";
import type { Side } from "../quoting/strike";
import { neighbours, weightedSum } from "../volatility/nodes";

/** A share, an index or a currency. */
export interface Asset {
  readonly spot: number;
  /** In the currency of the price. */
  readonly discount: Curve;
  /** What holding it earns: the dividend yields, or the foreign rates. */
  readonly income: Curve;
}

/** An asset at one expiry: all that an option on it needs. */
export interface AssetForward {
  readonly spot: number;
  readonly expiry: number;
  readonly forward: number;
  /** From the payment to today. */
  readonly discount: number;
  /** e^(−qT): the share of the spot price that is not paid out as income before delivery. */
  readonly incomeDiscount: number;
}

/** When a spot trade settles, and when an exercise does. */
export interface Settlement {
  readonly spotTime: number;
  readonly delivery: number;
}

export interface AssetOption {
  readonly strike: number;
  readonly vol: number;
  readonly side: Side;
}

export const LOGNORMAL: Quoting = { type: "lognormal", shift: 0 };

/** F = S·e^((r − q)T), carried from the spot date to delivery. */
export function assetForward(
  { spot, discount, income }: Asset,
  expiry: number,
  { spotTime, delivery }: Settlement = { spotTime: 0, delivery: expiry },
): AssetForward {
  const paidOut = income.logDiscount(delivery) - income.logDiscount(spotTime);
  const logDiscount = discount.logDiscount(delivery);
  return {
    spot,
    expiry,
    forward: resolved("Forward", spot * Math.exp(paidOut - logDiscount + discount.logDiscount(spotTime))),
    discount: Math.exp(logDiscount),
    incomeDiscount: Math.exp(paidOut),
  };
}

/** Black-Scholes with term rates, which for a currency is Garman-Kohlhagen. Per unit of the asset. */
export function assetOption({ forward, expiry, discount }: AssetForward, { strike, vol, side }: AssetOption): number {
  return discount * black({ forward, strike, expiry, vol, side });
}

/** Plain derivatives of the price, with the strike and the volatility held. */
export interface AssetGreeks {
  /** To the spot price. */
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  /** By the year, as time passes with the spot held and both curves earn their short rates. */
  readonly theta: number;
  /** To a parallel move in the discount curve. */
  readonly rho: number;
  /** To a parallel move in the income curve. */
  readonly incomeRho: number;
}

export function assetGreeks(
  asset: Asset,
  expiry: number,
  option: AssetOption,
  settlement: Settlement = { spotTime: 0, delivery: expiry },
): AssetGreeks {
  const at = assetForward(asset, expiry, settlement);
  const { forward, discount, spot } = at;
  const { delta, gamma, vega, theta } = optionGreeks(LOGNORMAL, { ...option, forward, expiry });
  const price = assetOption(at, option);
  const exposure = discount * delta * forward;
  const carried = settlement.delivery - settlement.spotTime;
  const drift = asset.discount.forward(settlement.spotTime) - asset.income.forward(settlement.spotTime);
  return {
    delta: exposure / spot,
    gamma: discount * gamma * (forward / spot) ** 2,
    vega: discount * vega,
    theta: discount * theta + asset.discount.forward(0) * price - drift * exposure,
    rho: carried * exposure - settlement.delivery * price,
    incomeRho: -carried * exposure,
  };
}

/** The quotes of one expiry, at rising places along the smile. */
export interface QuotedSmile {
  readonly time: number;
  readonly places: readonly number[];
  readonly vols: readonly number[];
}

/**
 * Monotone cubics along each smile, straight lines between expiries at one place, and flat beyond the quotes.
 * @param smiles In rising order of time.
 * @param linearIn σ²T, which adds no calendar arbitrage where the place is ln(K/F); or σ.
 */
export function throughSmiles(
  smiles: readonly QuotedSmile[],
  linearIn: "variance" | "vol",
): (time: number, place: number) => number {
  const times = smiles.map(({ time }) => time);
  const curves: Interpolant[] = smiles.map(({ places, vols }) =>
    interpolate({ xs: places, ys: vols }, { method: "steffen", extrapolation: "flat" }),
  );
  return (time, place) => {
    const parts = neighbours(times, time);
    if (parts.length === 1 || linearIn === "vol") return weightedSum(parts, (i) => curves[i].value(place));
    return Math.sqrt(weightedSum(parts, (i) => curves[i].value(place) ** 2 * times[i]) / time);
  };
}
