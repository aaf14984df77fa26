import reference from "../reference/options.json";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";
import { marketCurves } from "./market-curves";

const NAMES = ["alpha", "beta", "rho", "nu"];
const parametersOf = (table) => NAMES.map((name) => beside(table, name) as number);

describe("SABR.VOL", () => {
  test("matches QuantLib", async () => {
    for (const [params, strike, vol] of reference.sabr)
      expectClose(await number("SABR.VOL", 0.03, strike, 3, [params]), vol as number, 1e-12);
  });

  test.each(["normal", "lognormal"])("the %s formula is smooth through the money", async (model) => {
    const gaps = [1e-13, 1e-10, 2e-8, 1e-7];
    const vols = (sign) =>
      numbers("SABR.VOL", 0.03, down(...gaps.map((gap) => 0.03 + sign * gap)), 3, [[0.04, 0.5, -0.9, 0.5]], model);
    const [[atm], above, below] = [await vols(0), await vols(1), await vols(-1)];
    expectClose(
      above.map((vol, i) => (vol + below[i]) / 2),
      gaps.map(() => atm),
      1e-11,
    );
  });

  test("the two formulas give nearly one price, and the normal one is continuous at beta = 0", async () => {
    const strikes = down(0.02, 0.03, 0.04);
    const vols = (params, options) => spill("SABR.VOL", 0.03, strikes, 1, [params], options);
    const params = [0.035, 0.5, -0.3, 0.3];
    const prices = await spill("OPTION.BLACK", 0.03, strikes, 1, await vols(params, "shift=1%"), "shift=1%");
    expectClose(
      await numbers("OPTION.IMPLIEDVOL", 0.03, strikes, 1, prices),
      (await vols(params, "normal; shift=1%")).flat() as number[],
      1e-3,
    );
    const normal = async (beta) => (await vols([0.007, beta, -0.3, 0.3], "normal")).flat() as number[];
    expectClose(await normal(1e-12), await normal(0), 1e-10);
  });

  test.each([
    [0.3, 0.5, -0.3, "lognormal"],
    [0.2, 1, -0.5, "lognormal"],
    [0.007, 0, 0.4, "normal"],
    [0.007, 0.7, 0.4, "normal; shift=2%"],
  ])("alpha is the smallest that gives the ATM vol %d at beta %d", async (atmVol, beta, rho, options) => {
    const params = [
      ["ATM vol", atmVol],
      ["beta", beta],
      ["rho", rho],
      ["nu", 0.5],
    ];
    const alpha = await number("SABR.VOL", 0.03, "ATM", 10, params, `${options}; output=alpha`);
    const volAt = (share) => number("SABR.VOL", 0.03, "ATM", 10, [[share * alpha, beta, rho, 0.5]], options);
    expectClose(await volAt(1), atmVol, 1e-14);
    for (const share of [0.3, 0.6, 0.99]) expect(await volAt(share)).toBeLessThan(atmVol);
  });

  test("says that the expansion has failed, and floors nothing", async () => {
    expect(await refusal("SABR.VOL", 0.03, 0.03, 30, [[0.05, 0.5, -0.95, 1.5]])).toMatch(
      /#N\/A params: SABR's expansion has failed.*negative/,
    );
    const params = [
      ["ATM vol", 0.007],
      ["beta", 0],
      ["rho", 0.99],
      ["nu", 2],
    ];
    expect(await refusal("SABR.VOL", 0.03, 0.03, 30, params, "normal")).toMatch(/#N\/A params: .*no alpha/);
  });

  test.each([
    ["OPTION.BLACK", [0.05, 0.5, -0.3, 0.5], "lognormal"],
    ["OPTION.BACH", [0.007, 0, -0.2, 0.8], "normal"],
  ])("the density is that of %s butterflies, and negative just where it is reported", async (pricer, params, model) => {
    const sabr = (strikes, output) => spill("SABR.VOL", 0.03, strikes, 15, [params], `${model}; output=${output}`);
    const butterfly = async (strike) => {
      const strikes = down(strike - 2e-6, strike, strike + 2e-6);
      const [low, middle, high] = await numbers(pricer, 0.03, strikes, 15, await sabr(strikes, "vol"));
      return (low - 2 * middle + high) / 4e-12;
    };
    for (const strike of [0.004, 0.03, 0.05])
      expectClose((await sabr(strike, "density"))[0][0] as number, await butterfly(strike), 2e-4);
    const [to] = under(await sabr("ATM", "arbitrage"), "To");
    expect([await butterfly(to - 1e-4), await butterfly(to + 1e-4)].map(Math.sign)).toEqual([-1, 1]);
  });

  test.each([
    [[-0.001, 1, [[0.04, 0.5, 0, 0.3]]], /strike: .*shift=1%.*beta=0/],
    [[0.03, 1, [[0.04, 0.5, 0.3]]], /params: holds 3 numbers/],
    [[0.03, 1, [[0.04, 0.5, 1, 0.3]]], /params, rho: .*below 1/],
    [[0.03, 0, [[0.04, 0.5, 0, 0.3]]], /expiry: /],
  ])("refuses %j", async (args, message) => expect(await refusal("SABR.VOL", 0.03, ...args)).toMatch(message));
});

describe("SABR.CALIBRATE", () => {
  const STRIKES = [0.01, 0.02, 0.025, 0.03, 0.04, 0.06];
  const smileOf = async (params, options, forward = 0.03, strikes = STRIKES) => {
    const vols = await numbers("SABR.VOL", forward, down(...strikes), 4, [params], options);
    return [["Strike", "Vol"], ...strikes.map((strike, i) => [strike, vols[i]])];
  };

  test.each([
    [[0.04, 0.5, -0.7, 0.9], "", ""],
    [[0.2, 1, 0.5, 0.2], "shift=2%", "beta=1"],
    [[0.007, 0, 0.3, 0.6], "normal", "beta=0; matchAtm"],
    [[0.03, 0.4, -0.2, 0.5], "normal; shift=1%", "betaMax=1"],
  ])("recovers %j, and SABR.VOL reads the result", async (params, model, options) => {
    const smile = await smileOf(params, model);
    const fitted = await spill("SABR.CALIBRATE", 0.03, 4, smile, `${model}; ${options}`);
    expect(beside(fitted, "Status")).toBe("converged");
    expectClose(parametersOf(fitted), params, 1e-6);
    for (const table of onEveryPlatform(fitted))
      expectClose(await numbers("SABR.VOL", 0.03, down(...STRIKES), 4, table), under(smile, "Vol"), 1e-8);
  });

  test("reads a smile without a header, down or across", async () => {
    const smile = (await smileOf([0.05, 0.5, -0.2, 0.5], "", 0.03, [0.02, 0.03, 0.04])).slice(1);
    for (const table of [smile, [0, 1].map((column) => smile.map((row) => row[column]))])
      expectClose(parametersOf(await spill("SABR.CALIBRATE", 0.03, 4, table)), [0.05, 0.5, -0.2, 0.5], 1e-6);
    expect(await refusal("SABR.CALIBRATE", 0.03, 4, smile.slice(1))).toMatch(/down or across/);
  });

  test("fits a smile on a price", async () => {
    const smile = await smileOf([2, 0.5, -0.5, 0.4], "", 100, [70, 90, 100, 120]);
    expectClose(parametersOf(await spill("SABR.CALIBRATE", 100, 4, smile)), [2, 0.5, -0.5, 0.4], 1e-6);
  });

  test("matchAtm holds the money, and a weight of 0 leaves a quote out", async () => {
    const smile = [
      ["Offset", "Vol", "Weight"],
      ["-1%", 0.3, 1],
      ["-50bp", 0.25, 1],
      [0, 0.25, 1],
      ["1%", 0.22, 1],
      ["2%", 0.9, 0],
    ];
    const errors = async (options) => under(await spill("SABR.CALIBRATE", 0.03, 4, smile, `fit; ${options}`), "Error");
    const [free, held] = [await errors(""), await errors("matchAtm")];
    expect(Math.abs(held[2])).toBeLessThan(1e-15);
    expect(Math.abs(free[2])).toBeGreaterThan(1e-3);
    expect(free[4]).toBeLessThan(-0.5);
  });

  test("reports a negative density, and too few quotes", async () => {
    const fitted = (params) => smileOf(params, "").then((smile) => spill("SABR.CALIBRATE", 0.03, 4, smile));
    expect(beside(await fitted([0.06, 0.5, -0.5, 0.9]), "Negative density")).toMatch(/^[\d.]+% to [\d.]+%$/);
    expect(beside(await fitted([0.01, 0.5, 0, 0.2]), "Negative density")).toBe("none");
    expect(
      beside(
        await spill("SABR.CALIBRATE", 0.03, 4, [
          ["Strike", "Vol"],
          [0.03, 0.2],
        ]),
        "Status",
      ),
    ).toMatch(/not unique/);
  });

  test("does not take normal volatilities for lognormal ones", async () => {
    const smile = await smileOf([0.007, 0, 0.3, 0.6], "normal");
    expect(await refusal("SABR.CALIBRATE", 0.03, 4, smile)).toMatch(/smile: looks like normal.*model=normal/);
  });
});

describe("SABR.CUBE", () => {
  const HEADER = ["Expiry", "Tenor", "Offset", "Vol"];
  const OFFSETS = [-0.01, -0.005, 0, 0.005, 0.01];
  const smile = async (expiry, params) => {
    const vols = await numbers("SABR.VOL", 0, down(...OFFSETS), expiry, [params], "normal");
    return OFFSETS.map((offset, i) => [expiry, 10, offset, vols[i]]);
  };

  test("reprices its quotes, and lends a shape to a node with one strike", async () => {
    const quotes = [
      ...(await smile(1, [0.007, 0, 0.2, 0.6])),
      [2, 10, 0, 0.0075],
      ...(await smile(3, [0.008, 0, 0.4, 0.4])),
    ];
    const cube = await spill("SABR.CUBE", 0.03, [HEADER, ...quotes]);
    expectClose([...under(cube, "Rho"), ...under(cube, "Nu")], [0.2, 0.3, 0.4, 0.6, 0.5, 0.4], 1e-7);
    expect(under(cube, "Status")).toEqual(["converged", "shape from neighbours: too few strikes (1)", "converged"]);
    const fit = await spill("SABR.CUBE", 0.03, [HEADER, ...quotes], "fit");
    const terms = [0.03, ...["Expiry", "Tenor", "Strike"].map((label) => down(...under(fit, label)))];
    for (const table of onEveryPlatform(cube)) {
      const prices = await spill("SWAPTION.BACH", ...terms, table);
      expectClose(
        await numbers("SWAPTION.IMPLIEDVOL", ...terms, prices),
        quotes.map((quote) => quote[3]),
        1e-8,
      );
    }
  });

  test("returns every node when one cannot be fitted, and the rest still price", async () => {
    const curve = [
      [11, -0.01],
      [30, 0.02],
    ];
    const quotes = [
      ...(await smile(1, [0.007, 0, 0.2, 0.6])),
      ...(await smile(15, [0.006, 0, 0.2, 0.3])),
      [15, 10, -0.06, 0.01],
    ];
    const cube = await spill("SABR.CUBE", curve, [HEADER, ...quotes], "beta=0.5; shift=0.5%");
    expect(under(cube, "Status")).toEqual([
      expect.stringMatching(/^failed: forward: .*shift/),
      expect.stringMatching(/1 of the strikes too low/),
    ]);
    for (const table of onEveryPlatform(cube)) {
      const price = await number("SWAPTION.BACH", curve, 15, 10, "ATM", table);
      expectClose(await number("SWAPTION.IMPLIEDVOL", curve, 15, 10, "ATM", price), under(cube, "ATM vol")[1], 1e-12);
    }
  });

  test("fits stripped caplets, and then prices their caps", async () => {
    const caps = [
      ["Maturity", "2%", "3%", "4%"],
      [1, 0.0066, 0.0064, 0.0072],
      [3, 0.0075, 0.0075, 0.0081],
    ];
    const cube = await spill("SABR.CUBE", reference.curve, await spill("CAP.STRIP", reference.curve, caps));
    const prices = (vols) => numbers("CAP.BACH", reference.curve, down(1, 3), [[0.02, 0.03, 0.04]], vols);
    expectClose(await prices(cube), await prices(caps), 1e-7);
    expect(await refusal("SABR.CUBE", 0.03, caps)).toMatch(/CAP.STRIP first/);
    expect(await refusal("SABR.CUBE", 0.03, [[1, 5, 0.006]])).toMatch(/vols: has no node with the 3 strikes/);
  });
});

describeMarket("SABR on published and market data", () => {
  test("Hagan's volatilities", async () => {
    const { lognormal, normalBeta0 } = marketJson<Record<string, never>>("sabr_reference.json");
    const vols = ({ forward, strikes, expiry, alpha, beta = 0, rho, nu }, model) =>
      numbers("SABR.VOL", forward, [strikes], expiry, [[alpha, beta, rho, nu]], model);
    expectClose(await vols(lognormal, "lognormal"), lognormal["vols"], 0, 1e-12);
    for (const smile of normalBeta0 as never[])
      expectClose(
        (await vols(smile, "normal")).map((vol) => vol * 1e4),
        smile["volsBp"],
        0,
        0.03,
      );
  });

  test("the USD 2024 cube has a median error within 1.3 bp, and a worst within 4.5 bp", async () => {
    const curve = await marketCurves("usd_2024-03-19", "SOFR", "SOFR");
    const cube = await spill("SABR.CUBE", curve, marketCells("usd_2024-03-19_swaption_cube.csv"));
    const statuses = under(cube, "Status").map(String);
    const errors = under(cube, "RMSE")
      .filter((_, i) => !statuses[i].startsWith("shape"))
      .sort((a, b) => a - b);
    expect(errors).toHaveLength(98);
    expect(errors[49]).toBeLessThanOrEqual(1.3e-4);
    expect(errors[97]).toBeLessThanOrEqual(4.5e-4);
  });

  test.each(["", "beta=0.5; shift=1%"])(
    "the jagged EUR 2025 cube gives every node a status, and prices: %s",
    async (options) => {
      const curve = await marketCurves("eur_2025-02-10", "EUR", "ESTR", "EURIBOR6M");
      const cube = await spill("SABR.CUBE", curve, marketCells("eur_2025-02-10_swaption_cube.csv"), options);
      const statuses = under(cube, "Status").map(String);
      expect(statuses).toHaveLength(280);
      expect(statuses.filter((status) => !/^(converged|shape from|rho at|nu at|failed)/.test(status))).toEqual([]);
      const prices = await numbers("SWAPTION.BACH", curve, down("3M", "7Y", "20Y"), [["2Y", "12Y"]], "ATM+50bp", cube);
      expect(Math.min(...prices)).toBeGreaterThan(0);
    },
  );
});
