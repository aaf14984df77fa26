import reference from "../reference/options.json";
import { describeMarket, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";
import { marketCurves } from "./market-curves";

const { curve } = reference;
const HEADER = ["Maturity", "Strike", "Vol"];

test.each(reference.caps)(
  "a cap matches QuantLib on two dated curves: $terms",
  async ({ terms, side, normal, shifted, atm }) => {
    expectClose(await number("CAP.BACH", curve, ...terms, 0.0085, side), normal, 1e-11);
    expectClose(await number("CAP.BLACK", curve, ...terms, 0.22, `${side}; shift=1%`), shifted, 1e-11);
    expectClose(await number("CAP.IMPLIEDVOL", curve, ...terms, normal, side), 0.0085, 1e-10);
    expectClose(await number("CAP.IMPLIEDVOL", curve, ...terms, shifted, `${side}; lognormal; shift=1%`), 0.22, 1e-10);
    const [named, given] = await numbers("CAP.BACH", curve, terms[0], down("ATM", atm), 0.0085);
    expectClose(named, given, 1e-11);
  },
);

test("with its first period, a cap less a floor is the swap on its periods", async () => {
  const price = (type) => number("CAP.BACH", 0.03, 2, 0.02, 0.007, `${type}; quarterly; firstPeriod`);
  const annuity = [1, 2, 3, 4, 5, 6, 7, 8].reduce((sum, i) => sum + Math.exp((-0.03 * i) / 4) / 4, 0);
  expectClose((await price("cap")) - (await price("floor")), 1 - Math.exp(-0.06) - 0.02 * annuity, 1e-13);
});

test("vega is the slope in the flat volatility, and delta obeys parity", async () => {
  const cap = (vol, options = "") => number("CAP.BLACK", 0.03, 5, 0.035, vol, options);
  expectClose(await cap(0.2, "vega"), ((await cap(0.2001)) - (await cap(0.1999))) * 50, 1e-6);
  const annuity = (Math.exp(-0.015) - Math.exp(-0.15)) / (2 * Math.expm1(0.015));
  expectClose((await cap(0.2, "delta")) - (await cap(0.2, "floor; delta")), annuity * 1e-4, 1e-13);
});

test("on a swaption grid each caplet is a swaption on one period", async () => {
  const grid = [
    ["", "6M", "5Y"],
    ["6M", 0.005, 0.009],
    ["2Y", 0.008, 0.009],
  ];
  const parts = await numbers("SWAPTION.BACH", 0.03, down(0.5, 1, 1.5), 0.5, 0.03, grid);
  expectClose(await number("CAP.BACH", 0.03, 2, 0.03, grid), parts[0] + parts[1] + parts[2], 1e-13);
});

/** Each quote's price at its own flat volatility, and on `vols`. */
async function bothPrices(name, market, quotes, vols, options = "") {
  const flat = [];
  for (const [maturity, strike, vol] of quotes) flat.push(await number(name, market, maturity, strike, vol, options));
  const [maturities, strikes] = [0, 1].map((column) => quotes.map((quote) => [quote[column]]));
  return [await numbers(name, market, maturities, strikes, vols, options), flat] as const;
}

describe("CAP.STRIP", () => {
  const LEVELS = { "1Y": 0.006, "2Y": 0.0072, "5Y": 0.008, "10Y": 0.0076 };
  const quotesAt = (...strikes) =>
    Object.entries(LEVELS).flatMap(([maturity, vol]) =>
      strikes.map((strike, i) => [maturity, strike, vol * (1 + i / 50)]),
    );
  const SETS = {
    strikes: quotesAt(0, 0.02, 0.04),
    "a strike of 0": quotesAt(0),
    "the money": quotesAt("ATM"),
    "both, ragged": quotesAt(0.01, "ATM", 0.05).filter((_, i) => i !== 3 && i !== 11),
  };

  test.each(Object.entries(SETS))("reprices caps quoted at %s", async (_, quotes) => {
    for (const market of [0.03, curve])
      for (const method of ["spline", "constant"]) {
        const stripped = await spill("CAP.STRIP", market, [HEADER, ...quotes], method);
        expect(new Set(under(stripped, "Status"))).toEqual(new Set(["ok"]));
        expectClose(...(await bothPrices("CAP.BACH", market, quotes, stripped)), 1e-12);
        expectClose(...(await bothPrices("CAP.BACH", market, quotes, [HEADER, ...quotes])), 1e-12);
      }
  });

  test("between maturities the flat volatility follows the natural spline", async () => {
    const stripped = await spill("CAP.STRIP", 0.03, [
      [1, 0.03, 0.006],
      [2, 0.03, 0.008],
      [3, 0.03, 0.008],
    ]);
    const price = await number("CAP.BACH", 0.03, 1.5, 0.03, stripped);
    // Midway the spline is the chord less M/16, where M = 1.5 × (y₀ − 2y₁ + y₂).
    expectClose(await number("CAP.IMPLIEDVOL", 0.03, 1.5, 0.03, price), 0.007 + 0.003 / 16, 1e-12);
  });

  test("carries the type, the shift and the frequency to the pricer", async () => {
    const quotes = [
      [1, -0.002, 0.2],
      [3, -0.002, 0.23],
    ];
    const stripped = await spill("CAP.STRIP", 0.001, quotes, "lognormal; shift=2%; quarterly");
    expect(["Vol type", "Shift", "Frequency"].map((label) => beside(stripped, label))).toEqual([
      "lognormal",
      0.02,
      "3M",
    ]);
    expectClose(...(await bothPrices("CAP.BLACK", 0.001, quotes, stripped, "shift=2%; quarterly")), 1e-12);
    expect(await refusal("CAP.BLACK", 0.001, 3, 0, stripped)).toMatch(/vol: has a Frequency of 3M.*frequency=3M/);
  });

  test("reports an arbitrage, and reprices the caps either side of it", async () => {
    const quotes = [
      [2, 0.03, 0.01],
      [3, 0.03, 0.004],
      [5, 0.03, 0.009],
    ];
    const stripped = await spill("CAP.STRIP", 0.03, quotes);
    expect(under(stripped, "Status").slice(3, 5)).toEqual(new Array(2).fill("arbitrage: below intrinsic value"));
    expectClose(...(await bothPrices("CAP.BACH", 0.03, [quotes[0], quotes[2]], stripped)), 1e-12);
  });

  test.each([
    [0.006, "", /vols: is one number/],
    [[[1, 5, 0.006]], "", /vols, row 1: quotes a swaption/],
    [
      [
        [1.25, 0.03, 0.006],
        [2, 0.03, 0.006],
      ],
      "",
      /row 1: has periods that the longest cap does not share/,
    ],
    [[[0.5, 0.03, 0.006]], "", /row 1: leaves no caplet/],
    [[[2, 0.03, 0.006]], "shift=1%", /options, shift: means nothing/],
    [[[400, 0.03, 0.006]], "", /limit of 600/],
  ])("refuses %j %s", async (vols, options, message) =>
    expect(await refusal("CAP.STRIP", 0.03, vols, options)).toMatch(message),
  );
});

describeMarket("EUR caps", () => {
  async function strip(day, discount, method) {
    const market = await marketCurves(day, "EUR", discount, "EURIBOR6M");
    const quotes = marketRecords(`${day}_cap_vols.csv`).map((row) => [row.maturity, row.strike, row.normal_vol]);
    const stripped = await spill("CAP.STRIP", market, [HEADER, ...quotes], method);
    const [maturities, strikes] = [0, 1].map((column) => quotes.map((quote) => [quote[column]]));
    const prices = (vols) => numbers("CAP.BACH", market, maturities, strikes, vols);
    return {
      statuses: under(stripped, "Status").map(String),
      model: await prices(stripped),
      flat: await prices([HEADER, ...quotes]),
    };
  }

  test.each(["spline", "constant"])("of 2016 strip by %s, and all 684 reprice", async (method) => {
    const { statuses, model, flat } = await strip("eur_2016-02-05", "EONIA", method);
    expect(statuses.filter((status) => status.startsWith("arbitrage"))).toEqual([]);
    expect(model).toHaveLength(684);
    expectClose(model, flat, 1e-11);
  });

  test("of 2025 strip, and reprice unless a status says otherwise", async () => {
    const { statuses, model, flat } = await strip("eur_2025-02-10", "ESTR", "spline");
    const missed = model.filter((price, i) => Math.abs(price / flat[i] - 1) > 1e-11);
    expect(missed.length).toBeLessThanOrEqual(statuses.filter((status) => status.startsWith("arbitrage")).length);
  });
});
