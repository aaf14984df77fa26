import type { Curves } from "../../market/curves/curve";
import type { GaussianModel } from "../gaussian/model";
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
