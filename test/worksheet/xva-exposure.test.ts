import { normalCdf, normalQuantile } from "../../src/core/math/normal";
import { CURVE, DUAL, PIECEWISE } from "../support/gaussian";
import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";
import { agreement, book, CIR, CIRPP, columns, expectWithinNoise, HW1F, HW2F, LMM, VASICEK } from "../support/xva";

const exposure = (curve, trades, params, options, agreements?) =>
  columns("XVA.EXPOSURE", curve, trades, params, options, agreements);
const MODELS = Object.entries({ HW1F, HW2F, VASICEK, CIR, CIRPP, LMM });
const priced = (params, product, curve, ...args) =>
  number(`${params === LMM ? "LMM" : "SHORTRATE"}.${product}`, curve, params, ...args);

/** Checks the discounted EE at each of the rows. */
async function expectDiscounted(curve, trades, params, options, expected: Record<number, number>) {
  const column = await exposure(curve, trades, params, `paths=8000; output=all; ${options}`);
  for (const [row, price] of Object.entries(expected))
    if (row === "0") expectClose(column("EE")[0], price, 1e-4);
    else expectWithinNoise(column("Discounted EE")[row], price, column("Discounted EE error")[row]);
  return column;
}

describe.each(MODELS)("under %s", (_, params) => {
  test("a swap's discounted EE on a fixed payment date is a European swaption", async () => {
    const swaption = (expiry) => priced(params, "SWAPTION", CURVE, expiry, 5 - expiry, 0.027);
    const expected = { 1: await swaption(1), 3: await swaption(3) };
    const column = await expectDiscounted(CURVE, book(["swap", "payer", 1, 0, 5, 0.027]), params, "step=1Y", expected);
    expect(column("Time")).toEqual([0, 1, 2, 3, 4, 5]);
    expect([column("EE")[5], column("ENE")[5]]).toEqual([0, 0]);
  });

  test("a floating coupon keeps the rate of its path: once fixed, its discounted EE is a caplet", async () => {
    const caplet = await priced(params, "SWAPTION", CURVE, 1, 1, 0.025);
    const trades = book(["swap", "payer", 1, 1, 1, 0.025]);
    await expectDiscounted(CURVE, trades, params, "step=0.95; floatFrequency=1Y", { 2: caplet });
  });

  test("a bought swaption's discounted EE is its price, and after exercise it is a swap", async () => {
    const price = await priced(params, "SWAPTION", CURVE, 2, 3, 0.028, "receiver");
    const trades = book(["swaption", "receiver", 1, 2, 3, 0.028]);
    const column = await expectDiscounted(CURVE, trades, params, "step=6M", { 0: price, 1: price, 3: price, 4: price });
    expect(column("ENE").slice(0, 5)).toEqual([0, 0, 0, 0, 0]);
    expect(column("ENE")[6]).toBeGreaterThan(0);
  });

  test("a cap's discounted EE is that of the caplets still to be paid", async () => {
    const cap = (maturity) => priced(params, "CAP", CURVE, maturity, 0.024);
    const [whole, early] = [await cap(3), await cap(1.5)];
    const expected = { 0: whole, 1: whole, 2: whole - early };
    await expectDiscounted(CURVE, book(["cap", "", 1, 0, 3, 0.024]), params, "step=0.9", expected);
  });
});

describe("every trade type under the Gaussian models", () => {
  const prefixOf = (params) => (params === HW1F ? "HW1F" : "HW2F");

  test.each([
    ["HW1F", CURVE, HW1F],
    ["HW1F, on two dated curves", DUAL, HW1F],
    ["piecewise HW2F", CURVE, PIECEWISE],
  ])("a Bermudan is worth its price until it can pay: %s", async (_, curve, params) => {
    const price = await number(`${prefixOf(params)}.BERMUDAN`, curve, params, "1Y", "4Y", 0.028);
    const trades = book(["bermudan", "payer", 1, "1Y", "4Y", 0.028]);
    await expectDiscounted(curve, trades, params, "step=4M; horizon=1Y", { 0: price, 1: price, 3: price });
  });

  test("a Bermudan that is sure to be exercised at once becomes its swap, and one that never is lapses", async () => {
    const values = (...trade) => spill("XVA.EXPOSURE", DUAL, book(trade), HW1F, "step=5M; paths=300; output=values");
    const swap = await values("swap", "payer", 1, "1Y", "4Y", -0.2);
    expectClose(
      (await values("bermudan", "payer", 1, "1Y", "4Y", -0.2)).slice(1).flat() as number[],
      swap.slice(1).flat() as number[],
      1e-5,
    );
    expect(Math.max(...under(await values("bermudan", "payer", 1, "1Y", "4Y", 0.3), "95%"))).toBeLessThan(1e-12);
  });

  test("a Bermudan's paths take up its swap as the grid says", async () => {
    // The swap pays nothing before the second exercise, so its discounted value is a martingale past the first.
    const options = "floatFrequency=1Y";
    const price = await number("HW1F.BERMUDAN", CURVE, HW1F, 1, 5, 0.025, options);
    const trades = book(["bermudan", "payer", 1, 1, 5, 0.025]);
    const column = await exposure(CURVE, trades, HW1F, `${options}; step=0.95; horizon=2; paths=40000; output=all`);
    expectWithinNoise(
      column("Discounted EE")[2] - column("Discounted ENE")[2],
      price,
      column("Discounted EE error")[2],
      0.01,
    );
  });

  test("a cancellable swap starts at its price, and is worth nothing once cancelled", async () => {
    const trades = book(["cancellable", "payer", 1, "1Y", "4Y", 0.045]);
    const column = await exposure(DUAL, trades, HW1F, "step=7M; paths=500; output=values; quantiles=0%,50%");
    expectClose(column("Mean")[0], await number("HW1F.CANCELLABLE", DUAL, HW1F, "1Y", "4Y", 0.045), 0, 1e-6);
    expectClose(column("50%").slice(2), new Array(8).fill(0), 0, 1e-14);
  });

  test("linear trades start at the portfolio's value, and their discounted mean stays there until they pay", async () => {
    const trades = book(
      ["swap", "payer", 1, "1Y", "7Y", 0.01],
      ["fra", "receiver", 2, "15M", "6M", 0.02],
      ["bond", "", 0.1, "1Y", "5Y", 0.03],
      ["zc", "", -0.05, 0, "4Y"],
    );
    const value = beside(await spill("PORTFOLIO.PV", DUAL, trades, "80bp"), "Total") as number;
    const column = await exposure(DUAL, trades, HW2F, "netting=full; step=7M; horizon=14M; output=all");
    expectClose(column("Expected value")[0], value, 1e-9);
    expectWithinNoise(
      column("Discounted EE")[2] - column("Discounted ENE")[2],
      value,
      column("Discounted EE error")[2],
    );
  });

  test("an overnight coupon compounds along its path", async () => {
    // Without reversion, ∫r from S to S + τ has the variance σ²(Sτ² + τ³/3).
    const curve = [
      ["Valuation date", "2026-03-02"],
      ["Convention", "SOFR"],
      ["Maturity", "Zero"],
      ["10Y", 0.03],
    ];
    const trades = book(["swap", "payer", 1, "2027-03-02", "2028-03-02", "ATM"]);
    const [start, span] = [1, 366 / 365];
    const atTheMoney = (variance) => Math.exp(-0.03 * start) * (2 * normalCdf((0.01 * Math.sqrt(variance)) / 2) - 1);
    const accrued = (span ** 3 - (span / 2) ** 3) / 3;
    await expectDiscounted(curve, trades, [[0, 0.01]], `paths=8000; step=${start + span / 2}`, {
      1: atTheMoney(start * span ** 2 + accrued),
    });
    await expectDiscounted(curve, trades, [[0, 0.01]], "step=2.005", {
      1: atTheMoney(start * span ** 2 + span ** 3 / 3),
    });
  });
});

describe("quantiles", () => {
  const BONDS = book(["zc", "", 1, 0, 5], ["zcoption", "call", 1, 2, 3, 0.92], ["zcoption", "put", -1, 2, 3, 0.92]);
  const ofTrade = (table, id, time) => table.find((row) => row[0] === id && row[1] === time).slice(2);

  test.each(["path", "direct"])("of a bond are its prices at the factor's own, by %s", async (simulation) => {
    const table = await spill(
      "XVA.EXPOSURE",
      CURVE,
      BONDS,
      HW1F,
      `trades; shortRate; step=6M; paths=50000; horizon=2; quantiles=5%,50%,99%; ${simulation}`,
    );
    const deviation = 0.01 * Math.sqrt(-Math.expm1(-0.1 * 1.5) / 0.1);
    const bonds = [0.95, 0.5, 0.01].map((level) =>
      number("HW1F.ZC", CURVE, HW1F, 5, 1.5, deviation * normalQuantile(level)),
    );
    expectClose(ofTrade(table, "T1", 1.5), await Promise.all(bonds), 1.5e-3);
    const [low, middle] = ofTrade(table, "Short rate", 1.5);
    expectClose(middle - low, deviation * normalQuantile(0.95), 0.015);
    expect(ofTrade(table, "T2", 2)).toEqual([0, 0, 0]);
  });

  test.each([
    ["HW1F", HW1F],
    ["CIR++", CIRPP],
  ])("of each trade are those of a book that holds it alone: %s", async (_, params) => {
    const options = "step=6M; horizon=2; paths=3000";
    const table = await spill("XVA.EXPOSURE", CURVE, BONDS, params, `trades; ${options}`);
    for (const trade of BONDS.slice(1)) {
      const alone = await spill("XVA.EXPOSURE", CURVE, [BONDS[0], trade], params, `values; ${options}`);
      expectClose(ofTrade(table, trade[0], 1.5), alone[4].slice(3) as number[], 0, 1e-7);
    }
  });

  test("of a value that is not monotone in the rate come from every path", async () => {
    // Deep in the money, a put on a bond that hardly outlives it falls as rates rise.
    const trades = book(["zcoption", "put", 1, 20, 0.25, 0.99]);
    const options = "step=5Y; horizon=5; paths=2000";
    const [, , row] = await spill("XVA.EXPOSURE", CURVE, trades, [[0.01, 0.02]], `trades; ${options}`);
    const alone = await spill("XVA.EXPOSURE", CURVE, trades, [[0.01, 0.02]], `values; ${options}`);
    expect(row.slice(2)).toEqual(alone[2].slice(3));
  });
});

test("effective EE never falls, EEPE is its first year's mean, and EAD is alpha times that", async () => {
  // At a rate of 0, bonds that are paid at 4M and 18M are worth 3, then 1.
  const table = await spill(
    "XVA.EXPOSURE",
    "0%",
    book(["zc", "", 2, 0, "4M"], ["zc", "", 1, 0, "18M"]),
    [[0, 0]],
    "all; step=3M; paths=2; alpha=1.2",
  );
  expect(under(table, "EE")).toEqual([3, 3, 1, 1, 1, 1, 0]);
  expect(under(table, "Effective EE")).toEqual([3, 3, 3, 3, 3, 3, 3]);
  expectClose(
    ["EPE", "EEPE", "EAD", "Peak PFE"].map((label) => beside(table, label) as number),
    [1.5, 3, 3.6, 3],
    1e-14,
  );
});

test.each([
  ["HW1F", HW1F],
  ["CIR++", CIRPP],
])(
  "runs of dates see the same paths, in any number of workers: %s",
  async (_, params) => {
    const trades = book(
      ...Array.from({ length: 120 }, (_, i) => [
        i ? "swap" : "swaption",
        "payer",
        1,
        `${1 + (i % 4)}M`,
        2,
        0.02,
        "Alder",
        "A",
      ]),
    );
    const args = (options) => [DUAL, trades, params, `step=1M; paths=3000; ${options}`, agreement("A", 0, 0, 0, 45)];
    const whole = await spill("XVA.EXPOSURE", ...args("horizon=11M"));
    // This is short enough to be one run, and reaches into the other's second. Its last step lacks a margin call.
    expect((await spill("XVA.EXPOSURE", ...args("horizon=8M"))).slice(0, -1)).toEqual(whole.slice(0, 9));
    if (params === HW1F)
      expect((await outcomeInWorkers(2, "XVA.EXPOSURE", ...args("horizon=11M"))).spill).toEqual(whole);
  },
  60_000,
);

const SWAP = book(["swap", "payer", 1, 0, 5, 0.026, "Alder", "A"]);
const BERMUDAN = book(["bermudan", "payer", 1, 1, 4, 0.026]);
test.each([
  [BERMUDAN, CIRPP, "", null, /trades, row 2 \(T1\): a bermudan cannot be valued on the paths of the CIR model/],
  [BERMUDAN, LMM, "", null, /a bermudan cannot .* LIBOR market model/],
  [
    SWAP,
    [
      ["Model", "BK"],
      ["a", 0.1],
      ["sigma", 0.2],
    ],
    "",
    null,
    /params: .*Black-Karasinski/,
  ],
  [SWAP, HW1F, "method=direct", null, /trades, row 2 \(T1\): a swap depends on past fixings.*simulation=path/],
  [
    book(["zc", "", 1, 0, 5, "", "Alder", "A"]),
    HW1F,
    "direct",
    agreement("A", 0, 0, 0, 10),
    /agreements: a Margin period/,
  ],
  [SWAP, HW1F, "step=5Y", null, /options, step: leaves no exposure date/],
  [SWAP, HW1F, "step=0", null, /options, step: must be a length/],
  [SWAP, HW1F, "step=1D; horizon=50", null, /options, step: .* past the limit of 5,000 dates/],
  [SWAP, HW1F, "step=1D; paths=1000000", null, /options, paths: .* past the limit/],
  [SWAP, HW1F, "step=1Y; horizon=6M", null, /options, horizon: comes before/],
  [SWAP, HW1F, "quantiles=5%,95%", null, /options, quantiles: belongs to output=exposures, values or trades/],
  [SWAP, HW1F, "counterparty=Aldr", null, /no trade has the Counterparty "Aldr". Did you mean "Alder"/],
  [SWAP, HW1F, "", agreement("B", 0, 0, 0, 0), /agreements, row 2: no trade has the Netting set "B"/],
  [SWAP, HW1F, "", agreement("A", -1, 0, 0, 0), /agreements, row 2, Threshold: .*out of range/],
  [SWAP, HW1F, "", agreement("A", 0, "", 0, 0), /Own threshold: is empty.*none/],
  [SWAP, HW1F, "", agreement("A", 0, 0, 0, 0.04), /Margin period: .*whole calendar days/],
  [SWAP, HW1F, "netting=none", agreement("A", 0, 0, 0, 0), /options, netting: sets aside/],
  [SWAP, HW1F, "output=values", agreement("A", 0, 0, 0, 0), /agreements: play no part/],
  [[...SWAP, ["T2", "zc", "", 1, 0, 3]], HW1F, "", null, /trades, row 3 \(T2\): has no Counterparty/],
])("refusal %#", async (trades, params, options, agreements, message) => {
  expect(await refusal("XVA.EXPOSURE", CURVE, trades, params, options, agreements)).toMatch(message);
});
