import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const check = (vols, options = "") => spill("VOL.ARBITRAGE", 0.03, vols, options, 0.01, 100);
const calls = (expiry, strikes, vols) =>
  Promise.all(strikes.map((strike, i) => number("EQUITY.OPTION", 0.03, 0.01, 100, expiry, strike, vols[i])));

test("flat volatilities have none, however deep the strikes", async () => {
  const strikes = [10, 50, 99.99, 100, 200, 1000];
  const table = await check([["", ...strikes], ...[0.01, 1, 30].map((expiry) => [expiry, ...strikes.map(() => 0.2)])]);
  expect([beside(table, "Violations"), beside(table, "Checked")]).toEqual([0, 18]);
});

test("a butterfly gains what the options' prices say", async () => {
  const vols = [
    ["", 90, 100, 120],
    [1, 0.2, 0.27, 0.2],
  ];
  const [low, middle, high] = await calls(1, [90, 100, 120], [0.2, 0.27, 0.2]);
  const gain = middle - (2 * low + high) / 3;
  const table = await check(vols);
  expect(table.at(-1).slice(0, 4)).toEqual(["butterfly", 1, 100, 0.27]);
  expectClose(under(table, "Gain"), [gain], 1e-10);
  expect(beside(await check(vols, `tolerance=${1.01 * gain}`), "Violations")).toBe(0);
});

test("a call that is dearer at a higher strike is a spread", async () => {
  const [low, high] = await calls(1, [100, 101], [0.2, 0.25]);
  const table = await check([
    ["", 100, 101],
    [1, 0.2, 0.25],
  ]);
  expect(under(table, "Type")).toEqual(["spread"]);
  expectClose(under(table, "Gain"), [high - low], 1e-10);
});

test("a calendar is total variance that falls at one share of the forward", async () => {
  const vols = (later) => [
    ["Expiry", "Strike", "Vol"],
    [1, "ATMF", 0.2],
    [4, "ATMF", later],
  ];
  expect(beside(await check(vols(0.1001)), "Violations")).toBe(0);
  const [dear, fair] = await calls(1, ["ATMF", "ATMF"], [0.2, 0.18]);
  const table = await check(vols(0.09));
  expect(beside(table, "Calendars")).toBe(1);
  expectClose(under(table, "Gain"), [dear - fair], 1e-10);
});

test("a cap may not cost more than a longer one, but a swaption may", async () => {
  const table = await spill("VOL.ARBITRAGE", 0.03, [
    ["Maturity", "Strike", "Vol"],
    [4, 0.03, 0.012],
    [5, 0.03, 0.005],
  ]);
  const gap =
    (await number("CAP.BACH", 0.03, 4, 0.03, 0.012, "floor")) -
    (await number("CAP.BACH", 0.03, 5, 0.03, 0.005, "floor"));
  expectClose(under(table, "Gain"), [gap], 1e-10);
  const swaptions = [
    ["Expiry", "Tenor", "Vol"],
    [4, 5, 0.012],
    [5, 5, 0.005],
  ];
  expect(beside(await spill("VOL.ARBITRAGE", 0.03, swaptions), "Violations")).toBe(0);
});

test("a history's violations have their dates", async () => {
  const vols = [
    ["Expiry", 1, 1, 1],
    ["Moneyness", 0.9, 1, 1.1],
    [46000, 0.2, 0.2, 0.2],
    [46001, 0.2, 0.25, 0.2],
  ];
  expect(under(await check(vols), "Date")).toEqual([46001]);
  expect(beside(await check(vols, "date=46000"), "Violations")).toBe(0);
});

describe("a fitted surface", () => {
  const surface = (...terms) => [
    ["Kind", "equity"],
    ["Transform", "log"],
    ["T min", 0.25],
    ["T max", 4],
    ["Intercept", Math.log(0.2)],
    ...terms,
  ];

  test("has calendars from where its total variance peaks", async () => {
    // σ²T = 0.04·T·e^(−T/2) is largest at T = 2.
    const table = await check(surface(["T", -0.25]));
    expect(new Set(under(table, "Type"))).toEqual(new Set(["calendar"]));
    expectClose(Math.min(...under(table, "Expiry")), 2, 0.13);
    expect(beside(await check(surface(["T", -0.12])), "Violations")).toBe(0);
  });

  test("has butterflies where it frowns, as its prices show", async () => {
    const frown = surface(["M2", -20]);
    const [type, expiry, strike] = (await check(frown)).find(([label]) => label === "butterfly");
    const [low, middle, high] = await numbers(
      "EQUITY.OPTION",
      0.03,
      0.01,
      100,
      expiry,
      [[strike - 1, strike, strike + 1]],
      frown,
    );
    expect([type, low + high < 2 * middle]).toEqual(["butterfly", true]);
  });

  test("takes no option that is for quotes", async () => {
    expect(await refusal("VOL.ARBITRAGE", 0.03, surface(), "kind=fx")).toMatch(/kind: is for quotes/);
  });
});
