import fc from "fast-check";
import { interpolate, INTERPOLATION_METHODS } from "../../../src/core/math/interpolation/interpolate";
import { down, expectClose, number, numbers, refusal } from "../../support/sheet";

const points = fc
  .array(fc.tuple(fc.integer({ min: 10, max: 60 }), fc.integer({ min: -100, max: 100 })), {
    minLength: 2,
    maxLength: 8,
  })
  .map((steps) => {
    let x = 0;
    return { xs: steps.map(([run]) => (x += run / 10)), ys: steps.map(([, y]) => y / 50) };
  });
const always = (check) => fc.assert(fc.property(points, check), { seed: 5, numRuns: 40 });
const build = (data, method) => interpolate(data, { method, extrapolation: "linear" });
const between = ({ xs }) =>
  xs.slice(1).flatMap((x, i) => [0.013, 0.11, 0.43, 0.77, 0.96].map((u) => xs[i] + u * (x - xs[i])));
const sample = (curve, xs) => xs.map((x) => curve.value(x));

describe.each(INTERPOLATION_METHODS)("%s", (method) => {
  test("passes through the points, from both sides", () =>
    always((data) => {
      const near = (shift) => data.xs.map((x) => x + shift);
      for (const shift of [-1e-11, 1e-11]) expectClose(sample(build(data, method), near(shift)), data.ys, 0, 1e-7);
    }));

  test("is unchanged by rescaling and shifting the axes", () =>
    always((data) => {
      const scaled = build({ xs: data.xs.map((x) => 7 + 1e3 * x), ys: data.ys.map((y) => 2e-6 - 1e-6 * y) }, method);
      const back = between(data).map((x) => (2e-6 - scaled.value(7 + 1e3 * x)) * 1e6);
      expectClose(back, sample(build(data, method), between(data)), 1e-7, 1e-7);
    }));

  test("moves little when the data move little", () =>
    always((data) => {
      const nudge = (values) => values.map((value, i) => value + 1e-8 * Math.sin(7 * i));
      const moved = build({ xs: nudge(data.xs), ys: nudge(data.ys) }, method);
      expectClose(sample(moved, between(data)), sample(build(data, method), between(data)), 1e-5, 1e-5);
    }));

  test("gives the derivative of its values", () =>
    always((data) => {
      const curve = build(data, method);
      for (const x of between(data))
        expectClose(curve.slope(x), (curve.value(x + 1e-6) - curve.value(x - 1e-6)) / 2e-6, 1e-5, 1e-5);
    }));

  test("keeps a straight line, and extends it", () =>
    always((data) => {
      const line = (x) => 3 - 0.4 * x;
      const xs = [-5, ...between(data), 99];
      expectClose(sample(build({ xs: data.xs, ys: data.xs.map(line) }, method), xs), xs.map(line), 1e-8, 1e-8);
    }));
});

test.each(INTERPOLATION_METHODS.filter((method) => method !== "linear"))("%s has no kinks", (method) =>
  always((data) => {
    const curve = build(data, method);
    for (const x of data.xs) expectClose(curve.slope(x - 1e-9), curve.slope(x + 1e-9), 1e-5, 1e-5);
  }),
);

const inner = ({ xs }) => xs.slice(1, -1);
test.each([
  ["spline", inner],
  ["exponential", inner],
  ["exponential-secant", inner],
  ["bezier", inner],
  ["integral", ({ xs }) => xs.slice(1).flatMap((x, i) => [(x + xs[i]) / 2, xs[i]])],
  ["steffen-c2", (data) => inner(data).filter((_, i, all) => i === 0 || i === all.length - 1)],
])("%s has no jump in curvature where its pieces join", (method, joints) =>
  always((data) => {
    const curve = build(data, method);
    const curvature = (x, step) => (curve.slope(x + step) - curve.slope(x)) / step;
    // The integral's derivative is Steffen's curve, which is C¹.
    for (const x of joints(data)) expectClose(curvature(x, -1e-6), curvature(x, 1e-6), 1e-3, 1e-3);
  }),
);

test.each(["linear", "steffen"])("%s is monotone between any two neighbours", (method) =>
  always((data) => {
    const curve = build(data, method);
    between(data).forEach((x, k) => {
      const rise = data.ys[Math.floor(k / 5) + 1] - data.ys[Math.floor(k / 5)];
      expect(rise === 0 ? -Math.abs(curve.slope(x)) : rise * curve.slope(x)).toBeGreaterThanOrEqual(-1e-12);
    });
  }),
);

describe("INTERP.VALUE", () => {
  const tent = [
    ["X", "Y"],
    [0, 0],
    [1, 1],
    [2, 0],
  ];

  test("gives the curves that three points have in closed form", async () => {
    // The natural spline is 1.5x − 0.5x³, and the others the parabola 2x − x².
    expectClose(await number("INTERP.VALUE", tent, 0.5, "spline"), 0.6875, 1e-14);
    for (const method of ["quadratic", "steffen", "steffen-c2", "bezier", "exponential"])
      expectClose(await number("INTERP.VALUE", tent, 0.5, method), 0.75, 1e-13);
    expectClose(await number("INTERP.VALUE", tent, 0.5, "exponential-secant"), 0.75, 1e-13);
    expectClose(await number("INTERP.VALUE", tent, 0.5, "steffen; slope"), 1, 1e-13);
  });

  test("extrapolates flat unless asked, and needs no header", async () => {
    expect(await numbers("INTERP.VALUE", tent.slice(1), down(-1, 0.25, 3), "linear")).toEqual([0, 0.25, 0]);
    expect(await numbers("INTERP.VALUE", tent, down(-1, 3), "extrapolation=linear")).toEqual([-1, -1]);
  });

  test("a heavy ridge gives the least-squares line", async () => {
    expectClose(await numbers("INTERP.VALUE", tent, down(0, 1), "bezier; ridge=1e10"), [1 / 3, 1 / 3], 1e-8);
  });

  test("tells the point (0, 0) from an empty row, or asks", async () => {
    const rising = [
      ["X", "Y"],
      [1, 5],
      [2, 6],
    ];
    expect(await number("INTERP.VALUE", [...rising, [0, 0]], 0.5)).toBe(5);
    expect(await number("INTERP.VALUE", [...rising, [0, 0], ["", ""]], 0.5)).toBe(2.5);
    expect(
      await number(
        "INTERP.VALUE",
        [
          ["X", -1, 0, 1],
          ["Y", 4, 0, 4],
        ],
        0.5,
      ),
    ).toBe(2);
    expect(await refusal("INTERP.VALUE", [...tent, [0, 0]], 0.5)).toMatch(/row 2: may be the point/);
  });

  test("reads two points without a header as rows", async () => {
    expectClose(
      await number(
        "INTERP.VALUE",
        [
          [0.1, 5],
          [0.15, 20],
        ],
        0.125,
      ),
      12.5,
      1e-12,
    );
  });

  test("tells tiny X apart", async () => {
    expectClose(
      await number(
        "INTERP.VALUE",
        [
          [1e-12, 1],
          [3e-12, 2],
          [4e-12, 5],
        ],
        2e-12,
      ),
      1.5,
      1e-12,
    );
  });

  test("refuses what it cannot do", async () => {
    expect(
      await refusal(
        "INTERP.VALUE",
        [
          ["X", "Y"],
          [3, 1],
          [1, 1],
          [2, 0],
          [1, 2],
        ],
        1,
      ),
    ).toMatch(/row 5: contradicts row 3/);
    expect(await refusal("INTERP.VALUE", tent, 1, "ridge=1")).toMatch(/method=bezier/);
    const many = Array.from({ length: 21 }, (_, i) => [i + 1, Math.sin(i + 1)]);
    expect(await refusal("INTERP.VALUE", many, 1, "bezier")).toMatch(/limit of 20/);
  });
});
