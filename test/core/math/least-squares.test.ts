import { leastSquares, type LeastSquaresProblem } from "../../../src/core/math/least-squares";
import { runToEnd } from "../../../src/core/task";

function problem(f: (x: Float64Array) => number[], start: number[], more: Partial<LeastSquaresProblem> = {}) {
  const residuals = (x: Float64Array, out: Float64Array) => out.set(f(x));
  return { residualCount: f(Float64Array.from(start)).length, residuals, start, ...more };
}
const solve = (...args: Parameters<typeof problem>) => runToEnd(leastSquares(problem(...args)));
const rosenbrock = ([x, y]: Float64Array) => [10 * (y - x * x), 1 - x];

function expectMinimum(fit: ReturnType<typeof solve>, expected: number[], digits = 6) {
  expect(fit.stop).toBe("converged");
  expected.forEach((value, j) => expect(fit.x[j] / value).toBeCloseTo(1, digits));
}

test("Rosenbrock's valley", () => {
  expectMinimum(solve(rosenbrock, [-1.2, 1]), [1, 1], 10);
});

test("120 unknowns, a third of which end on a bound", () => {
  const start = Array.from({ length: 120 }, (_, j) => (j % 2 ? 1 : -1.2));
  const upper = start.map((_, j) => (j < 80 && j % 2 === 0 ? 0.5 : Infinity));
  const fit = solve((x) => start.flatMap((_, j) => (j % 2 ? [] : rosenbrock(x.subarray(j)))), start, { upper });
  expectMinimum(
    fit,
    start.map((_, j) => (j >= 80 ? 1 : j % 2 ? 0.25 : 0.5)),
  );
});

// Data and certified values from NIST's Statistical Reference Datasets.
test.each([[[1, 1]], [[100, 0.75]]])("BoxBOD from %j", (start) => {
  const [days, demand] = [
    [1, 2, 3, 5, 7, 10],
    [109, 149, 149, 191, 213, 224],
  ];
  const residuals = ([a, b]: Float64Array) => days.map((day, i) => a * (1 - Math.exp(-b * day)) - demand[i]);
  expectMinimum(solve(residuals, start, { lower: [0, 0], upper: [Infinity, 5] }), [213.80940889, 0.54723748542], 5);
});

test("Meyer's badly scaled problem (MGH10)", () => {
  const y = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872];
  const residuals = ([a, b, c]: Float64Array) => y.map((value, i) => a * Math.exp(b / (50 + 5 * i + c)) - value);
  expectMinimum(
    solve(residuals, [0.02, 4000, 250], { scales: [0.01, 1, 1] }),
    [5.609636471e-3, 6181.3463463, 345.22363462],
    5,
  );
});

test("Powell's function, whose Jacobian is singular at the minimum", () => {
  const powell = ([a, b, c, d]: Float64Array) => [
    a + 10 * b,
    Math.sqrt(5) * (c - d),
    (b - 2 * c) ** 2,
    Math.sqrt(10) * (a - d) ** 2,
  ];
  const { error, stop } = solve(powell, [3, -1, 0, 1], { tolerance: 1e-12 });
  expect([stop, error <= 1e-12]).toEqual(["converged", true]);
});

test("stays within the bounds, lands on them exactly, and holds an unknown whose bounds are equal", () => {
  const seen: number[] = [];
  const fit = solve((x) => (seen.push(x[0]), rosenbrock(x)), [-2, 1], { lower: [-2, -5], upper: [0.3, 5] });
  expectMinimum(fit, [0.3, 0.09]);
  expect([Math.min(...seen), Math.max(...seen), fit.x[0]]).toEqual([-2, 0.3, 0.3]);
  expectMinimum(solve(rosenbrock, [0, 0], { lower: [2, -9], upper: [2, 9] }), [2, 4]);
});

test("steps back from residuals that are not numbers, and leaves an idle unknown alone", () => {
  expectMinimum(
    solve(([x]) => [Math.log(x) + 5], [10, 7]),
    [Math.exp(-5), 7],
  );
});

test("says why it stopped short", () => {
  expect(solve(rosenbrock, [-1.2, 1], { maxIterations: 2 })).toMatchObject({ stop: "iteration limit", iterations: 2 });
  expect(solve(() => [NaN], [1])).toMatchObject({ stop: "invalid start", error: Infinity });
  expect(solve(([x]) => [x === 1 ? 1 : NaN], [1])).toMatchObject({ stop: "stalled", error: 1 });
  const walled = solve(([x]) => [x > 2 ? NaN : x - 3], [0]);
  expect(walled.stop).toBe("stalled");
  expect(walled.x[0]).toBeCloseTo(2, 6);
});

test("reports a falling error and a rising fraction", () => {
  const reports = [...leastSquares(problem(rosenbrock, [-1.2, 1]))].filter((report) => report !== undefined);
  expect(reports.length).toBeGreaterThan(2);
  reports.slice(1).forEach(({ error, fraction }, i) => {
    expect(error).toBeLessThanOrEqual(reports[i].error!);
    expect(fraction).toBeGreaterThan(reports[i].fraction);
  });
});
