import { Branching } from "../../../src/core/models/lattice/branching";
import { timeSteps } from "../../../src/core/models/lattice/lattice";
import { Slice } from "../../../src/core/models/lattice/slice";
import { expectClose } from "../../support/sheet";

const from = new Slice({ u: 0.4, v: -0.3, uu: 16, uv: 5, vv: 9 });
const BOX = { left: -5, right: 5, bottom: -5, top: 5 };
const move = {
  u: { perColumn: 0.87, perRow: 0.31, variance: 1 / 3 },
  v: { perColumn: -0.5, perRow: 1.13, variance: 0.25 },
};
const branching = new Branching();
branching.tabulate(move, BOX);

function targetsOf(node: number, to: Slice) {
  const [amounts, into] = [new Float64Array(from.size), new Float64Array(to.size)];
  amounts[node] = 1;
  branching.spread(from, amounts, to, into);
  return into;
}

test("every node's branches have the move's moments, and no negative probability", () => {
  const to = new Slice({ u: 0, v: 0, uu: 100, uv: 0, vv: 100 });
  from.forEach((node, column, row) => {
    const probabilities = targetsOf(node, to);
    expect(Math.min(...probabilities)).toBeGreaterThanOrEqual(0);
    const moments = [0, 0, 0, 0, 0, 0];
    to.forEach((target, i, j) => {
      const [u, v] = [i - 0.87 * column - 0.31 * row, j + 0.5 * column - 1.13 * row];
      [1, u, v, u * u, u * v, v * v].forEach((term, k) => (moments[k] += probabilities[target] * term));
    });
    expectClose(moments, [1, 0, 0, 1 / 3, 0, 0.25], 0, 1e-13);
  });
});

test("a narrow slice loses no probability, and going back undoes the same branches", () => {
  const to = new Slice({ u: 0, v: 0, uu: 5, uv: 2, vv: 3 });
  const values = Float64Array.from({ length: to.size }, (_, i) => Math.sin(i));
  const means = new Float64Array(from.size);
  branching.average(from, means, to, values);
  from.forEach((node) => {
    const probabilities = targetsOf(node, to);
    const sums = [
      probabilities.reduce((sum, p) => sum + p),
      probabilities.reduce((sum, p, i) => sum + p * values[i], 0),
    ];
    expectClose(sums, [1, means[node]], 0, 1e-14);
  });
});

test("every date is a level, exactly", () => {
  const dates = [0, 0.7, 0.7, 0.7 + 1 / 365, 3.1];
  const { times, levels } = timeSteps(dates, 10, () => false);
  expect(levels.map((level) => times[level])).toEqual(dates);
  expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeLessThanOrEqual(0.31);
});
