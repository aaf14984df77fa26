import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

const LABELS = ["6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y"];
const YEARS = [0.5, 1, 2, 3, 4, 5, 7, 10];
const PROCESS = [0.006, 0.45, 0.08];
const HELD = "alpha=0.006; beta=0.45; sigma=0.08; fix=alpha,beta,sigma";
const DAYS = Array.from({ length: 40 }, (_, t) => 45300 + t);
const lambdaOn = (t) => 0.02 + 0.015 * Math.sin(t / 4);
const spreadsAt = (lambda0, curve: unknown = 0.02, options = "") =>
  numbers("LMN.CDS", curve, [[...PROCESS, lambda0]], down(...LABELS), options);
const historyOf = async (days, of) => [
  ["Date", ...LABELS],
  ...(await Promise.all(days.map(async (day, t) => [day, ...(await of(t))]))),
];
const figures = (table, ...labels) => labels.map((label) => beside(table, label) as number);

let exact;
/** Quotes that no one lambda0 fits. */
let bent;
beforeAll(async () => {
  exact = await historyOf(DAYS, (t) => spreadsAt(lambdaOn(t)));
  bent = exact
    .slice(0, 13)
    .map((row, t) => (t === 0 ? row : row.map((cell, k) => (k === 0 ? cell : cell * (1 + 0.01 * Math.sin(t + k))))));
});

describe("the staged calibration", () => {
  test.each(["", "anchor=none", "single", "classic", "feller", "smoothing=christensen"])(
    "recovers the process behind exact quotes: %s",
    async (options) => {
      const fit = await spill("LMN.CALIBRATE", 0.02, exact, options);
      expectClose(figures(fit, "alpha", "beta", "sigma"), PROCESS, 1e-4);
      expectClose(
        under(fit, "lambda0"),
        under(fit, "lambda0").map(() => lambdaOn(39)),
        1e-4,
      );
      expect(beside(fit, "Status")).toBe("converged");
      expect(under(fit, "Maturity")).toEqual(/none|single|classic/.test(options) ? YEARS : [...YEARS, 100]);
    },
  );

  test("reprices the last date's quotes, on a dated curve with a quarterly premium", async () => {
    const curve = [
      ["Valuation date", DAYS[11]],
      ["Convention", "EUR"],
      ["Maturity", "Zero"],
      [2, 0.01],
      [8, 0.03],
    ];
    const fit = await spill("LMN.CALIBRATE", curve, bent, "quarterly; recovery=25%; sigma=0.05; fix=sigma");
    expectClose(await numbers("LMN.CDS", curve, fit, down(...LABELS)), bent[12].slice(1), 1e-9);
    expect(beside(fit, "RMSE")).toBeLessThan(1e-12);
    expect(beside(fit, "Process RMSE")).toBeGreaterThan(1e-5);
  });

  test("holds the long end at the limit spread of each date's shortest and longest quotes", async () => {
    const held = "beta=0.45; sigma=0.08; fix=beta,sigma";
    const fit = await spill("LMN.CALIBRATE", 0.02, bent, held);
    const ends = await spill(
      "LMN.CALIBRATE",
      0.02,
      [
        ["6M", bent[12][1]],
        ["10Y", bent[12][8]],
      ],
      held,
    );
    expect(under(fit, "lambda0").at(-1)).toBeGreaterThan(0);
    expectClose(await number("LMN.CDS", 0.02, fit, 100), await number("LMN.CDS", 0.02, ends, 100), 1e-8);
  });

  test("with method=classic reprices the 5Y quote alone, and with single agrees with the fit of one date", async () => {
    const errors = under(await spill("LMN.CALIBRATE", 0.02, bent, "classic; fit"), "Error");
    expect(errors.map((error) => Math.abs(error) < 1e-12)).toEqual(errors.map((_, i) => i % 8 === 5));
    const options = "sigma=0.1; fix=sigma";
    const alone = await spill(
      "LMN.CALIBRATE",
      0.02,
      LABELS.map((label, k) => [label, bent[1][k + 1]]),
      options,
    );
    const single = await spill("LMN.CALIBRATE", 0.02, bent.slice(0, 2), `single; ${options}`);
    expectClose(figures(single, "alpha", "beta", "RMSE"), figures(alone, "alpha", "beta", "RMSE"), 1e-5);
  });

  test("bends one date's lambda0 to a hump that four parameters miss", async () => {
    const quotes = [300, 380, 450, 470, 465, 450, 420, 390].map((bp) => bp / 1e4);
    const fit = await spill(
      "LMN.CALIBRATE",
      0.03,
      LABELS.map((label, k) => [label, quotes[k]]),
      "staged; alphaMax=0.01",
    );
    expectClose(await numbers("LMN.CDS", 0.03, fit, down(...LABELS)), quotes, 1e-9);
  });

  test("flags a quote under the spread at lambda0 = 0, and a probability of default that falls", async () => {
    const tight = exact.slice(0, 4).with(3, exact[3].with(8, 0.001));
    const fit = await spill("LMN.CALIBRATE", 0.02, tight, `${HELD}; anchor=none`);
    expect(beside(fit, "Status")).toMatch(/^1 quote below the spread at a lambda0 of 0.*\(first 10Y on 2024-01-11\)/);
    expectClose(await number("LMN.CDS", 0.02, fit, 10), (await spreadsAt(0))[7], 1e-14);
    const spiked = exact.slice(0, 4).with(2, exact[2].with(6, 0.05));
    expect(beside(await spill("LMN.CALIBRATE", 0.02, spiked, `${HELD}; anchor=none`), "Status")).toMatch(
      /^1 date on which the probability/,
    );
  });

  test("says when the quotes cannot settle the process", async () => {
    const fiveYears = exact.slice(0, 5).map((row) => [row[0], row[6]]);
    expect(beside(await spill("LMN.CALIBRATE", 0.02, fiveYears, "classic"), "Status")).toMatch(/^not unique/);
  });

  test("takes each date's curve, and gaps, holidays and any order or layout", async () => {
    const rateOn = (t) => 0.01 + 0.01 * t;
    const rates = [
      ["Date", "1Y", "5Y", "10Y"],
      ...DAYS.slice(0, 4).map((day, t) => [day, ...Array(3).fill(rateOn(t))]),
    ];
    const [header, ...rows] = await historyOf(DAYS.slice(0, 4), (t) => spreadsAt(lambdaOn(t), rateOn(t)));
    const wide = [
      header,
      rows[3],
      [DAYS[9], ...LABELS.map(() => "")],
      rows[2].with(3, ""),
      rows[0],
      rows[1].with(8, "n/a"),
      [45000, ...rows[0].slice(1)],
    ];
    const long = [
      ["Spread", "Tenor", "Date"],
      ...wide.slice(1).flatMap(([day, ...quotes]) => quotes.map((quote, k) => [quote, LABELS[k], day])),
    ];
    for (const history of [
      ...onEveryPlatform(wide),
      wide.with(0, ["", ...YEARS]),
      wide.with(0, ["Datum", ...LABELS]),
      long,
    ]) {
      const table = await spill("LMN.CALIBRATE", rates, history, `${HELD}; intensities`);
      expect(under(table, "Date")).toEqual(DAYS.slice(0, 4));
      expectClose(under(table, "7Y"), [0, 1, 2, 3].map(lambdaOn), 1e-8);
      expect(under(table, "2Y")[2]).toBe("-");
    }
    expect(beside(await spill("LMN.CALIBRATE", rates, wide, HELD), "Notes")).toBe(
      "1 date left out for want of a curve; 2 missing quotes skipped",
    );
  });

  test.each([
    ["lambda0=0.01", /lambda0: is solved for each date/],
    ["single; anchor=50", /anchor: is only for method=staged/],
    ["anchor=10Y", /anchor: must be over a year past/],
    ["eta=fit", /eta: means nothing without bonds/],
    ["terms=M,T", /terms: is only for output=factor/],
    [`${HELD}; bound=1%`, /bound: must be above the largest/],
    ["classic; exclude=5Y", /only with a 5Y quote/],
  ])("refuses %s", async (options, message) => {
    expect(await refusal("LMN.CALIBRATE", 0.02, exact.slice(0, 4), options)).toMatch(message);
  });
});

describe("bonds", () => {
  const MATURITIES = [1.2, 2.5, 4, 6, 8, 11, 15, 22];
  async function bondsOf(eta, gammaOf, size = 6) {
    const rows = DAYS.slice(0, size).flatMap((day, t) =>
      MATURITIES.map(async (years) => {
        const end = DAYS[0] + Math.round(365 * years);
        const left = (end - day) / 365;
        return [
          day,
          end,
          0.03,
          await number("LMN.BOND", 0.02, [[...PROCESS, lambdaOn(t), eta, gammaOf(t, left)]], left, 0.03),
        ];
      }),
    );
    return [["Date", "Maturity", "Coupon", "Price"], ...(await Promise.all(rows))];
  }
  const calibrated = (options, bonds) => spill("LMN.CALIBRATE", 0.02, exact.slice(0, 7), `${HELD}; ${options}`, bonds);

  test("give eta back, and each date's gamma0", async () => {
    const bonds = await bondsOf(0.005, (t) => 0.004 + 0.001 * t);
    expectClose(beside(await calibrated("eta=fit", bonds), "eta") as number, 0.005, 1e-6);
    expectClose(
      under(await calibrated("eta=fit; output=bonds", bonds), "gamma0"),
      bonds.slice(1).map((_, i) => 0.004 + 0.001 * Math.floor(i / 8)),
      1e-6,
    );
    const flat = await calibrated("eta=0.005; single", bonds);
    expectClose(await number("LMN.BOND", 0.02, flat, 9, 0.03, "output=gamma0"), 0.009, 1e-7);
    expect(beside(flat, "Bond RMSE")).toBeLessThan(1e-9);
  });

  test.each([
    ["logit", (t) => 1 / (1 + Math.exp(5.5 - 0.04 * t))],
    ["identity", (t) => -0.002 + 0.0004 * t],
  ])("give a %s curve of gamma0, which LMN.BOND reads", async (form, gamma) => {
    const fit = await calibrated("", await bondsOf(0, (_, left) => gamma(left)));
    expect(beside(fit, "Notes")).toMatch(`liquidity curve ${form}`);
    expectClose(
      await numbers("LMN.BOND", 0.02, fit, down(3, 10, 20, 40), 0.03, "output=gamma0"),
      [3, 10, 20, 22].map(gamma),
      1e-5,
    );
  });

  test("refuse a logit of a negative gamma0, and warn of an eta that gamma0 only offsets", async () => {
    const bonds = await bondsOf(0, () => -0.001, 2);
    expect(await refusal("LMN.CALIBRATE", 0.02, exact.slice(0, 3), `${HELD}; logit`, bonds)).toMatch(
      /16 of the bonds' gamma0.*identity/,
    );
    expect(beside(await calibrated("eta=0.03", bonds), "Status")).toMatch(/eta²T³\/6 passes 0.1/);
  });

  test("on one date give eta and gamma0 beside the usual rows, or a curve that reprices them", async () => {
    const quotes = LABELS.map((label, k) => [label, exact[1][k + 1]]);
    const prices = await numbers("LMN.BOND", 0.02, [[...PROCESS, lambdaOn(0), 0.006, 0.003]], down(2, 6, 12), 0.05);
    const bonds = [2, 6, 12].map((years, i) => [years, 0.05, prices[i]]);
    const fit = await spill("LMN.CALIBRATE", 0.02, quotes, "eta=fit", bonds);
    expectClose(figures(fit, "eta", "gamma0"), [0.006, 0.003], 1e-4);
    for (const table of [fit, await spill("LMN.CALIBRATE", 0.02, quotes, "staged", bonds)])
      expectClose(await numbers("LMN.BOND", 0.02, table, down(2, 6, 12), 0.05), prices, 1e-8);
  });
});

describe("a panel's credit factor", () => {
  const FACTORS = [1.004, 0.99, 1.001, 0.995];
  const STARTS = { North: 0.01, South: 0.05 };
  const intensity = (start, years, t) => {
    const level = start * (1 + 0.03 * years);
    return 1 / (1 + ((1 - level) / level) ** FACTORS.slice(0, t).reduce((product, b) => product * b, 1));
  };
  let panel;
  beforeAll(async () => {
    const rows = DAYS.slice(0, 5).flatMap((day, t) =>
      Object.entries(STARTS).map(async ([name, start]) => {
        const quotes = YEARS.map((years) => number("LMN.CDS", 0.02, [[...PROCESS, intensity(start, years, t)]], years));
        return [day, name, ...(await Promise.all(quotes))];
      }),
    );
    panel = [["Date", "Name", ...LABELS], ...(await Promise.all(rows))];
  });
  const OPTIONS = `${HELD}; anchor=none`;

  test.each(["", "weighting=none", "weighting=vega2; chainRule"])(
    "is the b that moved it, even with a name missing: %s",
    async (options) => {
      const factor = await spill("LMN.CALIBRATE", 0.02, panel.toSpliced(5, 1), `${OPTIONS}; factor; ${options}`);
      expect(under(factor, "Date")).toEqual(DAYS.slice(1, 5));
      expectClose(under(factor, "b"), FACTORS, 1e-9);
    },
  );

  test("is the weighted ratio where names move apart", async () => {
    const moved = panel.slice(0, 5).with(
      4,
      panel[4].map((cell, k) => (k > 1 ? 1.1 * cell : cell)),
    );
    const [, ...rows] = await spill("LMN.CALIBRATE", 0.02, moved, `${OPTIONS}; intensities`);
    let [above, below] = [0, 0];
    for (const first of [0, 2])
      for (const [k, years] of YEARS.entries()) {
        const [before, now] = [rows[first][k + 2], rows[first + 1][k + 2]] as number[];
        const weight = (await number("LMN.CDS", 0.02, [[...PROCESS, now]], years, "intensityDelta")) * now * (1 - now);
        const [x, y] = [before, now].map((value) => Math.log(value / (1 - value)) / Math.sqrt(years));
        [above, below] = [above + weight * x * y, below + weight * x * x];
      }
    expectClose(under(await spill("LMN.CALIBRATE", 0.02, moved, `${OPTIONS}; factor`), "b"), [above / below], 1e-9);
  });

  test("finds no use for more terms", async () => {
    const factor = await spill("LMN.CALIBRATE", 0.02, panel, `${OPTIONS}; factor; terms=1,M,T`);
    expectClose([...under(factor, "Intercept"), ...under(factor, "M")], [0, 0, 0, 0, ...FACTORS], 0, 1e-8);
  });

  test("is a history that ESG.FIT takes", async () => {
    const factor = await spill("LMN.CALIBRATE", 0.02, exact, `${HELD}; factor`);
    const model = await spill("ESG.FIT", factor, "lags=0");
    const [lower, upper] = await Promise.all(
      ["lower", "upper"].map((output) => spill("ESG.FORECAST", model, 1, output)),
    );
    // The series is the product of the factors, so the first b is no change. Its band is symmetric in logs.
    const logs = under(factor, "b").slice(1).map(Math.log);
    const middle = Math.log(under(lower, "credit.level")[0] * under(upper, "credit.level")[0]) / 2;
    expectClose(middle, logs.reduce((sum, log) => sum + log) / logs.length, 1e-8);
  });

  test("comes with a table that prices each name, the same on any number of workers", async () => {
    const fit = await spill("LMN.CALIBRATE", 0.02, panel, OPTIONS);
    expect(figures(fit, "Bound", "Last date")).toEqual([1, "2024-01-13"]);
    expectClose(await numbers("LMN.CDS", 0.02, fit, down(...LABELS), "name=South"), panel[10].slice(2), 1e-9);
    expect((await outcomeInWorkers(2, "LMN.CALIBRATE", 0.02, panel, OPTIONS)).spill).toEqual(fit);
  });
});

test("running spreads beside upfronts are not fitted as par spreads, nor two names as one", async () => {
  const rows = (...more) => ["1Y", "3Y", "5Y", "10Y"].map((tenor, k) => [tenor, 0.01, ...more.map((of) => of(k))]);
  const upfronts = [["Maturity", "Spread", "Upfront"], ...rows(() => 0.03)];
  const history = [
    ["Maturity", "Spread", "Upfront", "Date"],
    ...rows(
      () => 0.03,
      () => DAYS[0],
    ),
  ];
  for (const cds of [upfronts, history]) expect(await refusal("LMN.CALIBRATE", 0.02, cds)).toMatch(/has an Upfront/);
  const names = [["Maturity", "Spread", "Name"], ...rows((k) => (k < 2 ? "North" : "South"))];
  expect(await refusal("LMN.CALIBRATE", 0.02, names)).toMatch(/cds: has several names/);
});
