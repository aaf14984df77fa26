// A swap rate's variance, with its weights frozen at today's curve: Σ wᵢwⱼ·∫ σᵢσⱼρᵢⱼ dt (Rebonato, 2002).

import { NoSolution } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import { optionValue } from "../../market/quoting/option";
import type { Side } from "../../market/quoting/strike";
import { dot } from "../../math/vectors";
import type { FlowOption } from "../../products/flow-options";
import type { Task } from "../../task";
import { convexityCorrection } from "./convexity";
import type { ForwardGrid } from "./grid";
import { type GridRate, rateBehind, type RateOption } from "./rate";
import { type Dynamics, eachStretch, factorVols } from "./volatility";

export type Approximation = "frozen" | "convexity";

/** The deviation σ√T in Black's formula on the rate plus its shift, by strike. */
export type DeviationSmile = (strike: number) => number;

/** With the weights ∂S/∂Lᵢ frozen at today's curve. It is exact for a caplet on the grid. */
export function frozenDeviation(dynamics: Dynamics, { first, slopes, expiry, forward, shift }: GridRate): number {
  const vol = new Float64Array(dynamics.factors.count);
  let variance = 0;
  eachStretch(dynamics.grid, 0, expiry, (index, years) => {
    factorVols(dynamics, index, first, slopes, vol);
    variance += years * dot(vol, vol);
  });
  return variance > 0 && forward + shift > 0 ? Math.sqrt(variance) / (forward + shift) : 0;
}

/** An expansion whose first term moves the volatility by more than this share has failed. */
const LARGEST_CORRECTION = 0.25;
/** Past this σ²T the terms left out are worth points of volatility, however small the first one is. */
const LARGEST_VARIANCE = 1.5;
/** A rate on so few forwards, or years of them, is nearly lognormal at any volatility. */
const SHORT_RATE = { forwards: 2, years: 1.5 };
/** In deviations from the money. Further out, the correction is held. */
const REACH = 3;
/** Below this deviation the correction is nothing, and its terms are rounding. */
const STILL = 1e-6;

export function deviationSmile(dynamics: Dynamics, rate: GridRate, approximation: Approximation): DeviationSmile {
  const deviation = frozenDeviation(dynamics, rate);
  if (approximation === "frozen" || deviation < STILL) return () => deviation;
  const { level, slope, curvature } = convexityCorrection(dynamics, rate);
  const isShort = rate.size <= SHORT_RATE.forwards || rate.size * rate.grid.period <= SHORT_RATE.years;
  if (!(Math.abs(level) < LARGEST_CORRECTION && (isShort || deviation ** 2 < LARGEST_VARIANCE)))
    throw new NoSolution(
      "the volatilities are too high for the convexity correction. Use a larger shift with lower ones, or price by simulation.",
    );
  return (strike) => {
    const moneyness = Math.log(Math.max(strike + rate.shift, 0) / (rate.forward + rate.shift)) / deviation;
    const z = Math.min(Math.max(moneyness, -REACH), REACH);
    return deviation * Math.exp(level + z * (slope + z * curvature));
  };
}

/** Black's value per unit of annuity. A strike below the rate's floor is sure to be exceeded. */
export function shiftedBlack({ rate, strike, side }: RateOption, deviation: number, forward = rate.forward): number {
  const { shift } = rate;
  if (deviation === 0 || !(strike + shift > 0 && forward + shift > 0)) return Math.max(side * (forward - strike), 0);
  return optionValue({ type: "lognormal", shift }, forward, strike, deviation, side);
}

export function approximatePrice(dynamics: Dynamics, option: RateOption, approximation: Approximation): number {
  return (
    option.rate.annuity * shiftedBlack(option, deviationSmile(dynamics, option.rate, approximation)(option.strike))
  );
}

/** A swap rate or a caplet's rate, apart from any curve. Those with one `key` are one rate. */
export interface UnderlyingRate {
  readonly key: string;
  readonly optionAt: (curves: Curves, strike: number, side: Side) => FlowOption;
}

/** A swaption, or a cap: an option on each of the rates. */
export interface OptionTrade {
  readonly rates: readonly UnderlyingRate[];
  readonly strike: number;
  readonly side: Side;
}

/** Each trade's options. Trades share the rates that they have in common. */
export function* optionsOn(grid: ForwardGrid, trades: readonly OptionTrade[]): Task<RateOption[][]> {
  const known = new Map<string, GridRate>();
  const rateOf = ({ key, optionAt }: UnderlyingRate): GridRate => {
    const rate = known.get(key) ?? rateBehind(grid, (strike, side) => optionAt(grid.curves, strike, side));
    known.set(key, rate);
    return rate;
  };
  const options: RateOption[][] = [];
  for (const { rates, strike, side } of trades) {
    options.push(rates.map((underlying) => ({ rate: rateOf(underlying), strike, side })));
    yield;
  }
  return options;
}

/** The deviation in Black's formula of each option. */
export function* deviationsOf(
  dynamics: Dynamics,
  options: readonly RateOption[],
  approximation: Approximation,
): Task<number[]> {
  const smiles = new Map<GridRate, DeviationSmile>();
  for (const [i, { rate }] of options.entries())
    if (!smiles.has(rate)) {
      smiles.set(rate, deviationSmile(dynamics, rate, approximation));
      yield { fraction: i / options.length };
    }
  return options.map(({ rate, strike }) => smiles.get(rate)!(strike));
}

export function* approximatePrices(
  dynamics: Dynamics,
  trades: readonly (readonly RateOption[])[],
  approximation: Approximation,
): Task<number[]> {
  const deviations = yield* deviationsOf(dynamics, trades.flat(), approximation);
  let next = 0;
  return trades.map((options) =>
    options.reduce((sum, option) => sum + option.rate.annuity * shiftedBlack(option, deviations[next++]), 0),
  );
}
