import { normalCdf } from "../../src/core/math/normal";
import { RandomStream } from "../../src/core/math/random";
import { ScrambledSobol, sobolDirections } from "../../src/core/math/sobol";

test("the direction numbers are SciPy's", () =>
  expect([2, 9, 127].map((dimension) => sobolDirections()[dimension][19] >>> 12)).toEqual([809225, 434167, 143329]));

test("scrambled points keep one in each cell, from any first point", () => {
  const [points, normals] = [new ScrambledSobol(50, new RandomStream(1)), new Float64Array(256)];
  for (const first of [0, 128]) points.normals(49, first, normals.subarray(first, first + 128), 0, 1);
  expect(new Set(normals.map((normal) => Math.floor(256 * normalCdf(normal)))).size).toBe(256);
});
