import reference from "../reference/curves.json";
import { describeMarket, marketCells, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const HEADER = ["Type", "Start", "Tenor", "Rate"];
const TIMES = down(...reference.times);
const build = (rows, options = "", discount = undefined) =>
  spill("CURVE.BOOTSTRAP", [HEADER, ...rows], options, discount);
const discounts = (curve) => numbers("CURVE.DF", curve, TIMES);
const projected = async (curve) =>
  (await numbers("CURVE.ZERO", curve, TIMES, "projection")).map((zero, i) => Math.exp(-zero * reference.times[i]));
const INTERPOLATIONS = ["log-linear", "linear zero", "monotone cubic", "smith-wilson; ufr=3.3%"];

/** Prices each quote from a spilled table with the worksheet's own functions. */
async function expectRepriced(table, rows, options = "") {
  for (const [type, start, tenor, rate] of rows) {
    const from = start || 0;
    const model = /swap|ois/i.test(type)
      ? await number("SWAP.RATE", table, from, tenor, options)
      : tenor === "ON" || tenor === "1D"
        ? await number("CURVE.FORWARD", table, "0D", "1D", options)
        : await number(
            "CURVE.FORWARD",
            table,
            from,
            `${(/M/.test(from) ? parseInt(from) : 0) + parseInt(tenor)}M`,
            options,
          );
    expectClose(model, rate, 0, 1e-11);
  }
}
const discountHalf = (table) => table.map((row) => row.slice(0, 2));

describe.each(reference.markets)("quotes of $today against QuantLib", (market) => {
  const [eur, estr] = ["EUR", "ESTR"].map((name) => `valuationDate=${market.today}; convention=${name}`);

  test("deposits, FRAs and swaps", async () => {
    const curve = await build(market.term, eur);
    expectClose(await discounts(curve), market.termDiscounts, 1e-10);
    expectClose(await number("CURVE.FORWARD", curve, "1Y", "18M"), market.forward, 0, 1e-11);
    expectClose(await number("CURVE.ZERO", curve, "7Y", "semiannual"), market.semiannualZero, 0, 1e-11);
  });

  test("overnight-index swaps, and a projection curve over them", async () => {
    const ois = await build(market.ois, estr);
    expectClose(await discounts(ois), market.oisDiscounts, 1e-10);
    const both = await build(market.term, "convention=EUR", ois);
    expectClose(await discounts(both), market.oisDiscounts, 1e-10);
    expectClose(await projected(both), market.projected, 1e-10);
  });

  test("linear zero rates", async () => {
    expectClose(await discounts(await build(market.term, `${eur}; interpolation=linear`)), market.linearZero, 1e-10);
  });
});

describe("two curves in one table", () => {
  const { today, ois, term } = reference.markets[1];
  const swaps = term.filter(([type]) => type !== "fra");

  test.each(
    INTERPOLATIONS.flatMap((a, i) => [
      [a, a],
      [a, INTERPOLATIONS[(i + 1) % 4]],
    ]),
  )("%s under %s", async (first, second) => {
    const discount = await build(ois, `valuationDate=${today}; convention=ESTR; interpolation=${first}`);
    const both = await build(term, `convention=EUR; interpolation=${second}`, discount);
    for (const table of onEveryPlatform(both)) expectClose(await discounts(table), await discounts(discount), 1e-12);
    await expectRepriced(both, swaps);
    await expectRepriced(discountHalf(both), ois, "convention=ESTR");
  });

  test.each([
    ["a flat rate", 0.01],
    [
      "an undated table",
      [
        ["Interpolation", "linear"],
        ["Maturity", "Zero"],
        [0, 0.004],
        [0.5, 0.01],
        [7.25, 0.02],
      ],
    ],
    [
      "a fitted curve",
      [
        ["Model", "ns"],
        ["beta0", 0.02],
        ["beta1", -0.01],
        ["beta2", 0.01],
        ["lambda", 2],
      ],
    ],
  ])("over %s", async (_, discount) => {
    const both = await build(term, `valuationDate=${today}; convention=EUR; monotone cubic`, discount);
    expectClose(await discounts(both), await discounts(discount), 1e-13);
    await expectRepriced(both, swaps);
  });

  test("refuses curves of different days, and bonds", async () => {
    const discount = await build(ois, `valuationDate=${today}; convention=ESTR`);
    expect(await refusal("CURVE.BOOTSTRAP", [HEADER, ...term], "valuationDate=2020-08-07", discount)).toMatch(
      /discountCurve: is as of 2020-08-06/,
    );
    expect(await refusal("CURVE.BOOTSTRAP", [HEADER, ["bond", "", "5Y", 0.02]], "", 0.01)).toMatch(
      /row 2: a bond says nothing/,
    );
  });
});

test("undated par swaps follow the textbook recursion, through zero", async () => {
  const rates = [-0.006, -0.003, 0, 0.002, 0.005];
  let annuity = 0;
  const expected = rates.map((rate) => {
    const discount = (1 - rate * annuity) / (1 + rate);
    annuity += discount;
    return discount;
  });
  for (const type of ["swap", "ois", "bond"]) {
    const curve = await build(rates.map((rate, i) => [type, "", i + 1, rate]).reverse());
    expectClose(await numbers("CURVE.DF", curve, [[1, 2, 3, 4, 5]]), expected, 1e-13);
  }
});

test("undated deposits and FRAs chain", async () => {
  const curve = await build([
    ["deposit", "", "3M", 0.02],
    ["fra", "", "3x9", 0.03],
  ]);
  expectClose(await number("CURVE.DF", curve, "9M"), 1 / (1.005 * 1.015), 1e-14);
  expectClose(await number("CURVE.FORWARD", curve, 2, 2.5), 0.03, 1e-12);
  expectClose(await number("CURVE.ZERO", curve, "3M", "simple"), 0.02, 1e-12);
  expectClose(await number("CURVE.ZERO", curve, 0), 4 * Math.log(1.005), 1e-12);
});

describe("futures", () => {
  const { rows, discounts: expected, bias } = reference.futures;
  const options = "valuationDate=2026-03-02; convention=EUR";

  test("match QuantLib, with prices under Rate or Price, by date or by code", async () => {
    const codes = { "2026-03-18": "H26", "2026-06-17": "Jun26", "2026-09-16": "2026-09" };
    const underRate = [[...HEADER, "Convexity (bp)"], ...rows.map((row) => [...row, 0.4])];
    const underPrice = [
      [...HEADER, "Price", "Convexity"],
      ...rows.map((row) =>
        row[0] === "future" ? ["future", codes[row[1]], "3M", "", row[3], "0.4bp"] : [...row, "", ""],
      ),
    ];
    for (const quotes of [underRate, ...onEveryPlatform(underPrice)])
      expectClose(await discounts(await spill("CURVE.BOOTSTRAP", quotes, options)), expected, 1e-10);
  });

  test.each(bias)("take QuantLib's Hull-White adjustment at a = %d", async (a, adjustment) => {
    const curve = await build([["future", 5, "3M", 94]], `futuresVol=1.5%; meanReversion=${a}`);
    expectClose(await number("CURVE.FORWARD", curve, 5, 5.25), 0.06 - adjustment, 0, 1e-13);
  });

  test("on an overnight rate run between IMM dates, and take the variance within their period", async () => {
    const curve = await build([["future", "U26", "3M", 96]], "valuationDate=2026-03-02; SOFR; futuresVol=1%");
    const [start, end] = await numbers("CURVE.DF", curve, [["2026-09-16", "2026-12-16"]]);
    const [t, T] = [198 / 365, 289 / 365];
    // Var(∫ₜᵀ x) + Cov(∫₀ᵗ x, ∫ₜᵀ x), for x = σW.
    const logConvexity = 1e-4 * ((T - t) ** 2 * t + (T - t) ** 3 / 3 + ((T - t) * t * t) / 2);
    expectClose((start / end) * Math.exp(logConvexity), 1 + (0.04 * 91) / 360, 1e-14);
  });

  test.each([
    [["future", "", "3M", 97], options, /Start: is empty/],
    [["future", "2026-06-01", "3M", 97], options, /likely a month that became a date/],
    [["future", "2026-06-26", "3M", 97], options, /likely a month that became a date/],
    [["future", "Z25", "3M", 97], options, /in the past/],
    [["future", "M26", "3M", 0.97], options, /futures price/],
    [["future", "M26", "1M", 97], "valuationDate=2026-03-02; SOFR", /average/],
    [["swap", "", "3Y", 0.02], "futuresVol=1%", /would do nothing/],
    [["future", 1, "3M", 97], "meanReversion=0.1", /without futuresVol/],
  ])("refuses %j", async (row, given, message) => {
    expect(await refusal("CURVE.BOOTSTRAP", [HEADER, row], given)).toMatch(message);
  });
});

describe("bonds", () => {
  const quotes = [["Type", "Maturity", "Coupon", "Price"], ...reference.bonds.rows.map((row) => ["bond", ...row])];
  const options = "valuationDate=2026-03-02; convention=EUR";

  test("match QuantLib", async () => {
    expectClose(await discounts(await spill("CURVE.BOOTSTRAP", quotes, options)), reference.bonds.discounts, 1e-10);
  });

  test.each(INTERPOLATIONS)("reprice on a %s curve", async (method) => {
    const curve = await spill("CURVE.BOOTSTRAP", quotes, `${options}; interpolation=${method}`);
    for (const [maturity, coupon, price] of reference.bonds.rows)
      expectClose(await number("BOND.PRICE", curve, maturity, coupon), price, 0, 1e-10);
  });

  test("refuses a price per hundred, and a coupon without a price", async () => {
    expect(await refusal("CURVE.BOOTSTRAP", [quotes[0], ["bond", 5, 0.02, 98.5]])).toMatch(/Did you mean 98.5%/);
    expect(
      await refusal("CURVE.BOOTSTRAP", [
        [...HEADER, "Coupon"],
        ["bond", "", 5, 0.02, 0.03],
      ]),
    ).toMatch(/needs a Price/);
  });
});

test("output=fit lists each quote in order of maturity", async () => {
  const fit = await build(
    [
      ["swap", "", "2Y", 0.03],
      ["future", "6M", "3M", 97.5],
      ["deposit", "", "6M", 0.02],
    ],
    "fit",
  );
  expect(fit[0]).toEqual(["Type", "Maturity", "Market", "Model", "Error"]);
  expect(under(fit, "Maturity")).toEqual([0.5, 0.75, 2]);
  expectClose(under(fit, "Model"), [0.02, 0.025, 0.03], 1e-12);
});

test("Smith-Wilson spills the Alpha that it chose", async () => {
  const curve = await build(reference.markets[0].term, "smith-wilson; ufr=3.9%");
  expect(beside(curve, "Alpha")).toBeGreaterThan(0.05);
  const [near, far] = await numbers("CURVE.DF", curve, [[59.999, 60.001]]);
  expectClose(Math.abs(Math.log(near / far) / 0.002 - Math.log(1.039)), 1e-4, 1e-5);
});

test.each([
  [
    [
      ["swap", "", 1, 0.02],
      ["swap", "", 2, "150%"],
    ],
    "",
    /#N\/A quotes, row 3: no discount factor gives 150%/,
  ],
  [
    [
      ["swap", "", 1, 0.02],
      ["deposit", "", "1Y", 0.021],
    ],
    "",
    /row 3: contradicts row 2/,
  ],
  [
    [
      ["swap", "", 1, 0.02],
      ["swap", "", 2, 0],
      ["swap", "", 3, 0.02],
    ],
    "",
    /row 3, Rate: is 0, which is likely/,
  ],
  [[["fra", "", "6M", 0.02]], "", /a FRA needs a Start/],
  [[["swap", "", 1, 0.02]], "smith-wilson", /needs a UFR/],
  [[["swap", "", 1, 0.02]], "ufr=3%", /belong to Smith-Wilson/],
])("refuses %j with %j", async (rows, options, message) => {
  expect(await refusal("CURVE.BOOTSTRAP", [HEADER, ...rows], options)).toMatch(message);
});

describeMarket("market quotes", () => {
  const quotesOf = (file, name) => marketCells(file).flatMap(([curve, ...row]) => (curve === name ? [row] : []));

  test.each(INTERPOLATIONS)("Euribor over EONIA in 2016, %s", async (method) => {
    const [ois, term] = ["EONIA", "EURIBOR6M"].map((name) => quotesOf("eur_2016-02-05_curves.csv", name));
    const discount = await build(ois, `valuationDate=2016-02-05; convention=ESTR; interpolation=${method}`);
    const both = await build(term, `convention=EUR; interpolation=${method}`, discount);
    await expectRepriced(
      both,
      term.filter(([type]) => type !== "FRA"),
    );
    for (const [, start, tenor, rate] of term.filter(([type]) => type === "FRA"))
      expectClose(await number("FRA.PV", both, start, tenor, rate), 0, 0, 1e-11);
    await expectRepriced(discountHalf(both), ois, "convention=ESTR");
  });

  test.each(INTERPOLATIONS)("SOFR with its futures over Fed Funds in 2024, %s", async (method) => {
    const [funds, sofr] = ["FEDFUNDS", "SOFR"].map((name) => quotesOf("usd_2024-03-19_curves.csv", name));
    // The file names a contract by the month in which it ends. The first has already started.
    const futures = marketRecords<{ contract_month: string; price: number }>("usd_2024-03-19_sofr_futures.csv")
      .slice(1)
      .map(({ contract_month: end, price }) => {
        const start = new Date(Date.UTC(+end.slice(0, 4), +end.slice(5) - 4)).toISOString().slice(0, 7);
        return ["future", start, "3M", price];
      });
    const discount = await build(funds, `valuationDate=2024-03-19; convention=SOFR; interpolation=${method}`);
    const options = `interpolation=${method}; futuresVol=1%`;
    const both = await build([...sofr, ...futures], options, discount);
    await expectRepriced(both, sofr);
    await expectRepriced(discountHalf(both), funds);
    expectClose(
      await number("CURVE.FORWARD", both, "2024-03-20", "2024-06-19"),
      0.05335 - (0.01 * 0.25) ** 2 / 3,
      0,
      1e-7,
    );
    const errors = under(await build([...sofr, ...futures], `${options}; fit`, discount), "Error");
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
  });
});

test("a 0x6 FRA starts at spot, as a deposit does", async () => {
  const options = "valuationDate=2026-03-02; convention=EUR";
  expect(await build([["fra", "", "0x6", 0.02]], options)).toEqual(await build([["deposit", "", "6M", 0.02]], options));
});

test("a swap's deltas on curves with different pillars add up to the parallel one", async () => {
  const { today, ois, term } = reference.markets[0];
  const discount = await build(ois, `valuationDate=${today}; convention=ESTR; monotone cubic`);
  const both = await build(term, "convention=EUR; monotone cubic", discount);
  const shifted = (by) =>
    both.map((row) => row.map((cell, c) => (c > 0 && typeof cell === "number" ? cell + by : cell)));
  const [up, below] = [
    await number("SWAP.PV", shifted(1e-6), 0, "8Y", 0.02),
    await number("SWAP.PV", shifted(-1e-6), 0, "8Y", 0.02),
  ];
  const deltas = under(await spill("SWAP.DELTA", both, 0, "8Y", 0.02), "Delta");
  expectClose(
    deltas.reduce((sum, delta) => sum + delta),
    (up - below) * 50,
    1e-6,
  );
});
