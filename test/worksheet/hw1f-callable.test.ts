import { beside, expectClose, number, onEveryPlatform, refusal, spill } from "../support/sheet";

const curve = (shift = 0) => [
  ["Valuation date", "2026-03-02", ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["1Y", -0.004 + shift, -0.002 + shift],
  ["5Y", 0.001 + shift, 0.004 + shift],
  ["30Y", 0.012 + shift, 0.014 + shift],
];
const grid = (rise = 0) => [
  ["Expiry", "1Y", "10Y"],
  ["1Y", 0.005 + rise, 0.007 + rise],
  ["7Y", 0.0076 + rise, 0.0069 + rise],
];
const TRADE = ["2Y", "6Y", 0.008];

test.each([
  ["a number", 0.007],
  ["a grid", grid()],
  [
    "a shifted lognormal smile",
    [
      ["Vol type", "lognormal", "", ""],
      ["Shift", 0.03, "", ""],
      ["Expiry", "Tenor", "Strike", "Vol"],
      ["2Y", "6Y", 0, 0.22],
      ["2Y", "6Y", 0.02, 0.18],
    ],
  ],
  [
    "a SABR cube",
    [
      ["Expiry", "Tenor", "ATM vol", "Beta", "Rho", "Nu"],
      ["2Y", "6Y", 0.007, 0, 0.2, 0.3],
    ],
  ],
])("on %s, one exercise is the market's European, and all are the bootstrapped Bermudan", async (_, vols) => {
  const one = await number("HW1F.BERMUDAN", curve(), vols, ...TRADE, "exercises=2Y");
  expectClose(one, await number("SWAPTION.BACH", curve(), ...TRADE, vols), 0, 1e-6);
  const params = await spill("HW1F.CALIBRATE", curve(), vols, "bootstrap; a=3%; expiry=2Y; tenor=6Y; strike=0.8%");
  const price = await number("HW1F.BERMUDAN", curve(), vols, ...TRADE, "a=3%");
  expectClose(price, await number("HW1F.BERMUDAN", curve(), params, ...TRADE), 1e-12);
});

test("delta and vega are what moving the curve and the volatilities on the sheet gives", async () => {
  const price = (shift, rise) => number("HW1F.BERMUDAN", curve(shift), grid(rise), ...TRADE);
  const all = await spill("HW1F.BERMUDAN", curve(), grid(), ...TRADE, "output=all");
  expectClose(beside(all, "Delta") as number, ((await price(1e-4, 0)) - (await price(-1e-4, 0))) / 2, 1e-6);
  expectClose(beside(all, "Vega") as number, ((await price(0, 1e-4)) - (await price(0, -1e-4))) / 2, 1e-3);
  expect(beside(all, "Theta")).toBeLessThan(0);
});

test("a cancellable swap from today is the swap plus the Bermudan, each calibrated alone", async () => {
  const cancellable = await number("HW1F.CANCELLABLE", 0.02, 0.007, 0, 8, 0.015);
  const parts =
    (await number("SWAP.PV", 0.02, 0, 8, 0.015)) +
    (await number("HW1F.BERMUDAN", 0.02, 0.007, 0, 8, 0.015, "receiver"));
  expectClose(cancellable, parts, 0, 1e-6);
});

test("a floored sigma prices as a tiny one does", async () => {
  const params = (sigma) => [
    ["a", 0.01],
    ["Until", "sigma"],
    [1, 0.008],
    [2, sigma],
    [3, 0.008],
  ];
  const [floored, tiny] = await Promise.all(
    [0, 1e-6].map((sigma) => number("HW1F.BERMUDAN", 0.02, params(sigma), 1, 5, 0.02)),
  );
  expectClose(floored, tiny, 0, 2e-6);
});

test("a and sigma are never taken for a volatility, even where a is 0", async () => {
  const named = await number(
    "HW1F.BERMUDAN",
    0.02,
    [
      ["a", 0],
      ["sigma", 0.008],
    ],
    1,
    5,
    0.02,
  );
  for (const params of onEveryPlatform([[0, 0.008, ""]]))
    expect(await number("HW1F.BERMUDAN", 0.02, params, 1, 5, 0.02)).toBe(named);
});

test.each([
  [[[0.03, 0.008]], "a=2%", /options, a: is for market volatilities/],
  [
    [
      ["Maturity", "Strike", "Vol"],
      ["5Y", 0.02, 0.007],
    ],
    "",
    /params: holds the volatilities of caps only/,
  ],
  [65, "", /params: 65 is too large/],
])("refuses %j with %j", async (params, options, message) =>
  expect(await refusal("HW1F.BERMUDAN", 0.02, params, 1, 5, 0.02, options)).toMatch(message),
);
