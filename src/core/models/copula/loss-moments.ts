/** The sum of some amounts, each of which a default adds independently. */
export interface LossMoments {
  readonly mean: number;
  readonly variance: number;
}

export function momentsOf(amounts: Float64Array, counts: Int32Array, probabilities: Float64Array): LossMoments {
  let mean = 0;
  let variance = 0;
  for (let i = 0; i < amounts.length; i++) {
    const expected = counts[i] * amounts[i] * probabilities[i];
    mean += expected;
    variance += expected * amounts[i] * (1 - probabilities[i]);
  }
  return { mean, variance };
}

/** By Bernstein's inequality the sum stays this near its mean, but for a `negligible` probability. */
export function reachOf(variance: number, largestAmount: number, negligible: number): number {
  const exponent = -Math.log(negligible);
  const skew = (exponent * largestAmount) / 3;
  return variance > 0 ? skew + Math.sqrt(skew * skew + 2 * exponent * variance) : 0;
}

/**
 * Whether the sum stays below a `level` above its mean, but for a `negligible` probability, by Chernoff's bound. Where
 * few defaults are expected it is far sharper than Bernstein's.
 */
export function staysBelow(level: number, mean: number, largestAmount: number, negligible: number): boolean {
  return level > mean && level * Math.log(level / mean) - level + mean > -largestAmount * Math.log(negligible);
}

/** The sum if every name defaults. */
export function poolTotal(amounts: Float64Array, counts: Int32Array): number {
  return amounts.reduce((sum, amount, i) => sum + counts[i] * amount, 0);
}
