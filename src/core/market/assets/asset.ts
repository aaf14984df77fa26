// Options on a lognormal asset: D·Black(F, K, σ√T), with F = S·e^((r − q)T) (Black and Scholes, 1973; Garman and
// Kohlhagen, 1983).

import { resolved } from "../../audit";
import { CENTRAL_SLOPE, CURVATURE, type Difference, differenced } from "../../math/differences";
import type { Interpolant } from "../../math/interpolation/interpolant";
import { interpolate } from "../../math/interpolation/interpolate";
import { runToEnd } from "../../task";
import type { Curve } from "../curves/curve";
import { black } from "../quoting/black";
import { type Greeks, optionGreeks, type Quoting } from "../quoting/option";
import type { Side } from "../quoting/strike";
import { neighbours, weightedSum } from "../volatility/nodes";
import { type Barrier, barrierValue, touches } from "./barrier";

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
  readonly barrier?: Barrier;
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
export function assetOption(
  { spot, forward, expiry, discount }: Omit<AssetForward, "incomeDiscount">,
  { strike, vol, side, barrier }: AssetOption,
): number {
  if (barrier) return discount * barrierValue(spot, forward, strike, vol * vol * expiry, side, barrier);
  return discount * black({ forward, strike, expiry, vol, side });
}

/** Of the undiscounted value. Delta and gamma are in the forward as the spot moves with it, and `carry` with the spot held. */
interface ForwardGreeks extends Greeks {
  readonly carry: number;
}

/** As shares of the volatility, and of the forward's standard deviation. */
const BARRIER_STEP = 2e-4;
/** Keeps the step clear of rounding at the expiry. */
const LEAST_DEVIATION = 1e-3;

function forwardGreeks({ spot, forward, expiry }: AssetForward, option: AssetOption): ForwardGreeks {
  const { strike, vol, side, barrier } = option;
  if (!barrier || touches(spot, barrier)) {
    if (barrier?.knocksIn === false) return { delta: 0, gamma: 0, vega: 0, theta: 0, carry: 0 };
    const greeks = optionGreeks(LOGNORMAL, { ...option, forward, expiry });
    return { ...greeks, carry: greeks.delta };
  }
  const variance = vol * vol * expiry;
  const valueAt = (ofSpot: number, ofForward: number, ofVol = 1): number =>
    barrierValue(ofSpot * spot, ofForward * forward, strike, ofVol * ofVol * variance, side, barrier);
  const derivative = (difference: Difference, step: number, after: (move: number) => number): number =>
    runToEnd(differenced(difference, step, (move) => [after(move)]))[0];
  const step = BARRIER_STEP * Math.min(Math.max(Math.sqrt(variance), LEAST_DEVIATION), 1);
  // The value has a kink at the barrier, so beside it the differences are centred a step away.
  const centre = 1 - barrier.direction * Math.max(step - Math.abs(barrier.level / spot - 1), 0);
  const [slope, curvature] = [CENTRAL_SLOPE, CURVATURE].map((difference) =>
    derivative(difference, step, (move) => valueAt(centre + move, centre + move)),
  );
  const inLogVol = derivative(CENTRAL_SLOPE, BARRIER_STEP, (move) => valueAt(1, 1, 1 + move));
  return {
    delta: (slope + curvature * (1 - centre)) / forward,
    gamma: variance === 0 ? 0 : curvature / forward ** 2,
    vega: variance === 0 ? 0 : inLogVol / vol,
    theta: variance === 0 ? 0 : -inLogVol / (2 * expiry),
    carry: derivative(CENTRAL_SLOPE, step, (move) => valueAt(1, 1 + move)) / forward,
  };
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
  const { delta, gamma, vega, theta, carry } = forwardGreeks(at, option);
  const price = assetOption(at, option);
  const exposure = discount * carry * forward;
  const carried = settlement.delivery - settlement.spotTime;
  const drift = asset.discount.forward(settlement.spotTime) - asset.income.forward(settlement.spotTime);
  return {
    delta: (discount * delta * forward) / spot,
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
