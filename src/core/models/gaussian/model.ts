import { exchangeValue } from "../../market/quoting/black";
import type { FlowOption } from "../../products/flow-options";
import type { Paths, RateModel } from "../rate-model";
import { GaussianDynamics, GaussianPaths } from "./dynamics";
import { gaussianOption, type LoadedFlows } from "./european";
import { independentAxes } from "./factors";

/** The Gaussian model as products see it. */
export class GaussianModel extends GaussianDynamics implements RateModel {
  option(option: FlowOption): number {
    if (!option.compounded) return gaussianOption(this.loadedFlows(option));
    const { times, amounts } = option.compounded;
    const [first, second] = times.map((time, i) => amounts[i] * this.curves.discount.discount(time));
    return exchangeValue(first, second, Math.sqrt(this.compoundingVarianceFrom(0, times[0], times[1])));
  }

  loadedFlows({ expiry, flows: { times, amounts } }: FlowOption): LoadedFlows {
    const axes = independentAxes(this.covariance(0, expiry));
    const weights: number[] = [];
    const u: number[] = [];
    const v: number[] = [];
    for (let i = 0; i < times.length; i++) {
      const { x, y } = this.loadings(expiry, times[i]);
      weights.push(amounts[i] * this.curves.discount.discount(times[i]));
      u.push(axes.length > 0 ? x * axes[0].x + y * axes[0].y : 0);
      v.push(axes.length > 1 ? x * axes[1].x + y * axes[1].y : 0);
    }
    // Only the loadings of x alone are sure to rise with time.
    return { weights, u, v: axes.length > 0 && (axes.length > 1 || axes[0].y !== 0) ? v : undefined };
  }

  paths(count: number): Paths {
    return new GaussianPaths(this, count);
  }
}

export function hasTwoFactors({ pieces }: GaussianModel): boolean {
  return pieces.some(({ b, eta, rho }) => b !== 0 || eta !== 0 || rho !== 0);
}
