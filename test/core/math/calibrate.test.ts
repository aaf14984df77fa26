import { calibrate, type CalibrationProblem } from "../../../src/core/math/calibration/calibrate";
import { NoSolution } from "../../../src/core/errors";
import { runToEnd } from "../../../src/core/task";

/** A straight line through the points x = 0, 1, 2. */
const line: CalibrationProblem<"level" | "slope"> = {
  parameters: [
    { name: "level", bounds: [-10, 10], domain: [-100, 100], scale: 1 },
    { name: "slope", bounds: [-10, 10], scale: 1 },
  ],
  starts: [{ level: 0, slope: 0 }],
  market: [1, 2, 6],
  model: ({ level, slope }, out) => out.set([level, level + slope, level + 2 * slope]),
};
const fit = (controls = {}, changes: Partial<typeof line> = {}) =>
  runToEnd(calibrate({ ...line, ...changes }, controls));
const near = (value: number) => expect.closeTo(value, 7);

test("gives the regression line and its errors", () => {
  expect(fit()).toEqual({
    parameters: { level: near(0.5), slope: near(2.5) },
    market: [1, 2, 6],
    model: [0.5, 3, 5.5].map(near),
    rmse: near(Math.SQRT1_2),
    maxError: near(1),
    status: "converged",
  });
});

test("weights multiply squared errors, and a quote without weight is priced but not counted", () => {
  const result = fit({ slope: { start: 0, fixed: true } }, { weights: [3, 1, 0] });
  expect(result).toMatchObject({
    model: [1.25, 1.25, 1.25].map(near),
    rmse: near(Math.sqrt(3) / 4),
    maxError: near(0.75),
  });
  expect(result.status).toBe("converged");
});

test("names the bounds that hold the fit back, and only those", () => {
  expect(fit({ level: { min: 2 }, slope: { max: 1 } }, { market: [1, 2, 5] }).status).toBe(
    "level at lower bound 2; slope at upper bound 1",
  );
  expect(fit({ level: { min: 1 } }, { market: [1, 2, 3] }).status).toBe("converged");
});

test("a start value widens a default bound", () => {
  expect(fit({ level: { start: 50 } }, { market: [30, 31, 32] }).parameters.level).toEqual(near(30));
});

test("says when the quotes are too few", () => {
  expect(fit({}, { weights: [0, 1, 0] }).status).toBe("not unique: fewer quotes (1) than free parameters (2)");
});

test("keeps the best of several starts, and the user's among equals", () => {
  const wells = (tilt: number): Partial<typeof line> => ({
    starts: [
      { level: -2, slope: 0 },
      { level: 2, slope: 0 },
    ],
    market: [1, tilt, 0],
    model: ({ level, slope }, out) => out.set([level * level, tilt * level, slope]),
  });
  expect(fit({}, wells(0.1)).parameters.level).toEqual(near(1));
  expect(fit({}, wells(0)).parameters.level).toEqual(near(-1));
  expect(fit({ level: { start: 3 } }, wells(0)).parameters.level).toEqual(near(1));
});

test.each([
  [{ slope: { fixed: true } }, /slope is fixed but has no value/],
  [{ slope: { min: 2, max: 1 } }, /Set slopeMin below slopeMax/],
  [{ slope: { start: 3, max: 1 } }, /slope=3 is outside its bounds/],
  [{ slope: { max: 11 } }, /slopeMax=11 is outside the model's range/],
])("refuses %j", (controls, message) => {
  expect(() => fit(controls)).toThrow(message);
});

test("refuses quotes without weight, and a model without values", () => {
  expect(() => fit({}, { weights: [0, 0, 0] })).toThrow(/no quote has a weight/);
  expect(() => fit({}, { model: (_, out) => out.fill(NaN) })).toThrow(NoSolution);
});
