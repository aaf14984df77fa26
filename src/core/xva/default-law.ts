import type { Curve } from "../market/curves/curve";
import { quickExp } from "../math/exponentials";

/** When a name defaults, and the share of a claim on it that is then recovered. */
export interface DefaultLaw {
  readonly survival: Curve;
  readonly recovery: number;
}

const MOST_STEPS = 1000;
/** Newton's method doubles the digits, so the error that a step this small leaves is rounding. */
const LAST_STEP = 1e-7;
const SURE_DEFAULT = 1e-200;

/**
 * Takes each path's probability of survival one step on, at a hazard rate of exp(a + its exponent), where a is such
 * that their mean comes to `target`. It overwrites the exponents with each path's probability of surviving the step.
 */
export function surviveStep(survivals: Float64Array, exponents: Float64Array, target: number): void {
  const size = survivals.length;
  let highest = -Infinity;
  for (let path = 0; path < size; path++) if (exponents[path] > highest) highest = exponents[path];
  for (let path = 0; path < size; path++) exponents[path] = Math.exp(exponents[path] - highest);

  // The logarithm of the mean is convex in the scale, so Newton's method from 0 never overshoots.
  let scale = 0;
  for (let count = 0; count < MOST_STEPS && target > SURE_DEFAULT; count++) {
    let sum = 0;
    let fall = 0;
    for (let path = 0; path < size; path++) {
      const survival = survivals[path] * quickExp(-scale * exponents[path]);
      sum += survival;
      fall += survival * exponents[path];
    }
    const step = (Math.log(sum / size / target) * sum) / fall;
    if (step > 0) scale += step;
    if (!(step > LAST_STEP * scale)) break;
  }
  for (let path = 0; path < size; path++)
    survivals[path] *= exponents[path] = target > SURE_DEFAULT ? quickExp(-scale * exponents[path]) : 0;
}
