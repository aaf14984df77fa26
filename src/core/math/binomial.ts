/**
 * Fills `chances` with the binomial law, outwards from its mode so that nothing underflows, until they fall below
 * `negligible` times the largest. Returns the range that it filled.
 */
export function fillBinomial(
  chances: Float64Array,
  count: number,
  probability: number,
  negligible: number,
): { fewest: number; most: number } {
  const odds = probability / (1 - probability);
  let fewest = Math.min(Math.floor((count + 1) * probability), count);
  let most = fewest;
  let sum = (chances[most] = 1);
  for (; most < count && chances[most] > negligible; most++)
    sum += chances[most + 1] = (chances[most] * odds * (count - most)) / (most + 1);
  for (; fewest > 0 && chances[fewest] > negligible; fewest--)
    sum += chances[fewest - 1] = (chances[fewest] * fewest) / (odds * (count - fewest + 1));
  for (let k = fewest; k <= most; k++) chances[k] /= sum;
  return { fewest, most };
}
