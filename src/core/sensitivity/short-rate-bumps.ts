import { shiftedCurves, singleCurve } from "../market/curves/curve";
import { BadInput, NoSolution } from "../errors";
import type { Task } from "../task";
import { type FlowOption, type OptionStrip, discountedValue } from "../products/flows";
import { bumpedGaussian } from "./gaussian-bumps";
import { GaussianModel, hasTwoFactors } from "../models/gaussian/model";
import type { Bump, RateModel } from "../models/rate-model";
import { byBumping, type ModelGreek } from "./model-risk";
import { type AnyShortRateModel, type ShortRateModel } from "../models/short-rate/model";
import { ForwardCurve } from "../market/curves/smooth-curve";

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
