import reference from "../reference/scenarios.json";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { beside, expectClose, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const NAMES = ["a", "b", "c"];
const HISTORY = [NAMES, ...reference.history];
const row = (model, label) => model.find(([first]) => first === label).slice(1) as number[];
const lagRows = (model, lag, names = NAMES) => names.map((name) => row(model, `Lag ${lag}: ${name}`));
const covariances = (model, names = NAMES) => names.map((name) => row(model, `Covariance: ${name}`));
const figures = (table) => table.slice(1).flatMap((line) => line.slice(1));
const series = (values, name = "y") => [[name], ...values.map((value) => [value])];

/** Running sums of the history, so that their differences are the history again. */
function cumulated() {
  const sums = [500, 500, 500];
  return [NAMES, [...sums], ...reference.history.map((line) => line.map((y, j) => (sums[j] += y)))];
}

describe("against statsmodels", () => {
  test.each(reference.tests)("the tests of a series, with trend=$trend", async (one) => {
    const table = await spill("SERIES.TEST", series(one.series), `trend=${one.trend}`);
    for (const [label, value] of Object.entries(one.figures)) expectClose(under(table, label), [value], 1e-8);
  });

  test("the criteria, but for their count of the constants, and the lags that they choose", async () => {
    const table = await spill("ESG.FIT", HISTORY, "output=lags");
    const size = reference.history.length - 4;
    const weights = { aic: 2, bic: Math.log(size), hqic: 2 * Math.log(Math.log(size)) };
    for (const [label, key] of Object.entries({ Akaike: "aic", Schwarz: "bic", "Hannan-Quinn": "hqic" }))
      expectClose(
        under(table, label).map((score) => score + (3 * weights[key]) / size),
        reference.criteria[key],
        1e-10,
      );
    const model = await spill("ESG.FIT", HISTORY);
    expect([beside(model, "Lags"), row(model, "Transform")]).toEqual([2, ["none", "none", "none"]]);
  });

  test("the coefficients, their errors, the covariance and the residuals", async () => {
    const table = await spill("ESG.FIT", HISTORY, "lags=2; output=coefficients");
    expectClose(under(table, "Value"), reference.coefficients.flat(), 1e-10);
    expectClose(under(table, "Std error"), reference.errors.flat(), 1e-10);
    const model = await spill("ESG.FIT", HISTORY, "lags=2");
    expectClose(covariances(model).flat(), reference.covariance.flat(), 1e-11);
    expectClose(beside(model, "Log likelihood") as number, reference.logLikelihood, 1e-12);
    expectClose(beside(model, "Spectral radius") as number, reference.radius, 1e-10);
    expectClose(under(await spill("ESG.FIT", HISTORY, "lags=2; residuals"), "b"), reference.residuals, 0, 1e-11);
    expectClose(under(await spill("ESG.FIT", HISTORY, "diagnostics"), "Ljung-Box p")[1], reference.ljungBoxP, 1e-9);
    const [[aa, ab], [, bb]] = reference.covariance;
    expectClose(under(await spill("ESG.FIT", HISTORY, "correlations"), "a")[1], ab / Math.sqrt(aa * bb), 1e-11);
  });

  test("the forecast and its band, from the table as each platform sends it", async () => {
    for (const model of onEveryPlatform(await spill("ESG.FIT", HISTORY, "covariance=unbiased"))) {
      const [means, deviations] = [reference.means.flat(), reference.deviations.flat()];
      expectClose(figures(await spill("ESG.FORECAST", model, 6)), means, 1e-10);
      const upper = means.map((mean, i) => mean + 1.959963984540054 * deviations[i]);
      expectClose(figures(await spill("ESG.FORECAST", model, 6, "upper; confidence=95%")), upper, 1e-10);
    }
  });
});

describe("transforms", () => {
  test("a cumulated series has the model of its changes, and their sums for a forecast", async () => {
    const model = await spill("ESG.FIT", cumulated(), "lags=2; transform=difference");
    expectClose(
      row(model, "Constant"),
      reference.coefficients.map(([constant]) => constant),
      1e-9,
    );
    const last = row(model, "Last");
    const sums = reference.means.map((means) => means.map((mean, j) => (last[j] += mean)));
    expectClose(figures(await spill("ESG.FORECAST", model, 6)), sums.flat(), 1e-10);
  });

  test("an integrated AR(1) has the textbook variance, and is lognormal under a logarithm", async () => {
    const [phi, variance, steps] = [0.6, 0.01, 7];
    const model = (transform) => [
      ["Lags", 1],
      ["Term", "y"],
      ["Transform", transform],
      ["Last", 50],
      ["Last - 1", 50],
      ["Constant", 0],
      ["Lag 1: y", phi],
      ["Covariance: y", variance],
    ];
    let total = 0;
    for (let j = 1; j <= steps; j++) total += variance * ((1 - phi ** j) / (1 - phi)) ** 2;
    const last = async (transform, output) =>
      under(await spill("ESG.FORECAST", model(transform), steps, output), "y").at(-1)!;
    expectClose(await last("difference", "deviation"), Math.sqrt(total), 1e-13);
    expectClose(await last("logdifference", "median"), 50, 1e-13);
    expectClose(await last("logdifference", "mean"), 50 * Math.exp(total / 2), 1e-13);
    expectClose(await last("logdifference", "lower"), 50 * Math.exp(-1.6448536269514722 * Math.sqrt(total)), 1e-12);
  });

  test("auto keeps what is stationary, and takes relative changes only of what looks like a price", async () => {
    const walk = reference.tests[2].series.map((y, t) => y + t);
    const history = [
      ["Level", "Rate (%)", "Stock index"],
      ...walk.map((y, t) => [reference.history[t][0], y / 50, 900 + 3 * t + reference.history[t][1]]),
    ];
    const model = await spill("ESG.FIT", history);
    expect(row(model, "Term")).toEqual(["Level", "Rate", "Stock index"]);
    expect(row(model, "Transform")).toEqual(["none", "difference", "logdifference"]);
    const named = await spill("ESG.FIT", history, "transform=difference, stockindex:logdiff");
    expect(row(named, "Transform")).toEqual(["difference", "difference", "logdifference"]);
    expect(await spill("ESG.FIT", history, "transform=difference, difference, logdifference")).toEqual(named);
    expect(under(await spill("SERIES.TEST", history), "Verdict")).toEqual(["stationary", "unit root", "unit root"]);
  });

  test("without drift, a differenced series levels off and the others go to their means", async () => {
    const history = cumulated()
      .slice(2)
      .map(([a], t) => [a, reference.history[t][1]]);
    const model = await spill("ESG.FIT", [["a", "b"], ...history], "lags=1; drift=zero; transform=difference, none");
    const [before, last] = (await spill("ESG.FORECAST", model, 600)).slice(-2) as number[][];
    expectClose(last[1], before[1], 1e-12);
    expectClose(last[2], history.reduce((sum, [, b]) => sum + b, 0) / history.length, 1e-10);
  });
});

describe("blocks", () => {
  test("correlation=block cuts the shocks' covariance across blocks, and nothing else", async () => {
    const [full, block] = [
      await spill("ESG.FIT", HISTORY, "lags=2"),
      await spill("ESG.FIT", HISTORY, "lags=2; block; blocks=2, 1"),
    ];
    expect(lagRows(block, 2)).toEqual(lagRows(full, 2));
    expect(covariances(block)).toEqual(
      covariances(full).map((line, i) => line.map((value, j) => (i < 2 === j < 2 ? value : 0))),
    );
  });

  test("correlation=separate is each block fitted alone", async () => {
    const both = await spill("ESG.FIT", HISTORY, "lags=2; separate; blocks=2, 1");
    const [left, right] = await Promise.all(
      [
        [0, 2],
        [2, 3],
      ].map((part) =>
        spill(
          "ESG.FIT",
          HISTORY.map((line) => line.slice(...part)),
          "lags=2",
        ),
      ),
    );
    expect(lagRows(both, 1).slice(0, 2)).toEqual(lagRows(left, 1, ["a", "b"]).map((line) => [...line, 0]));
    expect(row(both, "Lag 2: c")).toEqual([0, 0, row(right, "Lag 2: c")[0]]);
    const likelihood = (model) => beside(model, "Log likelihood") as number;
    expectClose(likelihood(both), likelihood(left) + likelihood(right), 1e-13);
  });
});

describe("untidy histories", () => {
  const MONDAY = 45_292;
  const weekday = (t) => MONDAY + t + 2 * Math.floor(t / 5);
  const dated = (dayOf) =>
    cumulated()
      .slice(1)
      .map((line, t) => [dayOf(t), ...line]);
  const fit = (rows, options = "lags=1; difference") => spill("ESG.FIT", [["Date", ...NAMES], ...rows], options);

  test("either date order gives one model, which knows the length of a step", async () => {
    const model = await fit(dated(weekday));
    expect(await fit(dated(weekday).reverse())).toEqual(model);
    expect([beside(model, "Last date"), beside(model, "Notes")]).toEqual(["2024-08-12", "none"]);
    expectClose(beside(model, "Steps a year") as number, (365.25 * 5) / 7, 1e-3);
    expect(under(await spill("ESG.FORECAST", model, "2W"), "Step")).toHaveLength(10);
    expect(under(await spill("ESG.FORECAST", model, "2024-08-19"), "Step")).toHaveLength(5);
    expect(beside(await fit(dated((t) => MONDAY + 7 * t)), "Steps a year")).toBe(52);
  });

  test("a holiday in one series costs its row, and the notes say so", async () => {
    const rows = dated(weekday);
    const model = await fit(rows.map((line, t) => (t === 40 || t === 160 ? line.with(2, "n/a") : line)));
    expect(beside(model, "Notes")).toMatch(
      /2 rows with a missing value left out, most often for b; .*1 row before the end/,
    );
    expect(covariances(model)).toEqual(covariances(await fit(rows.filter((_, t) => t !== 40 && t !== 160))));
  });

  test("a 0 is a value in a series that comes near it, and an empty cell in one that does not", async () => {
    const returns = reference.history.map(([, , c], t) => (t % 10 === 5 ? 0 : c));
    expect(
      under(await spill("SERIES.TEST", [["a", "b"], ...returns.map((y, t) => [y, t + 1])]), "Observations")[0],
    ).toBe(160);
    const prices = dated(weekday).map((line, t) => (t === 40 ? line.with(1, 0) : line));
    expect(await refusal("ESG.FIT", [["Date", ...NAMES], ...prices])).toMatch(
      /row 42, a: is 0, which is likely an empty cell/,
    );
  });

  test("a short history of a price is not taken for stationary", async () => {
    const noise = reference.history.map(([a]) => 100 + a);
    const transformOf = async (rows) => row(await spill("ESG.FIT", series(noise.slice(0, rows))), "Transform");
    expect([await transformOf(99), await transformOf(160)]).toEqual([["logdifference"], ["none"]]);
  });

  test("no change is taken across a long gap", async () => {
    const rows = dated((t) => weekday(t) + (t > 80 ? 70 : 0));
    const model = await fit(rows);
    expect([beside(model, "Observations"), beside(model, "Notes")]).toEqual([
      157,
      expect.stringMatching(/^1 long gap/),
    ]);
    const jumped = await fit(rows.map((line, t) => (t > 80 ? line.with(1, line[1] + 1000) : line)));
    expectClose(covariances(jumped).flat(), covariances(model).flat(), 1e-10);
  });
});

describe("refusals", () => {
  const plus = (name, value) => [[...NAMES, name], ...reference.history.map((line, t) => [...line, value(line, t)])];
  test.each([
    [HISTORY.slice(0, 9), "lags=2; none", /history: has too little data: 6 usable rows.*at least 11/],
    [plus("sum", ([a, , c]) => a + 2 * c), "", /history: sum is collinear with a, c\b/],
    [plus("flat", () => 3), "", /history: flat has no random part/],
    [plus("ramp", (_, t) => t + 1), "difference", /history: ramp has no random part/],
    [HISTORY, "logdifference", /history, row \d+, .: -.* has no logarithm/],
    [HISTORY, "transform=none, none", /options, transform: has 2 values for 3 series/],
    [HISTORY, "transform=bb:none", /"bb" is no series here. Did you mean b\?/],
    [HISTORY, "lags=1; maxLags=3", /options, maxLags: has nothing to choose/],
    [HISTORY, "block", /options, correlation: needs two blocks/],
    [HISTORY, "block; blocks=2, 2", /adds up to 4, but there are 3/],
    [HISTORY, "blocks=2, 1", /options, blocks: does nothing/],
  ])("of a fit, %#", async (history, options, message) =>
    expect(await refusal("ESG.FIT", history, options)).toMatch(message),
  );

  test("an explosive fit says so, and is not run far", async () => {
    const model = await spill(
      "ESG.FIT",
      series(reference.history.slice(0, 60).map(([a], t) => a + 20 * 1.05 ** t)),
      "lags=1; none",
    );
    expect(beside(model, "Status")).toMatch(/^explosive.*transform=difference/);
    expect(await spill("ESG.FORECAST", model, 4)).toHaveLength(5);
    for (const name of ["ESG.FORECAST", "ESG.SIMULATE"])
      expect(await refusal(name, model, 40)).toMatch(/^#N\/A model: is explosive/);
  });

  test("a model that is cut short or spoilt is not used", async () => {
    const model = await spill("ESG.FIT", HISTORY);
    const forecast = (table, steps: unknown = 2) => refusal("ESG.FORECAST", table, steps);
    expect(await forecast(model.slice(0, -1))).toMatch(/model: has no row "Covariance: c"/);
    expect(await forecast(model.map((line) => line.slice(0, 3)))).toMatch(/has a row "Lag 1: c" that/);
    expect(await forecast(model.with(-1, model.at(-1)!.with(1, 9)))).toMatch(/two different covariances of a and c/);
    expect(await forecast(model.with(-1, model.at(-1)!.with(3, 1e-3)))).toMatch(
      /covariances of c are not those of any/,
    );
    expect(await forecast(HISTORY)).toMatch(/model: is no fitted model/);
    expect(await forecast(model, 0.25)).toMatch(/steps: 0.25 will not do.*3M/);
    expect(await forecast(model, "3M")).toMatch(/steps: 3M needs the length of a step/);
  });
});

describeMarket("Lütkepohl's West German VAR(2)", () => {
  const published = marketJson<Record<string, never>>("lutkepohl_e1_var2_reference.json");
  const cells = marketCells("lutkepohl_e1.csv");
  const history = cells.slice(0, cells.findIndex(([quarter]) => quarter === published.lastQuarter) + 1);

  test("has the published coefficients and errors", async () => {
    const table = await spill("ESG.FIT", history, "lags=2; logdifference; coefficients");
    for (const { equation, regressor, lag, value, stdError } of published.coefficients as Record<string, never>[]) {
      const line = table.find(
        ([name, term]) => name === equation && term === (lag ? `Lag ${lag}: ${regressor}` : "Constant"),
      )!;
      expectClose(line.slice(2, 4) as number[], [value, stdError], 0, 2e-5);
    }
    const diagnostics = await spill("ESG.FIT", history, "lags=2; logdifference; diagnostics");
    expectClose(under(diagnostics, "RMSE"), published.rmse, 0, 1e-6);
    expectClose(under(diagnostics, "R squared"), published.rSquared, 0, 1e-4);
  });

  test("has the published likelihoods, and each criterion picks the published lags", async () => {
    const { logLikelihoodLags0To4, aicPicks, hqicPicks, sbicPicks } = published.lagSelection;
    expectClose(
      under(await spill("ESG.FIT", history, "logdifference; output=lags"), "Log likelihood"),
      logLikelihoodLags0To4,
      0,
      1e-3,
    );
    const picked = ["AIC", "HQ", "SC"].map(async (word) =>
      beside(await spill("ESG.FIT", history, `logdifference; ${word}`), "Lags"),
    );
    expect(await Promise.all(picked)).toEqual([aicPicks, hqicPicks, sbicPicks]);
  });
});

describeMarket("a separately computed VAR(1)", () => {
  test("is reproduced", async () => {
    const history = marketCells("../models/data/ref_var_input.csv");
    const names = history[0] as string[];
    const known = Object.fromEntries(
      marketCells("../models/data/ref_var_output.csv").map(([name, values]) => [
        name,
        String(values).split(";").map(Number),
      ]),
    );
    const model = await spill("ESG.FIT", history);
    const close = (values, name) => expectClose(values, known[name], 1e-10);
    close(row(model, "Constant"), "intercept");
    close(
      names.flatMap((_, i) => lagRows(model, 1, names).map((line) => line[i])),
      "Phi1_row_major",
    );
    close(covariances(model, names).flat(), "Sigma_ML_row_major");
    close(beside(model, "Log likelihood"), "loglik");
    close(figures(await spill("ESG.FORECAST", model, 5)).slice(-3), "forecast_h5");
    const deviations = figures(await spill("ESG.FORECAST", model, 5, "deviation")).slice(-3);
    close(
      deviations.map((value) => value ** 2),
      "forecast_variance_h5_with_Sigma_ML",
    );
    const lags = await spill("ESG.FIT", history, "output=lags");
    close(under(lags, "Akaike"), "AIC_p0_to_p4_common_sample_196");
    close(under(lags, "Schwarz"), "SC_p0_to_p4_common_sample_196");

    let sum = 0;
    const pair = [["y1", "sum"], ...history.slice(1).map(([y]) => [y, (sum += y as number)])];
    const tests = await spill("SERIES.TEST", pair, "adfLags=2; kpssLags=4");
    for (const [j, name] of ["y1", "cumsum_y1"].entries()) {
      close(under(tests, "ADF")[j], `ADF_t_constant_2lags_${name}`);
      close(under(tests, "KPSS")[j], `KPSS_level_4lags_${name}`);
    }
    close(under(tests, "Ljung-Box")[0], "LjungBox_10_y1");
    close(under(tests, "Box-Pierce")[0], "BoxPierce_10_y1");
  });
});
