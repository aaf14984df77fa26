import reference from "../reference/markets.json";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const turned = (table) => table[0].map((_, c) => table.map((row) => row[c]));

describe("EQUITY.OPTION", () => {
  test.each(reference.equity)("has QuantLib's price and Greeks for $inputs", async ({ inputs, ...expected }) => {
    const table = await spill("EQUITY.OPTION", ...inputs.slice(0, 6), `${inputs[6]}; output=all`);
    for (const [label, value] of Object.entries(expected)) expectClose(beside(table, label) as number, value, 1e-11);
    const implied = await number("EQUITY.IMPLIEDVOL", ...inputs.slice(0, 5), expected.Price, inputs[6]);
    expectClose(implied, inputs[5] as number, 1e-10);
  });

  test("gives the published call", async () => {
    expectClose(await number("EQUITY.OPTION", 0.01, 0.035, 3500, 2, 3400, 0.18), 300.5087065831, 1e-12);
  });

  test("keeps put-call parity on term rates and yields, and scales only cash by the notional", async () => {
    const curve = [
      ["Maturity", "Zero"],
      [1, 0.01],
      [3, 0.03],
    ];
    const dividends = [
      ["Maturity", "Dividend yield"],
      ["3Y", "2%"],
      ["1Y", "4%"],
    ];
    const [call, put] = await Promise.all(
      ["call", "put"].map((type) =>
        spill("EQUITY.OPTION", curve, dividends, 100, 3, 95, 0.2, `${type}; notional=10; output=all`),
      ),
    );
    expectClose(
      Number(beside(call, "Price")) - Number(beside(put, "Price")),
      10 * (100 * Math.exp(-0.06) - 95 * Math.exp(-0.09)),
      1e-13,
    );
    expectClose(beside(call, "Forward") as number, 100 * Math.exp(0.03), 1e-14);
  });

  test("reads a strike as a share of spot, the forward, or a distance from it", async () => {
    const forward = 200 * Math.exp(0.02);
    const price = (...strikes) => numbers("EQUITY.OPTION", 0.03, 0.01, 200, 1, down(...strikes), 0.2);
    expectClose(
      await price("105%", "ATM", "ATM+5%", "ATM-10"),
      await price(210, forward, 1.05 * forward, forward - 10),
      1e-13,
    );
    expect(await refusal("EQUITY.OPTION", 0.03, 0.01, 200, 1, 1.05, 0.2)).toMatch(
      /strike: 1.05 looks like a share.*'105%/,
    );
  });

  test("is worth intrinsic value at expiry, and the prepaid forward at a strike of 0", async () => {
    expect(await number("EQUITY.OPTION", 0.03, 0, 200, 0, 150, 0.2)).toBe(50);
    expectClose(await number("EQUITY.OPTION", 0.03, 0.01, 200, 2, 0, 0.2), 200 * Math.exp(-0.02), 1e-14);
  });

  test("refuses a price outside the no-arbitrage bounds, with the bound", async () => {
    expect(await refusal("EQUITY.IMPLIEDVOL", 0, 0, 100, 1, 80, 19)).toMatch(/^#N\/A price.*intrinsic value, 20/);
    expect(await refusal("EQUITY.IMPLIEDVOL", 0, 0, 100, 1, 80, 101)).toMatch(/^#N\/A price.*beyond 100,/);
  });
});

describe("a table of volatilities", () => {
  const grid = [
    ["Expiry \\ Strike", 80, 100, 120],
    ["6M", 0.3, 0.22, ""],
    ["2Y", 0.26, 0.2, 0.18],
  ];
  const vols = (table, expiry, ...strikes) =>
    numbers("EQUITY.OPTION", 0, 0, 100, expiry, down(...strikes), table, "output=vol");

  test("gives its quotes back, in every layout", async () => {
    const list = [
      ["Strike", "Expiry", "Vol (%)"],
      [120, 2, 18],
      [80, 2, 26],
      [100, 2, 20],
      [100, 0.5, 22],
    ];
    const layouts = [
      ...onEveryPlatform(grid),
      turned(grid.with(0, ["", 80, 100, 120])),
      grid.with(0, ["Moneyness", 0.8, 1, 1.2]),
      grid.with(0, ["", "80%", "ATM", "120%"]),
      [["Strike \\ Expiry", 0.5, 2], ...turned(grid).slice(1)],
      list,
    ];
    for (const table of layouts) expectClose(await vols(table, 2, 80, 100, 120), [0.26, 0.2, 0.18], 1e-14);
  });

  test("is linear in total variance at one forward moneyness, and flat outside", async () => {
    expectClose(await vols(grid, 1, 100), [Math.sqrt((2 * 0.5 * 0.22 ** 2 + 2 * 0.2 ** 2) / 3)], 1e-14);
    expectClose([...(await vols(grid, 9, 20, 500)), ...(await vols(grid, 0.1, 120))], [0.26, 0.18, 0.22], 1e-14);
    expectClose(
      await vols(
        [
          ["Expiry", "Vol"],
          [1, 0.2],
          [3, 0.3],
        ],
        2,
        70,
      ),
      [Math.sqrt(0.155 / 2)],
      1e-14,
    );
  });

  test("may be a fitted surface, in either moneyness", async () => {
    for (const [rule, m] of [
      ["forward", 0.01485805516636],
      ["legacy", -0.08318966179946],
    ] as const) {
      const surface = [
        ["Kind", "equity"],
        ["Transform", "logit"],
        ["Bound", 1],
        ["Moneyness", rule],
        ["Intercept", -1.5],
        ["M", -2],
      ];
      expectClose(
        await number("EQUITY.OPTION", 0.01, 0.035, 3500, 2, 3400, surface, "output=vol"),
        1 / (1 + Math.exp(1.5 + 2 * m)),
        1e-12,
      );
      expect(await refusal("FX.OPTION", 0.01, 0.035, 3500, 2, 3400, surface)).toMatch(/vol: is a surface of equity/);
    }
  });

  test.each([
    [grid.with(0, ["", 0.8, 1, 1.2]), /share of the spot/],
    [grid.with(0, ["", 3500, 4000, 4500]), /no strike within a factor 3/],
    [[["Vol type", "normal", "", ""], ...grid], /plain lognormal/],
    [
      [
        ["Expiry", "Tenor", "Vol"],
        [1, 5, 0.2],
      ],
      /swaptions/,
    ],
    [
      [
        ["Expiry", "Strike", "Vol"],
        [1, 90, 0.2],
        [1, 90, 0.3],
      ],
      /contradicts/,
    ],
    [20, /Did you mean 20%/],
  ])("is refused if it would mislead: %#", async (table, message) => {
    expect(await refusal("EQUITY.OPTION", 0, 0, 100, 1, 100, table)).toMatch(message);
  });
});

describe("EQUITY.DIVIDENDS", () => {
  const tenors = [0.25, 0.5, 1, 2, 3, 5, 7, 10];
  const slope = (x) => (1 - Math.exp(-x)) / x;
  const yieldOf = ([a, b, c, d], t) =>
    1 /
    (1 +
      Math.exp(
        -(a + b * slope(t / 0.8) + c * (slope(t / 0.8) - Math.exp(-t / 0.8)) + d * (slope(t / 4) - Math.exp(-t / 4))),
      ));
  const betas = [-3.9, 0.8, 0.9, 1.2];
  const forwardsOf = (spot, rate, coefficients) =>
    tenors.map((t) => spot * Math.exp((rate - yieldOf(coefficients, t)) * t));
  const forwards = forwardsOf(4000, 0.02, betas);
  const table = [["Maturity", "Forward"], ...tenors.map((t, i) => [t, forwards[i]])];
  const rebuilt = (curve, dividends, spot) =>
    numbers("EQUITY.OPTION", curve, dividends, spot, down(...tenors), "ATM", 0.2, "output=forward");

  test("recovers a known curve, whose spill rebuilds the forwards", async () => {
    const fit = await spill("EQUITY.DIVIDENDS", 0.02, table, 4000);
    expectClose(
      ["beta0", "beta1", "beta2", "beta3", "lambda1", "lambda2"].map((label) => beside(fit, label) as number),
      [...betas, 0.8, 4],
      1e-4,
    );
    expectClose(await rebuilt(0.02, fit, 4000), forwards, 1e-9);
    expect(await refusal("CURVE.DF", fit, 1)).toMatch(/^#VALUE! curve/);
  });

  test("gives theta on the fitted curve's short yield", async () => {
    const fit = [
      ["Model", "logit-nss"],
      ...betas.map((beta, j) => [`beta${j}`, beta]),
      ["lambda1", 0.8],
      ["lambda2", 4],
    ];
    const theta = await number("EQUITY.OPTION", 0, fit, 100, 2, 0, 0.2, "output=theta");
    expectClose(365 * theta, yieldOf(betas, 1e-7) * 100 * Math.exp(-2 * yieldOf(betas, 2)), 1e-6);
  });

  test("keeps yields of 0 or less unfitted, and drops or floors them for a fit", async () => {
    const dear = [["Spot", 4000], ...table.with(1, [0.25, 4030])];
    expectClose(
      await rebuilt(0.02, await spill("EQUITY.DIVIDENDS", 0.02, dear, null, "yields"), 4000),
      forwards.with(0, 4030),
      1e-13,
    );
    expect(beside(await spill("EQUITY.DIVIDENDS", 0.02, dear), "Notes")).toBe("1 yield of 0 or less left out");
    expect(under(await spill("EQUITY.DIVIDENDS", 0.02, dear, null, "floor=1%; fit"), "Market")[0]).toBe(0.01);
    expect(await refusal("EQUITY.DIVIDENDS", 0.02, dear, null, "floor=1%; yields")).toMatch(/floor: is for a fit/);
  });

  test("counts dates from the table's Valuation date, which must be the curve's if that has one", async () => {
    const dated = [
      ["Valuation date", "2025-01-01"],
      ["Date", "Forward"],
      ["2026-01-01", 99],
    ];
    expectClose(
      under(await spill("EQUITY.DIVIDENDS", 0.02, dated, 100, "yields"), "Yield"),
      [0.02 - Math.log(0.99)],
      1e-13,
    );
    const curve = [
      ["Valuation date", "2025-01-02"],
      ["Maturity", "Zero"],
      [1, 0.02],
    ];
    expect(await refusal("EQUITY.DIVIDENDS", curve, dated, 100, "yields")).toMatch(/forwards: is dated 2025-01-01/);
  });

  test("is not needed for yields, but they must be continuous, and no cash amounts", async () => {
    const price = (dividends) => refusal("EQUITY.OPTION", 0.02, dividends, 100, 1, 100, 0.2);
    expect(
      await price([
        ["Compounding", "annual"],
        ["Maturity", "Yield"],
        [1, 0.03],
      ]),
    ).toMatch(/dividends, Compounding/);
    expect(
      await price([
        [1, 0.5],
        [2, 0.6],
      ]),
    ).toMatch(/0.5 is too large for a dividend yield/);
  });

  test("takes the forward from put-call parity", async () => {
    const prices = (type) => numbers("EQUITY.OPTION", 0.02, 0.031, 100, 2, down(70, 100), 0.25, type);
    const [calls, puts] = [await prices("call"), await prices("put")];
    const chain = [
      ["Expiry", "Strike", "Call", "Put"],
      [2, 70, calls[0] + 1, puts[0]],
      [2, 100, calls[1], puts[1]],
    ];
    expectClose(under(await spill("EQUITY.DIVIDENDS", 0.02, chain, 100, "yields"), "Yield"), [0.031], 1e-12);
  });

  describe("of a history", () => {
    const days = [45300, 45301, 45302, 45320];
    const betasOn = (i) => betas.map((beta, j) => beta + 0.05 * i * (j - 1));
    const rows = days.map((day, i) => [day, 4000 + 10 * i, ...forwardsOf(4000 + 10 * i, 0.02 + 0.001 * i, betasOn(i))]);
    const rates = [
      ["Date", "1Y", "5Y", "10Y"],
      ...days.slice(0, 3).map((day, i) => [day, ...Array(3).fill(0.02 + 0.001 * i)]),
    ];
    const wide = [
      ["Date", "Spot", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y"],
      rows[3],
      rows[2],
      rows[1].with(4, ""),
      rows[0].with(9, "n/a"),
    ];
    const long = [
      ["Date", "Spot", "Maturity", "Forward"],
      ...rows.flatMap(([day, spot, ...quotes]) => quotes.map((quote, k) => [day, spot, tenors[k], quote])),
    ];

    test("uses each date's curve and spot, in any layout and order, and says what it left out", async () => {
      for (const history of [...onEveryPlatform(wide), wide.with(0, ["", "Spot", ...tenors]), turned(wide), long]) {
        const fit = await spill(
          "EQUITY.DIVIDENDS",
          rates,
          history,
          null,
          "lambda1=0.8; lambda2=4; fix=lambda1,lambda2",
        );
        expect(under(fit, "Date")).toEqual(days.slice(0, 3));
        expectClose(
          under(fit, "beta3"),
          [0, 1, 2].map((i) => betasOn(i)[3]),
          1e-8,
        );
        expect(beside(fit, "Notes")).toBe("1 date left out for want of a curve");
      }
    });

    test("prices on the latest date, or on the curve's", async () => {
      const fittedRates = await spill("CURVE.FIT", rates, "ns; lambda=2; fix=lambda");
      for (const output of ["params", "yields"]) {
        const fit = await spill("EQUITY.DIVIDENDS", fittedRates, wide, null, output);
        expectClose(await rebuilt(0.022, fit, 4020), rows[2].slice(2), 1e-7);
        const dated = [
          ["Valuation date", days[0]],
          ["Maturity", "Zero"],
          [1, 0.02],
        ];
        expectClose((await rebuilt(dated, fit, 4000)).slice(0, 7), rows[0].slice(2, 9), 1e-7);
      }
    });

    test("needs a spot for each date", async () => {
      const spotless = wide.map((row) => row.toSpliced(1, 1));
      expect(await refusal("EQUITY.DIVIDENDS", 0.02, spotless)).toMatch(/forwards: holds prices.*Spot column/);
      expect(await refusal("EQUITY.DIVIDENDS", 0.02, spotless, 4000)).toMatch(/several dates, but one spot/);
    });
  });
});

describeMarket("market data", () => {
  test("the DAX surface, with strikes down, comes back from its prices", async () => {
    const { spot, days, zeroRates, strikes, vols } = marketJson<{ spot; days; zeroRates; strikes; vols }>(
      "dax_2002-07-05_vol_surface.json",
    );
    const expiries = days.map((size) => size / 365);
    const market = [
      [["Maturity", "Zero"], ...expiries.map((years, j) => [years, zeroRates[j]])],
      0,
      spot,
      [expiries],
      down(...strikes),
    ];
    const prices = await spill("EQUITY.OPTION", ...market, [
      ["Strike \\ Expiry", ...expiries],
      ...vols.map((row, i) => [strikes[i], ...row]),
    ]);
    expectClose(await numbers("EQUITY.IMPLIEDVOL", ...market, prices), vols.flat(), 1e-10);
  });

  test("the Euro Stoxx chain's dividends keep parity at the strikes around the money", async () => {
    const chain = marketCells("sx5e_2025-02-10_option_chain.csv");
    const curve = [
      ["Valuation date", "2025-02-10"],
      ["Maturity", "Zero"],
      [1, 0.022],
    ];
    const dividends = await spill("EQUITY.DIVIDENDS", curve, chain, 5350, "yields");
    const nearMoney = chain.filter(
      ([expiry, strike]) => expiry === "2025-12-19" && Math.abs(Number(strike) - 5350) <= 200,
    );
    expect(nearMoney.length).toBeGreaterThan(2);
    for (const [expiry, strike, call, put] of nearMoney) {
      const price = (type) => number("EQUITY.OPTION", curve, dividends, 5350, expiry, strike, 0.15, type);
      expectClose((await price("call")) - (await price("put")), Number(call) - Number(put), 0, 5);
    }
  });
});
