import type { Task } from "../task";

/** A finite difference: the weights of the values after −1, 0, 1 and 2 steps, and the order of the derivative. */
export interface Difference {
  readonly weights: readonly [number, number, number, number];
  readonly order: number;
}

export const CENTRAL_SLOPE: Difference = { weights: [-0.5, 0, 0.5, 0], order: 1 };
export const CURVATURE: Difference = { weights: [1, -2, 1, 0], order: 2 };
/** Of the same order of error as the central one, for what cannot move down, such as a volatility of 0. */
export const ONE_SIDED_SLOPE: Difference = { weights: [0, -1.5, 2, -0.5], order: 1 };
export const FORWARD_CHANGE: Difference = { weights: [0, -1, 1, 0], order: 1 };

/** The derivative of each of several values in the size of a move. Every sensitivity by bumping is taken here. */
export function* differenced(
  { weights, order }: Difference,
  step: number,
  valuesAfter: (size: number) => ArrayLike<number> | Task<ArrayLike<number>>,
): Task<Float64Array> {
  let sums: Float64Array | undefined;
  for (const [i, weight] of weights.entries()) {
    if (weight === 0) continue;
    const found = valuesAfter((i - 1) * step);
    const values = "length" in found ? found : yield* found;
    sums ??= new Float64Array(values.length);
    for (let j = 0; j < sums.length; j++) sums[j] += weight * values[j];
  }
  return sums!.map((sum) => sum / step ** order);
}
