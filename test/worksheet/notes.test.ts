import { examples } from "../../src/worksheet/examples/examples";
import { marketOf } from "../support/desk";
import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const CURVE = [
  ["Maturity", "Zero"],
  [1, 0.028],
  [5, 0.033],
  [30, 0.038],
];
const dated = (convention: string) => [["Valuation date", "2025-02-10"], ["Convention", convention], ...CURVE];
const HW1F = [[0.05, 0.009]];
const HW2F = [[0.4, 0.0098, 0.045, 0.0097, -0.7]];
/** Illustrative. */
const MARKET = [
  ["Valuation date", "2025-02-10", "", "", "", ""],
  ["Name", "Type", "Start", "Tenor", "Strike", "Quote"],
  ...["1Y", "5Y", "20Y"].flatMap((tenor, i) => [
    ["EURIBOR6M", "swap", "", tenor, "", 0.024 + 0.002 * i],
    ["ESTR", "ois", "", tenor, "", 0.022 + 0.002 * i],
  ]),
  ["EURIBOR6M", "fixing", "2023-11-13", "", "", 0.04],
  ["EURIBOR6M", "fixing", "2024-05-13", "", "", 0.038],
  ["EURIBOR6M", "fixing", "2024-11-13", "", "", 0.028],
  ["EURIBOR6M", "swaption", "2Y", "2Y", "", 0.0085],
  ["EURIBOR6M", "swaption", "2Y", "10Y", "", 0.008],
  ["ACME", "cds", "", "5Y", "", 0.015],
  ["CMS10Y/CMS2Y", "correlation", "", "", "", 0.9],
];

type Terms = Record<string, unknown>;
const price = (curve: unknown, terms: Terms, model?: unknown, options?: string) =>
  number("NOTE.PRICE", curve, Object.entries(terms), model, options);
const all = async (curve: unknown, terms: Terms, model?: unknown, options = "") =>
  Object.fromEntries(await spill("NOTE.PRICE", curve, Object.entries(terms), model, `output=all; ${options}`));
const book = (row: Terms) => {
  const whole = { Id: "A", Type: "note", Notional: 1, ...row };
  return [Object.keys(whole), Object.values(whole)];
};
const booked = async (curve: unknown, row: Terms, vols?: unknown) =>
  beside(await spill("PORTFOLIO.PV", curve, book(row), vols), "Total") as number;
const STEEPENER = {
  Tenor: "6Y",
  Coupon: "MIN(MAX(8*(CMS10Y-CMS2Y), 0), 7%)",
  Funding: "RATE+40bp",
  "First call": "2Y",
};

describe("two engines agree", () => {
  test.each<[string, unknown, Terms, unknown]>([
    ["a callable steepener", CURVE, STEEPENER, HW2F],
    [
      "a digital in arrears, with notice",
      dated("EUR"),
      { Coupon: "IF(RATE>3.5%, 6%, 2%)", Observed: "arrears", "First call": "1Y", Notice: "3M" },
      HW1F,
    ],
    [
      "an amortising puttable with a spread",
      CURVE,
      {
        Coupon: "MAX(ZERO5Y, 3%)",
        Notionals: "linear",
        "First call": "1Y",
        "Called by": "holder",
        "Credit spread": 0.01,
      },
      HW1F,
    ],
    [
      "a callable capped overnight floater",
      dated("SOFR"),
      { Coupon: "MIN(SOFR+1%, 4.5%)", Funding: "MAX(SOFR, 2%)", "First call": "1Y" },
      HW1F,
    ],
    [
      "a callable range accrual",
      CURVE,
      { Tenor: "6M", Frequency: "quarterly", Coupon: "4%*RANGE(RATE, 2%, 3.3%)", "First call": "3M" },
      HW1F,
    ],
    ["a curved coupon", CURVE, { Coupon: "MIN(MAX(CMS10Y/CMS2Y, 0), 2)*3%" }, HW2F],
  ])("grid and simulation, on %s", async (_, curve, own, model) => {
    const terms = Object.entries({ Tenor: "5Y", ...own });
    const [grid, paths] = await Promise.all(
      ["method=grid", "method=simulation; paths=16384"].map((options) =>
        spill("NOTE.CASHFLOWS", curve, terms, model, options),
      ),
    );
    const sum = (table: unknown[][]) => (under(table, "PV") as number[]).reduce((a, b) => a + b);
    const value = await number("NOTE.PRICE", curve, terms, model);
    expectClose(sum(grid), value, 0, 1e-7);
    expectClose(await number("NOTE.PRICE", curve, terms, model, "refinement=2"), value, 0, 1e-5);
    expectClose(sum(paths), value, 0, 1.5e-4);
    expectClose(under(paths, "Coupon") as number[], under(grid, "Coupon") as number[], 0, 1e-4);
    expectClose(under(paths, "Called") as number[], under(grid, "Called") as number[], 0, 0.015);
  });

  test.each([
    ["CIR++", { Model: "CIR++", x0: 0.02, k: 0.2, theta: 0.03, sigma: 0.05 }, "SHORTRATE.CAP"],
    ["Black-Karasinski", { Model: "BK", a: 0.1, sigma: 0.25 }, "SHORTRATE.CAP"],
    ["the market model", { Model: "LMM", sigma: 0.25, Horizon: "4Y" }, "LMM.CAP"],
  ])("a capped floater in %s is par less its cap", async (_, params, name) => {
    const model = Object.entries(params);
    const note = await all(CURVE, { Tenor: "3Y", Frequency: "6M", Coupon: "MIN(RATE, 3.5%)" }, model, "paths=4096");
    const cap = (await spill(name, CURVE, model, "3Y", 0.035))[0].find((cell) => typeof cell === "number") as number;
    expect(note["Std error"]).toBeLessThan(2e-4);
    expectClose(note.Price, 1 - cap, 0, 4 * note["Std error"] + 1e-5);
  });

  test("a floor on an overnight rate is Hull-White's own", async () => {
    // A cap discounts a payment lag at today's forward rates, and the grid does not.
    const [curve, terms] = [[["Payment lag", "0"], ...dated("SOFR")], { Tenor: "3Y", Frequency: "3M" }];
    const floor =
      (await price(curve, { ...terms, Coupon: "MAX(RATE, 3%)" }, HW1F)) -
      (await price(curve, { ...terms, Coupon: "RATE" }));
    expectClose(floor, await number("HW1F.CAP", curve, HW1F, "3Y", 0.03, "floor"), 0, 1e-8);
  });

  test("replication is the caplets' value, on normal and lognormal smiles", async () => {
    const terms = { Tenor: "5Y", Frequency: "6M", Coupon: "IF(RATE>4%, 1%, MAX(RATE, 2.5%))" };
    for (const [type, ...vols] of [
      ["normal", 0.011, 0.009, 0.01],
      ["lognormal", 0.4, 0.3, 0.28],
    ]) {
      const smile = [
        ["Vol type", type, "", ""],
        ["Expiry", "Tenor", "Strike", "Vol"],
        ...[0.01, 0.03, 0.06].map((strike, i) => ["2Y", "1Y", strike, vols[i]]),
      ];
      const leg = await booked(CURVE, { ...terms, Type: "leg", Side: "receive", Principal: "final" }, smile);
      expectClose(await price(CURVE, terms, smile), leg, 0, 1e-8);
    }
  });

  test("the copula of two normal rates is Bachelier's spread option", async () => {
    const terms = (Coupon: string) => Object.entries({ Start: "2Y", Tenor: "1Y", Coupon });
    const rate = async (formula: string) =>
      under(await spill("NOTE.CASHFLOWS", CURVE, terms(formula), 0.009, "correlation=0.8"), "Coupon")[0] as number;
    // The weights of the payment's measure bend the laws a little.
    const option = await number("OPTION.BACH", await rate("CMS10Y-CMS2Y"), 0.004, 2, 0.009 * Math.sqrt(0.4));
    expectClose(await rate("MAX(CMS10Y-CMS2Y-40bp, 0)"), option, 0, 5e-6);
    expectClose(await rate("MAX(CMS10Y, CMS2Y)+MIN(CMS10Y, CMS2Y)"), await rate("CMS10Y+CMS2Y"), 0, 1e-7);
  });

  test("the fitted rule gives away little on a snowball that forgets", async () => {
    const terms = { Tenor: "5Y", "First call": "2Y" };
    const simulated = await all(CURVE, { ...terms, Coupon: "MAX(7%-RATE+1e-12*PREV, 0)" }, HW2F, "paths=4096");
    const exact = await all(CURVE, { ...terms, Coupon: "MAX(7%-RATE, 0)" }, HW2F);
    expect([simulated.Method, exact.Method]).toEqual(["simulation", "grid"]);
    expectClose(simulated.Price, exact.Price, 0, 2e-4);
    expectClose(simulated["Expected life"], exact["Expected life"], 0, 0.05);
    expectClose([simulated.Delta, simulated.Vega], [exact.Delta, exact.Vega], 0.1);
  });
});

describe("on a market", () => {
  test("a callable swap is the book's cancellable", async () => {
    const terms = { Tenor: "6Y", "First call": "2Y", Notionals: "linear" };
    const swap = await booked(MARKET, { ...terms, Type: "cancellable", Side: "receiver", Strike: 0.025 });
    expectClose(
      await price(MARKET, { ...terms, Coupon: 0.025, Funding: "EURIBOR6M", "Called by": "holder" }),
      swap,
      0,
      1e-6,
    );
  });

  test.each<Terms>([
    STEEPENER,
    { Tenor: "5Y", Coupon: "RATE+1%", Issuer: "ACME", Notionals: "linear" },
    { Tenor: "5Y", Coupon: "5%-RATE", Funding: "RATE+10bp", Frequency: "3M" },
    { Tenor: "5Y", Coupon: "4%", Issuer: "ACME", "First call": "2Y", Notional: -2 },
    { Tenor: "3Y", Coupon: "EURIBOR6M-ESTR+2%" },
    { Start: "2023-11-15", Tenor: "4Y", Frequency: "6M", Coupon: "MAX(PREV+4%-RATE, 0)", Target: 0.06 },
  ])("a row of %j is its term sheet", async (terms) =>
    expectClose(await booked(MARKET, terms), await price(MARKET, terms), 0, 1e-9),
  );

  test("a seasoned snowball takes its past from the fixings, or from its terms", async () => {
    const terms = { Start: "2023-11-15", Tenor: "3Y", Frequency: "6M", Coupon: "MAX(PREV+4%-RATE, 0)", Target: 0.04 };
    const given = { ...terms, "Current coupon": 0.014, "Coupons paid": 0.001 };
    expectClose(await price(MARKET, terms), await price(MARKET, given), 0, 1e-10);
  });

  test("a leg of CMS is the note's coupons and principal", async () => {
    const terms = { Tenor: "5Y", Coupon: "MIN(CMS10Y, 3%)", Issuer: "ACME" };
    expectClose(
      await booked(MARKET, { ...terms, Type: "leg", Side: "pay", Principal: "final" }),
      -(await price(MARKET, terms)),
      0,
      1e-12,
    );
  });

  test("a steepener has risk to the correlation", async () => {
    const terms = { ...STEEPENER, Tenor: "3Y" };
    const risk = await spill("PORTFOLIO.RISK", MARKET, book(terms));
    const [up, down] = [
      await price(MARKET, terms, null, "correlation=0.91"),
      await price(MARKET, terms, null, "correlation=0.89"),
    ];
    expectClose(under(risk, "Sensitivity").at(-1) as number, (up - down) / 2, 0.02);
  });
});

test.each([0.8, 0.95])("two factors meet a correlation of %d and the swaptions", async (correlation) =>
  expect((await all(CURVE, STEEPENER, 0.009, `correlation=${correlation}`)).Status).toBe("ok"),
);

test("a note's value at risk is that of its flows", async () => {
  const pnl = (row: Terms) =>
    numbers(
      "RISK.MONTECARLO",
      CURVE,
      book({ Tenor: "4Y", "First call": "1Y", ...row }),
      0.009,
      HW1F,
      "method=full; paths=100; output=pnl",
    );
  const swap = await pnl({ Type: "cancellable", Side: "receiver", Strike: 0.03 });
  expectClose(await pnl({ Coupon: 0.03, Funding: "RATE", "Called by": "holder" }), swap, 0, 1e-6);
});

test("a poor fit stands beside the price", async () => {
  const vols = [
    ["Expiry", "Tenor", "Vol"],
    ["1Y", "2Y", 0.015],
    ["2Y", "1Y", 0.004],
  ];
  const terms = Object.entries({ Tenor: "3Y", Coupon: 0.035, "First call": "1Y" });
  expect(await spill("NOTE.PRICE", CURVE, terms, vols)).toEqual([
    [expect.any(Number), expect.stringMatching(/poor fit/)],
  ]);
  const held = book(Object.fromEntries(terms));
  expect((await spill("PORTFOLIO.PV", CURVE, held, vols)).slice(1)).toEqual([
    ["Id", "PV", "Status"],
    ["A", expect.any(Number), expect.stringMatching(/poor fit/)],
  ]);
  expect((await spill("PORTFOLIO.PV", CURVE, held, 0.008))[1]).toEqual(["Id", "PV"]);
});

test("a poor fit is said by every function of a book, and moves no row", async () => {
  const quotes = [
    { Name: "SOFR", Type: "ois", Tenor: "5Y", Quote: 0.035 },
    { Name: "SOFR", Type: "swaption", Start: "1Y", Tenor: "2Y", Quote: 0.015 },
    { Name: "SOFR", Type: "swaption", Start: "2Y", Tenor: "1Y", Quote: 0.004 },
  ];
  const [market, held] = [marketOf(quotes), book({ Tenor: "3Y", Coupon: 0.035, "First call": "1Y" })];
  const history = [["SOFR"], [0.035], [0.036], [0.034]];
  const said = async (name, ...args) => {
    const table = await spill(name, ...args);
    expect(table[0].at(-1)).toMatch(/^Status of A: poor fit/);
    return table;
  };
  expect(under(await spill("PORTFOLIO.PV", market, held, "", "details"), "Status")[0]).toMatch(/^poor fit/);
  for (const name of ["PORTFOLIO.DELTA", "PORTFOLIO.CASHFLOWS", "PORTFOLIO.RISK"]) await said(name, market, held);
  await said("PORTFOLIO.STRESS", market, held, [
    ["Scenario", "Shift"],
    ["Up", "1bp"],
  ]);
  await said("PORTFOLIO.EXPLAIN", market, market, held);
  await said("RISK.MONTECARLO", market, held, "", HW1F, "paths=2");
  for (const name of ["RISK.HISTORICAL", "RISK.PARAMETRIC"]) {
    expect((await said(name, market, held, "", history, "horizon=1"))[1][0]).toBe("VaR");
    const byHorizon = await said(name, market, held, "", history, "horizon=1; frtb");
    expect(await number("RISK.FRTB", byHorizon)).toBe(byHorizon[1][1]);
  }
  const audit = await spill("RISK.HISTORICAL", market, held, "", history, "horizon=1; audit");
  expect(audit.find((row) => row[1] === "Status of A")![3]).toMatch(/^poor fit/);
});

test("X may be a gearing, and deltas add up", async () => {
  const terms = { Tenor: "5Y", Coupon: "X*MAX(CMS10Y-2%, 0)", "First call": "2Y" };
  const gearing = await number("NOTE.SOLVE", CURVE, Object.entries(terms), HW1F, "price=0.97");
  const solved = { ...terms, Coupon: `${gearing}*MAX(CMS10Y-2%, 0)` };
  expectClose(await price(CURVE, solved, HW1F), 0.97, 0, 1e-9);
  const deltas = await spill("NOTE.PRICE", CURVE, Object.entries(solved), HW1F, "deltas");
  expectClose(beside(deltas, "Total") as number, await price(CURVE, solved, HW1F, "delta"), 0, 1e-7);
});

test("a term sheet may run across, with a title, and with its lists in cells", async () => {
  const expected = await price(CURVE, { Tenor: "3Y", Coupon: "RATE+1%", Notionals: "100, 50, 20" });
  expect(
    await number("NOTE.PRICE", CURVE, [
      ["Tenor", "Coupon", "Notionals"],
      ["3Y", "RATE+1%", "100, 50, 20"],
    ]),
  ).toBe(expected);
  const down = [
    ["Our floater", "", "", ""],
    ["Tenor", "3Y", "", ""],
    ["Coupon", "RATE+1%", "", ""],
    ["Notionals", 100, 50, 20],
  ];
  expect(await number("NOTE.PRICE", CURVE, down)).toBe(expected);
});

test("the correlation alone is fitted", async () => {
  const pairs = [
    ["1Y", "2Y"],
    ["2Y", "10Y"],
    ["5Y", "5Y"],
  ];
  const quotes = await Promise.all(
    pairs.map(async (pair) => [
      ...pair,
      await number(
        "SWAPTION.IMPLIEDVOL",
        CURVE,
        ...pair,
        "ATM",
        await number("HW2F.SWAPTION", CURVE, HW2F, ...pair, "ATM"),
      ),
    ]),
  );
  const fit = await spill(
    "HW2F.CALIBRATE",
    CURVE,
    [["Expiry", "Tenor", "Vol"], ...quotes],
    "fix=a,sigma,b,eta; a=0.4; sigma=0.0098; b=0.045; eta=0.0097",
  );
  expectClose(beside(fit, "rho") as number, -0.7, 0, 1e-6);
});

test.each<[Terms, unknown, RegExp]>([
  [{ Coupon: 4 }, HW1F, /Coupon/],
  [{ Coupon: "1%/(N-2)" }, HW1F, /Coupon.*zero at position 3/],
  [{ Coupon: "0.001/RATE" }, HW1F, /Coupon.*zero at position 6/],
  [{ Funding: "RATE+X" }, HW1F, /Funding.*X at position 6/],
  [{ Coupon: "MIN(RATE, 4%)" }, null, /model: is empty/],
  [{ Coupon: "MAX(CMS10Y-CMS2Y, 0)" }, 0.009, /correlation of CMS10Y and CMS2Y/],
  [{ Exercises: "18M" }, HW1F, /Exercises.*not the end/],
  [{ Notice: "1M" }, HW1F, /Notice.*without a call/],
  [{ Floor: 0.01 }, HW1F, /Floor/],
  [{ Barrier: 0.01 }, HW1F, /terms, Barrier: a note takes none. Write the condition into its Coupon/],
  [{ Coupon: "CMS30Y" }, Object.entries({ Model: "LMM", sigma: 0.2 }), /model: has a Horizon/],
  [{ Coupon: "CMS2Y", Start: -0.5 }, HW1F, /Current coupon/],
  [{ Tenor: "60Y", Frequency: "1M" }, HW1F, /limit of 600/],
])("%j is refused", async (terms, model, message) =>
  expect(
    JSON.stringify(await refusal("NOTE.PRICE", CURVE, Object.entries({ Tenor: "5Y", Coupon: 0.03, ...terms }), model)),
  ).toMatch(message),
);

test.each(["method=grid", "refinement=2", "a=2%"])("%s is refused for a simulation in a model", async (options) => {
  const terms = Object.entries({ Tenor: "5Y", Coupon: 0.03, Target: 0.1 });
  expect(JSON.stringify(await refusal("NOTE.PRICE", CURVE, terms, HW1F, options))).toContain(
    `options, ${options.split("=")[0]}`,
  );
});

test("no X is found where a cap bounds the price", async () =>
  expect(
    JSON.stringify(
      await refusal("NOTE.SOLVE", CURVE, [
        ["Tenor", "5Y"],
        ["Coupon", "MIN(X, 1%)"],
      ]),
    ),
  ).toMatch(/no X/));

test.each([
  ["HW1F", HW1F],
  ["HW2F", HW2F],
])("%s.BONDOPTION keeps to parity, with accrued interest", async (prefix, model) => {
  const option = (type: string) => number(`${prefix}.BONDOPTION`, 0.03, model, 1.25, 3, 0.04, 0.99, type);
  const forward = 0.04 * Math.exp(-0.06) + 1.04 * Math.exp(-0.09) - Math.exp(-0.0375);
  expectClose((await option("call")) - (await option("put")), forward, 0, 1e-11);
});

test("the steepener's example has fits that are as good, and prices that are not alike", async () => {
  const { blocks } = examples.find(({ name }) => name === "Steepener")!;
  const at = (row: number) =>
    blocks
      .find((block) => block.row === row - 1 && block.column === 1)!
      .cells.map((line) => line.map(({ value }) => value));
  const fits = await Promise.all(
    [-0.9, -0.6].map((rho) => spill("HW2F.CALIBRATE", at(5), at(13), `fix=rho; rho=${rho}`)),
  );
  for (const fit of fits) expect(beside(fit, "RMSE")).toBeLessThan(1e-5);
  const [first, second] = await Promise.all(fits.map((fit) => number("NOTE.PRICE", at(5), at(21), fit)));
  expect(Math.abs(first - second)).toBeGreaterThan(0.005);
});

test("cash flows that would take the grid too long are refused", async () => {
  const terms = Object.entries({ Tenor: "50Y", Frequency: "1M", Coupon: 0.03, "First call": "1M" });
  expect(JSON.stringify(await refusal("NOTE.CASHFLOWS", CURVE, terms, HW2F))).toMatch(/method=simulation/);
});

test("a callable snowball is worth what dynamic programming over the rate and the last coupon gives", async () => {
  const terms = { Tenor: "7Y", Coupon: "IF(N=1, 4%, MAX(PREV+3%-RATE, 0))", "First call": "2Y" };
  // By a separate program, on 1,201 rates and 1,600 coupons. Half as many move it by 2e-7.
  expectClose(await price(0.03, terms, HW1F, "paths=32768"), 0.963001, 0, 2e-4);
});

test("a model that prices no notes is refused as a model, and not as volatilities", async () => {
  const afns = Object.entries({ Model: "afns", beta0: 0.045, beta1: -0.015, beta2: -0.01, lambda: 0.55 });
  expect(await refusal("NOTE.PRICE", CURVE, Object.entries({ Tenor: "5Y", Coupon: "CMS2Y" }), afns)).toMatch(
    /model, Model: .*HW1F/,
  );
});
