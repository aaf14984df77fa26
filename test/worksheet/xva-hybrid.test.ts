import { normalCdf } from "../../src/core/math/normal";
import { bookOf, marketOf, PAST, QUOTED, serial, tableOf, TODAY, valueOf } from "../support/desk";
import {
  CORRELATED,
  CORRELATED_ROWS,
  correlationRows,
  CORRELATIONS,
  FACTOR_ROWS,
  FACTORS,
  factorsWith,
  THREE_FACTORS,
  threeCurrencies,
} from "../support/hybrid";
import { expectClose, number, onEveryPlatform, refusal, spill } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";
import { agreement, CIRPP, columns, expectWithinNoise, hazard, HW1F, VASICEK } from "../support/xva";

const yearsTo = (iso: string) => (serial(iso) - serial(TODAY)) / 365;
const black = (forward, strike, variance) => {
  const d = Math.log(forward / strike) / Math.sqrt(variance) + Math.sqrt(variance) / 2;
  return forward * normalCdf(d) - strike * normalCdf(d - Math.sqrt(variance));
};

/** ∫ |Σ vᵢ(u) dWᵢ|² by Simpson's rule. */
function varianceOf(vols: Record<string, (u: number) => number>, from: number, to: number) {
  const rho = (one, other) =>
    one === other ? 1 : (CORRELATIONS[`${one}/${other}`] ?? CORRELATIONS[`${other}/${one}`] ?? 0);
  const names = Object.keys(vols);
  const at = (u) =>
    names.reduce((sum, i) => sum + names.reduce((all, j) => all + rho(i, j) * vols[i](u) * vols[j](u), 0), 0);
  const [count, step] = [400, (to - from) / 400];
  let sum = at(from) + at(to);
  for (let i = 1; i < count; i++) sum += (i % 2 ? 4 : 2) * at(from + i * step);
  return (sum * step) / 3;
}
const [USD, EUR, FX, SHARE] = FACTOR_ROWS;
const bondVol =
  ({ a, sigma }: any, maturity: number) =>
  (u: number) =>
    (sigma * (1 - Math.exp(-a * (maturity - u)))) / a;

const DELIVERY = "2033-04-19";
const FORWARD = {
  Type: "forward",
  Underlying: "EURUSD",
  Maturity: DELIVERY,
  Strike: 1.25,
  Counterparty: "Acme",
  "Netting set": "A",
};
const T = yearsTo(DELIVERY);
const FORWARD_VOLS = { EURUSD: () => FX.sigma, SOFR: bondVol(USD, T), ESTR: (u) => -bondVol(EUR, T)(u) };
const legsOfForward = async () => {
  const [near, far] = [
    await valueOf(CORRELATED, { ...FORWARD, Strike: 1 }),
    await valueOf(CORRELATED, { ...FORWARD, Strike: 2 }),
  ];
  return { asset: 2 * near - far, cash: FORWARD.Strike * (near - far) };
};
const profileOf = (trades, options: string, params: unknown = FACTORS, ...more) =>
  columns("XVA.EXPOSURE", CORRELATED, bookOf(trades), params, `output=all; ${options}`, ...more);
const cvaOf = (trades, credit, options = "", market = CORRELATED, ...more) =>
  columns("XVA.CVA", market, bookOf(trades), FACTORS, credit, `step=1Y; paths=2000; ${options}`, ...more);

describe("against closed forms, with rates that move", () => {
  test("an FX forward's discounted exposure is an option on its forward", async () => {
    const [profile, { asset, cash }] = [await profileOf(FORWARD, "step=2Y; paths=100000"), await legsOfForward()];
    for (const k of [1, 2, 3]) {
      const expected = black(asset, cash, varianceOf(FORWARD_VOLS, 0, profile("Time")[k]));
      expectWithinNoise(profile("Discounted EE")[k], expected, profile("Discounted EE error")[k], 0.01);
    }
  });

  test("an option on a foreign share has its forward's variance, and is a martingale in dollars", async () => {
    const [expiry, strike] = ["2031-04-16", 5500];
    const terms = { Underlying: "SX5E", Maturity: expiry };
    const [near, far] = await Promise.all(
      [1000, 2000].map((Strike) => valueOf(CORRELATED, { Type: "forward", ...terms, Strike })),
    );
    const years = yearsTo(expiry);
    const variance = varianceOf({ SX5E: () => SHARE.sigma, ESTR: bondVol(EUR, years) }, 0, years);
    const price = black(2 * near - far, (strike * (near - far)) / 1000, variance);
    const profile = await profileOf(
      { Type: "call", ...terms, Strike: strike, Collateral: "EUR" },
      "step=2Y; paths=100000",
    );
    expectClose(profile("EE")[0], price, 1e-8);
    // Dollars are borrowed at the cross-currency basis, which a value under euro collateral does not earn.
    const basis = await valueOf(CORRELATED, { Type: "zc", Maturity: "2030-04-16", Currency: "EUR", Collateral: "USD" });
    const plain = await valueOf(CORRELATED, { Type: "zc", Maturity: "2030-04-16", Currency: "EUR" });
    expectWithinNoise(profile("Discounted EE")[2], (price * basis) / plain, profile("Discounted EE error")[2], 0.01);
  });

  test("under full collateral, exposure is the move over the margin period, however coarse the step", async () => {
    const profile = await profileOf(
      FORWARD,
      "step=3Y; paths=40000",
      factorsWith({ SOFR: 0, ESTR: 0 }),
      agreement("A", 0, 0, 0, 14),
    );
    const { asset } = await legsOfForward();
    const expected = black(asset, asset, (FX.sigma ** 2 * 14) / 365);
    expectWithinNoise(profile("Discounted EE")[1], expected, profile("Discounted EE error")[1], 0.015);
  });
});

test("a cross pair and a pair the other way round are worth what their legs are, in any currency of the market", async () => {
  const cross = { Type: "forward", Underlying: "EURJPY", Maturity: "2031-04-18", Strike: 100 };
  const share = { Type: "forward", Underlying: "NKY", Maturity: "2031-04-18", Strike: 20000, Notional: 0.001 };
  for (const market of [threeCurrencies(), threeCurrencies([], ["Currency", "JPY"])])
    for (const trade of [cross, share]) {
      const profile = await columns(
        "XVA.EXPOSURE",
        market,
        bookOf(trade),
        tableOf(...THREE_FACTORS),
        "step=4Y; paths=40000; output=all",
      );
      const value = await valueOf(market, trade);
      expectClose(profile("Expected value")[0], value, 1e-12);
      expectWithinNoise(
        profile("Discounted EE")[1] - profile("Discounted ENE")[1],
        value,
        profile("Discounted EE error")[1],
        0.01,
      );
    }
});

describe("barriers", () => {
  const call = { Type: "call", Underlying: "SX5E", Expiry: "3Y", Strike: 5200, Collateral: "EUR" };
  const still = factorsWith({ SOFR: 0, ESTR: 0, EURUSD: 0 });

  test.each([
    ["up-out", 8000],
    ["up-in", 8000],
    ["down-out", 4500],
    ["down-in", 4500],
  ])("%s keeps its price in the mean, with years between the dates", async (Knock, Barrier) => {
    const market = marketOf([
      { Name: "ESTR", Type: "ois", Tenor: "10Y", Quote: 0.03 },
      { Name: "SX5E", Type: "spot", Quote: 5200 },
    ]);
    const trade = { ...call, Knock, Barrier };
    const params = tableOf({ ...EUR, sigma: 0 }, SHARE);
    const profile = await columns("XVA.EXPOSURE", market, bookOf(trade), params, "step=17M; paths=30000; output=all");
    const price = await valueOf(market, { ...trade, Vol: SHARE.sigma });
    expectClose(profile("EE")[0], price, 1e-9);
    expectWithinNoise(profile("Discounted EE")[2], price, profile("Discounted EE error")[2]);
  });

  test("one that knocks in and one that knocks out net to the plain option on every path, at margin calls too", async () => {
    const pair = ["up-in", "up-out"].map((Knock) => ({ ...call, Knock, Barrier: 6000 }));
    const trades = [...pair, { ...call, Notional: -1 }].map((trade) => ({ ...trade, "Netting set": "A" }));
    const profile = await profileOf(trades, "step=6M; paths=1000", FACTORS, agreement("A", 0, 0, 0, 10));
    expect(Math.max(...profile("EE"), ...profile("ENE"))).toBeLessThan(1e-5);
  });

  test("on one path, an option that has knocked out stays out", async () => {
    const trade = { Id: "Out", ...call, Knock: "up-out", Barrier: 5600 };
    let knocked = 0;
    for (const path of [1, 2, 3, 4, 5, 6]) {
      const table = await columns(
        "XVA.EXPOSURE",
        CORRELATED,
        bookOf(trade),
        still,
        `output=path; pathNumber=${path}; paths=8`,
      );
      const first = table("SX5E").findIndex((spot) => spot >= 5600);
      if (first >= 0) expect(new Set(table("Out").slice(first))).toEqual(new Set([0]));
      knocked += Number(first >= 0);
    }
    expect(knocked).toBeGreaterThan(1);
  });
});

test("one path has its factors, and each trade's value on them", async () => {
  const trades = [
    { Id: "F", ...FORWARD },
    { Id: "Z", Type: "zc", Maturity: DELIVERY, Counterparty: "Acme" },
  ];
  const path = await columns(
    "XVA.EXPOSURE",
    CORRELATED,
    bookOf(trades),
    factorsWith({ ESTR: 0 }),
    "output=path; step=1Y; pathNumber=1500",
  );
  expect([path("Deflator")[0], path("SOFR").length, path("ESTR").length]).toEqual([1, 9, 9]);
  expectClose(path("EURUSD")[0], 1.16, 1e-14);
  const euroBond = await valueOf(CORRELATED, {
    Type: "zc",
    Maturity: "2029-04-16",
    Currency: "EUR",
    Collateral: "USD",
  });
  const euros = (await legsOfForward()).asset / euroBond;
  expectClose(path("F")[3], path("EURUSD")[3] * euros - 1.25 * path("Z")[3], 1e-10);
});

test("protection is worth its remaining legs, given that the name has survived", async () => {
  const rows = [
    { Name: "SOFR", Type: "ois", Tenor: "10Y", Quote: 0.04 },
    { Name: "ACME", Type: "cds", Tenor: "5Y", Quote: 0.03 },
  ];
  const cds = { Type: "cds", Side: "buyer", Issuer: "ACME", Maturity: "2030-06-20", Strike: 0.01 };
  const profile = await columns("XVA.EXPOSURE", marketOf(rows), bookOf(cds), [[0.03, 0]], "step=735D; paths=2");
  const later = new Date(Date.parse(TODAY) + Math.round(365 * profile("Time")[1]) * 864e5).toISOString().slice(0, 10);
  // With flat rates and spreads, the same quotes on that day give nearly the same curves.
  expectClose(profile("EE")[1], await valueOf(marketOf(rows, later), cds), 0, 5e-5);
});

describe("CVA", () => {
  const option = {
    Type: "call",
    Underlying: "SX5E",
    Expiry: "4Y",
    Strike: 5200,
    Notional: 1e-4,
    Counterparty: "Acme",
    "Netting set": "A",
  };
  const swap = {
    Type: "swap",
    Side: "payer",
    Index: "EURIBOR6M",
    Tenor: "6Y",
    Strike: 0.025,
    Counterparty: "Acme",
    "Netting set": "A",
  };
  const BOOK = [FORWARD, option, swap];

  test("funding is the spread on discounted exposure while the counterparty survives", async () => {
    const profile = await profileOf(BOOK, "step=1Y; paths=2000");
    const times = profile("Time");
    for (const [rule, start] of [
      ["end", 0],
      ["trapezoid", 0.5],
    ] as const) {
      const cva = await cvaOf(BOOK, hazard(0.05), `fundingSpread=80bp; rule=${rule}`, CORRELATED, null, "60bp");
      for (const [figure, label] of [
        ["FCA", "Discounted EE"],
        ["FBA", "Discounted ENE"],
      ]) {
        const at = (k) => profile(label)[k] * Math.exp(-0.05 * times[k]);
        const integral = times
          .slice(1)
          .reduce((sum, time, k) => sum + (time - times[k]) * (start * at(k) + (1 - start) * at(k + 1)), 0);
        expectClose(cva(figure)[0], 0.008 * integral, 1e-10);
      }
      expect(cva("DVA")[0]).toBeGreaterThan(0);
    }
  });

  test("an empty credit is the counterparty's cds rows, with the same sensitivities", async () => {
    const quoted = [
      ["Maturity", "Spread"],
      ["3Y", 0.012],
      ["5Y", 0.016],
    ];
    const given = await cvaOf(BOOK, quoted, "output=sensitivities");
    for (const blank of [null, 0, "", "acme"]) {
      const own = await cvaOf(BOOK, blank, "output=sensitivities");
      for (const label of ["CVA", "Spread delta", "Rate delta"]) expectClose(own(label), given(label), 1e-6);
    }
  });

  test("the rate delta is that of a market with every curve moved", async () => {
    const marketAt = (shift: number) =>
      marketOf([
        { Name: "SOFR", Type: "deposit", Tenor: "1D", Quote: 0.04 + (shift * 360) / 365 },
        { Name: "ESTR", Type: "deposit", Tenor: "1D", Quote: 0.02 + (shift * 360) / 365 },
        { Name: "EURUSD", Type: "spot", Quote: 1.16 },
      ]);
    const trades = bookOf([FORWARD, { ...swap, Index: "ESTR" }]);
    const run = (shift, options = "") =>
      columns(
        "XVA.CVA",
        marketAt(shift),
        trades,
        tableOf(USD, EUR, FX),
        hazard(0.02),
        `step=1Y; paths=500; ${options}`,
      );
    const change = ((await run(1e-4))("CVA")[0] - (await run(-1e-4))("CVA")[0]) / 2;
    expectClose((await run(0, "output=sensitivities"))("Rate delta")[0], change, 1e-3);
  });

  test("LMN parameters give their own chance of default, for all or by name", async () => {
    const values = { alpha: 0.004, beta: 0.2, sigma: 0.08, lambda0: 0.03 };
    const profile = await profileOf(BOOK, "step=1Y; paths=2000");
    const survivals = await Promise.all(
      profile("Time").map((time) => number("LMN.SURVIVAL", Object.entries(values), time)),
    );
    const expected = survivals
      .slice(1)
      .reduce((sum, survival, k) => sum + (survivals[k] - survival) * profile("Discounted EE")[k + 1], 0);
    expectClose((await cvaOf(BOOK, Object.entries(values)))("CVA")[0], 0.6 * expected, 1e-10);
    const named = tableOf(
      { Name: "Other", ...values, lambda0: 0.5, Recovery: 0.4 },
      { Name: "ACME", ...values, Recovery: 0.25 },
    );
    expectClose((await cvaOf(BOOK, named))("CVA")[0], 0.75 * expected, 1e-10);
  });

  test("the trades' shares add up, wrong-way risk raises it, and Xiao's method is near", async () => {
    const [plain] = (await cvaOf(BOOK, hazard(0.02)))("CVA");
    const shares = (await cvaOf(BOOK, hazard(0.02), "output=trades"))("Marginal CVA");
    expectClose(shares[0] + shares[1] + shares[2], plain, 1e-10);
    expect((await cvaOf(BOOK, hazard(0.02), "wrongWay=1"))("CVA")[0]).toBeGreaterThan(1.1 * plain);
    const [xiao] = (await cvaOf(BOOK, hazard(0.02), "method=xiao"))("CVA");
    expectClose(xiao, plain, 0.15);
  });

  test("workers change nothing, with a barrier and a note under collateral", async () => {
    const note = {
      Type: "note",
      Tenor: "2Y",
      Coupon: "MAX(PREV+4%-RATE,0)",
      Funding: "RATE",
      "First call": "1Y",
      Counterparty: "Acme",
      "Netting set": "A",
    };
    const trades = bookOf([
      { ...option, Knock: "down-out", Barrier: 4500, Expiry: "2Y" },
      note,
      ...new Array(30).fill({ ...FORWARD, Maturity: "2Y", Notional: 0.01 }),
    ]);
    const args = [CORRELATED, trades, FACTORS, "step=3M; paths=16000", agreement("A", 0.01, 0.01, 0, 10)];
    expect((await outcomeInWorkers(2, "XVA.EXPOSURE", ...args)).spill).toEqual(await spill("XVA.EXPOSURE", ...args));
  });
});

test("empty params are those that the market's options fix, and a table reads on every platform", async () => {
  const run = (params) => spill("XVA.EXPOSURE", CORRELATED, bookOf(FORWARD), params, "step=2Y; paths=200");
  const fitted = await spill("HYBRID.CALIBRATE", CORRELATED);
  const expected = await run(null);
  const turned = fitted[1].map((_, column) => fitted.slice(1).map((row) => row[column]));
  for (const params of [0, ...onEveryPlatform(fitted), turned]) expect(await run(params)).toEqual(expected);
});

test("a fit that misses a quote is said beside the result, if a trade is on that spot", async () => {
  const market = marketOf([...CORRELATED_ROWS, { Name: "SX5E", Type: "option", Start: "5Y", Quote: 0.05 }]);
  const call = { Type: "call", Underlying: "SX5E", Expiry: "2Y", Strike: 5000 };
  const corner = async (name, trade, ...more) =>
    (await spill(name, market, bookOf(trade), null, ...more, "step=1Y; paths=2"))[0].at(-1);
  expect(await corner("XVA.EXPOSURE", call)).toMatch(/^Status of params: .*cannot reach SX5E.5Y/);
  expect(await corner("XVA.CVA", call, 0.01)).toMatch(/cannot reach SX5E.5Y/);
  expect(await corner("XVA.EXPOSURE", FORWARD)).toBe("Std error");
  expect(await refusal("HYBRID.SIMULATE", market, null, "1Y")).toMatch(/params: is empty, and .*SX5E.5Y/);
});

test("a table of factors needs no header, and our own credit may be a name of the market", async () => {
  const run = (params, own) =>
    spill("XVA.CVA", CORRELATED, bookOf(FORWARD), params, 0.01, "step=2Y; paths=50", null, own);
  const quoted = [
    ["Maturity", "Spread"],
    ["3Y", 0.012],
    ["5Y", 0.016],
  ];
  expect(
    await run(
      [
        ["SOFR", "HW1F", USD.a, USD.sigma],
        ["ESTR", "HW1F", EUR.a, EUR.sigma],
        ["EURUSD", "lognormal", "", FX.sigma],
      ],
      "ACME",
    ),
  ).toEqual(await run(tableOf(USD, EUR, FX), quoted));
});

test("a model of one currency takes all that currency's curves", async () => {
  const basis = { Type: "basis", Side: "payer", Index: "EURIBOR6M", Tenor: "5Y", Spread: 0.002 };
  const today = (await columns("XVA.EXPOSURE", CORRELATED, bookOf(basis), HW1F, "index=ESTR; paths=2; output=all"))(
    "Expected value",
  )[0];
  expectClose(today, await valueOf(CORRELATED, basis, "currency=EUR"), 1e-9);
});

describe("refusals", () => {
  const without = (name: string) => tableOf(...FACTOR_ROWS.filter(({ Name }) => Name !== name));
  const withRow = (row: object) => tableOf(...FACTOR_ROWS, row);
  const share = { Id: "E7", Type: "call", Underlying: "SX5E", Expiry: "1Y", Strike: 5000 };
  const inflation = { Id: "I1", Type: "inflation swap", Side: "payer", Index: "HICP", Tenor: "5Y", Strike: 0.02 };
  const issuers = { Id: "B1", Type: "bond", Tenor: "5Y", Strike: 0.04, Issuer: "ACME" };

  test.each([
    [share, without("SX5E"), /E7.*depends on SX5E, which has no parameters/],
    [share, without("ESTR"), /E7.*depends on ESTR/],
    [share, without("EURUSD"), /E7.*depends on EURUSD/],
    [share, without("SOFR"), /params: has no row .*Add one for SOFR/],
    [inflation, null, /I1.*depends on HICP.*no options on it/],
    [share, HW1F, /E7.*pays in EUR, but params is for USD alone/],
    [FORWARD, HW1F, /depends on EURUSD, but params is for rates alone/],
    [issuers, CIRPP, /B1.*only HW1F and HW2F/],
    [issuers, VASICEK, /B1.*only HW1F and HW2F/],
    [share, withRow({ Name: "SPX", sigma: 0.2 }), /params, row 7, Name: the market has no .*"SPX"/],
    [
      share,
      withRow({ Name: "EURIBOR6M", a: 0.06, sigma: 0.01 }),
      /row 7: contradicts row 3, which has the same currency/,
    ],
    [share, withRow({ Name: "USDEUR", sigma: 0.1 }), /USDEUR moves as the other pairs/],
    [share, tableOf(USD, { ...FX, a: 0.1 }), /row 3, a: a lognormal price has no mean reversion/],
    [share, tableOf(USD, { ...FX, Model: "HW1F" }), /row 3, Model: EURUSD takes lognormal/],
    [share, tableOf({ ...USD, sigma: 90 }), /row 2, sigma/],
    [share, tableOf({ ...USD, b: 0.1, eta: 0.01, rho: -0.5 }), /each currency has one factor/],
  ])("%j with %j", async (trade, params, message) =>
    expect(await refusal("XVA.EXPOSURE", CORRELATED, bookOf(trade), params, "paths=2")).toMatch(message),
  );

  test("correlations that are impossible, or that contradict each other", async () => {
    const run = (rows) => refusal("XVA.EXPOSURE", marketOf(rows), bookOf(share), FACTORS, "paths=2");
    expect(
      await run([
        ...QUOTED,
        ...PAST,
        ...correlationRows({ "ESTR/SOFR": 0.9, "EURUSD/SOFR": 0.9, "EURUSD/ESTR": -0.9 }),
      ]),
    ).toMatch(/curve: the market's correlations of EURUSD with SOFR, ESTR are impossible/);
    expect(await run([...CORRELATED_ROWS, ...correlationRows({ "USDEUR/FEDFUNDS": 0.3 })])).toMatch(
      /are of the same two factors/,
    );
  });

  test.each([
    ["EURUDS/SOFR", /curve, row \d+: the market has no index, spot or price index "EURUDS"/],
    ["ACME/SOFR", /ACME is a credit.*wrongWay/],
    ["EURJPY/SOFR", /EURJPY is a cross/],
  ])("a correlation of %s would be passed over", async (name, message) => {
    const market = threeCurrencies([
      { Name: "ACME", Type: "cds", Tenor: "5Y", Quote: 0.01 },
      ...correlationRows({ "CMS10Y/CMS2Y": 0.9, [name]: 0.5 }),
    ]);
    expect(await refusal("XVA.EXPOSURE", market, bookOf(FORWARD), tableOf(...THREE_FACTORS))).toMatch(message);
  });

  test("a table of factors on a plain curve, and a counterparty that the market has not", async () => {
    const swap = { Type: "swap", Side: "payer", Tenor: "5Y", Strike: 0.03, Counterparty: "Birch" };
    expect(await refusal("XVA.EXPOSURE", 0.03, bookOf(swap), FACTORS)).toMatch(/params: .*needs a market/);
    expect(await refusal("XVA.CVA", CORRELATED, bookOf(swap), FACTORS, null)).toMatch(
      /credit: the market has no cds quotes of "Birch"/,
    );
    expect(
      await refusal("XVA.CVA", CORRELATED, bookOf(swap), FACTORS, 0.01, "fundingSpread=50bp; output=trades"),
    ).toMatch(/fundingSpread/);
  });
});
