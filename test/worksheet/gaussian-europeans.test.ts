import reference from "../reference/gaussian.json";
import { CURVE, DATED, DUAL, NEGATIVE, ONE, PIECEWISE, TWO } from "../support/gaussian";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const { oneCurve, twoCurves, strike } = reference;
const MODELS = [
  ["HW1F", ONE],
  ["HW2F", TWO],
  ["HW2F", PIECEWISE],
] as const;

describe("against QuantLib", () => {
  const constant = [reference.piecewise[0].slice(1)];

  test("one factor on a dated curve", async () => {
    expectClose(await number("HW1F.SWAPTION", DATED, constant, "3Y", "6Y", strike), oneCurve.hw1fSwaption, 0, 1e-8);
    expectClose(await number("HW1F.CAP", DATED, constant, "5Y", strike, "spotLag=0"), oneCurve.hw1fCap, 1e-10);
  });

  test("two factors on a dated curve", async () => {
    const params = [reference.g2];
    expectClose(await number("HW2F.ZC", DATED, params, 8, 2.5, 0.01, -0.004), oneCurve.hw2fBond, 1e-12);
    const price = await number("HW2F.SWAPTION", DATED, params, "3Y", "6Y", strike, "spotLag=0; dayCount=ACT/365F");
    expectClose(price, oneCurve.hw2fSwaption, 0, 1e-9);
  });

  test("piecewise volatility and a projection curve", async () => {
    const params = [["Until", "a", "sigma"], ...reference.piecewise];
    expectClose(
      await number("HW1F.SWAPTION", DUAL, params, "3Y", "6Y", strike, "unadjusted"),
      twoCurves.european,
      0,
      1e-6,
    );
  });
});

describe("bonds", () => {
  test.each(MODELS)("%s reprices the curve, on the grid too", async (prefix, params) => {
    const maturities = down(0, 0.3, 7, 40);
    const factors = await numbers("CURVE.DF", CURVE, maturities);
    const blanks = prefix === "HW1F" ? [null, null] : [null, null, null];
    for (const options of [null, "grid"])
      expectClose(await numbers(`${prefix}.ZC`, CURVE, params, maturities, ...blanks, options), factors, 1e-13);
  });

  test("with no mean reversion it is Ho and Lee's formula", async () => {
    const [rate, sigma, time, span, x] = [0.03, 0.01, 4, 6, 0.007];
    const expected = Math.exp(-span * (rate + x + (sigma * time) ** 2 / 2) - (sigma ** 2 * time * span ** 2) / 2);
    expectClose(await number("HW1F.ZC", rate, [[0, sigma]], time + span, time, x), expected, 1e-14);
  });

  test("an option is Black's formula on the forward price", async () => {
    const [a, sigma] = ONE[0];
    const vol = (sigma * (1 - Math.exp(-a * 5)) * Math.sqrt((1 - Math.exp(-2 * a * 2)) / (2 * a) / 2)) / a;
    const strikes = down(0.7, 0.86, 0.99);
    const black = await numbers("OPTION.BLACK", Math.exp(-0.15), strikes, 2, vol);
    const expected = black.map((price) => price * Math.exp(-0.06));
    expectClose(await numbers("HW1F.ZCOPTION", 0.03, ONE, 2, 7, strikes), expected, 1e-10);
  });

  test("refusals", async () => {
    expect(await refusal("HW2F.ZC", CURVE, TWO, 1, 2)).toMatch(/maturity: 1 is before the time, 2/);
    expect(await refusal("HW1F.ZC", CURVE, ONE, 5, 2, 0, "grid")).toMatch(/options, method: .*only today/);
    expect(await refusal("HW1F.ZCOPTION", CURVE, ONE, 5, 5, 0.9)).toMatch(/maturity: 5 is not after the expiry/);
    expect(await refusal("HW1F.ZCOPTION", CURVE, ONE, 2, 5, 95)).toMatch(/strike: 95 is too large.*0\.95/);
    expect(await refusal("HW1F.ZCOPTION", CURVE, ONE, 2, 5, 0.9, "refinement=2")).toMatch(/belongs to method=grid/);
  });
});

describe.each(MODELS)("%s options", (prefix, params) => {
  test.each([[CURVE], [NEGATIVE], [DUAL]])("payer less receiver is the swap", async (curve) => {
    for (const options of curve === DUAL ? ["", "SOFR", "frequency=3M"] : ["", "frequency=3M"])
      for (const fixedRate of [-0.01, 0, 0.025]) {
        const side = (type) => number(`${prefix}.SWAPTION`, curve, params, 2, 7.5, fixedRate, `${type};${options}`);
        const normal = (type) => number("SWAPTION.BACH", curve, 2, 7.5, fixedRate, 0.01, `${type};${options}`);
        const swap = (await normal("payer")) - (await normal("receiver"));
        expectClose((await side("payer")) - (await side("receiver")), swap, 0, 1e-12);
      }
  });

  test("at the money, calls and puts are worth the same", async () => {
    const cap = (type) => number(`${prefix}.CAP`, DUAL, params, 6, "ATM", `${type}; SOFR`);
    expectClose(await cap("cap"), await cap("floor"), 1e-11);
    const bond = (type) => number(`${prefix}.ZCOPTION`, DUAL, params, 2, 6, "ATM", type);
    expectClose(await bond("call"), await bond("put"), 1e-11);
  });

  test("the grid gives the closed forms", async () => {
    const trades = [
      ["SWAPTION", DUAL, params, 3, 8, 0.03],
      ["SWAPTION", NEGATIVE, params, 5, 10, -0.008],
      ["CAP", DUAL, params, 3, 0.02],
      ["ZCOPTION", CURVE, params, 2, 9, 0.82],
    ];
    for (const [name, ...args] of trades)
      expectClose(
        await number(`${prefix}.${name}`, ...args, "grid"),
        await number(`${prefix}.${name}`, ...args),
        0,
        1e-7,
      );
  });

  test("at expiry an option is worth its payoff", async () => {
    const swap = await number("SWAP.PV", CURVE, 0, 5, 0.01);
    expectClose(await numbers(`${prefix}.SWAPTION`, CURVE, params, 0, 5, down(0.01, 0.05)), [swap, 0], 1e-13);
  });
});

test("sensitivities are those of the inputs, per basis point and per day", async () => {
  const price = (rate, sigma, eta) => number("HW2F.SWAPTION", rate, [[0.5, sigma, 0.05, eta, -0.7]], 3, 5, 0.03);
  const [mid, up, low] = await Promise.all([0.03, 0.0301, 0.0299].map((rate) => price(rate, 0.01, 0.008)));
  const vega = ((await price(0.03, 0.01001, 0.00801)) - (await price(0.03, 0.00999, 0.00799))) / 0.2;
  const table = await spill("HW2F.SWAPTION", 0.03, TWO, 3, 5, "3%", "output=all");
  expect(table.map(([label]) => label)).toEqual(["Price", "Delta", "Gamma", "Vega", "Theta"]);
  const figures = table.map(([, figure]) => figure as number);
  expectClose(figures.slice(0, 4), [mid, (up - low) / 2, up + low - 2 * mid, vega], 1e-5);

  // With no rates and no reversion, time enters only through the variance.
  const hoLee = (expiry, options?) => number("HW1F.SWAPTION", 0, [[0, 0.01]], expiry, 5, 0, options);
  expectClose(await hoLee(3, "theta"), (await hoLee(3 - 1 / 365)) - (await hoLee(3)), 1e-8);
  expect(await number("HW1F.SWAPTION", 0.03, [[0.03, 0]], 3, 5, "ATM", "vega")).toBeGreaterThan(1e-4);
});

describe("params", () => {
  const price = (params) => number("HW2F.SWAPTION", CURVE, params, 4, 6, 0.03);
  const pairs = ["a", "sigma", "b", "eta", "rho"].map((name, i) => [name, TWO[0][i]]);

  test("every layout gives the same price", async () => {
    const layouts = [
      down(...TWO[0]),
      pairs.toReversed(),
      [pairs.map(([name]) => name), TWO[0]],
      [["Model", "G2++"], ...pairs, ["RMSE", 1e-4], ["Status", "converged"]],
      [
        ["a", "50%"],
        ["sigma (bp)", 100],
        ["b", 0.05],
        ["η", "80bp"],
        ["ρ", -0.7],
      ],
      ...onEveryPlatform([
        ["a", 0.5, ""],
        ["b", 0.05, ""],
        ["rho", -0.7, ""],
        ["Until", "sigma", "eta"],
        ["5Y", 0.01, 0.008],
        [1.5, 0.01, 0.008],
        ["", "", ""],
      ]),
    ];
    for (const layout of layouts) expectClose(await price(layout), await price(TWO), 1e-13);
  });

  test("what holds after the expiry moves a price only through the mean reversion", async () => {
    const later = (a, sigma) => [
      ["Until", "a", "sigma"],
      [4, 0.03, 0.008],
      [5, a, sigma],
    ];
    const one = (params) => number("HW1F.SWAPTION", CURVE, params, 4, 6, 0.03);
    expectClose(await one(later(0.03, 0.05)), await one(ONE), 1e-14);
    expect(await one(later(0.2, 0.008))).toBeLessThan(0.9 * (await one(ONE)));
  });

  test.each([
    ["HW1F", pairs, /params: has b, eta or rho.*HW2F/],
    ["HW1F", TWO, /params: holds 5 numbers/],
    ["HW1F", [["Model", "HW2F"], ...pairs], /params, Model/],
    ["HW2F", pairs.slice(0, 2), /params: lacks b, eta and rho/],
    ["HW2F", [[0.5, 0.01, 0.05, 0.008, -1.2]], /params, rho/],
    ["HW1F", [[0.03, 80]], /params, sigma: 80 is too large.*80bp/],
    [
      "HW1F",
      [
        ["Until", "a", "sigma"],
        [1, 0, 0.01],
        [1, 0, 0.02],
      ],
      /params.*row/,
    ],
    [
      "HW1F",
      [
        ["Until", "a", "sigma"],
        ["2030-01-01", 0, 0.01],
      ],
      /params.*Valuation date/,
    ],
    ["HW1F", [[-2, 0.01]], /#N\/A params: make bond prices too volatile/],
  ])("%s refuses %j", async (prefix, params, message) => {
    expect(await refusal(`${prefix}.SWAPTION`, CURVE, params, 4, 6, 0.03)).toMatch(message);
  });
});

describe("HW2F.CONVERT", () => {
  test.each([
    [0.5, 0.007, 0.05, 0.004, 0.3],
    [0.05, 0.007, 0.5, 0.004, -1],
  ])("gives the bond variance of Hull and White's own equations", async (a, sigma1, b, sigma2, rho) => {
    const given = [a, sigma1, b, sigma2, rho];
    const params = await spill("HW2F.CONVERT", [given]);
    const decay = (rate, time) => (1 - Math.exp(-rate * time)) / rate;
    // ln P loads on r by decay(a), and on u by (decay(b) − decay(a))/(a − b).
    const onR = (time) => sigma1 * (decay(a, 7 - time) - decay(a, 2 - time));
    const onU = (time) => (sigma2 * (decay(b, 7 - time) - decay(b, 2 - time) - onR(time) / sigma1)) / (a - b);
    let variance = 0;
    for (let time = 5e-4; time < 2; time += 1e-3)
      variance += 1e-3 * (onR(time) ** 2 + onU(time) ** 2 + 2 * rho * onR(time) * onU(time));
    const black = await number("OPTION.BLACK", 1, 1, 1, Math.sqrt(variance));
    expectClose(await number("HW2F.ZCOPTION", 0, params, 2, 7, 1), black, 1e-6);
    const back = await spill("HW2F.CONVERT", params, "to=Hull-White");
    expectClose(
      back.slice(1).map(([, value]) => value as number),
      given,
      1e-12,
    );
    expectClose(beside(await spill("HW2F.CONVERT", back), "sigma") as number, beside(params, "sigma") as number, 1e-12);
  });

  test("piecewise volatilities keep their times", async () => {
    const header = ["Until", "a", "sigma1", "b", "sigma2", "rho"];
    const table = await spill("HW2F.CONVERT", [
      header,
      ["5Y", 0.5, 0.01, 0.1, 0.002, 0],
      ["1Y", 0.5, 0.01, 0.1, 0.004, 0],
    ]);
    expect(under(table, "Until")).toEqual(["1Y", "5Y"]);
    expectClose(under(table, "eta"), [0.01, 0.005], 1e-14);
    expect(await number("HW2F.CAP", CURVE, table, 5, "ATM")).toBeGreaterThan(0);
    const moving = [header, ["5Y", 0.5, 0.01, 0.1, 0.002, 0], ["1Y", 0.4, 0.01, 0.1, 0.004, 0]];
    expect(await refusal("HW2F.CONVERT", moving)).toMatch(/params: has a mean reversion that changes/);
    expect(await refusal("HW2F.CONVERT", [[0.1, 0.01, 0.1, 0.004, 0]])).toMatch(/#N\/A params: has a equal to b/);
  });
});

test("HW2F.CORRELATION is the covariance of the loadings, scaled", async () => {
  const [a, sigma, b, eta, rho] = TWO[0];
  const load = (time) => [(sigma * (1 - Math.exp(-a * time))) / a, (eta * (1 - Math.exp(-b * time))) / b];
  const cov = ([x, y], [u, v]) => x * u + y * v + rho * (x * v + y * u);
  const corr = (p, q) => cov(p, q) / Math.sqrt(cov(p, p) * cov(q, q));
  const table = await spill("HW2F.CORRELATION", CURVE, TWO, down(0, "2Y", 10));
  expect(table[0]).toEqual(["Tenor", 0, "2Y", 10]);
  expectClose(table[3].slice(1) as number[], [corr([sigma, eta], load(10)), corr(load(2), load(10)), 1], 1e-13);
  const later = await spill("HW2F.CORRELATION", CURVE, PIECEWISE, down(1, 10), "time=9Y");
  expect(later).toEqual(await spill("HW2F.CORRELATION", CURVE, [PIECEWISE.at(-1).slice(1)], down(1, 10)));
  expect(await refusal("HW2F.CORRELATION", CURVE, [[0.1, 0.01, 0.1, 0.01, -1]], down(1, 2))).toMatch(/no volatility/);
});
