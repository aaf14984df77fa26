import type { RandomStream } from "../../../math/random";

/** Marks about `share` of the weighted quotes for the test, drawn in proportion to weight and without replacement. */
export function drawTestQuotes(weights: Float64Array, share: number, random: RandomStream): Uint8Array {
  const isTest = new Uint8Array(weights.length);
  if (share === 0) return isTest;
  // The first to ring, of exponential clocks with these rates.
  const clocks = weights.map((weight) => random.exponential() / weight);
  const counted = weights.reduce((sum, weight) => sum + Number(weight > 0), 0);
  const size = Math.min(Math.max(Math.round(share * counted), 1), counted - 1);
  const last = clocks.slice().sort()[size - 1];
  for (let i = 0; i < clocks.length; i++) isTest[i] = Number(clocks[i] <= last);
  return isTest;
}

/** The weights of the test quotes, or of the others, scaled to add up to 1. The rest are 0. */
export function weightsWithin(weights: Float64Array, isTest: Uint8Array, side: 0 | 1): Float64Array {
  let total = 0;
  for (let i = 0; i < weights.length; i++) if (isTest[i] === side) total += weights[i];
  const result = new Float64Array(weights.length);
  if (total > 0) for (let i = 0; i < weights.length; i++) if (isTest[i] === side) result[i] = weights[i] / total;
  return result;
}
