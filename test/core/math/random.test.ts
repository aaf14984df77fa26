import { normalCdf } from "../../../src/core/math/normal";
import { RandomStream } from "../../../src/core/math/random";

const draw = (size, next) => Float64Array.from({ length: size }, next);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test("normals fill every band as the normal law does, far into both tails", () => {
  const normals = new Float64Array(4e6);
  new RandomStream(1).fillNormals(normals);
  const bands = new Array(40).fill(0);
  for (const x of normals) bands[Math.max(0, Math.min(39, Math.floor(x * 4.5 + 20)))]++;
  const below = (band) => (band === 0 ? 0 : band === 40 ? 1 : normalCdf((band - 20) / 4.5));
  const chiSquared = bands.reduce((sum, seen, band) => {
    const expected = normals.length * (below(band + 1) - below(band));
    return sum + (seen - expected) ** 2 / expected;
  }, 0);
  // The 99.9% point with 39 degrees of freedom.
  expect(chiSquared).toBeLessThan(72.1);
});

test("uniforms and exponentials have their means", () => {
  const random = new RandomStream(7, 3);
  expect(Math.abs(mean(draw(1e5, () => random.uniform())) - 0.5)).toBeLessThan(3.3 * Math.sqrt(1 / 12e5));
  expect(Math.abs(mean(draw(1e5, () => random.exponential())) - 1)).toBeLessThan(3.3 * Math.sqrt(1e-5));
});

test.each([
  ["seeds", (i) => new RandomStream(i)],
  ["streams", (i) => new RandomStream(1, i)],
])("the first draws of neighbouring %s are unrelated", (_, streamOf) => {
  const first = draw(40_000, (_, i) => streamOf(i).normal());
  expect(Math.abs(mean(first))).toBeLessThan(3.3 / 200);
  expect(Math.abs(mean(first.slice(1).map((x, i) => x * first[i])))).toBeLessThan(3.3 / 200);
});

test("a seed and a stream fix the numbers", () => {
  expect(new RandomStream(5, 9).normal()).toBe(new RandomStream(5, 9).normal());
  expect(new RandomStream(5, 9).normal()).not.toBe(new RandomStream(9, 5).normal());
});
