import { BadInput } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import { GaussianModel, hasTwoFactors } from "../gaussian/model";
import type { RateModel } from "../rate-model";

/** A one-factor model that is not Gaussian. */
export interface ShortRateModel extends RateModel {
  /** P(time, maturity) given the short rate at that time. */
  bondGivenRate(time: number, maturity: number, rate: number): number;
  /**
   * The same dynamics, with `moreSigma` added to sigma, and the level of rates made to reprice `curves`. It starts
   * where the factor's drift alone takes it in `age` years.
   */
  refitted(curves: Curves, moreSigma: number, age?: number): ShortRateModel;
}

/** Vasicek is a Gaussian model. */
export type AnyShortRateModel = GaussianModel | ShortRateModel;

/** The parameters of a rate, or of its logarithm, that reverts at speed k. */
export interface Reverting {
  readonly k: number;
  readonly theta: number;
  readonly sigma: number;
}

/** P(time, maturity) given the short rate at that time, which is today's unless it is given. */
export function shortRateBond(model: AnyShortRateModel, time: number, maturity: number, given?: number): number {
  const { discount } = model.curves;
  const rate = given ?? discount.forward(0);
  if (!(model instanceof GaussianModel)) return model.bondGivenRate(time, maturity, rate);
  if (time === 0 && given === undefined) return discount.discount(maturity);
  if (hasTwoFactors(model))
    throw new BadInput("has two factors, and the short rate alone does not fix them. Use HW2F.ZC.", "params");
  return model.bond(time, maturity, { x: rate - model.meanRate(time), y: 0 });
}
