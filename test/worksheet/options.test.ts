import reference from "../reference/options.json";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const { curve } = reference;

describe("OPTION", () => {
  test("Black gives the textbook figure on a price, and Bachelier its closed form at the money", async () => {
    expectClose(await number("OPTION.BLACK", 100, 100, 1, 0.2), 7.965567455405804, 1e-14);
    expectClose(await number("OPTION.BACH", 100, "ATM", 4, 20), 40 / Math.sqrt(2 * Math.PI), 1e-14);
  });

  test("with no time or no volatility the value is intrinsic", async () => {
    for (const name of ["OPTION.BACH", "OPTION.BLACK"]) {
      expectClose(await numbers(name, 0.03, 0.02, down(0, 1), down(0.01, 0)), [0.01, 0.01], 1e-14);
      expect(await numbers(name, 0.03, down(0.02, 0.03, 0.04), 0, 0.01, "output=delta")).toEqual([1e-4, 0.5e-4, 0]);
    }
    expect(await number("OPTION.BLACK", 0.03, 0, 1, 0.3)).toBe(0.03);
  });

  test.each([
    ["OPTION.BACH", 0.007, 1e-4, ""],
    ["OPTION.BLACK", 0.25, 1e-2, "shift=1%"],
  ])("%s has the Greeks that bumps give", async (name, vol, volMove, shift) => {
    for (const type of ["call", "put"]) {
      const price = (df = 0, dt = 0, dv = 0) => number(name, 0.03 + df, 0.035, 2 + dt, vol + dv, `${type}; ${shift}`);
      const [middle, up, low] = [await price(), await price(1e-5), await price(-1e-5)];
      const bumped = [
        middle,
        ((up - low) / 2) * 10,
        (up - 2 * middle + low) * 100,
        ((await price(0, 0, volMove / 100)) - (await price(0, 0, -volMove / 100))) * 50,
        ((await price(0, -1 / 365)) - (await price(0, 1 / 365))) / 2,
      ];
      const all = await spill(name, 0.03, 0.035, 2, vol, `${type}; ${shift}; output=all`);
      expectClose(
        ["Price", "Delta", "Gamma", "Vega", "Theta"].map((label) => beside(all, label) as number),
        bumped,
        1e-6,
      );
    }
  });

  test.each([
    ["OPTION.BACH", 0.002, "", "normal"],
    ["OPTION.BLACK", 0.07, "shift=1%", "lognormal"],
  ])("implied volatility undoes %s in the wings", async (name, vol, shift, model) => {
    for (const [type, strikes] of [
      ["call", down(0.03, 0.05, 0.1)],
      ["put", down(0.0299, 0.01, -0.005)],
    ]) {
      const prices = await spill(name, 0.03, strikes, 1, vol, `${type}; ${shift}`);
      expectClose(
        await numbers("OPTION.IMPLIEDVOL", 0.03, strikes, 1, prices, `${type}; ${shift}; ${model}`),
        [vol, vol, vol],
        1e-13,
      );
    }
  });

  test.each([
    [["OPTION.BLACK", 0.01, -0.0075, 1, 0.3], /#VALUE! strike: -0.0075 .*shift=2%.*normal model/],
    [["OPTION.BLACK", -0.02, 0.01, 1, 0.3, "shift=1%"], /forward: .*larger shift, such as shift=3%/],
    [["OPTION.BLACK", 0.01, 0.01, 1, 30], /vol: .*Did you mean 30%/],
    [["OPTION.BACH", 0.03, 0.03, 1, down(70, 65)], /vol, row 1: .*70bp/],
    [["OPTION.BACH", 0.03, 3, 1, 0.006], /strike: .*Did you mean 3%/],
    [["OPTION.BACH", 3, 0.03, 1, 0.006], /strike: .*looks like a rate/],
    [["OPTION.BACH", 0.03, 0.03, "2030-01-01", 0.006], /expiry: .*date/],
    [
      ["OPTION.IMPLIEDVOL", 0.03, 0.01, 1, 0.0199999999],
      /#N\/A price: 0.0199999999 is below the intrinsic value, 0.02,/,
    ],
    [["OPTION.IMPLIEDVOL", 0.03, 0.01, 1, 0.031, "lognormal"], /#N\/A price: .*above 0.03,/],
    [["OPTION.IMPLIEDVOL", 0.03, 0.03, 0, 0.001], /expires today/],
    [["OPTION.IMPLIEDVOL", 0.03, 0.03, 1, 0.001, "shift=1%"], /options, shift: means nothing/],
  ])("refuses %j", async ([name, ...args], message) => expect(await refusal(name as string, ...args)).toMatch(message));
});

test.each([
  ["OPTION", [0.0311], [0.1], "call"],
  ["SWAPTION", [curve, "1M", "30Y"], [], "payer; notional=-3e7"],
  ["CAP", [curve, "7Y"], [], "cap; notional=1e6"],
])("%s.IMPLIEDVOL takes our own price deep in the money, also at 15 digits", async (prefix, before, after, options) => {
  const strikes = down(...Array.from({ length: 40 }, (_, i) => 0.0001 + i * 0.000137));
  const prices = await numbers(`${prefix}.BACH`, ...before, strikes, ...after, "1bp", options);
  for (const given of [prices, prices.map((price) => Number(price.toPrecision(15)))]) {
    const vols = await numbers(`${prefix}.IMPLIEDVOL`, ...before, strikes, ...after, down(...given), options);
    expect(vols.filter((vol) => vol !== 0)).toEqual([]);
  }
});

describe("SWAPTION", () => {
  test.each(reference.swaptions)(
    "matches QuantLib on two dated curves: $terms",
    async ({ terms, side, ...expected }) => {
      const bach = (options = "") => number("SWAPTION.BACH", curve, ...terms, 0.0085, `${side}; ${options}`);
      expectClose([await bach(), await bach("cash")], [expected.normal, expected.cash], 1e-11);
      expectClose([await bach("vega"), await bach("delta")], [expected.vega * 1e-4, expected.delta * 1e-4], 1e-11);
      expectClose(await number("SWAPTION.BLACK", curve, ...terms, 0.22, `${side}; shift=1%`), expected.shifted, 1e-11);
      const implied = (price, options) => number("SWAPTION.IMPLIEDVOL", curve, ...terms, price, `${side}; ${options}`);
      expectClose(
        [await implied(expected.cash, "cash"), await implied(expected.shifted, "Black; shift=1%")],
        [0.0085, 0.22],
        1e-10,
      );
    },
  );

  test("on a flat curve the cash annuity is the physical one", async () => {
    const price = (options) => number("SWAPTION.BACH", 0.04, 2, 10, 0.03, 0.007, `semiannual; ${options}`);
    expectClose(await price("cash"), await price("physical"), 1e-13);
  });

  test("a dated grid gives each node its own quote", async () => {
    const grid = [
      ["", "1Y", "30Y"],
      ["1M", 0.005, 0.006],
      [10, 0.007, 0.008],
    ];
    const terms = [curve, down("1M", "10Y"), [[1, "30Y"]], "ATM"];
    const prices = await spill("SWAPTION.BACH", ...terms, grid);
    expectClose(await numbers("SWAPTION.IMPLIEDVOL", ...terms, prices), [0.005, 0.006, 0.007, 0.008], 1e-13);
  });

  test("volatilities of the other type keep their price, and get this model's Greeks", async () => {
    const terms = [0.03, 5, 10, 0.035];
    const table = [
      ["Vol type", "lognormal", ""],
      ["Shift", "1%", ""],
      [5, 10, 0.2],
    ];
    const price = await number("SWAPTION.BLACK", ...terms, 0.2, "shift=1%");
    const normal = await number("SWAPTION.IMPLIEDVOL", ...terms, price);
    const figures = async (vol) => (await spill("SWAPTION.BACH", ...terms, vol, "all")).map((row) => row[1] as number);
    expectClose(await figures(table), await figures(normal), 1e-12);
    expectClose(await number("SWAPTION.BLACK", ...terms, table), price, 1e-15);
  });

  test("output=all has a row for each trade", async () => {
    const table = await spill("SWAPTION.BACH", 0.03, down(1, 4), 10, "ATM", 0.007, "all");
    expectClose(
      under(table, "Price"),
      under(table, "Vega").map((vega) => 70 * vega),
      1e-13,
    );
  });

  test("names the argument at fault", async () => {
    expect(await refusal("SWAPTION.BLACK", -0.004, 1, 5, 0.01, 0.3)).toMatch(/curve, forward: .*shift=1%/);
    expect(await refusal("SWAPTION.BLACK", 0.01, 1, 5, -0.001, 0.3)).toMatch(/strike: .*shift/);
    expect(await refusal("SWAPTION.BACH", 0.01, 1, 5, 0.01, 0.003, "shift=1%")).toMatch(
      /options: "shift" is not supported/,
    );
    expect(
      await refusal("SWAPTION.BACH", 0.01, 1, 5, 0.01, [
        ["Maturity", "Vol"],
        [5, 0.006],
      ]),
    ).toMatch(/vol: .*caps only/);
  });
});
