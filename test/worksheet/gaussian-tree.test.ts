import reference from "../reference/gaussian.json";
import { CURVE, DUAL, NEGATIVE, ONE, PIECEWISE, TWO } from "../support/gaussian";
import { down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const BP = 1e-4;
const TREE = "method=tree";
const MODELS = [
  ["HW1F", ONE],
  ["HW2F", TWO],
] as const;
const UNTIL = ["Until", "a", "sigma", "b", "eta", "rho"];

/** The tree against the default method: the grid, or a formula. */
async function expectAgreement(name: string, args: unknown[], options: string, tolerance: number) {
  const expected = await number(name, ...args, options);
  expectClose(await number(name, ...args, `${options}; ${TREE}`), expected, 0, tolerance);
}

describe("tree and grid agree", () => {
  test.each([
    ["no reversion", "HW1F", [[0, 0.012]]],
    ["negative reversion", "HW1F", [[-0.05, 0.007]]],
    ["fast reversion", "HW1F", [[4, 0.03]]],
    ["no volatility", "HW1F", [[0.03, 0]]],
    ["pieces that stand still", "HW1F", [UNTIL.slice(0, 3), [0.1, 0, 0.03], [2.5, 0.1, 0], [4, 0, 1e-6], [9, 0, 0.01]]],
    ["a = b", "HW2F", [[0.05, 0.01, 0.05, 0.008, -0.3]]],
    ["a = b and rho = −1", "HW2F", [[0.05, 0.012, 0.05, 0.004, -1]]],
    ["rho = −1", "HW2F", [[0.9, 0.015, 0.05, 0.012, -1]]],
    ["rho = 1", "HW2F", [[0.9, 0.006, 0.05, 0.008, 1]]],
    ["eta = 0", "HW2F", [[0.05, 0.01, 0.3, 0, 0.5]]],
    ["sigma = 0", "HW2F", [[0.05, 0, 0.03, 0.01, 0.5]]],
    ["a < 0 and b = 0", "HW2F", [[-0.03, 0.006, 0, 0.007, -0.5]]],
    ["pieces", "HW2F", PIECEWISE],
    [
      "factors that stop and start",
      "HW2F",
      [
        UNTIL,
        [1, 0.5, 0.01, 0, 0, 0],
        [3, 0.5, 0.01, 0.1, 0.01, -0.5],
        [4.2, 0.3, 0, 0.1, 0, 0],
        [9, 0.3, 0, 0, 0.01, 0],
      ],
    ],
  ])("with %s", (_, prefix, params) =>
    expectAgreement(`${prefix}.BERMUDAN`, [CURVE, params, 2, 4, "ATM"], "payer", BP),
  );

  describe.each(MODELS)("%s", (prefix, params) => {
    test.each([
      ["BERMUDAN", [DUAL, "3Y", "6Y", "ATM"], "receiver; notionals=6,5,4,3,2,1"],
      ["BERMUDAN", [NEGATIVE, "1M", "20Y", -0.002], "receiver"],
      ["CANCELLABLE", [DUAL, 0, "5Y", 0.025], "frequency=quarterly"],
      ["SWAPTION", [NEGATIVE, "20Y", "10Y", -0.004], "payer"],
      ["CAP", [DUAL, "5Y", "ATM"], "floor"],
      ["ZCOPTION", [CURVE, 3, 12, "ATM"], "put"],
    ])("%s", (name, [curve, ...terms], options) =>
      expectAgreement(`${prefix}.${name}`, [curve, params, ...terms], options, BP / 2),
    );
  });

  test.each([
    ["SPREADOPTION", ["3Y", "10Y", "2Y", "ATM"], "put"],
    ["SPREADSWAP", ["1Y", "6Y", "10Y", "2Y", "ATM"], "payer"],
    ["SPREADSWAP", [0, "6Y", "10Y", "2Y", "ATM"], "receiver; gearing=4; floor=0; cap=2%"],
  ])("on a %s", (name, terms, options) => expectAgreement(`HW2F.${name}`, [DUAL, TWO, ...terms], options, BP / 10));

  test("ever more closely with more steps", async () => {
    const args = [CURVE, ONE, 2, 10, "ATM"];
    const expected = await number("HW1F.BERMUDAN", ...args, "refinement=4");
    expectClose(await number("HW1F.BERMUDAN", ...args, `${TREE}; steps=2000; deviations=7`), expected, 0, BP / 200);
  });
});

test("QuantLib's Bermudan with odd exercise dates, two curves and piecewise volatility", async () => {
  const params = [["Until", "a", "sigma"], ...reference.piecewise];
  const options = `unadjusted; floatFrequency=12M; exercises=${reference.oddDates}; ${TREE}`;
  const price = await number("HW1F.BERMUDAN", DUAL, params, "3Y", "6Y", reference.strike, options);
  expectClose(price, reference.twoCurves.oddDates, 0, BP / 10);
});

describe.each(MODELS)("the %s tree", (prefix, params) => {
  const price = (name: string, curve: unknown, ...terms: unknown[]) =>
    number(`${prefix}.${name}`, curve, params, ...terms);

  test("reprices the curve, however coarse and narrow it is", async () => {
    const factors = prefix === "HW1F" ? [null, null] : [null, null, null];
    const options = `${TREE}; steps=7; deviations=3`;
    const bonds = await numbers(`${prefix}.ZC`, CURVE, params, down(0, 1, 5, 20), ...factors, options);
    expectClose(bonds, [1, Math.exp(-0.02), Math.exp(-0.125), Math.exp(-0.6)], 1e-13);
    // Bonds that mature after the last slice too.
    const [call, put] = await Promise.all(
      ["call", "put"].map((type) => price("ZCOPTION", CURVE, 5, 20, 0.6, `${type}; ${options}`)),
    );
    expectClose(call - put, Math.exp(-0.6) - 0.6 * Math.exp(-0.125), 0, 1e-13);
  });

  test("has the European for one exercise, and no less for more", async () => {
    const values = [];
    for (const dates of ["2Y", "2Y,5Y", "1Y,2Y,5Y", "1Y,2Y,3Y,5Y,7Y"])
      values.push(await price("BERMUDAN", NEGATIVE, "2Y", "6Y", -0.006, `${TREE}; exercises=${dates}`));
    expectClose(values[0], await price("SWAPTION", NEGATIVE, "2Y", "6Y", -0.006, TREE), 1e-12);
    // Exercise at 1Y into the same swap as at 2Y is worth nothing, so only the tree's error shows there.
    expectClose(values[2], values[1], 0, BP / 10);
    expect(values[1]).toBeGreaterThan(values[0]);
    expect(values[3]).toBeGreaterThan(values[2]);
  });

  test("has cancellable = swap + Bermudan to 0.01 bp", async () => {
    const terms = [CURVE, 2, 15, 0.03] as const;
    const swap = (await price("SWAPTION", ...terms)) - (await price("SWAPTION", ...terms, "receiver"));
    const bermudan = await price("BERMUDAN", ...terms, `receiver; ${TREE}`);
    expectClose(await price("CANCELLABLE", ...terms, TREE), swap + bermudan, 0, BP / 100);
  });

  test("honours an exercise date to the day", async () => {
    const on = (days: number[], method: string) =>
      price("BERMUDAN", CURVE, 2, 5, "ATM", `${method}; exercises=${days.map((day) => day / 365)}`);
    const oneDay = (await on([401], "method=grid")) - (await on([400], "method=grid"));
    expectClose((await on([401], TREE)) - (await on([400], TREE)), oneDay, 0.02);
    expectClose(await on([400, 401, 1095], TREE), await on([400, 401, 1095], "method=grid"), 0, BP);
  });

  test("has the grid's sensitivities, wherever the strike lies among the nodes", async () => {
    const strikes = down(0.024, 0.0263, 0.0271, 0.0288, 0.032);
    for (const [output, tolerance] of [
      ["delta", 0.002],
      ["vega", 0.005],
      ["gamma", 0.05],
    ] as const) {
      const greeks = (options: string) => numbers(`${prefix}.BERMUDAN`, CURVE, params, 2, 4, strikes, options);
      expectClose(await greeks(`output=${output}; ${TREE}`), await greeks(`output=${output}`), tolerance);
    }
  });

  test("prices no option below 0", async () => {
    const strikes = down(...Array.from({ length: 30 }, (_, i) => 0.045 + i / 1000));
    const prices = await numbers(`${prefix}.SWAPTION`, CURVE, params, 1, 5, strikes, `${TREE}; steps=10`);
    expect(Math.min(...prices)).toBe(0);
    expect(prices[0]).toBeGreaterThan(0);
  });
});

test.each([
  ["a = 0", [1e-9, 0.01, 0.3, 0.008, -0.5], [0, 0.01, 0.3, 0.008, -0.5]],
  ["a = b", [0.1 + 1e-9, 0.01, 0.1, 0.008, -0.5], [0.1, 0.01, 0.1, 0.008, -0.5]],
  ["rho = −1", [1.5, 0.01, 0.05, 0.008, -1 + 1e-9], [1.5, 0.01, 0.05, 0.008, -1]],
  ["eta = 0", [0.1, 0.01, 0.3, 1e-9, 0.5], [0.1, 0.01, 0.3, 0, 0.5]],
])("the tree is continuous through %s", async (_, near, on) => {
  const price = (params: number[]) => number("HW2F.BERMUDAN", CURVE, [params], 2, 4, "ATM", TREE);
  expectClose(await price(near), await price(on), 0, BP / 10);
});

describe("HW2F.SLICE", () => {
  const [a, sigma, b, eta, rho] = TWO[0];
  const grown = (rate: number) => -Math.expm1(-5 * rate) / rate;
  const [xx, xy, yy] = [sigma ** 2 * grown(2 * a), rho * sigma * eta * grown(a + b), eta ** 2 * grown(2 * b)];

  async function slice(options: string) {
    const table = await spill("HW2F.SLICE", 0.03, TWO, 5, options);
    const [x, y, rates, prices] = ["x", "y", "Short rate", "State price"].map((label) => under(table, label));
    const mean = (of: (i: number) => number) =>
      prices.reduce((sum, price, i) => sum + price * of(i), 0) / Math.exp(-0.15);
    const [meanX, meanY] = [mean((i) => x[i]), mean((i) => y[i])];
    return { x, y, dx: x.map((value) => value - meanX), dy: y.map((value) => value - meanY), rates, prices, mean };
  }

  test("has the distribution of the factors under the forward measure", async () => {
    const { x, y, dx, dy, rates, prices, mean } = await slice("steps=30; deviations=7");
    expect(Math.min(...prices)).toBeGreaterThanOrEqual(0);
    expectClose([mean(() => 1), mean((i) => rates[i])], [1, 0.03], 1e-6);
    expectClose([mean((i) => dx[i] ** 2), mean((i) => dx[i] * dy[i]), mean((i) => dy[i] ** 2)], [xx, xy, yy], 1e-4);
    const textbookBond = await number("HW2F.ZC", 0.03, TWO, 15, 5, 0, 0);
    const bond = (i: number) =>
      textbookBond * Math.exp((Math.expm1(-10 * a) / a) * x[i] + (Math.expm1(-10 * b) / b) * y[i]);
    expectClose(mean(bond), Math.exp(-0.3), 1e-6);
  });

  test.each([3, 5])("fills the ellipse of %d deviations", async (deviations) => {
    const { dx, dy } = await slice(`deviations=${deviations}`);
    const radii = dx.map((x, i) =>
      Math.sqrt((yy * x * x - 2 * xy * x * dy[i] + xx * dy[i] ** 2) / (xx * yy - xy * xy)),
    );
    expectClose(Math.max(...radii), deviations, 0.005);
  });

  test("is one node today", async () => {
    expectClose((await spill("HW2F.SLICE", 0.03, TWO, 0))[1] as number[], [0, 0, 0.03, 1], 1e-12);
  });

  test("refuses more nodes than a sheet can take", async () => {
    const params = [[0.1, 0.01, 0.05, 0.008, -1]];
    expect(await refusal("HW2F.SLICE", 0.03, params, 5, "steps=200")).toMatch(/steps: .* past the limit/);
  });
});

test.each([
  ["steps=50", /steps.*method=tree/],
  [`${TREE}; refinement=2`, /refinement.*method=grid/],
  [`${TREE}; steps=0`, /steps/],
  [`${TREE}; deviations=1`, /deviations/],
])("%s is refused", async (options, message) => {
  expect(await refusal("HW2F.BERMUDAN", CURVE, TWO, 2, 4, "ATM", options)).toMatch(message);
});
