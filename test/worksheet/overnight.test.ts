import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";
import { CIRPP, columns, HW1F, HW2F, LMM } from "../support/xva";

const SOFR = [
  ["Valuation date", "2026-03-02"],
  ["Convention", "SOFR"],
  ["Maturity", "Zero"],
  ["10Y", 0.04],
];
const FLAT = [
  ["Index", "SOFR"],
  ["Maturity", "Zero"],
  [10, 0.04],
];
const HEADER = ["Type", "Side", "Notional", "Start", "Tenor", "Strike", "Fixing", "Frequency", "Float frequency"];
const total = async (curve, ...rows) =>
  beside(await spill("PORTFOLIO.PV", curve, [HEADER, ...rows], "90bp"), "Total") as number;
const parity = (start, fixing) => [
  ["cap", "", 1e8, start, "3Y", 0.035, fixing, "3M", "3M"],
  ["floor", "", -1e8, start, "3Y", 0.035, fixing, "3M", "3M"],
  ["swap", "receiver", 1e8, start, "3Y", 0.035, fixing, "3M", "3M"],
];
const P = (time) => Math.exp(-0.04 * time);

/** A quarterly cap from 0, with each period's growth lognormal. */
async function lognormalCap(years, strike, variance) {
  let value = 0;
  for (let s = 0; s < years; s += 0.25)
    value +=
      P(s + 0.25) * (await number("OPTION.BLACK", Math.exp(0.01), 1 + strike / 4, 1, Math.sqrt(variance(s, s + 0.25))));
  return value;
}

test("a cap is quarterly, has its first period, and has the variance of a compounded rate", async () => {
  let expected = 0;
  for (let s = 0; s < 2; s += 0.25)
    expected += 0.25 * P(s + 0.25) * (await number("OPTION.BACH", 4 * Math.expm1(0.01), 0.042, s + 0.25 / 3, "90bp"));
  expectClose(await number("CAP.BACH", FLAT, 2, 0.042, "90bp"), expected, 1e-12);
  expectClose(await total(FLAT, ["cap", "", 1, 0, 2, 0.042]), expected, 1e-12);
  expectClose(await number("CAP.IMPLIEDVOL", FLAT, 2, 0.042, expected), 0.009, 1e-10);
});

test("a seasoned caplet is an option on what is left of its period", async () => {
  const forward = ((1 + 0.03 * 0.4) * Math.exp(0.04 * 0.6) - 1) / 1;
  const expected = P(0.6) * (await number("OPTION.BACH", forward, 0.035, 0.6 ** 3 / 3, "90bp"));
  expectClose(await total(FLAT, ["cap", "", 1, -0.4, 1, 0.035, 0.03, "annual"]), expected, 1e-12);
});

test.each([
  [SOFR, "2026-01-15", 0.03],
  [SOFR, "1Y", ""],
  [FLAT, -0.1, 0.03],
  [FLAT, 0, ""],
])("cap less floor less swap is 0, today and on every path: %#", async (curve, start, fixing) => {
  expect(Math.abs(await total(curve, ...parity(start, fixing)))).toBeLessThan(1e-4);
  for (const params of [HW1F, HW2F]) {
    const profile = await columns(
      "XVA.EXPOSURE",
      curve,
      [HEADER, ...parity(start, fixing)],
      params,
      "paths=200; step=5W; netting=full",
    );
    // Of 100 million. The tables behind the paths are good to about 1e-8, and an option discounts over a payment lag at today's rates.
    expect(Math.max(...profile("EE"), ...profile("ENE"))).toBeLessThan(curve === SOFR ? 1000 : 10);
  }
});

describe("a Gaussian model", () => {
  const [a, sigma] = [0.3, 0.01];
  const B = (span) => (1 - Math.exp(-a * span)) / a;
  const variance = (s, e) =>
    (sigma * B(e - s)) ** 2 * ((1 - Math.exp(-2 * a * s)) / (2 * a)) +
    (sigma / a) ** 2 * (e - s - 2 * B(e - s) + (1 - Math.exp(-2 * a * (e - s))) / (2 * a));

  test.each([
    ["exact", 1e-9],
    ["grid", 1e-6],
    ["tree", 1e-3],
  ])("prices it exactly: %s", async (method, tolerance) => {
    expectClose(
      await number("HW1F.CAP", FLAT, [[a, sigma]], 3, 0.042, `method=${method}`),
      await lognormalCap(3, 0.042, variance),
      tolerance,
    );
  });

  test("calibrates back to its own caps", async () => {
    const rows = [];
    for (const years of [1, 3, 7])
      rows.push([
        years,
        0.04,
        await number("CAP.IMPLIEDVOL", FLAT, years, 0.04, await number("HW1F.CAP", FLAT, [[a, sigma]], years, 0.04)),
      ]);
    const fit = await spill("HW1F.CALIBRATE", FLAT, [["Maturity", "Strike", "Vol"], ...rows]);
    expectClose([beside(fit, "a"), beside(fit, "sigma")] as number[], [a, sigma], 1e-6);
  });

  test("keeps a caplet's value as its period runs", async () => {
    const trades = [HEADER, ["cap", "", 1, 0.5, 1, 0.04, "", "annual"]];
    const profile = await columns("XVA.EXPOSURE", FLAT, trades, HW2F, "paths=40000; step=3M; output=all");
    const [values, errors] = [profile("Discounted EE"), profile("Discounted EE error")];
    for (let k = 1; k < 6; k++) expect(Math.abs(values[k] - values[0])).toBeLessThan(3.5 * errors[k]);
  });
});

test("other models price it on the same variance", async () => {
  const lmm = [
    ["sigma", 0.2],
    ["Horizon", 4],
    ["Period", "3M"],
  ];
  expectClose(
    await number("LMM.CAP", FLAT, lmm, 3, 0.042, "paths=20000"),
    await number("CAP.BLACK", FLAT, 3, 0.042, 0.2),
    0.03,
  );
  const [cap, floor] = await Promise.all(
    ["cap", "floor"].map((type) => number("SHORTRATE.CAP", FLAT, CIRPP, 3, 0.042, type)),
  );
  expectClose(cap - floor, await number("SWAP.PV", FLAT, 0, 3, 0.042, "frequency=3M"), 1e-9);
  for (const params of [CIRPP, LMM])
    expect(
      (await columns("XVA.EXPOSURE", FLAT, [HEADER, ...parity(-0.1, 0.03)], params, "paths=64; step=1Y; netting=full"))(
        "EE",
      )[0],
    ).toBeLessThan(1e3);
});

test("its caplets strip and read back", async () => {
  const quotes = [
    ["Maturity", "Strike", "Vol"],
    ["1Y", 0.04, 0.008],
    ["3Y", 0.04, 0.0095],
  ];
  for (const curve of [SOFR, FLAT]) {
    const strip = await spill("CAP.STRIP", curve, quotes);
    expect(under(strip, "Vol")).toHaveLength(12);
    expectClose(
      await number("CAP.BACH", curve, "3Y", 0.04, strip),
      await number("CAP.BACH", curve, "3Y", 0.04, 0.0095),
      1e-9,
    );
  }
});

test("a seasoned OIS compounds from its fixing", async () => {
  let annuity = 0;
  for (let end = 0.75; end < 5; end++) annuity += Math.exp(-0.03 * end);
  expectClose(
    await total(0.03, ["OIS", "payer", 1e8, -0.25, "5Y", 0.03, 0.02]),
    1e8 * (1.005 - Math.exp(-0.03 * 4.75) - 0.03 * annuity),
    1e-10,
  );
});

test("an overnight rate is not projected on a term rate's curve", async () => {
  const dual = [
    ["Maturity", "Zero", "Projection"],
    [1, 0.02, 0.024],
    [10, 0.03, 0.034],
  ];
  expect(await refusal("SWAP.RATE", dual, 0, 5, "index=overnight")).toMatch(/index: .*Projection is of a term rate/);
  expect(await number("SWAP.RATE", [["Index", "overnight"], ...dual], 0, 5, "index=overnight")).toBeGreaterThan(
    await number(
      "SWAP.RATE",
      dual.map((row) => row.slice(0, 2)),
      0,
      5,
    ),
  );
});
