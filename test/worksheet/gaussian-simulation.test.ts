import { normalCdf } from "../../src/core/math/normal";
import { CURVE, NEGATIVE, ONE, PIECEWISE } from "../support/gaussian";
import { down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

test("the probability of a negative rate is the textbook's", async () => {
  const [a, sigma] = ONE[0];
  const mean = 0.01 + ((sigma * (1 - Math.exp(-a * 5))) / a) ** 2 / 2;
  const deviation = sigma * Math.sqrt((1 - Math.exp(-2 * a * 5)) / (2 * a));
  expectClose(await numbers("HW1F.PROBNEGATIVE", 0.01, ONE, down(0, 5)), [0, normalCdf(-mean / deviation)], 1e-13);
  expect(await number("HW1F.PROBNEGATIVE", NEGATIVE, ONE, 0)).toBe(1);
});

describe.each([
  ["HW1F", ONE],
  ["HW2F", PIECEWISE],
])("%s.SIMULATE", (prefix, params) => {
  const simulate = (times, options) => spill(`${prefix}.SIMULATE`, CURVE, params, times, options);

  test("discount factors average to the curve's, however long the steps", async () => {
    const times = down(0.1, 3, 25);
    const table = await simulate(times, "discount; paths=20000");
    const errors = under(table, "Std error");
    (await numbers("CURVE.DF", CURVE, times)).forEach((factor, i) =>
      expectClose(under(table, "Mean")[i], factor, 0, 3 * errors[i]),
    );
  });

  test("quantiles of the short rate have their probabilities", async () => {
    const table = await simulate(down(2, 6), "paths=20000; quantiles=90%, 0.025");
    expect(table[0]).toEqual(["Time", "Mean", "Std error", "2.5%", "90%"]);
    for (const [i, level] of [0.025, 0.9].entries()) {
      const probability = await number(`${prefix}.PROBNEGATIVE`, CURVE, params, 6, [["level", table[2][3 + i]]]);
      expectClose(probability, level, 0, 3 * Math.sqrt((level * (1 - level)) / 20000));
    }
  });

  test("the quantiles are those of the paths, which the seed fixes", async () => {
    const times = down(5, 0, 5, 1);
    const paths = await simulate(times, "output=paths; paths=5; zero; tenor=10Y");
    expect(under(paths, "Time")).toEqual([5, 0, 5, 1]);
    expectClose(paths[2][1] as number, await number("CURVE.ZERO", CURVE, 10), 1e-13);
    const sorted = (paths[1].slice(1) as number[]).sort((x, y) => x - y);
    const table = await simulate(times, "paths=5; zero; tenor=10Y; quantiles=12.5%,50%,100%");
    expectClose(table[1].slice(3) as number[], [(sorted[0] + sorted[1]) / 2, sorted[2], sorted[4]], 1e-14);
    expect(await simulate(times, "output=paths; paths=5; zero; tenor=10Y; seed=2")).not.toEqual(paths);
  });

  test.each([
    ["bond", /options, tenor: quantity=bond needs a length/],
    ["tenor=5Y", /options, tenor: belongs to quantity=zero/],
    ["output=paths; quantiles=5%", /options, quantiles: means nothing/],
    ["output=paths; paths=20000", /options, paths: .* past the limit/],
    ["quantiles=95", /options, quantiles: 95 is too large/],
  ])("refuses %s", async (options, message) => {
    expect(await refusal(`${prefix}.SIMULATE`, CURVE, params, 1, options)).toMatch(message);
  });
});
