import { BadInput, NoSolution } from "../errors";
import { shiftedCurves, singleCurve } from "../market/curves/curve";
import { ForwardCurve } from "../market/curves/smooth-curve";
import {
  CENTRAL_SLOPE,
  CURVATURE,
  type Difference,
  differenced,
  FORWARD_CHANGE,
  ONE_SIDED_SLOPE,
} from "../math/differences";
import type { GaussianPiece } from "../models/gaussian/factors";
import { GaussianModel, hasTwoFactors } from "../models/gaussian/model";
import type { Bump, RateModel } from "../models/rate-model";
import type { AnyShortRateModel, ShortRateModel } from "../models/short-rate/model";
import { discountedValue, type FlowOption, type OptionStrip } from "../products/flow-options";
import type { Task } from "../task";

/** The model after a bump. With an empty one, the model itself. */
export type ModelUnder<Model> = (bump: Bump) => Model;

export type ModelGreek = "delta" | "gamma" | "vega" | "theta";

const RATE_STEP = 1e-4;
const VOLATILITY_STEP = 2.5e-5;
const ONE_DAY = 1 / 365;

/** A price and its plain derivatives by finite differences. No bump is priced twice. */
export function byBumping<Model>(
  under: ModelUnder<Model>,
  priceIn: (model: Model) => number | Task<number>,
): Record<"price" | ModelGreek, () => Task<number>> {
  const known = new Map<string, number>();
  function* price(kind?: keyof Bump, size?: number): Task<number> {
    const key = kind ? `${kind} ${size}` : "";
    let value = known.get(key);
    if (value === undefined) {
      const result = priceIn(under(kind ? { [kind]: size } : {}));
      known.set(key, (value = typeof result === "number" ? result : yield* result));
    }
    return value;
  }
  function* derivative(kind: keyof Bump, step: number, difference: Difference): Task<number> {
    const [slope] = yield* differenced(difference, step, function* (size) {
      return [yield* size === 0 ? price() : price(kind, size)];
    });
    return slope;
  }
  return {
    price: () => price(),
    delta: () => derivative("rates", RATE_STEP, CENTRAL_SLOPE),
    gamma: () => derivative("rates", RATE_STEP, CURVATURE),
    vega: () => derivative("volatility", VOLATILITY_STEP, ONE_SIDED_SLOPE),
    theta: () => derivative("age", ONE_DAY, FORWARD_CHANGE),
  };
}

/** The volatility bump goes to σ and, with two factors, to η. */
export function bumpedGaussian(model: GaussianModel, { rates, volatility, age }: Bump, factors: 1 | 2): GaussianModel {
  if (!rates && !volatility && !age) return model;
  let { pieces } = model;
  if (volatility)
    pieces = pieces.map((piece) => ({
      ...piece,
      sigma: piece.sigma + volatility,
      eta: factors === 2 ? piece.eta + volatility : 0,
    }));
  return new GaussianModel(
    rates ? shiftedCurves(model.curves, rates) : model.curves,
    age ? stillPieces(age, pieces) : pieces,
  );
}

/** Time that passes with no move in the forward rates is time with no volatility. */
function stillPieces(age: number, pieces: readonly GaussianPiece[]): GaussianPiece[] {
  const current = pieces.findIndex(({ until }) => until >= age);
  return [
    ...pieces.slice(0, current + 1).map((piece) => ({ ...piece, until: Math.min(piece.until, age), sigma: 0, eta: 0 })),
    ...pieces.filter(({ until }) => until > age),
  ];
}

type Pricer = Pick<RateModel, "curves" | "option">;

/** A volatility that is not normal moves by a point where a normal one moves by a basis point. */
const POINT_IN_BASIS_POINTS = 100;

/** Prices in today's money, if nothing is random until `age`. */
function stillFor(model: ShortRateModel, age: number): Pricer {
  const { curves } = model;
  const later = model.refitted(singleCurve(new ForwardCurve(curves.discount, age)), 0, age);
  const option = ({ expiry, flows }: FlowOption): number => {
    if (expiry <= age) return Math.max(discountedValue(curves.discount, flows), 0);
    const moved = { amounts: flows.amounts, times: flows.times.map((time) => time - age) };
    return curves.discount.discount(age) * later.option({ expiry: expiry - age, flows: moved });
  };
  return { curves, option };
}

function bumped(model: ShortRateModel, { rates, volatility = 0, age }: Bump): Pricer {
  if (age) return stillFor(model, age);
  return model.refitted(rates ? shiftedCurves(model.curves, rates) : model.curves, volatility);
}

/**
 * A price and its sensitivities. A model that makes its own curve is treated as one that is fitted to that curve, so
 * that delta moves every zero rate alike, and vega moves none.
 */
export function shortRateValuation(
  model: AnyShortRateModel,
  strip: OptionStrip,
): Record<"price" | ModelGreek, () => Task<number>> {
  function* priceIn(pricer: Pricer): Task<number> {
    let sum = 0;
    for (const option of strip(pricer.curves)) {
      sum += pricer.option(option);
      yield;
    }
    return sum;
  }
  if (model instanceof GaussianModel)
    return byBumping((bump) => bumpedGaussian(model, bump, hasTwoFactors(model) ? 2 : 1), priceIn);
  // Differences are taken among refitted models alone, which share the lattice's error.
  const greeks = byBumping((bump) => bumped(model, bump), priceIn);
  function* onMovedRates(greek: "delta" | "gamma"): Task<number> {
    yield* greeks.price();
    try {
      return yield* greeks[greek]();
    } catch (error) {
      if (!(error instanceof BadInput && error.places[0] === "curve")) throw error;
      throw new NoSolution(
        `${greek} needs rates 1 bp lower, which makes a forward rate negative, and a lognormal rate never is. ` +
          "Ask for the price, vega or theta, or use CIR++ or HW1F.",
        "options",
        "output",
      );
    }
  }
  return {
    delta: () => onMovedRates("delta"),
    gamma: () => onMovedRates("gamma"),
    theta: greeks.theta,
    price: () => priceIn(model),
    *vega() {
      return POINT_IN_BASIS_POINTS * (yield* greeks.vega());
    },
  };
}
