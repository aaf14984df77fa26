import { normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { findRoot } from "../../math/roots";
import { parRateFlows, type SpreadOption } from "../spread-option";
import { type LoadedFlows, convergedMean } from "./european";
import { tooVolatile } from "./lognormal-sum";
import type { GaussianModel } from "./model";

/** Lines run this many standard deviations each way, in panels that each hold at most one root. */
const REACH = 8;
const PANEL = 0.5;
const PANEL_POINTS = 4;
const AGREEMENT = 1e-11;
/** For the direction in which the spread rises. */
const PROBE = 0.5;

/** Today's value. Lines cross the exercise boundary squarely and are cut at it, and a Gauss-Hermite rule sums them. */
export function gaussianSpreadOption(model: GaussianModel, { fixing, strike, side }: SpreadOption): number {
  const [longFloating, longAnnuity, shortFloating, shortAnnuity] = [fixing.long, fixing.short]
    .flatMap((legs) => parRateFlows(model.curves, legs))
    .map((flows) => model.loadedFlows({ expiry: fixing.time, flows }));
  const payoff = (z1: number, z2: number): number => {
    const long = valueAt(longFloating, z1, z2) / valueAt(longAnnuity, z1, z2);
    const value = side * (long - valueAt(shortFloating, z1, z2) / valueAt(shortAnnuity, z1, z2) - strike);
    if (!Number.isFinite(value)) throw tooVolatile();
    return value;
  };
  const angle = Math.atan2(payoff(0, PROBE) - payoff(0, -PROBE), payoff(PROBE, 0) - payoff(-PROBE, 0));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const line = (across: number): number =>
    meanPositivePart((along) => payoff(cos * along - sin * across, sin * along + cos * across));
  return model.curves.discount.discount(fixing.time) * convergedMean(line, AGREEMENT);
}

function valueAt({ weights, u, v }: LoadedFlows, z1: number, z2: number): number {
  let value = 0;
  for (let i = 0; i < weights.length; i++)
    value += weights[i] * Math.exp(-u[i] * (z1 + u[i] / 2) - (v ? v[i] * (z2 + v[i] / 2) : 0));
  return value;
}

/** E[max(f(z), 0)] for a standard normal z and a smooth f. */
function meanPositivePart(f: (z: number) => number): number {
  const { nodes, weights } = gaussLegendre(PANEL_POINTS);
  let mean = 0;
  for (let low = -REACH, atLow = f(low); low < REACH; low += PANEL) {
    const high = low + PANEL;
    const atHigh = f(high);
    if (atLow > 0 || atHigh > 0) {
      const root = atLow > 0 && atHigh > 0 ? NaN : findRoot(f, { low, high, atLow, atHigh }, 1e-8);
      const from = atLow > 0 ? low : root;
      const width = (atHigh > 0 ? high : root) - from;
      for (let i = 0; i < PANEL_POINTS; i++) {
        const z = from + width * nodes[i];
        mean += width * weights[i] * normalDensity(z) * f(z);
      }
    }
    atLow = atHigh;
  }
  return mean;
}
