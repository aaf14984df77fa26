import reference from "../reference/credit_desk.json";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const DATED = [
  ["Valuation date", "2024-05-14"],
  ["Maturity", "Zero"],
  ["1Y", 0.01],
  ["10Y", 0.04],
];
const CURVES = [
  ["undated", DATED.slice(1)],
  ["dated", DATED],
] as const;
const POOL = [
  ["Name", "Count", "Notional", "Recovery", "Loading", "Defaulted", "3Y", "10Y"],
  ["Alder", 3, 1, 0.4, 0.5, "", 0.004, 0.009],
  ["Birch", 1, 2, 0.15, "", true, "", ""],
  ["Cedar", 1, 5, "0%", "0%", "", 0.05, 0.045],
];
const creditOf = (row) => [
  ["Recovery", row[3]],
  ["Maturity", "Spread"],
  ["3Y", row[6]],
  ["10Y", row[7]],
];

describe.each(CURVES)("an index on a curve that is %s", (_, curve) => {
  test("is its live names' CDS, per unit of the original notional", async () => {
    const sum = async (name, options = "") =>
      0.3 * (await number(name, curve, creditOf(POOL[1]), 5, 0.01, options)) +
      0.5 * (await number(name, curve, creditOf(POOL[3]), 5, 0.01, options));
    const [upfront, protection, annuity] = [
      await sum("CDS.UPFRONT"),
      await sum("CDS.PV", "protection"),
      await sum("CDS.PV", "annuity"),
    ];
    const all = await spill("CDS.INDEX", curve, POOL, 5, "all; coupon=100bp; notional=10");
    expectClose(
      all.map(([, figure]) => figure as number),
      [protection / annuity, 10 * upfront, 100 - 100 * upfront, 10 * protection, 10 * annuity, 0.8],
      1e-12,
    );
    expectClose(await numbers("CDS.INDEX", curve, "80bp", down(1, 10)), [0.008, 0.008], 1e-12);
  });

  test("is adjusted to quotes of every form, by one factor on all its hazards", async () => {
    const quotes = [
      ["Maturity", "Coupon", "Price", "Spread"],
      [7, 0.05, "", 0.034],
      [2.1, "", "", 0.028],
      ["5Y", 0.05, 106, ""],
    ];
    const adjusted = await spill("CDS.INDEXADJUST", curve, POOL, quotes);
    const quoted = await number("CDS.UPFRONT", curve, 0.034, 7, 0.05, "recovery=15%; factor=0.8");
    for (const pool of onEveryPlatform(adjusted)) {
      expectClose(await number("CDS.INDEX", curve, pool, 2.1), 0.028, 1e-10);
      expectClose(await numbers("CDS.INDEX", curve, pool, down(5, 7), "upfront; coupon=5%"), [-0.06, quoted], 1e-10);
    }
    expect(adjusted.map((row) => row.slice(0, 6))).toEqual(POOL.map((row) => row.slice(0, 6)));
    expect(adjusted[0].slice(7)).toEqual(["3Y", "5Y", "7Y", "10Y"]);

    const [first, second, third] = under(await spill("CDS.INDEXADJUST", curve, POOL, quotes, "factors"), "Factor");
    const [before, after] = [await spill("CDS.HAZARDS", curve, POOL), await spill("CDS.HAZARDS", curve, adjusted)];
    for (const row of [1, 3]) {
      const [short, long] = under(await spill("CDS.BOOTSTRAP", curve, creditOf(POOL[row])), "Hazard");
      expectClose(before[row].slice(1) as number[], [short, long], 1e-12);
      expectClose(
        after[row].slice(1) as number[],
        [first * short, second * short, second * long, third * long, third * long],
        1e-8,
      );
    }
  });
});

test("an index refuses what it cannot do", async () => {
  expect(await refusal("CDS.INDEX", 0.03, POOL, 5, "price")).toMatch(/options, output: price needs the index's coupon/);
  const inverted = [
    ["Maturity", "Spread"],
    [3, 0.05],
    [5, 0.01],
  ];
  expect(await refusal("CDS.INDEXADJUST", 0.03, POOL, inverted)).toMatch(
    /^#N\/A quotes: .*5Y spread of 100bp, only 3\d\d/,
  );
  expect(await refusal("CDS.INDEXADJUST", 0.03, POOL, [["Recovery", 0.4], ...inverted])).toMatch(/not the recovery of/);
  const hazards = await spill("CDS.HAZARDS", 0.03, POOL);
  expect(await refusal("CDS.INDEX", 0.03, hazards, 5)).toMatch(/^#VALUE! pool/);
});

const CREDIT = [
  ["Maturity", "Spread"],
  [1, 0.012],
  [3, 0.017],
  [7, 0.022],
];

describe.each(CURVES)("an option on a curve that is %s", (kind, curve) => {
  test("on a name is Black's formula on the forward CDS", async () => {
    // A dated forward annuity is clean, as today's are. Its rebate is paid some days after the premium that it returns.
    const [expiry, years, tolerance] = kind === "dated" ? ["2025-06-19", 401 / 365, 2e-4] : [1, 1, 1e-12];
    const leg = async (output) =>
      (await numbers("CDS.PV", curve, CREDIT, down(5, expiry), 0, output)).reduce((a, b) => a - b);
    const [protection, annuity] = [await leg("protection"), await leg("annuity")];
    const details = await spill("CDS.OPTION", curve, CREDIT, expiry, 5, 0.02, 0.6, "details");
    const black = await number("OPTION.BLACK", protection / annuity, 0.02, years, 0.6);
    const found = ["Price", "Forward", "Annuity", "Front end"].map((label) => beside(details, label) as number);
    expectClose(found, [annuity * black, protection / annuity, annuity, 0], tolerance);
  });

  test("on an index, struck at its coupon, is today's protection less the forward premium", async () => {
    const price = (options) => number("CDS.OPTION", curve, CREDIT, "5M", 5, 0.01, 0.6, `index; coupon=1%; ${options}`);
    const forward = (await price("forward")) - 0.01;
    expectClose((await price("payer")) - (await price("receiver")), forward * (await price("annuity")), 1e-12);
    const protection = await number("CDS.PV", curve, CREDIT, 5, 0, "protection");
    expectClose((forward + 0.01) * (await price("annuity")), protection, 3e-4);
  });

  test.each(["name", "index; receiver", "index; coupon=1%", "name; coupon=5%; receiver"])(
    "%s has its Greeks and its vol",
    async (options) => {
      const bumped = (shift) =>
        CREDIT.map(([maturity, spread], i) => [maturity, i > 0 ? Number(spread) + shift : spread]);
      const price = (shift, vol = 0.5) =>
        number("CDS.OPTION", curve, bumped(shift), "7M", 5, 0.025, vol, `${options}; factor=0.9`);
      const greek = (output) =>
        number("CDS.OPTION", curve, CREDIT, "7M", 5, 0.025, 0.5, `${options}; factor=0.9; ${output}`);
      const [down1, level, up] = [await price(-1e-4), await price(0), await price(1e-4)];
      expectClose(await greek("delta"), (up - down1) / 2, 1e-4);
      expectClose(await greek("gamma"), up - 2 * level + down1, 1e-3);
      expectClose(await greek("vega"), ((await price(0, 0.51)) - (await price(0, 0.49))) / 2, 1e-3);
      // With the forward held, a day less is a little less variance.
      const days = kind === "dated" ? 216 : (7 * 365) / 12;
      expectClose(await greek("theta"), (await price(0, 0.5 * Math.sqrt(1 - 1 / days))) - level, 3e-3);
      const par = await number("CDS.SPREAD", curve, CREDIT, 5);
      expectClose(
        (await greek("hedge")) * (await number("CDS.PV", curve, CREDIT, 5, par, "CS01; factor=0.9")),
        await greek("delta"),
        1e-6,
      );
      expectClose(
        await number("CDS.IMPLIEDVOL", curve, CREDIT, "7M", 5, 0.025, level, `${options}; factor=0.9`),
        0.5,
        1e-9,
      );
    },
  );
});

test.each(reference.options)(
  "Pedersen's model matches scipy: %#",
  async (hazard, expiry, strike, vol, coupon, price) => {
    const credit = [
      ["Maturity", "Hazard"],
      [5, hazard],
    ];
    expectClose(
      await number("CDS.OPTION", 0.03, credit, expiry, 5, strike, vol, `index; coupon=${coupon}`),
      price,
      1e-10,
    );
  },
);

test("an option that expires today is the difference of two upfronts", async () => {
  const [market, strike] = [
    await number("CDS.PV", DATED, 0.03, 5, 0.01, "clean"),
    await number("CDS.PV", DATED, 0.02, 5, 0.01, "clean"),
  ];
  expectClose(await number("CDS.OPTION", DATED, 0.03, 0, 5, 0.02, 0.5, "index; coupon=1%"), market - strike, 1e-11);
});

test.each([
  ["CDS.OPTION", [6, 5, 0.02, 0.5], /^#VALUE! expiry: .*not before the maturity/],
  ["CDS.OPTION", [1, 5, "ATM-900bp", 0.5], /^#VALUE! strike: .*below 0/],
  ["CDS.OPTION", [1, 5, 0.02, 50], /^#VALUE! vol: 50 is too large/],
  ["CDS.OPTION", [4, 5, 0.02, 4.5, "coupon=1%"], /^#VALUE! vol: .*past the limit/],
  ["CDS.IMPLIEDVOL", [1, 5, 0.01, 0.001], /^#N\/A price: 0.001 is outside the range .* 0.04/],
  ["CDS.IMPLIEDVOL", [0, 5, 0.01, 0.001], /^#N\/A price: does not depend on volatility/],
])("%s refuses %j", async (name, terms, message) => {
  expect(await refusal(name, 0.03, CREDIT, ...terms)).toMatch(message);
});
