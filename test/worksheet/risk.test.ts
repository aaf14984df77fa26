import { referenceBook } from "../../bench/reference-book";
import { catalogue } from "../../src/worksheet/catalogue";
import { Engine } from "../../src/runtime/engine";
import { bookOf } from "../support/book";
import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

const curveOf = (zeros, pillars = [1, 5, 20]) => [
  ["Maturity", "Zero"],
  ...pillars.map((years, j) => [years, zeros[j]]),
];
const ZEROS = [0.021, 0.025, 0.03];
const CURVE = curveOf(ZEROS);
const HW1F = [[0.05, 0.008]];
const BOOK = bookOf(
  ["swap", "payer", 1e7, 0, 10, 0.027],
  ["swaption", "receiver", -2e7, 2, 5, 0.025],
  ["bermudan", "receiver", 1e7, 1, 4, 0.026],
  ["cap", "", 1e7, 0, 3, 0.03],
  ["zcoption", "put", 1e7, 1, 3, 0.93],
);
const ROWS = Array.from({ length: 30 }, (_, i) => ZEROS.map((zero, j) => zero + 1e-3 * Math.sin(i * i + j * i * 0.3)));
const HISTORY = [["1Y", "5Y", "20Y"], ...ROWS];
const total = async (curve, book, vols) => beside(await spill("PORTFOLIO.PV", curve, book, vols), "Total") as number;
const figures = (table, ...labels) => labels.map((label) => beside(table, label) as number);
const sum = (values) => values.reduce((a, b) => a + b);
const zero = (years) => bookOf(["zc", "", 1, 0, years]);
/** The rise in a zero rate, from the profits of its bond. */
const rises = (pnl, value, years) => pnl.map((profit) => -Math.log1p(profit / value) / years);

describe("RISK.HISTORICAL", () => {
  const pnlOf = (curve, book, vols, history, options, volHistory?) =>
    numbers("RISK.HISTORICAL", curve, book, vols, history, `full; output=pnl; ${options}`, volHistory);

  test("a scenario is the book on today's curve plus a window's change", async () => {
    const pnl = await pnlOf(CURVE, BOOK, 0.007, HISTORY, "horizon=3");
    expect(pnl).toHaveLength(27);
    for (const i of [0, 11, 26]) {
      const moved = curveOf(ZEROS.map((zero, j) => zero + ROWS[i + 3][j] - ROWS[i][j]));
      expectClose(pnl[i], (await total(moved, BOOK, 0.007)) - (await total(CURVE, BOOK, 0.007)), 1e-9);
    }
  });

  test("volatilities move too, by node or all alike, absolutely or in proportion", async () => {
    const history = HISTORY.slice(0, 4);
    const moved = curveOf(ZEROS.map((zero, j) => zero + ROWS[1][j] - ROWS[0][j]));
    const today = await total(CURVE, BOOK, 0.007);
    const byNode = [
      ["Unit", "bp"],
      ["1Yx1Y", "1Y x 10Y", "5Y1Y", "5Yx10Y"],
      [60, 60, 60, 60],
      [66, 62, 57, 70],
      [60, 60, 60, 60],
    ];
    const grid = [
      ["", "1Y", "10Y"],
      ["1Y", 0.0076, 0.0072],
      ["5Y", 0.0067, 0.008],
    ];
    const [first] = await pnlOf(CURVE, BOOK, 0.007, history, "horizon=1", byNode);
    expectClose(first, (await total(moved, BOOK, grid)) - today, 1e-8);
    const [scaled] = await pnlOf(CURVE, BOOK, 0.007, history, "horizon=1; relative", [
      ["Vol"],
      [0.005],
      [0.006],
      [0.005],
    ]);
    expectClose(scaled, (await total(moved, BOOK, 0.0084)) - today, 1e-8);
    const refused = (vols) => refusal("RISK.HISTORICAL", CURVE, BOOK, 0.007, history, "horizon=1", vols);
    expect(await refused(byNode.slice(1))).toMatch(/volHistory.*60 is too large for a normal volatility/);
    expect(await refused(byNode.slice(0, 4))).toMatch(/volHistory: has 2 days, but history has 3/);
  });

  test("changes are interpolated to pillars and over gaps, and bend a flat curve", async () => {
    const history = [
      ["2Y", "4Y", "10Y"],
      [0.02, 0.02, 0.02],
      [0.021, "", 0.025],
      [0.02, 0.02, 0.02],
    ];
    const rise = async (curve, years) =>
      rises(await pnlOf(curve, zero(years), "", history, "horizon=1"), await total(curve, zero(years), ""), years)[0];
    expectClose([await rise(CURVE, 1), await rise(CURVE, 5), await rise(CURVE, 20)], [0.001, 0.0025, 0.005], 1e-10);
    expectClose([await rise(0.03, 2), await rise(0.03, 10)], [0.001, 0.005], 1e-10);
  });

  test("the horizon follows the dates' spacing, and a scenario goes by its last date", async () => {
    const dated = (step, jump = 0) => [
      ["Date", ...HISTORY[0]],
      ...ROWS.map((row, i) => [45_000 + step * i + (i > 9 ? jump : 0), ...row]),
    ];
    const weekly = await spill("RISK.HISTORICAL", CURVE, zero(5), "", dated(7), "output=scenarios");
    expect(under(weekly, "P&L")).toEqual(await pnlOf(CURVE, zero(5), "", HISTORY, "horizon=2"));
    expect(under(weekly, "Scenario")[0]).toBe(45_014);
    const refused = (history, options?) => refusal("RISK.HISTORICAL", CURVE, zero(5), "", history, options);
    expect(await refused(dated(30))).toMatch(/horizon: 10 days is no whole number.*21 business days/);
    expect(await refused(dated(1, 300))).toMatch(/history, row 12: jumps from/);
    expect(await refused(HISTORY, "horizon=29")).toMatch(/history: has 30 observations.*needs 31/);
  });

  test("a trade that has no price in a scenario is named, with the scenario", async () => {
    const vols = [
      ["Vol type", "lognormal"],
      ["Expiry", "Tenor", "Vol"],
      [1, 1, 0.3],
    ];
    const message = await refusal("RISK.HISTORICAL", 0.0005, BOOK.slice(0, 3), vols, HISTORY);
    expect(message).toMatch(/trades, row 3 \(T2\).*in the scenario from row \d+ to row \d+ of history: .*too low/);
  });

  test("contributions are each trade's mean loss in the book's tail", async () => {
    const options = "horizon=2; esConfidence=87.5%";
    const table = await spill("RISK.HISTORICAL", CURVE, BOOK, 0.007, HISTORY, `${options}; contributions`);
    const pnl = await pnlOf(CURVE, BOOK, 0.007, HISTORY, options);
    const worst = [...pnl.keys()].sort((i, j) => pnl[i] - pnl[j]);
    const own = await pnlOf(CURVE, [BOOK[0], BOOK[3]], 0.007, HISTORY, options);
    const shares = under(table, "ES contribution");
    expectClose(shares[2], -(own[worst[0]] + own[worst[1]] + own[worst[2]] + own[worst[3]] / 2) / 3.5, 1e-9);
    expectClose(
      [sum(shares), ...figures(table, "ES")],
      new Array(2).fill(await number("RISK.ES", [pnl], 0.875)),
      1e-10,
    );
  });
});

test("RISK.PARAMETRIC is the normal law of the deltas times the changes", async () => {
  const deltas = under(await spill("PORTFOLIO.DELTA", CURVE, BOOK, 0.007), "Delta");
  const pnl = ROWS.slice(10).map((row, i) => sum(deltas.map((delta, j) => 1e4 * delta * (row[j] - ROWS[i][j]))));
  const deviation = Math.sqrt(sum(pnl.map((profit) => (profit - sum(pnl) / 20) ** 2)) / 19);
  const table = await spill("RISK.PARAMETRIC", CURVE, BOOK, 0.007, HISTORY, "contributions");
  expectClose(
    figures(table, "Std deviation", "VaR", "ES"),
    [1, 2.326347874, 2.337802792].map((size) => size * deviation),
    1e-8,
  );
  // Euler's rule: a trade's share is the rise in ES as it is scaled up.
  const larger = BOOK.with(1, BOOK[1].with(3, 1.00001e7));
  const [after] = figures(await spill("RISK.PARAMETRIC", CURVE, larger, 0.007, HISTORY), "ES");
  expectClose(under(table, "ES contribution")[0], (after - figures(table, "ES")[0]) / 1e-5, 1e-4);
});

describe("RISK.MONTECARLO", () => {
  const loading = (a, years) => -Math.expm1(-a * years) / (a * years);
  const variance = (a, b, horizon) => -Math.expm1(-(a + b) * horizon) / (a + b);

  test("a bond's VaR is the two-factor quantile, within the error that is reported", async () => {
    const [a, sigma, b, eta, rho] = [0.5, 0.012, 0.05, 0.009, -0.7];
    const [x, y, horizon] = [sigma * loading(a, 10), eta * loading(b, 10), 21 / 252];
    const deviation =
      10 *
      Math.sqrt(
        x * x * variance(a, a, horizon) + y * y * variance(b, b, horizon) + 2 * rho * x * y * variance(a, b, horizon),
      );
    const table = await spill(
      "RISK.MONTECARLO",
      0.03,
      zero(10),
      "",
      [[a, sigma, b, eta, rho]],
      "paths=100000; horizon=21",
    );
    const [value, risk, error, shortfallError] = figures(table, "Value", "VaR", "Std error", "ES std error");
    expectClose(risk, -value * Math.expm1(-2.326348 * deviation), 0, 3 * error);
    // For a normal law the errors are 3.73 and 3.20 deviations over √n.
    expectClose(
      [error, shortfallError],
      [3.73, 3.2].map((size) => (size * value * deviation) / Math.sqrt(1e5)),
      0.2,
    );
  });

  test("the volatility shock is lognormal with mean 1, and correlated as asked", async () => {
    const run = (book, options) =>
      numbers("RISK.MONTECARLO", 0.03, book, 0.007, [[0.05, 1e-9]], `full; pnl; ${options}`);
    const option = bookOf(["swaption", "payer", 1, 2, 5, "ATM"]);
    const [value, shock] = [await total(0.03, option, 0.007), "volOfVol=50%; volCorrelation=-0.6"];
    const factors = (await run(option, shock)).map((profit) => 1 + profit / value);
    const rates = rises(await run(zero(1), ""), Math.exp(-0.03), 1);
    const mean = (of) => sum(factors.map((factor, i) => of(Math.log(factor), rates[i]))) / 1e4;
    const deviation = Math.sqrt(mean((log) => log * log) - mean((log) => log) ** 2);
    expectClose(mean(Math.exp), 1, 0.003);
    expectClose(deviation, 0.5 * Math.sqrt(10 / 252), 0.02);
    expectClose(mean((log, rate) => log * rate) / deviation / Math.sqrt(mean((_, rate) => rate * rate)), -0.6, 0, 0.02);
  });

  test("switch is exact with one exercise, and otherwise reports its miss", async () => {
    const run = (tenor, method) =>
      spill(
        "RISK.MONTECARLO",
        CURVE,
        bookOf(["bermudan", "payer", 1e7, 2, tenor, 0.028]),
        0.007,
        HW1F,
        `paths=300; ${method}`,
      );
    expectClose(figures(await run(1, "switch"), "VaR", "ES"), figures(await run(1, "full"), "VaR", "ES"), 1e-3);
    const [quick, full] = [await run(8, "switch"), await run(8, "full")];
    expect(beside(quick, "Value")).toBe(beside(full, "Value"));
    const miss = Math.abs(figures(quick, "ES")[0] / figures(full, "ES")[0] - 1);
    const [reported] = figures(quick, "Proxy error");
    expect(miss).toBeGreaterThan(reported / 3);
    expect(miss).toBeLessThan(reported);
  });

  test("the tables agree with the figures", async () => {
    const run = (output) => spill("RISK.MONTECARLO", CURVE, BOOK, 0.007, HW1F, `paths=2000; output=${output}`);
    const [plain, pnl, all, repriced] = await Promise.all(["figures", "pnl", "scenarios", "repriced"].map(run));
    expect([await number("RISK.VAR", pnl), await number("RISK.ES", all)]).toEqual(figures(plain, "VaR", "ES"));
    expect(repriced.slice(8)).toEqual(all.slice(8).filter((row) => row[3] !== ""));
    expectClose(under(repriced, "Proxy"), under(repriced, "Full"), 0, 0.002 * figures(plain, "VaR")[0]);
    const shares = under(await run("contributions"), "ES contribution");
    expectClose(sum(shares), figures(plain, "ES"), 1e-3);
  });

  test("a book or a model without risk has none", async () => {
    const flat = bookOf(["swaption", "payer", 1e7, 2, 5, 0.025], ["swaption", "payer", -1e7, 2, 5, 0.025]);
    for (const [book, params] of [
      [flat, HW1F],
      [BOOK, [[0.05, 0]]],
    ]) {
      const table = await spill("RISK.MONTECARLO", CURVE, book, 0.007, params);
      expectClose(figures(table, "VaR", "ES", "Proxy error"), [0, 0, 0], 0, 1e-7);
      expect(beside(table, "Pricings")).toBeLessThan(200);
    }
  });

  test("any number of workers gives the same result", async () => {
    const book = referenceBook(1).filter(([, type]) => type !== "swap" && type !== "swaption");
    for (const options of ["paths=30; full; scenarios", "paths=1000; volOfVol=30%; contributions"]) {
      const args = [CURVE, book, 0.007, HW1F, options];
      expect((await outcomeInWorkers(2, "RISK.MONTECARLO", ...args)).spill).toEqual(
        await spill("RISK.MONTECARLO", ...args),
      );
    }
  }, 120_000);

  test("reports progress, and can be cancelled", async () => {
    const fractions = [];
    const call = new Engine(catalogue).call(
      "RISK.MONTECARLO",
      [CURVE, BOOK, 0.007, HW1F, "full; paths=1e6"],
      (news) => {
        if (news.fraction > 0 && fractions.push(news.fraction) === 2) call.cancel();
      },
    );
    expect((await call.outcome).error.interrupted).toBe("cancelled");
    expect(fractions[1]).toBeGreaterThan(fractions[0]);
  });

  test.each([
    ["full; tolerance=1%", HW1F, /options, tolerance: is for method=chebyshev/],
    ["volCorrelation=0.5", HW1F, /options, volCorrelation: needs/],
    ["paths=1e6; scenarios", HW1F, /options, output.*limit/],
    [
      "",
      [
        ["Model", "CIR"],
        ["kappa", 0.3],
        ["theta", 0.03],
        ["sigma", 0.05],
      ],
      /params: names a model that cannot/,
    ],
  ])("refuses %s", async (options, params, pattern) =>
    expect(await refusal("RISK.MONTECARLO", CURVE, BOOK, 0.007, params, options)).toMatch(pattern),
  );
});
