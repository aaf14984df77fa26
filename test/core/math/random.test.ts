import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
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

test("the generator is the library's xoroshiro128+, bit for bit", () => {
  const random = new RandomStream(2 ** 32 - 1, 77);
  const library = xoroshiro128plusFromState([...random["state"]]);
  const uniform = () => ((library.next() >>> 6) * 2 ** 26 + (library.next() >>> 6) + 0.5) / 2 ** 52;
  expect(draw(5000, () => random.uniform())).toEqual(draw(5000, uniform));
});

test("normals are the same in blocks of any size as one by one, and leave the stream in the same state", () => {
  const [inBlocks, singly] = [new RandomStream(3, 4), new RandomStream(3, 4)];
  for (let size = 0; size < 300; size++) {
    const block = new Float64Array(size);
    inBlocks.fillNormals(block);
    expect(block.filter((x) => x !== singly.normal())).toHaveLength(0);
    expect(inBlocks.uniform()).toBe(singly.uniform());
  }
});

test("a seed keeps the draws that it gave in release 0.1.0", () => {
  const normals = new Float64Array(100_000);
  new RandomStream(1, 2).fillNormals(normals);
  expect([normals[0], normals.at(-1), Math.max(...normals.subarray(0, 50_000))]).toEqual([
    -0.30907396667763476, 1.6195679199144066, 4.269572887698127,
  ]);
});
