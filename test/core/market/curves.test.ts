import { parallelShift, zeroRate } from "../../../src/core/market/curves/curve";
import { curveThrough } from "../../../src/core/market/curves/interpolation";
import { afnsConvexity, FORMS, NelsonSiegelCurve } from "../../../src/core/market/curves/nelson-siegel";
import { BoundedRegression } from "../../../src/core/math/bounded-regression";
import { expectClose } from "../../support/sheet";
import reference from "../../reference/curves.json";

const times = [0.5, 1, 2, 5, 10, 20];
const zeros = [-0.004, -0.002, 0.003, 0.011, 0.019, 0.018];
const pillars = { times, logDiscounts: times.map((time, i) => -time * zeros[i]) };
const methods = ["log-linear", "linear zero", "monotone cubic", "smith-wilson"];
const interpolated = methods.map((method) => [method, curveThrough(pillars, { method, ufr: 0.036, alpha: 0.13 })]);
const betas = [0.02, 0.0004, -0.015, 0.004, -0.003];
const convexity = afnsConvexity([0.005, -0.004, 0.008, 0.003, -0.006, 0.02], 2);
const formulas = Object.entries(FORMS).map(([name, form]) => [
  name,
  new NelsonSiegelCurve(form, betas, [2, 8], name === "afns" ? convexity : undefined),
]);

test.each(interpolated)("%s passes through its pillars", (_, curve) => {
  expectClose(
    times.map((time) => zeroRate(curve, time)),
    zeros,
    1e-13,
  );
});

describe.each([...interpolated, ...formulas])("%s", (_, curve) => {
  const bumped = (k: number) => curve.shifted(Array.from(curve.pillars, (__, i) => (i === k ? 0.001 : 0)));

  test("starts at 1, and its forward rate is the slope of ln P, shifted or not", () => {
    for (const each of [curve, bumped(2)]) {
      expectClose(each.discount(0), 1, 1e-15);
      for (const time of reference.times)
        expectClose(
          each.forward(time),
          (each.logDiscount(time - 1e-5) - each.logDiscount(time + 1e-5)) / 2e-5,
          0,
          1e-9,
        );
    }
  });

  test("a shift moves its own pillar's zero rate and no other's", () => {
    const own = Array.from(curve.pillars as number[]);
    own.forEach((_, k) =>
      expectClose(
        own.map((time) => zeroRate(bumped(k), time) - zeroRate(curve, time)),
        own.map((_, i) => (i === k ? 0.001 : 0)),
        0,
        1e-15,
      ),
    );
  });

  test("bucketed shifts add up to the parallel one, which moves every zero rate alike", () => {
    for (const time of [0, ...reference.times]) {
      const moves = Array.from(curve.pillars, (_, k) => zeroRate(bumped(k), time) - zeroRate(curve, time));
      expectClose(
        moves.reduce((sum, move) => sum + move),
        0.001,
        1e-10,
      );
      expectClose(
        zeroRate(parallelShift(parallelShift(curve, 0.003), -0.002), time) - zeroRate(curve, time),
        0.001,
        1e-10,
      );
    }
  });
});

test("a monotone cubic has continuous forwards, which stay positive where a spline's would not", () => {
  const curve = curveThrough(
    { times: [1, 2, 3, 4], logDiscounts: [-0.08, -0.0801, -0.16, -0.1601] },
    { method: "monotone cubic" },
  );
  for (let time = 0; time < 6; time += 0.01) expect(curve.forward(time)).toBeGreaterThanOrEqual(0);
  for (const knot of [1, 2, 3, 4]) expectClose(curve.forward(knot - 1e-10), curve.forward(knot), 0, 1e-9);
});

test("a monotone cubic is exact for forwards on a straight line", () => {
  const logDiscount = (time) => -0.01 * time - 0.0005 * time * time;
  const curve = curveThrough({ times, logDiscounts: times.map(logDiscount) }, { method: "monotone cubic" });
  expectClose(
    [0.2, 3.3, 17].map((time) => curve.logDiscount(time)),
    [0.2, 3.3, 17].map(logDiscount),
    1e-13,
  );
});

test("Smith-Wilson equals its sum of kernels", () => {
  expectClose(
    reference.times.map((time) => interpolated[3][1].discount(time)),
    reference.smithWilson.discounts,
    1e-12,
  );
});

test("bounded regressions equal scipy's", () => {
  for (const { columns, values, best } of reference.regressions)
    expectClose(
      new BoundedRegression(columns, Array(4).fill(-0.2), Array(4).fill(0.3)).coefficients(values),
      best,
      0,
      1e-12,
    );
});
