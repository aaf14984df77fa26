import { normalCdf } from "../../src/core/math/normal";
import { RandomStream } from "../../src/core/math/random";
import { BridgedStream, ScrambledSobol, sobolDirections } from "../../src/core/math/sobol";
import { addScaled, dot } from "../../src/core/math/vectors";

test("the direction numbers are SciPy's", () =>
  expect([2, 9, 127].map((dimension) => sobolDirections()[dimension][19] >>> 12)).toEqual([809225, 434167, 143329]));

test("scrambled points keep one in each cell, from any first point", () => {
  const [points, normals] = [new ScrambledSobol(50, new RandomStream(1)), new Float64Array(256)];
  for (const first of [0, 128]) points.normals(49, first, normals.subarray(first, first + 128), 0, 1);
  expect(new Set(normals.map((normal) => Math.floor(256 * normalCdf(normal)))).size).toBe(256);
});

test("bridged steps of any lengths are independent standard normals, and the first dimension sets the path's end", () => {
  const [times, paths] = [[0, 0.1, 1, 1.5, 4, 9], 4096];
  const points = new ScrambledSobol(5, new RandomStream(3));
  const stream = new BridgedStream({ times, width: 1 }, points, { first: 0, paths, seed: 3, stream: 1 });
  const steps = times.slice(1).map(() => new Float64Array(paths));
  for (const step of steps) stream.fillNormals(step);
  steps.forEach((one, i) =>
    steps.forEach((other, j) => expect(dot(one, other) / paths).toBeCloseTo(Number(i === j), 2)),
  );
  const ends = new Float64Array(paths);
  points.normals(0, 0, ends, 0, 1);
  steps.forEach((step, k) => addScaled(ends, -Math.sqrt((times[k + 1] - times[k]) / 9), step, paths));
  expect(Math.max(...ends.map(Math.abs))).toBeLessThan(1e-14);
});
