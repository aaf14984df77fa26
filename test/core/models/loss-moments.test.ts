import { staysBelow } from "../../../src/core/models/copula/loss-moments";

const [NAMES, AMOUNT, NEGLIGIBLE] = [125, 0.0048, 1e-12];

/** The binomial chance of at least so many defaults. */
function tail(probability: number, defaults: number): number {
  let [chance, sum] = [(1 - probability) ** NAMES, 0];
  for (let k = 0; k <= NAMES; chance *= ((NAMES - k) / ++k) * (probability / (1 - probability)))
    if (k >= defaults) sum += chance;
  return sum;
}

test.each([1e-6, 1e-3, 0.02, 0.1])("at a chance of %d, a level counts as out of reach soon after it is", (chance) => {
  const mean = NAMES * AMOUNT * chance;
  const first = [...Array(NAMES).keys()].find((defaults) => staysBelow(defaults * AMOUNT, mean, AMOUNT, NEGLIGIBLE))!;
  expect(tail(chance, first)).toBeLessThan(NEGLIGIBLE);
  expect(tail(chance, Math.floor(0.8 * first) - 1)).toBeGreaterThan(NEGLIGIBLE);
});
