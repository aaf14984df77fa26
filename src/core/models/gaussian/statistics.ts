import { normalCdf } from "../../math/normal";
import { covarianceOf, type Factors } from "./factors";
import type { GaussianModel } from "./model";

const SHORT_RATE: Factors = { x: 1, y: 1 };

/** The risk-neutral probability that the short rate at `time` is below `level`. */
export function probabilityBelow(model: GaussianModel, time: number, level: number): number {
  const moments = model.moments(0, time);
  const gap = level - model.meanRate(time, moments);
  const variance = covarianceOf(moments, SHORT_RATE);
  return variance > 0 ? normalCdf(gap / Math.sqrt(variance)) : Number(gap > 0);
}

/**
 * The correlations, at `time`, of instant changes in the zero rates to these maturities. A maturity of `time` itself
 * stands for the short rate. The entries of a rate that does not move are NaN.
 */
export function zeroRateCorrelations(model: GaussianModel, time: number, maturities: readonly number[]): number[][] {
  const { sigma, eta, rho } = model.pieces.find(({ until }) => until > time)!;
  // Each rate moves along a direction in the plane of two independent shocks.
  const directions = maturities.map((maturity) => {
    const { x, y } = maturity > time ? model.loadings(time, maturity) : SHORT_RATE;
    const [first, second] = [sigma * x + rho * eta * y, Math.sqrt(1 - rho * rho) * eta * y];
    return first === 0 && second === 0 ? NaN : Math.atan2(second, first);
  });
  return directions.map((row) => directions.map((column) => Math.cos(row - column)));
}
