import { currencyHistory } from "../../src/worksheet/esg/examples/currency-history";
import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";

const WEEKS = 50;
const [quotes, domestic] = [currencyHistory(WEEKS), quoteHistory(WEEKS)];
const TODAY = quotes.levels.at(-1)![0] as number;
const ROLES = "roles=rates:EUR, rates2:USD, rates3:HICP";
const [ETA, GAMMA] = [0.004, 0.003];
const tableOf = (...rows) => {
  const labels = [...new Set(rows.flatMap((row) => ["Notional", ...Object.keys(row)]))];
  return [labels, ...rows.map((row) => labels.map((label) => ({ Notional: 1, ...row })[label] ?? ""))];
};

let fits, joined, dated, undated, issuer;
beforeAll(async () => {
  const curve = (rows) => spill("CURVE.FIT", rows, "ns; lambda=2; fix=lambda");
  const [rates, rates2, rates3] = await Promise.all(
    [quotes.euroRates, quotes.dollarRates, quotes.realRates].map(curve),
  );
  fits = {
    rates,
    rates2,
    rates3,
    fxVol: await spill("VOL.FIT", rates2, quotes.fxVols, "kind=fx; terms=1,M,T", rates),
    inflationVol: await spill("VOL.FIT", rates, quotes.inflationVols, "kind=inflation; terms=1,M,T", rates3),
    capVol: await spill("VOL.FIT", rates, domestic.capVols, "terms=1,M,T"),
    swaptionVol: await spill("VOL.FIT", rates, domestic.swaptionVols, "terms=1,M,E,L"),
  };
  const credit = (options) =>
    spill("LMN.CALIBRATE", rates, domestic.sovereignSpreads, `sigma=5%; fix=sigma; ${options}`);
  const fitted = await credit("");
  const top = fitted.findIndex((row) => row.includes("lambda0"));
  // Spreads alone say nothing of liquidity.
  const liquid = { eta: ETA, gamma0: GAMMA };
  const panel = fitted.map((row, r) => (r > top ? row.map((cell, c) => liquid[String(fitted[top][c])] ?? cell) : row));
  issuer = Object.fromEntries(panel[top].map((label, c) => [label, panel[top + 1][c]]));
  const indices = domestic.indices.map((row) => [row[0], row[1], row[3]]);
  const dividends = await spill("EQUITY.DIVIDENDS", rates, domestic.forwards);
  fits.dividends = dividends;
  joined = await spill(
    "ESG.JOIN",
    ...Object.values(fits),
    panel,
    await credit("output=factor"),
    quotes.levels,
    indices,
  );
  dated = await spill("ESG.FIT", joined, "lags=0; drift=zero");
  undated = dated.map((row) => (row[0] === "Last date" ? row.with(1, "unknown") : row));
}, 60_000);

/** The blocks' own tables, and the other series, on the first path. */
async function marketAt(step: number): Promise<any> {
  const [names, values] = step
    ? await spill("ESG.SIMULATE", dated, step, `output=paths; paths=1; every=${step}`)
    : ["Term", "Last"].map((label) => dated.find(([first]) => first === label));
  const moved = (block) =>
    fits[block].with(
      -1,
      [TODAY, ...values.filter((_, c) => String(names[c]).startsWith(`${block}.`))]
        .concat(Array(9).fill(""))
        .slice(0, fits[block][0].length),
    );
  return {
    ...Object.fromEntries(names.map((name, c) => [name, values[c]])),
    ...Object.fromEntries(Object.keys(fits).map((block) => [block, moved(block)])),
  };
}
const onPath = async (model, rows, step: number, options = "") =>
  (await spill("ESG.PRICE", model, tableOf(...rows), step, `${ROLES}; output=paths; paths=2; ${options}`))[1].slice(
    3,
  ) as number[];
const today = async (model, rows, options = "") =>
  under(await spill("ESG.PRICE", model, tableOf(...rows), 1, `${ROLES}; paths=2; ${options}`), "Today");
const withSetting = (table, ...setting) => [table[0].map((_, c) => setting[c] ?? ""), ...table];
const withDate = (table) => withSetting(table, "Valuation date", TODAY);
const discount = (curve, years: number) => number("CURVE.DF", curve, years);

describe("currencies", () => {
  const FORWARD = { Type: "forward", Maturity: 1, Strike: 1.2, Underlying: "EURUSD" };

  test("a forward, an option and a dollar swap are their pricers' on the path, in euros at its spot", async () => {
    const { rates, rates2, fxVol, EURUSD } = await marketAt(13);
    const rows = [
      FORWARD,
      { ...FORWARD, Type: "put" },
      { Type: "swap", Side: "payer", Start: 1, Tenor: 5, Strike: 0.04, Currency: "USD" },
      { Type: "zc", Maturity: 4, Underlying: "USD" },
    ];
    const dollars = [
      EURUSD * (await discount(rates, 0.75)) - 1.2 * (await discount(rates2, 0.75)),
      await number("FX.OPTION", rates2, rates, EURUSD, 0.75, 1.2, fxVol, "put"),
      await number("SWAP.PV", rates2, 0.75, 5, 0.04),
      await discount(rates2, 3.75),
    ];
    expectClose(
      await onPath(undated, rows, 13),
      dollars.map((value) => value / EURUSD),
      1e-10,
    );
  });

  test("with dates, an option settles two days after it expires", async () => {
    const { rates, rates2, EURUSD } = await marketAt(0);
    const price = await number("FX.OPTION", withDate(rates2), withDate(rates), EURUSD, "1Y", 1.2, 0.09, "spotLag=2");
    expectClose(await today(dated, [{ ...FORWARD, Type: "call", Maturity: "1Y", Vol: 0.09 }]), [price / EURUSD], 1e-10);
  });

  test("a strike in percent is a share of today's spot", async () => {
    const { EURUSD } = await marketAt(0);
    const [share, level] = await today(undated, [
      { ...FORWARD, Strike: "95%" },
      { ...FORWARD, Strike: 0.95 * EURUSD },
    ]);
    expectClose(share, level, 1e-12);
  });

  test("what has been delivered is its gain on that day, held in dollars", async () => {
    const [then, now] = [await marketAt(13), await marketAt(26)];
    const rows = ["forward", "call", "put"].map((Type) => ({ ...FORWARD, Type, Maturity: 0.25 }));
    const gain = (then.EURUSD - 1.2) / now.EURUSD;
    expectClose(await onPath(undated, rows, 26), [gain, Math.max(gain, 0), Math.max(-gain, 0)], 1e-12);
    expectClose(await onPath(undated, rows, 26, "cash=false"), [0, 0, 0], 0);
  });

  test("a second index takes the dividends and the currency of its role, and quotes are not converted", async () => {
    const { rates2, rates3, dividends, Property, EURUSD } = await marketAt(13);
    const rows = [
      { Type: "call", Expiry: 1, Strike: 1500, Vol: 0.2, Underlying: "Property" },
      { Type: "zero rate", Tenor: 5, Underlying: "rates3", Notional: "" },
      { Type: "zero rate", Tenor: 5, Underlying: "USD", Notional: "" },
    ];
    const options = `${ROLES}, dividends:Property, Property:USD; output=paths; paths=2`;
    const [, row] = await spill("ESG.PRICE", undated, tableOf(...rows), 13, options);
    const call = await number("EQUITY.OPTION", rates2, dividends, Property, 0.75, 1500, 0.2);
    expectClose(
      row.slice(3) as number[],
      [call / EURUSD, await number("CURVE.ZERO", rates3, 5), await number("CURVE.ZERO", rates2, 5)],
      1e-10,
    );
  });
});

describe("inflation", () => {
  const SWAP = { Type: "inflation swap", Side: "payer", Tenor: "4Y", Strike: 0.02, Index: "HICP" };
  const FOUR_YEARS = 1461 / 365;

  test.each(["unadjusted", "modified following"])(
    "a swap and a cap on the surface are worth today what their pricers say: %s",
    async (roll) => {
      const { rates, rates3, inflationVol } = await marketAt(0);
      const [nominal, real] = [rates, rates3].map((curve) => withSetting(withDate(curve), "Roll", roll));
      const rows = [
        SWAP,
        { ...SWAP, Type: "inflation cap", Side: "cap" },
        { Type: "breakeven", Tenor: 4, Notional: "" },
      ];
      expectClose(
        await today(dated, rows, `roll=${roll}`),
        [
          await number("INFLATION.SWAP", nominal, real, "4Y", 0.02),
          await number("INFLATION.CAP", nominal, real, "4Y", 0.02, inflationVol),
          await number("INFLATION.SWAP", rates, rates3, 4, 0.02, "output=rate"),
        ],
        1e-9,
      );
    },
  );

  test("as they run, they take the path's index, and only the rest of a period has variance", async () => {
    const [first, fixed, now] = [await marketAt(0), await marketAt(52), await marketAt(78)];
    const cap = { ...SWAP, Type: "inflation cap", Side: "cap", Tenor: "2Y", Strike: 0.001, Vol: 0.03 };
    const [swap, caplets] = await onPath(dated, [SWAP, cap], 78, "spotLag=0; roll=unadjusted");
    const left = FOUR_YEARS - 1.5;
    expectClose(
      swap,
      (now.HICP / first.HICP) * (await discount(now.rates3, left)) - 1.02 ** 4 * (await discount(now.rates, left)),
      1e-10,
    );
    const paid = await discount(now.rates, 0.5);
    const growth = ((now.HICP / fixed.HICP) * (await discount(now.rates3, 0.5))) / paid;
    const running = paid * (await number("OPTION.BLACK", growth, 1.001, 0.5, 0.03));
    expectClose(caplets, Math.max(fixed.HICP / first.HICP - 1.001, 0) + running, 1e-10);
  });

  const LINKER = {
    Type: "linker",
    Start: "2025-12-26",
    Maturity: "2028-12-28",
    Strike: 0.01,
    "Base index": 120,
    Index: "HICP",
  };
  const seasoned = { ...LINKER, Start: "2022-12-28", Frequency: "annual", "Day count": "30/360" };
  // The days to its coupons, on 28 December of 2026, 2027 and 2028.
  const lefts = [367, 732, 1098].map((days) => days / 365 - 0.25);

  test("a linker is a bond on the real curve, and an issuer's is an LMN bond on it", async () => {
    const now = await marketAt(13);
    const rows = [
      seasoned,
      { ...seasoned, Underlying: issuer.Name },
      { Type: "lambda0", Maturity: lefts[2], Underlying: issuer.Name },
    ];
    const [free, risky, lambda0] = await onPath(dated, rows, 13, "cash=false");
    const ratio = now.HICP / 120;
    let [bond, promised] = [
      await discount(now.rates3, lefts[2]),
      await lmnZero(now.rates3, lambda0, lefts[2], issuer.Recovery),
    ];
    for (const left of lefts) {
      bond += 0.01 * (await discount(now.rates3, left));
      promised += 0.01 * (await lmnZero(now.rates3, lambda0, left, 0));
    }
    expectClose([free, risky], [ratio * bond, ratio * promised], 1e-9);
  });

  test("a back-test strikes them on each origin's date", async () => {
    const table = await spill(
      "ESG.BACKTEST",
      joined,
      2,
      `${ROLES}; lags=0; first=45; paths=20; output=origins`,
      tableOf({ ...SWAP, Strike: "ATM" }),
    );
    // With no move in the index for two weeks, a payer at the money has lost two weeks of inflation.
    expectClose(under(table, "No change"), [-0.0007, -0.0007], 0, 0.0005);
  });
});

function lmnZero(curve, lambda0: number, years: number, recovery: number) {
  const params = [[issuer.alpha, issuer.beta, issuer.sigma, lambda0, ETA, GAMMA]];
  return number("LMN.BOND", curve, params, years, 0, `recovery=${100 * recovery}%`);
}

test("an issuer's floater pays each coupon on survival, the first as it fixed, and recovers on its principal", async () => {
  const [first, now] = [await marketAt(0), await marketAt(13)];
  const rows = [
    { Type: "frn", Tenor: 2, Spread: 0.01, Frequency: "annual", Underlying: issuer.Name },
    { Type: "lambda0", Maturity: 1.75, Underlying: issuer.Name },
  ];
  const [floater, lambda0] = await onPath(undated, rows, 13);
  const coupons = [
    1 / (await discount(first.rates, 1)),
    (await discount(now.rates, 0.75)) / (await discount(now.rates, 1.75)),
  ];
  let value = await lmnZero(now.rates, lambda0, 1.75, issuer.Recovery);
  for (const [i, growth] of coupons.entries())
    value += (growth - 1 + 0.01) * (await lmnZero(now.rates, lambda0, 0.75 + i, 0));
  expectClose(floater, value, 1e-9);
});

describe("rate trades with features", () => {
  const STEPPED = {
    Type: "swaption",
    Side: "payer",
    Expiry: 2,
    Tenor: 4,
    Strike: 0.03,
    Amortisation: "linear",
    Spread: 0.002,
  };
  const inBook = async (curve, row, vols) =>
    beside(await spill("PORTFOLIO.PV", curve, tableOf(row), vols), "Total") as number;

  test.each([
    [STEPPED, { Expiry: 1.75 }, "swaptionVol"],
    [{ ...STEPPED, Amortisation: "", Spread: "", Start: 3, Vol: 0.008 }, { Expiry: 1.75, Start: 2.75 }, "swaptionVol"],
    [
      { Type: "cap", Start: 1, Tenor: 2, Strike: "", Strikes: "2%, 2.5%, 3%, 3.5%", Amortisation: "linear" },
      { Start: 0.75 },
      "capVol",
    ],
    [{ Type: "digital", Side: "call", Start: 1, Tenor: 2, Strike: 0.025 }, { Start: 0.75 }, "capVol"],
    [{ Type: "frn", Start: 1, Tenor: 3, Gearing: 1.5, Cap: 0.04, Floor: 0.02 }, { Start: 0.75 }, "capVol"],
  ])("%j is worth what the book says on the path", async (row, aged, vols) => {
    const now = await marketAt(13);
    expectClose(await onPath(undated, [row], 13), [await inBook(now.rates, { ...row, ...aged }, now[vols])], 1e-8);
  });

  test("a swaption with steps is settled at the value of its own swap", async () => {
    const { rates } = await marketAt(13);
    const row = { ...STEPPED, Expiry: 0.25, Strike: 0.005 };
    expectClose(
      await onPath(undated, [row], 26),
      [await inBook(rates, { ...row, Type: "swap", Expiry: "" }, 0.01)],
      1e-10,
    );
  });

  test("an averaged cap with a lookback, less its floor, is its floating leg as it runs", async () => {
    const terms = { Start: "1M", Tenor: "1Y", Frequency: "3M", Lookback: 5, Averaging: true, Vol: 0.01 };
    const rows = [
      { ...terms, Type: "frn", Cap: 0.02 },
      { ...terms, Type: "cap", Strike: 0.02 },
      { ...terms, Type: "frn" },
    ];
    const [capped, cap, plain] = await onPath(dated, rows, 20, "convention=ESTR");
    expectClose(capped + cap, plain, 1e-13);
    const [collared] = await onPath(
      dated,
      [{ ...terms, Type: "frn", Cap: 0.02, Floor: 0.0199999 }],
      20,
      "convention=ESTR",
    );
    const [fixed] = await onPath(
      dated,
      [{ ...terms, Type: "frn", Gearing: 1e-9, Spread: 0.02 }],
      20,
      "convention=ESTR",
    );
    expectClose(collared, fixed, 0, 2e-7);
  });

  test("a future gains the fall in its rate, undiscounted", async () => {
    const { rates } = await marketAt(13);
    const [start, end] = [173, 265].map((days) => days / 365 - 0.25);
    const rate = ((await discount(rates, start)) / (await discount(rates, end)) - 1) * (360 / 92);
    const future = { Type: "future", Start: "2026-06-17", Tenor: "3M", Strike: 97 };
    expectClose(await onPath(dated, [future], 13, "convention=EUR"), [0.25 * (0.03 - rate)], 1e-9);
  });
});

test.each([
  [{ Type: "zc", Tenor: 1 }, "roles=rates9:USD", /roles: "rates9" is no block or index here/],
  [{ Type: "zc", Tenor: 1 }, "roles=rates3:HICPX", /roles: "HICPX" is no series here/],
  [{ Type: "zc", Tenor: 1 }, "roles=rates2:USD", /leaves the first curve/],
  [{ Type: "zc", Tenor: 1 }, "roles=rates:EUR, rates2:EUR", /makes both rates and rates2/],
  [{ Type: "zc", Tenor: 1 }, "roles=fxVol:EURUSD", /fxVol does not suit "EURUSD"/],
  [{ Type: "zc", Tenor: 1 }, `${ROLES}; convention=SOFR`, /convention: is for USD/],
  [{ Type: "zc", Tenor: 1, Underlying: "rates2" }, "", /rates2 is no currency's curve/],
  [{ Type: "zc", Tenor: 1, Currency: "GBP" }, ROLES, /Currency: no curve is of "GBP"/],
  [
    { Type: "zc", Tenor: 1, Currency: "GBP" },
    "roles=rates:EUR, rates2:GBP",
    /Join the history of a series named EURGBP/,
  ],
  [{ Type: "frn", Tenor: 1, Underlying: "USD", Currency: "EUR" }, ROLES, /Currency: is EUR/],
  [{ Type: "forward", Tenor: 1, Strike: 1.2, Underlying: "GBPUSD" }, ROLES, /"GBPUSD" is no series here/],
  [{ Type: "forward", Tenor: 1, Strike: 130, Underlying: "HICP" }, ROLES, /"HICP" is a price index/],
  [{ Type: "inflation swap", Side: "payer", Tenor: 5, Strike: 0.02 }, "", /needs a price index/],
  [{ Type: "linker", Start: "2020-01-15", Tenor: "10Y", Strike: 0.01 }, ROLES, /level of HICP on 2020-01-15/],
  [{ Type: "inflation cap", Tenor: 5, Strike: 0.02, Style: "zero-coupon" }, ROLES, /Give it its own Vol/],
  [{ Type: "swaption", Side: "payer", Expiry: 1, Start: 3, Tenor: 2, Strike: 0.03 }, ROLES, /is a midcurve/],
  [{ Type: "swaption", Side: "payer", Expiry: 1, Tenor: 2, Strike: 0.03, Settlement: "cash" }, ROLES, /par-yield/],
  ...Object.entries({ Barrier: 1.4, "Credit spread": 0.01, "Vol type": "normal", "First call": "1Y" }).map(
    ([label, cell]) => [
      { Type: "call", Tenor: 1, Strike: 1.2, Underlying: "EURUSD", [label]: cell },
      ROLES,
      new RegExp(label),
    ],
  ),
  [{ Type: "index", Underlying: "Equity", Gearing: 2 }, ROLES, /Gearing: a index takes none/],
])("refuses %j with %s", async (row, options, message) =>
  expect(await refusal("ESG.PRICE", dated, tableOf(row), 1, `paths=2; ${options}`)).toMatch(message),
);
